"""All that is said to Dask. After connecting nothing here waits, so nothing can hold up a stop."""

import asyncio
import logging
import os
import threading
from collections.abc import Awaitable, Callable
from concurrent.futures import Future, wait
from contextlib import suppress
from typing import Any

import numpy as np

from evencut._version import __version__
from evencut.engine.settings import Settings
from evencut.errors import InputError, quoted

INSTALL_HINT = "a cluster needs Dask: install evencut with its cluster extra, or distributed itself"
_CONNECT_SECONDS, _CLIENT_SECONDS, _CLOSE_SECONDS = 4, 30, 1


class Link:
    def __init__(self, settings: Settings) -> None:
        try:
            import distributed
        except ImportError:
            raise InputError(INSTALL_HINT) from None
        self._solve = os.urandom(8).hex()
        self._call = _portable_call()
        self._problem: Any = None
        self._submitted = 0
        self._owns_client = settings.client is None
        self._client: Any = settings.client
        if settings.scheduler is not None:
            self._client = _connect(settings.scheduler.strip())
        elif not isinstance(self._client, distributed.Client):
            raise InputError(f"client must be a distributed.Client, not {quoted(settings.client)}")
        elif self._client.status != "running":
            raise InputError(f"the client is {self._client.status}, and not connected")
        elif self._client.asynchronous:
            raise InputError("the client is asynchronous, and a solve would block its event loop")

    @property
    def is_broken(self) -> bool:
        """A scheduler that has restarted is as good as lost, since it has forgotten the tasks."""
        forgotten = self._problem is not None and self._problem.status in ("cancelled", "error")
        return forgotten or self._client.status != "running"

    @property
    def has_problem(self) -> bool:
        return self._problem is not None

    def send_problem(self, packed: bytes, workers: list[str]) -> None:
        """As a task and not as scattered data, so that it outlives every worker that holds it."""
        import dask.config

        with dask.config.set({"distributed.admin.large-graph-warning-threshold": 2**62}):
            self._problem = self._client.submit(
                np.frombuffer,
                packed,
                np.uint8,
                key=f"evencut-problem-{self._solve}",
                workers=workers,
                allow_other_workers=True,
            )

    def submit(self, order: bytes, worker: str, priority: int) -> Any:
        """A Dask future of the report, or of the words for why the worker cannot be used."""
        self._submitted += 1
        return self._client.submit(
            self._call,
            *(__version__, "search", self._solve, self._problem, order),
            key=(f"evencut-search-{self._solve}", self._submitted),
            workers=[worker],
            priority=priority,
        )

    def fetch(self, task: Any) -> Future[Any]:
        return self._soon(lambda: self._client.gather(task, asynchronous=True))

    def count_threads(self) -> Future[dict[str, int]]:
        return self._soon(self._client.nthreads)

    def tell(self, cutoff: int | None) -> Future[dict[str, str | None]]:
        """See `remote.tell`. The answer holds, for each worker, why it cannot be used."""
        arguments = (__version__, "tell", self._solve, cutoff)
        return self._soon(lambda: self._client.run(self._call, *arguments, on_error="ignore"))

    def close(self) -> None:
        if self._problem is not None:
            if not self.is_broken:
                wait([self.tell(None)], _CLOSE_SECONDS / 10)
            self._problem.release()
        if self._owns_client:
            # Closing a client that is trying to reconnect logs a traceback, which is no news.
            log = logging.getLogger("distributed.client")
            log.addFilter(quiet := lambda _: False)
            try:
                with suppress(OSError):
                    self._client.close(_CLOSE_SECONDS)
            finally:
                log.removeFilter(quiet)

    def _soon(self, request: Callable[[], Awaitable[Any]]) -> Future[Any]:
        """On its own event loop, a client's methods are coroutines."""

        async def ask() -> Any:
            return await request()

        loop = None if self._client.status == "closed" else self._client.loop.asyncio_loop
        if loop is not None and not loop.is_closed():
            return asyncio.run_coroutine_threadsafe(ask(), loop)
        failed: Future[Any] = Future()
        failed.set_exception(ConnectionError("the client is closed"))
        return failed


def _connect(address: str) -> Any:
    import distributed

    # Dask's own time limit leaves out its handshake, so a silent port would hold a client for ever.
    identity: Future[Any] = Future()
    threading.Thread(target=_identify, args=(address, identity), daemon=True).start()
    try:
        if (kind := identity.result(_CONNECT_SECONDS + 1)["type"]) == "Scheduler":
            make_client: Any = distributed.Client
            return make_client(address, timeout=_CLIENT_SECONDS, set_as_default=False)
        cause = f"that is a Dask {kind}"
    except OSError:
        cause = f"nothing answered as a Dask scheduler within {_CONNECT_SECONDS} s"
    except Exception as error:  # Dask has no one error for a bad address or a wrong peer
        cause = str(error) or type(error).__name__
    raise InputError(f"cannot reach the scheduler at {quoted(address)}: {cause}")


def _identify(address: str, identity: Future[Any]) -> None:
    import distributed

    async def ask() -> Any:
        dask: Any = distributed
        secure = dask.Security().get_connection_args("client")
        async with dask.rpc(address, connection_args=secure, timeout=_CLIENT_SECONDS) as peer:
            return await asyncio.wait_for(peer.identity(), _CONNECT_SECONDS)

    try:
        identity.set_result(asyncio.run(ask()))
    except Exception as error:
        identity.set_exception(error)


def _portable_call() -> Callable[..., object]:
    """A local function is sent as code, so it also runs where evencut is absent or different."""

    def call(version: str, name: str, *arguments: object) -> object:
        import importlib

        try:
            evencut = importlib.import_module("evencut")
        except ImportError:
            return "has no evencut"
        if evencut.__version__ != version:
            return f"has evencut {evencut.__version__}, not {version}"
        from evencut.methods.branch import remote

        return getattr(remote, name)(*arguments)

    return call

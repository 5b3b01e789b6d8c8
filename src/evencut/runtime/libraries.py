"""Calls KaHIP and goatd in a helper process."""

import json
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from pathlib import Path

import numpy as np

from evencut import _native
from evencut.arrays import Indices
from evencut.runtime import processes

# About the time of a launch, in units of work.
LAUNCH_WORK = 4_500_000
_SCRIPT = Path(__file__).with_name("library_server.py")


class Worker:
    """A process that holds some arrays, started at the first call and again after a failure."""

    def __init__(self, arrays: Callable[[], Sequence[Indices]], control: _native.Control) -> None:
        self._arrays = arrays
        self._control = control
        self._process: processes.Helper | None = None
        self._pipe_thread = ThreadPoolExecutor(1, thread_name_prefix="evencut")

    @property
    def running(self) -> bool:
        return self._process is not None

    def call(self, function: str, reply_size: int, **arguments: object) -> Indices | None:
        """Call a function of library_server.py on the arrays. None after a stop or a failure."""
        if self._control.stopped:
            return None
        try:
            reply = self._exchange(_line([function, arguments]), 4 * reply_size)
        except OSError:
            reply = b""
        if len(reply) == 4 * reply_size:
            return np.frombuffer(reply, dtype=np.int32)
        self._kill()
        return None

    def close(self) -> None:
        self._kill()
        self._pipe_thread.shutdown()

    def _exchange(self, request: bytes, size: int) -> bytes:
        pieces = [request]
        if self._process is None:
            # -S skips site-packages, which is most of the start-up.
            self._process, arrays = processes.launch("-S", str(_SCRIPT)), self._arrays()
            pieces[:0] = [_line(list(map(len, arrays))), *(array.tobytes() for array in arrays)]
        process = self._process

        def write_and_read() -> bytes:
            assert process.stdin is not None
            assert process.stdout is not None
            process.stdin.writelines(pieces)
            process.stdin.flush()
            return process.stdout.read(size)

        reply = self._pipe_thread.submit(write_and_read)
        while not wait([reply], processes.POLL_SECONDS).done:
            if self._control.stopped:
                process.kill()
        return reply.result()

    def _kill(self) -> None:
        if self._process is not None:
            processes.end(self._process)
            self._process = None


def _line(value: object) -> bytes:
    return json.dumps(value).encode() + b"\n"

"""Runs other libraries in processes of their own, where no crash, print or overrun can do harm."""

import contextlib
import json
import os
import subprocess
import sys
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from pathlib import Path

import numpy as np

from evencut import _native
from evencut.arrays import Indices

# About the time of a launch, in units of work.
LAUNCH_WORK = 4_500_000
_SCRIPT = Path(__file__).with_name("library_server.py")
_POLL_SECONDS = 0.02


class Worker:
    """A process that holds some arrays, started at the first call and again after a failure."""

    def __init__(self, arrays: Callable[[], Sequence[Indices]], control: _native.Control) -> None:
        self._arrays = arrays
        self._control = control
        self._process: subprocess.Popen[bytes] | None = None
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
            self._process, arrays = _launch(), self._arrays()
            header = {"path": list(map(str, sys.path)), "sizes": list(map(len, arrays))}
            pieces[:0] = [_line(header), *(array.tobytes() for array in arrays)]
        process = self._process

        def write_and_read() -> bytes:
            assert process.stdin is not None
            assert process.stdout is not None
            process.stdin.writelines(pieces)
            process.stdin.flush()
            return process.stdout.read(size)

        reply = self._pipe_thread.submit(write_and_read)
        while not wait([reply], _POLL_SECONDS).done:
            if self._control.stopped:
                process.kill()
        return reply.result()

    def _kill(self) -> None:
        if self._process is not None:
            # Leaving the block closes the pipes and reaps the process.
            with contextlib.suppress(OSError), self._process as process:
                process.kill()
            self._process = None


def _line(value: object) -> bytes:
    return json.dumps(value).encode() + b"\n"


def _launch() -> "subprocess.Popen[bytes]":
    if not sys.executable or getattr(sys, "frozen", False):
        raise FileNotFoundError("there is no Python interpreter to start")
    return subprocess.Popen(
        # -S skips site-packages, which is most of the start-up; the parent sends its own path.
        [sys.executable, "-I", "-S", str(_SCRIPT)],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
        env={**os.environ, "OMP_NUM_THREADS": "1"},
        start_new_session=True,  # Ctrl-C is the parent's to handle
    )

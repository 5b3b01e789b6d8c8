"""A solve must not be lost because nobody can be told about it."""

import io
import os
import signal
import sys
import threading
from typing import Any


class _Forgiving(io.FileIO):
    def write(self, data: Any, /) -> int:
        try:
            return super().write(data) or len(data)
        except OSError:
            return len(data)


def forgive_broken_streams() -> None:
    """What cannot be written to stderr is dropped."""
    # The next file to be opened would take the number of a closed stream, and get its output.
    while (number := os.open(os.devnull, os.O_RDWR)) <= 2:
        pass
    os.close(number)
    if sys.stdout is None:
        sys.stdout = io.TextIOWrapper(io.FileIO(1, "w", closefd=False))
    if isinstance(sys.stdout, io.TextIOWrapper) and sys.stdout.errors == "strict":
        # Redirected on Windows, it has a code page that lacks most letters.
        sys.stdout.reconfigure(errors="backslashreplace")
    if os.name == "nt" and sys.stderr is not None and sys.stderr.isatty():
        return  # a console there takes text, not bytes
    encoding = getattr(sys.stderr, "encoding", None)
    raw = _Forgiving(2, "w", closefd=False)
    sys.stderr = io.TextIOWrapper(raw, encoding, "backslashreplace", write_through=True)


def outlive_the_terminal() -> None:
    if hasattr(signal, "SIGHUP") and threading.current_thread() is threading.main_thread():
        signal.signal(signal.SIGHUP, signal.SIG_IGN)

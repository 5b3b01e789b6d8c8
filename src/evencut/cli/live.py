"""What a running solve shows: a line on a terminal, and warnings that should not wait."""

import logging
import os
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import TextIO

from evencut.errors import printable
from evencut.output.summary import percent
from evencut.result import Progress


@contextmanager
def live_line(
    value_name: str = "cut", is_wanted: bool = True
) -> Iterator[Callable[[Progress], None] | None]:
    """Gives the function that redraws the line, or None if stderr is no terminal."""
    is_live = is_wanted and sys.stderr.isatty() and os.environ.get("TERM") != "dumb"
    log, warnings = logging.getLogger("evencut"), _Warnings(is_live)
    log.addHandler(warnings)
    try:
        yield (lambda progress: _draw(progress, value_name)) if is_live else None
    finally:
        log.removeHandler(warnings)
        if is_live:
            print(_clear_line(), end="", file=sys.stderr, flush=True)


class _Warnings(logging.StreamHandler[TextIO]):
    def __init__(self, is_live: bool) -> None:
        super().__init__(sys.stderr)
        self.setLevel(logging.WARNING)
        self._is_live = is_live

    def format(self, record: logging.LogRecord) -> str:
        clear = _clear_line() if self._is_live else ""
        return f"{clear}evencut: warning: {printable(record.getMessage())}"


def _draw(progress: Progress, value_name: str) -> None:
    value = "-" if progress.value is None else f"{progress.value:,}"
    gap = "-" if progress.gap is None else percent(progress.gap)
    bound, seconds = progress.lower_bound, progress.seconds
    line = f"{value_name} {value}  bound {bound:,}  gap {gap}  time {seconds:.1f} s"
    with suppress(OSError):  # the terminal may be gone
        print(_clear_line() + line[: _width()], end="", file=sys.stderr, flush=True)


def _clear_line() -> str:
    # The classic console of Windows would show an escape sequence as text.
    return f"\r{' ' * _width()}\r" if os.name == "nt" else "\r\x1b[K"


def _width() -> int:
    """Short of the edge, since a line that wraps could not be redrawn."""
    try:
        return (os.get_terminal_size(sys.stderr.fileno()).columns or 80) - 1
    except OSError:  # Windows takes NUL for a terminal
        return 0

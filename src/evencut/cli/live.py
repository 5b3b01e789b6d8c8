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

_CLEAR_LINE = "\r\x1b[K"


@contextmanager
def live_line(
    value_name: str = "cut", is_wanted: bool = True
) -> Iterator[Callable[[Progress], None] | None]:
    """Gives the function that redraws the line, or None if stderr is no terminal."""
    is_live = is_wanted and sys.stderr.isatty() and os.environ.get("TERM") != "dumb"
    clear = _CLEAR_LINE if is_live else ""
    log, warnings = logging.getLogger("evencut"), _Warnings(clear)
    log.addHandler(warnings)
    try:
        yield (lambda progress: _draw(progress, value_name)) if is_live else None
    finally:
        log.removeHandler(warnings)
        if is_live:
            print(clear, end="", file=sys.stderr, flush=True)


class _Warnings(logging.StreamHandler[TextIO]):
    def __init__(self, clear: str) -> None:
        super().__init__(sys.stderr)
        self.setLevel(logging.WARNING)
        self._clear = clear

    def format(self, record: logging.LogRecord) -> str:
        return f"{self._clear}evencut: warning: {printable(record.getMessage())}"


def _draw(progress: Progress, value_name: str) -> None:
    value = "-" if progress.value is None else f"{progress.value:,}"
    gap = "-" if progress.gap is None else percent(progress.gap)
    bound, seconds = progress.lower_bound, progress.seconds
    line = f"{value_name} {value}  bound {bound:,}  gap {gap}  time {seconds:.1f} s"
    # A line that wraps could not be redrawn.
    with suppress(OSError):  # the terminal may be gone
        columns = os.get_terminal_size(sys.stderr.fileno()).columns or 80
        print(_CLEAR_LINE + line[: columns - 1], end="", file=sys.stderr, flush=True)

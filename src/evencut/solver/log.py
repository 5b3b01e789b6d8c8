"""The solver log: records of level INFO on the logger `evencut`."""

import logging
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager

from evencut._version import __version__
from evencut.engine.protocol import Method
from evencut.engine.state import LOG, SharedState
from evencut.errors import counted
from evencut.output.summary import percent
from evencut.result import relative_gap

_ROW = "{:>9}  {:<26}{:>14}{:>14}{:>8}{:>12}"
# Rows that show a change are this fraction of the time so far apart, and others twice as far.
_CHANGE_SPACING, _IDLE_SPACING, _MIN_IDLE_SECONDS = 0.1, 0.2, 2.0


class SolverLog:
    def __init__(self, state: SharedState) -> None:
        self._state = state
        self._shown: tuple[object, int] = (None, 0)
        self._shown_at = 0.0
        self._stderr = logging.StreamHandler(sys.stderr) if state.settings.verbose else None

    @contextmanager
    def running(self, provers: list[Method]) -> Iterator[None]:
        state, problem = self._state, self._state.problem
        self._write(
            f"evencut {__version__}: {counted(problem.graph.vertex_count, 'vertex', 'vertices')}, "
            f"{counted(problem.graph.edge_count, 'edge')}, {counted(problem.parts, 'part')}, "
            f"{counted(state.threads, 'thread')}"
        )
        self._write(f"features: {', '.join(problem.features)}")
        self._write(f"provers: {', '.join(method.name for method in provers) or 'none'}")
        self._write(_ROW.format("time", "method", "value", "bound", "gap", "nodes"))
        yield
        self._write_row(state.last_mover)
        spent = [each for each in state.activity.seconds().items() if each[1] >= 0.005]
        self._write(
            "time in: " + (", ".join(f"{name} {seconds:.2f} s" for name, seconds in spent) or "-")
        )

    def update(self) -> None:
        """A row names what last moved the value or the bound, or else what is running."""
        state, elapsed = self._state, self._elapsed
        waited = elapsed - self._shown_at
        if (state.answer, state.lower_bound) != self._shown:
            if waited >= _CHANGE_SPACING * self._shown_at:
                self._write_row(state.last_mover)
        elif waited >= max(_MIN_IDLE_SECONDS, _IDLE_SPACING * self._shown_at):
            self._write_row(f"({state.activity.name})")

    @property
    def _elapsed(self) -> float:
        return time.monotonic() - self._state.settings.started

    def _write_row(self, method: str) -> None:
        state, to_number = self._state, self._state.problem.value_weights.to_number
        # The bound is read first: a cut read later can only be lower, never below a bound.
        units, answer = state.lower_bound, state.answer
        self._shown, self._shown_at = (answer, units), self._elapsed
        value, bound = None if answer is None else to_number(answer.value), to_number(units)
        gap = relative_gap(value, bound)
        cells = (
            "-" if value is None else f"{value:,.11g}",
            f"{bound:,.11g}",
            "-" if gap is None else percent(gap),
        )
        self._write(_ROW.format(f"{self._shown_at:.2f} s", method, *cells, f"{state.nodes:,}"))

    def _write(self, line: str) -> None:
        """`verbose` leaves the logger as it is, since other solves may be using it."""
        LOG.info("%s", line)
        if self._stderr is not None:
            self._stderr.handle(logging.makeLogRecord({"msg": line}))

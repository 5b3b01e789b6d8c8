"""Turns a search for structure into the probes that the solver schedules."""

from collections.abc import Generator
from typing import TypeVar

from evencut.engine.protocol import Step
from evencut.engine.state import SharedState
from evencut.structure.effort import Effort

_Found = TypeVar("_Found")

# A probe takes this much work, or this fraction of all earlier ones.
_MIN_PROBE, _PROBE_GROWTH = 20_000, 0.25


def probe(
    state: SharedState, effort: Effort[_Found], *, at_once: bool = False
) -> Generator[Step, None, _Found | None]:
    """The method's first steps. None after a stop. What the user pointed at is not rationed."""
    graph = state.problem.graph
    least = _MIN_PROBE + 5 * graph.vertex_count + 2 * len(graph.heads)
    spent = work = 0
    while True:
        budget = max(least, _PROBE_GROWTH * spent)
        yield Step(work, work_left=0) if at_once else Step(work, next_probe=budget)
        work = 0
        while work < budget:
            if state.stopped:
                return None
            try:
                work += next(effort)
            except StopIteration as end:
                # One more probe follows, in which the caller prepares its estimate.
                yield Step(work, work_left=0) if at_once else Step(work, next_probe=least)
                found: _Found = end.value
                return None if state.stopped else found
        spent += work

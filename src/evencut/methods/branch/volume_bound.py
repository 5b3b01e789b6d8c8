"""Bounds the volume by a cut that is never larger. That seldom closes the gap."""

from collections.abc import Callable
from contextlib import closing

from evencut.bounds.volume import counting_bound, cut_relaxation
from evencut.engine.nested import stopping_with
from evencut.engine.protocol import GaveUp, Reach, Step, Steps
from evencut.engine.state import SharedState
from evencut.methods.branch.nested_solve import settings_within
from evencut.problem import Problem

_SETUP_EFFORT = 100  # work for each vertex and arc
_BYTES_PER_ARC = 400
# It ends once its work has grown fourfold for a gain of under 1 %, but not before a fair trial.
_PATIENCE, _GAIN = 4, 1.01
_TRIAL_WORK, _TRIAL_EFFORT = 100_000_000, 5000


class _RelaxedState(SharedState):
    def __init__(self, parent: SharedState, relaxed: Problem, scale: int) -> None:
        super().__init__(relaxed, settings_within(parent, parent.threads))
        self._parent, self._scale = parent, scale

    def prove(self, bound: int, method: str, proof: object = None) -> None:
        super().prove(bound, method)
        self._parent.prove(min(-(-self.lower_bound // self._scale), self._parent.cutoff), method)


def bound_volume(state: SharedState, method: str, search: Callable[[SharedState], Steps]) -> Steps:
    """`search` proves bounds for a cut."""
    graph = state.problem.graph
    setup = _SETUP_EFFORT * (graph.vertex_count + len(graph.heads))
    state.prove(min(counting_bound(state.problem), state.cutoff), method)
    # Charged in advance, so that on a large graph the heuristic comes first.
    yield Step(setup // 4, reach=Reach.FAR)
    if _BYTES_PER_ARC * len(graph.heads) <= state.memory_limit and (
        relaxation := cut_relaxation(state.problem)
    ):
        with (
            closing(_RelaxedState(state, *relaxation)) as inner,
            stopping_with(state, [inner]),
            closing(search(inner)) as steps,
        ):
            yield Step(setup, reach=Reach.FAR)
            yield from _while_it_gains(state, inner, steps)
    raise GaveUp("has only a bound for the volume")


def _while_it_gains(state: SharedState, inner: SharedState, steps: Steps) -> Steps:
    work = bound = 0
    limit = max(_TRIAL_WORK, _TRIAL_EFFORT * len(inner.problem.graph.heads))
    seen = None
    while work < limit:
        if (best := state.best) is not None and best is not seen:
            seen = best
            inner.offer(best.assignment)
        if inner.stopped or (step := next(steps, None)) is None:
            return
        work += step.work
        if inner.lower_bound > _GAIN * bound:
            bound, limit = inner.lower_bound, max(limit, _PATIENCE * work)
        yield Step(step.work, reach=Reach.FAR)

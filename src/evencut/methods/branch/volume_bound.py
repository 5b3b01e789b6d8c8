"""Bounds the volume by a cut that is never larger. That seldom closes the gap."""

from collections.abc import Callable

from evencut.bounds.volume import counting_bound, cut_relaxation
from evencut.engine.protocol import GaveUp, Reach, Step, Steps
from evencut.engine.state import SharedState
from evencut.methods.branch.relaxations import search_relaxations

_SETUP_EFFORT = 100  # work for each vertex and arc
_BYTES_PER_ARC = 400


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
        relaxed, scale = relaxation
        yield Step(setup, reach=Reach.FAR)
        yield from search_relaxations(state, [relaxed], search, scale)
    raise GaveUp("has only a bound for the volume")

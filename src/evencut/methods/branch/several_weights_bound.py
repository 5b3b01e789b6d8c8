"""Bounds a cut with several weights by problems with one. That seldom closes the gap."""

from collections.abc import Callable

from evencut.bounds.several_weights import one_weight_relaxations
from evencut.engine.protocol import GaveUp, Steps
from evencut.engine.state import SharedState
from evencut.methods.branch.relaxations import search_relaxations

# Each is a search with copies of the graph.
_MAX_RELAXATIONS, _BYTES_PER_ARC = 4, 1000


def bound_several_weights(state: SharedState, search: Callable[[SharedState], Steps]) -> Steps:
    """`search` proves bounds for one weight."""
    affordable = state.memory_limit // (_BYTES_PER_ARC * max(1, len(state.problem.graph.heads)))
    count = max(1, min(affordable, _MAX_RELAXATIONS))
    yield from search_relaxations(state, one_weight_relaxations(state.problem)[:count], search)
    raise GaveUp("has only a bound for several weights")

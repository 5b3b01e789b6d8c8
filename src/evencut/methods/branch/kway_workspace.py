"""The workspace of the search for any number of parts, and for connected ones."""

import numpy as np

from evencut import _native
from evencut.arrays import Indices, Integers
from evencut.bounds.loads import load_ranges
from evencut.engine.state import SharedState
from evencut.methods.branch import kway_parameters
from evencut.methods.branch.workspace import Decisions, EdgeWorkspace
from evencut.problem import Problem

# Each part has a flow of its own. Setting them up cannot be stopped, so it has to be short.
_BYTES_PER_ARC, _BYTES_PER_VERTEX, _MAX_BYTES = 32, 96, 2**27
# The proof and the ladder may each have a plain and a decomposed search on every thread.
_SEARCHES_PER_THREAD = 4
_NEGLIGIBLE_BYTES = 2**20


class KwayWorkspace(EdgeWorkspace):
    def __init__(self, state: SharedState, method: str) -> None:
        super().__init__(state, method)
        problem, graph = state.problem, state.problem.graph
        count = searched_parts(problem)
        self._least, self._most = (limits[:count] for limits in load_ranges(problem))
        self.search_arcs *= count
        # Contraction drops the edges of weight 0, which still hold a piece together.
        self._links = None
        if (problem.connected or self.components >= 0) and not graph.arc_weights.units.all():
            ones = np.ones_like(graph.arc_weights.units)
            links = _native.Graph(graph.first_arcs, graph.heads, ones, graph.vertex_weights.units)
            self._links = links.contract(self.rank)

    @property
    def can_shorten_chains(self) -> bool:
        return False

    def search(
        self, graph: _native.Graph, groups: Indices, target: int, decisions: Decisions
    ) -> _native.KwaySearch:
        return _native.KwaySearch(
            graph,
            graph if self._links is None else self._links.contract(groups),
            self._least,
            self._most,
            self.pins(groups),
            self.state.problem.connected,
            self.components,
            target,
            decisions,
            kway_parameters.SEARCH,
        )


def searched_parts(problem: Problem) -> int:
    """The parts after these can stay empty: more like them come first than there are vertices.

    If such parts have a minimum weight, the earlier ones are already too many.
    """
    count = problem.graph.vertex_count
    if problem.parts <= count + 1:
        return problem.parts
    order = np.lexsort((problem.minimums, problem.capacities))
    limits: Integers = np.column_stack([problem.minimums, problem.capacities])[order]
    spare = np.zeros(problem.parts, dtype=bool)
    spare[order[count + 1 :]] = (limits[count + 1 :] == limits[: -count - 1]).all(axis=1)
    if problem.pinned is not None:
        spare[problem.pinned.max()] = False
    return int(np.flatnonzero(~spare)[-1]) + 1


def search_fits(state: SharedState) -> bool:
    graph, parts = state.problem.graph, searched_parts(state.problem)
    size = parts * (_BYTES_PER_ARC * len(graph.heads) + _BYTES_PER_VERTEX * graph.vertex_count)
    affordable = state.memory_limit // (_SEARCHES_PER_THREAD * state.threads)
    return size <= min(_MAX_BYTES, max(_NEGLIGIBLE_BYTES, affordable))

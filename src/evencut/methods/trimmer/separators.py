"""Theorem 5: a nearly balanced separator of the trimmer, padded to balance in the graph."""

from collections.abc import Iterator, Sequence
from itertools import combinations

import numpy as np

from evencut import _native
from evencut.arrays import Assignment, Indices
from evencut.engine.state import SharedState
from evencut.methods.trimmer.terminals import candidate_terminals
from evencut.problem import SEPARATOR, Problem
from evencut.problem.recount import pieces
from evencut.structure.disjoint_paths import Walker
from evencut.structure.separator_cover import SeparatorCovers, Vertices
from evencut.structure.split_graph import skeleton
from evencut.structure.tables import Rules, Tables
from evencut.structure.torso import torso_groups


class Separators:
    def __init__(self, state: SharedState, size: int, target: int) -> None:
        problem = state.problem
        self._state = state
        self._graph = skeleton(problem.graph)
        self.covers = SeparatorCovers(Walker.of(self._graph, state.control), size)
        self.removable = frozenset(range(problem.graph.vertex_count))
        candidates, anchors = candidate_terminals(self.covers.graph, size)
        self.candidates: Sequence[int] = candidates
        self.anchors: Sequence[int] = anchors
        self.rules = Rules(
            parts=2,
            separator=True,
            components=problem.components,
            capacity=problem.capacity + target,  # padding may yet take that much from a side
            target=target,
        )

    def pairs(self, kept: set[int]) -> Iterator[tuple[int, int]]:
        return combinations(self.candidates, 2)

    def contract(self, kept: Vertices) -> tuple[Indices, _native.Graph]:
        marked = np.zeros(self._graph.vertex_count, dtype=bool)
        marked[list(kept)] = True
        groups = torso_groups(self._graph, marked)
        return groups, self._graph.contract(groups)

    def offer_best(self, tables: Tables, groups: Indices) -> None:
        """Both the separator and its padding count against the budget."""
        problem = self._state.problem
        costs, low, high = tables.outcomes().T
        rest = problem.graph.vertex_count - costs
        loads = np.clip(rest // 2, low, high)
        padded = costs + np.maximum(0, abs(rest - 2 * loads) - problem.max_difference)
        if len(padded) and padded[best := int(padded.argmin())] < self.rules.target:
            parts = tables.trace(best, int(loads[best]), self._state.control)
            if parts is not None:
                self._state.offer(pad_to_balance(problem, parts[groups]))


def pad_to_balance(problem: Problem, assignment: Assignment) -> Assignment:
    """Shrink the larger side without changing the number of components.

    Leaves of spanning trees move to the separator. Once every component of that side is a single
    vertex, removing one would lose a component, so such vertices change sides instead.
    """
    parts = assignment.copy()
    sizes = np.bincount(parts, minlength=2)
    larger = int(sizes[1] > sizes[0])
    surplus = max(0, int(sizes[larger] - sizes[1 - larger]) - problem.max_difference)
    roots, others = _spanning_order(problem, parts, larger)
    leaves = others[::-1][:surplus]
    parts[leaves] = SEPARATOR
    parts[roots[: (surplus - len(leaves) + 1) // 2]] = 1 - larger
    return parts


def with_one_component_or_none(problem: Problem) -> Assignment | None:
    """The optimum, if there is one. A single component is a whole side, so it has to be small."""
    graph = problem.graph
    parts = np.full(graph.vertex_count, SEPARATOR, dtype=np.int8)
    if problem.components == 0:
        return parts
    if not graph.vertex_count:
        return None
    piece = pieces(graph, parts)
    root = np.flatnonzero(piece == np.bincount(piece).argmax())[:1].astype(np.int32)
    parts[graph.native.breadth_first_order(root)[: problem.max_difference]] = 0
    return parts


def _spanning_order(problem: Problem, parts: Assignment, side: int) -> tuple[Indices, Indices]:
    """A root of each component of the side, and its other vertices, each after a neighbour."""
    graph = problem.graph
    members = np.flatnonzero(parts == side).astype(np.int32)
    roots = members[np.unique(pieces(graph, parts)[members], return_index=True)[1]]
    order, seen = roots.tolist(), set(roots.tolist())
    for vertex in order:
        around = graph.heads[graph.first_arcs[vertex] : graph.first_arcs[vertex + 1]]
        fresh = [other for other in around[parts[around] == side].tolist() if other not in seen]
        seen.update(fresh)
        order += fresh
    return roots, np.array(order[len(roots) :], dtype=np.int32)

"""Corollary 1 and its form for d parts.

The paper goes through its reduction to separators, which does not keep the number of components.
Instead each edge gets a midpoint, and only edges whose midpoint is in a cover may be cut.
"""

from collections.abc import Iterator, Sequence

import numpy as np

from evencut import _native
from evencut.arrays import Indices, row_of_each_entry
from evencut.engine.state import SharedState
from evencut.structure.disjoint_paths import Walker
from evencut.structure.separator_cover import SeparatorCovers, Vertices
from evencut.structure.tables import Rules, Tables


class EdgeCuts:
    def __init__(self, state: SharedState, size: int, target: int) -> None:
        problem = state.problem
        self._state = state
        self._groups, self._graph = _merge_inseparable(
            problem.graph.native, size, target, state.control
        )
        count = self._graph.vertex_count
        tails, heads = row_of_each_entry(self._graph.first_arcs()), self._graph.heads()
        self._arcs = np.flatnonzero(tails < heads).astype(np.int32)
        self._ends: list[list[int]] = np.column_stack([tails, heads])[self._arcs].tolist()
        rows: list[list[int]] = [[] for _ in range(count)]
        for midpoint, ends in enumerate(self._ends, count):
            for end in ends:
                rows[end].append(midpoint)
        self.covers = SeparatorCovers(Walker(rows + self._ends, state.control), size)
        self.removable = frozenset(range(count, count + len(self._ends)))
        self.candidates: Sequence[int] = range(count)
        self.anchors: Sequence[int] = self.candidates[:1]
        self.rules = Rules(
            parts=problem.parts,
            separator=False,
            components=problem.components,
            capacity=problem.capacity,
            target=target,
        )

    def pairs(self, kept: set[int]) -> Iterator[tuple[int, int]]:
        """A cut edge is in a minimal cut between its own ends."""
        for midpoint, (u, v) in enumerate(self._ends, self._graph.vertex_count):
            if midpoint not in kept:
                yield u, v

    def contract(self, kept: Vertices) -> tuple[Indices, _native.Graph]:
        cuttable = np.array(list(kept), dtype=np.int64) - self._graph.vertex_count
        groups = self._graph.groups_joined_by(np.delete(self._arcs, cuttable))
        return groups[self._groups], self._graph.contract(groups)

    def offer_best(self, tables: Tables, groups: Indices) -> None:
        costs, low, _ = tables.outcomes().T
        if len(costs):
            best = int(costs.argmin())
            if (parts := tables.trace(best, int(low[best]), self._state.control)) is not None:
                self._state.offer(parts[groups])


def _merge_inseparable(
    graph: _native.Graph, size: int, target: int, control: _native.Control
) -> tuple[Indices, _native.Graph]:
    """Contract edges that are too heavy to cut, or that have `size` other paths beside them."""
    groups = np.arange(graph.vertex_count, dtype=np.int32)
    while True:
        walker = Walker.of(graph, control)
        sparse = map(set, walker.forests(size).rows)
        spare = [
            other not in kept
            for row, kept in zip(walker.rows, sparse, strict=True)
            for other in row
        ]
        uncuttable = np.flatnonzero(np.array(spare, dtype=bool) | (graph.arc_weights() >= target))
        if not len(uncuttable):
            return groups, graph
        merged = graph.groups_joined_by(uncuttable.astype(np.int32))
        groups, graph = merged[groups], graph.contract(merged)

"""The two-way heuristic for separators."""

from collections.abc import Callable

import numpy as np

from evencut import _native
from evencut.arrays import Indices, Integers, Sides, sum_by_group
from evencut.methods.heuristic.corridor import Candidate
from evencut.methods.heuristic.two_way import TwoWay
from evencut.problem import SEPARATOR
from evencut.structure.even_split import heaviest_first
from evencut.structure.split_graph import parts_of_split, skeleton, split_capacities


class Separation(TwoWay):
    def _adopt(self, sides: Sides, paying_side: int = 0) -> Sides:
        graph, parts = self._graph, sides.copy()
        crossing = (sides[graph.tails] == paying_side) & (sides[graph.heads] == 1 - paying_side)
        parts[graph.tails[crossing]] = SEPARATOR
        return parts

    def _measure(self, parts: Sides) -> Candidate:
        first, second, removed = sum_by_group(self._weights, parts, SEPARATOR + 1).tolist()
        overload = max(0, abs(first - second) - self._problem.max_difference)
        return Candidate(parts, removed, 2 * second + removed, second < first, overload)

    def _search_locally(self, parts: Sides) -> Candidate:
        slack, seed = self._problem.max_difference, self._random.getrandbits(31)
        parts, work = _native.move_separator(
            self._graph.native, slack, parts, seed, self._state.control
        )
        self.work += work
        found = self._measure(parts)
        return self._measure(self._padded(found)) if found.overload else found

    def _padded(self, found: Candidate) -> Sides:
        """Balance the sides by removing more vertices, which always works with unit weights."""
        graph, parts = self._graph, found.parts.copy()
        heavy_side = 0 if found.is_light else 1
        # Of equal weights, those beside the separator go first, so that it stays in one piece.
        beside = np.zeros(len(parts), dtype=bool)
        beside[graph.tails[parts[graph.heads] == SEPARATOR]] = True
        heavy = np.concatenate(
            [np.flatnonzero((parts == heavy_side) & (beside == near)) for near in (True, False)]
        )
        taken = heavy[heaviest_first(self._weights[heavy], found.overload)]
        parts[taken] = SEPARATOR
        if missing := found.overload - int(self._weights[taken].sum()):
            parts[self._pair_that_differs_by(missing, parts, heavy_side)] = SEPARATOR
        self.work += 5 * graph.edge_count
        return parts

    def _pair_that_differs_by(self, missing: int, parts: Sides, heavy_side: int) -> Integers:
        """The lightest vertex of the heavy side that ends the imbalance, alone or in a pair."""
        heavy, light = (np.flatnonzero(parts == side) for side in (heavy_side, 1 - heavy_side))
        light = light[np.argsort(self._weights[light], kind="stable")]
        offsets = np.concatenate([[0], self._weights[light]])
        surplus = self._weights[heavy] - missing
        least = surplus - np.minimum(2 * self._problem.max_difference, np.maximum(surplus, 0))
        partner = np.minimum(np.searchsorted(offsets, least), len(light))
        fitting = np.flatnonzero((least <= offsets[partner]) & (offsets[partner] <= surplus))
        if not len(fitting):
            return fitting
        best = fitting[surplus[fitting].argmin()]
        return np.concatenate([heavy[[best]], light[max(0, partner[best] - 1) : partner[best]]])

    def _corridor_cuts(self, parts: Sides, share: float) -> list[Sides]:
        can_split = self._problem.worst_value <= _native.MAX_TOTAL_WEIGHT // 2
        return super()._corridor_cuts(parts, share) if can_split else []

    def _network(
        self, group: Indices, value: int
    ) -> tuple[_native.PackingBound, Callable[[Sides], Sides]]:
        corridor = skeleton(self._graph).contract(group)
        split = _native.split_vertices(corridor, np.arange(corridor.vertex_count) < 2, value + 1)
        network = _native.PackingBound(split, split_capacities(self._problem))
        for node in range(4):
            network.fix(node, node // 2)
        return network, parts_of_split

"""A problem in the small integers that the set-partitioning bound works on.

All rounding is a relaxation. See native/column_bound.hpp for the bound itself.
"""

import numpy as np

from evencut import _native
from evencut.arrays import Indices, Integers
from evencut.bounds.loads import load_ranges
from evencut.problem import Problem

MAX_VERTICES, MAX_EDGES = 5000, 20_000
# Filling the tables cannot be stopped, so it has to be short.
_MAX_TABLE_WORK = 10**7
_MAX_KINDS = 64
# Tables have an entry for each weight: this many, or one for each vertex.
_MAX_WEIGHTS = 256
_MAX_ORDERS = 64


class SetPartitioningModel:
    def __init__(self, problem: Problem, graph: _native.Graph, pinned: Indices | None) -> None:
        """The graph and its pins are the problem's, in any order of the vertices."""
        self._value_step = problem.value_step
        costs = graph.arc_weights() // problem.value_step
        total = int(costs.sum()) // 2
        self._shift = max(0, total.bit_length() - _native.Pricing.MAX_TOTAL.bit_length() + 1)
        self._factor = _native.Pricing.MAX_TOTAL // max(1, total >> self._shift)
        weights, least, most = _coarse_weights(graph.vertex_weights(), *load_ranges(problem))
        costs = (costs >> self._shift) * self._factor
        self._graph = _native.Graph(graph.first_arcs(), graph.heads(), costs, weights)

        # A part that holds a pin is a kind of its own.
        pins = np.full(graph.vertex_count, -1) if pinned is None else pinned
        name = np.full(problem.parts, -1)
        name[pins[pins >= 0]] = pins[pins >= 0]
        kinds, kind, counts = np.unique(
            np.column_stack([least, most, name]), axis=0, return_inverse=True, return_counts=True
        )
        self._least, self._most = kinds[:, 0].copy(), kinds[:, 1].copy()
        self._counts = counts.astype(np.int32)
        self._pins = np.where(pins >= 0, kind.ravel()[pins], -1).astype(np.int32)
        self._order = np.arange(graph.vertex_count, dtype=np.int32)
        self.node_bytes = 400 * (80 + graph.vertex_count // 8) + 4 * graph.arc_count

    def choose_order(self, seed: int, control: _native.Control) -> int:
        """Least degree with random ties, more often the more it may save. Returns the work."""
        graph, chance = self._graph, np.random.default_rng(seed)
        try_work, least = 200 * (graph.vertex_count + graph.arc_count), np.inf
        for attempt in range(1, _MAX_ORDERS + 1):
            names = chance.permutation(graph.vertex_count).astype(np.int32)
            order = _native.least_degree_order(graph.contract(names), 32, control)
            order = np.argsort(names)[order].astype(np.int32)
            if (work := self._tables(order).work) < least:
                self._order, least = order, work
            hopeless = least > 100 * _MAX_TABLE_WORK
            if hopeless or attempt * try_work > 30 * least or control.stopped:
                break
        return attempt * try_work

    def fits(self, memory: int) -> bool:
        tables = self.tables()
        small = tables.work <= _MAX_TABLE_WORK and tables.bytes <= memory
        return small and len(self._counts) <= _MAX_KINDS

    def tables(self) -> _native.Pricing:
        return self._tables(self._order)

    def root(self) -> _native.SetPartitioningBound:
        return _native.SetPartitioningBound(
            self._graph, self._least, self._most, self._counts, self._pins
        )

    def units(self, bound: int) -> int:
        """The least cut that a bound of the model allows."""
        return (-(-bound // (2 * self._factor)) << self._shift) * self._value_step

    def enough(self, cutoff: int) -> int:
        """The greatest bound of the model that allows a cut below the cutoff."""
        return 2 * self._factor * ((cutoff - 1) // self._value_step >> self._shift)

    def _tables(self, order: Indices) -> _native.Pricing:
        return _native.Pricing(self._graph, order, int(self._most.max()))


def _coarse_weights(
    weights: Integers, least: Integers, most: Integers
) -> tuple[Integers, Integers, Integers]:
    """Weights in a coarser unit, and limits that every true part keeps in that unit."""
    unit = max(1, int(np.gcd.reduce(weights)))
    unit *= max(1, -(-(int(most.max()) // unit) // max(_MAX_WEIGHTS, len(weights))))
    coarse, most = weights // unit, most // unit
    least = -((int((weights % unit).sum()) - least) // unit)
    spare = int(most.sum()) - int(coarse.sum())
    return coarse, np.maximum(np.maximum(least, most - spare), 0), most

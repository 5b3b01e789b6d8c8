"""A problem in the small integers that the set-partitioning bound works on.

All rounding is a relaxation. See native/bounds/set_partitioning.hpp for the bound itself.
"""

from dataclasses import dataclass

import numpy as np

from evencut import _native
from evencut.arrays import Indices, Integers, row_of_each_entry
from evencut.bounds.loads import load_ranges
from evencut.problem import Problem

MAX_VERTICES, MAX_EDGES = 5000, 20_000
# Filling the tables cannot be stopped, so it has to be short.
_MAX_TABLE_WORK = 10**8
# No other order will gain that much.
_HOPELESS_TABLE_WORK = 10 * _MAX_TABLE_WORK
_MAX_KINDS = 64
# Tables have an entry for each weight: this many, or one for each vertex.
_MAX_WEIGHTS = 256
_MAX_ORDERS, _ORDER_WORK_IN_FILLS = 64, 2
_MAX_WIDTH, _ORDER_NOISE = 22, 0.5


@dataclass(frozen=True, eq=False)
class Pairs:
    """Of vertices that can be put together or apart."""

    arcs: Indices  # in the model
    original_arcs: Indices  # in the given graph, or -1
    degrees: Indices  # the lesser number of pairs that its two vertices are in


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
        self._table_work, self._tries = np.inf, 0
        self._try_work = 120 * (graph.vertex_count + graph.arc_count)
        self.node_bytes = 400 * (80 + graph.vertex_count // 8) + 16 * graph.arc_count

    def try_order(self, seed: int) -> int:
        """Keeps a random order of little fill, if it is the best so far. Returns the work."""
        order = _native.least_fill_order(self._graph, _MAX_WIDTH, _ORDER_NOISE, seed)
        if (work := self._tables(order).work) < self._table_work:
            self._order, self._table_work = order, work
        self._tries += 1
        return self._try_work

    @property
    def wants_another_order(self) -> bool:
        """The more often, the more it may save."""
        if self._table_work > _HOPELESS_TABLE_WORK:
            return self._tries == 0
        affordable = _ORDER_WORK_IN_FILLS * min(self._table_work, _MAX_TABLE_WORK)
        return self._tries < min(_MAX_ORDERS, affordable / self._try_work)

    def fits(self, memory: int) -> bool:
        tables = self.tables()
        small = tables.work <= _MAX_TABLE_WORK and tables.bytes <= memory
        return small and len(self._counts) <= _MAX_KINDS

    def add_pairs(self) -> Pairs:
        """Joins all vertices that share a bag by edges of weight 0, which widens no table."""
        graph, order, count = self._graph, self._order, self._graph.vertex_count
        first, later = _native.bags_of(graph, order, _MAX_WIDTH)
        ends = order[row_of_each_entry(first)].astype(np.int64), order[later].astype(np.int64)
        keys = np.sort(np.concatenate([ends[0] * count + ends[1], ends[1] * count + ends[0]]))
        tails, heads = np.divmod(keys, count)
        own = row_of_each_entry(graph.first_arcs()).astype(np.int64) * count + graph.heads()
        places = np.searchsorted(keys, own)
        costs, original = np.zeros(len(keys), dtype=np.int64), np.full(len(keys), -1, np.int32)
        costs[places], original[places] = graph.arc_weights(), np.arange(len(own))
        first_arcs = np.searchsorted(tails, np.arange(count + 1)).astype(graph.first_arcs().dtype)
        self._graph = _native.Graph(
            first_arcs, heads.astype(np.int32), costs, graph.vertex_weights()
        )
        arcs, degrees = np.flatnonzero(tails < heads).astype(np.int32), np.diff(first_arcs)
        return Pairs(arcs, original[arcs], np.minimum(degrees[tails], degrees[heads])[arcs])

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

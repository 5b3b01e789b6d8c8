"""A problem with interchangeable parts, as the enumeration of parts needs it.

Vertex weights and limits are exact. Edge weights are scaled, and rounded down if they must be.
See docs/districts.md.
"""

import numpy as np

from evencut import _native
from evencut.arrays import Indices
from evencut.bounds import enumeration_parameters as parameters
from evencut.bounds.loads import load_ranges
from evencut.graph import Graph
from evencut.problem import Problem


class EnumerationModel:
    """Its vertices are in the order of the sweep. Its bounds are on twice the scaled cut."""

    def __init__(self, problem: Problem, order: Indices, buckets: int) -> None:
        self.parts, self._value_step = problem.parts, problem.value_step
        self.rank = np.argsort(order).astype(np.int32)
        self.exact = graph = _renumbered(problem.graph, self.rank)
        costs, limit = graph.arc_weights() // problem.value_step, _native.PartEnumerator.MAX_TOTAL
        total = int(costs.sum()) // 2
        self._shift = max(0, total.bit_length() - limit.bit_length() + 1)
        self._factor = limit // max(1, total >> self._shift)
        costs = (costs >> self._shift) * self._factor
        self.mean_cost = max(1.0, float(costs.sum()) / max(1, len(costs)))
        scaled = _native.Graph(graph.first_arcs(), graph.heads(), costs, graph.vertex_weights())
        least, most = (int(limits[0]) for limits in load_ranges(problem))
        self.pricing = _native.PartEnumerator(scaled, least, most, problem.connected, buckets)

    def units(self, bound: int) -> int:
        """The least cut that a bound of the model allows."""
        return (-(-bound // (2 * self._factor)) << self._shift) * self._value_step

    def enough(self, cutoff: int) -> int:
        """The greatest bound of the model that allows a cut below the cutoff."""
        return 2 * self._factor * ((cutoff - 1) // self._value_step >> self._shift)


def _renumbered(graph: Graph, rank: Indices) -> _native.Graph:
    """Unlike a contraction it keeps the edges of weight 0, which hold a part together too."""
    arcs, order = np.argsort(rank[graph.tails], kind="stable"), np.argsort(rank)
    first = np.append(0, np.diff(graph.first_arcs)[order].cumsum()).astype(np.int32)
    return _native.Graph(
        first,
        rank[graph.heads[arcs]],
        graph.arc_weights.units[arcs],
        graph.vertex_weights.units[order],
    )


def enumeration_model(problem: Problem, memory_limit: int) -> EnumerationModel | None:
    """None unless the graph is small and narrow, and the parts are alike and none can be empty."""
    graph, (least, most) = problem.graph, load_ranges(problem)
    are_alike = (least == least[0]).all() and (most == most[0]).all() and 0 < least[0] <= most[0]
    if not are_alike or not 2 <= problem.parts <= graph.vertex_count:
        return None
    if graph.vertex_count > _native.PartEnumerator.MAX_VERTICES:
        return None
    if graph.edge_count > parameters.MAX_EDGES:
        return None
    order, rows = _native.sweep_order(graph.native, parameters.BEAM_WIDTH)
    wanted = max(parameters.MIN_BUCKETS, int(parameters.TABLE_ENTRIES / rows))
    buckets = min(wanted, parameters.MAX_BUCKETS, int(most[0]) + 1)
    entries = rows * (buckets + 4)  # a row's two moves take the room of four
    if entries > min(parameters.MAX_TABLE_ENTRIES, memory_limit // 16):
        return None
    return EnumerationModel(problem, order, buckets)

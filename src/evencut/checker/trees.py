"""The step that packs trees: flows from roots to more weight than fits into a part."""

import numpy as np

from .case import Case
from .exact import LARGE, Integers, require, sum_by, total
from .graph import Graph
from .stream import Stream


class Packing:
    """In every solution, the loads of the cut edges add up to at least what is owed."""

    def __init__(self, graph: Graph, capacity: int, shift: int) -> None:
        self._graph, self._room = graph, capacity >> shift
        self._weights = np.minimum(graph.weights, capacity) >> shift
        self._loads, self._owed = np.zeros(len(graph.tails), np.int64), 0

    def add(self, root: int, price: int, arcs: Integers, amounts: Integers) -> None:
        """At least the excess leaves the root's part, over cut edges. Their amounts reach it even
        if none counts for more than the excess."""
        graph, weights = self._graph, self._weights
        require(max(total(amounts), price * self._room) < LARGE // 2, "a flow is too large")
        inflow = sum_by(graph.heads[arcs], amounts, graph.size)
        np.subtract.at(inflow, graph.tails[arcs], amounts)
        inflow[root] = price * weights[root]
        met = np.flatnonzero(inflow)
        excess = int(np.minimum(inflow[met], price * weights[met]).sum()) - price * self._room
        require(0 < excess < LARGE - self._owed, "a flow has no excess, or too much")
        self._owed += excess
        self._loads[arcs] += np.minimum(amounts, excess)

    def inequality(self) -> tuple[Integers, int]:
        """The loads by edge, and what is owed."""
        edges = self._graph.edges
        return self._loads[edges] + self._loads[self._graph.reverse[edges]], self._owed

    def bound(self, per_cost: int, per_load: int) -> int:
        """Each edge's cost stands for that much load. What it has beyond that comes off."""
        loads, owed = self.inequality()
        costs = self._graph.costs[self._graph.edges].astype(object)
        overload = np.maximum(0, loads.astype(object) * per_load - costs * per_cost).sum()
        return int(-((overload - owed * per_load) // per_cost))


def trees(case: Case, stream: Stream) -> list[Case]:
    require(not case.problem.separator, "trees bound only cuts")
    graph, arc_count = case.graph, len(case.graph.tails)
    count, shift = stream.numbers(2)
    per_cost, per_load = stream.numbers(2, 1)
    packing = Packing(graph, max(0, *case.most), min(shift, 62))
    for _ in range(count):
        root, price = stream.numbers(2)
        arcs = np.cumsum(stream.array(arc_count, 1, arc_count + 1)) - 1
        require(root < graph.size and (arcs < arc_count).all(), "a flow is outside the graph")
        packing.add(root, price, arcs, stream.exactly(len(arcs), 0))
    require(packing.bound(per_cost, per_load) > case.limit, "the trees do not exceed the limit")
    return []

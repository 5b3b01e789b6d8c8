"""The two-way heuristic for edge cuts."""

from collections.abc import Callable

from evencut import _native
from evencut.arrays import Indices, Sides
from evencut.methods.heuristic.corridor import Candidate, edge_network, measure_sides
from evencut.methods.heuristic.exchange import balance_by_exchange
from evencut.methods.heuristic.two_way import TwoWay


class Bisection(TwoWay):
    @property
    def _capacities(self) -> tuple[int, int]:
        return self._problem.capacity, self._problem.capacity

    def _adopt(self, sides: Sides, paying_side: int = 0) -> Sides:
        return sides

    def _measure(self, parts: Sides) -> Candidate:
        return measure_sides(self._graph.native, self._weights, self._capacities, parts)

    def _search_locally(self, parts: Sides) -> Candidate:
        graph, seed = self._graph.native, self._random.getrandbits(31)
        sides, work = _native.move_vertices(
            graph, self._capacities, parts, seed, self._state.control
        )
        self.work += work
        found = self._measure(sides)
        if not found.overload or self._state.stopped:
            return found
        exchanged, work = balance_by_exchange(graph, self._capacities, sides, self._random)
        self.work += work
        return found if exchanged is None else self._measure(exchanged)

    def _network(
        self, group: Indices, value: int
    ) -> tuple[_native.PackingBound, Callable[[Sides], Sides]]:
        return edge_network(self._graph.native.contract(group), self._capacities, value)

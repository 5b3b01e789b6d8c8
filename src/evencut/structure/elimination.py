"""Finds elimination orders, the form in which the tables take a tree decomposition."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from evencut import _native
from evencut.arrays import Indices, Integers, row_of_each_entry
from evencut.runtime.libraries import Worker

# The built-in order stops choosing where every degree is above this, far beyond any table.
_GREEDY_DEGREE = 32


@dataclass(frozen=True, eq=False)
class Elimination:
    """An order, and for each place in it the later places that share that vertex's bag."""

    order: Indices
    starts: Integers  # of the rows of `later`; they end early at a bag that is too large
    later: Indices

    @classmethod
    def of(
        cls, graph: _native.Graph, order: Indices, max_width: int = _native.MAX_TABLE_WIDTH
    ) -> "Elimination":
        return cls(order, *_native.bags_of(graph, order, max_width))

    @cached_property
    def bag_sizes(self) -> Integers:
        return np.diff(self.starts) + 1

    @property
    def complete(self) -> bool:
        return len(self.bag_sizes) == len(self.order)

    @property
    def width(self) -> int:
        """If the bags are not complete, the order's width is at least this."""
        return int(self.bag_sizes.max(initial=0)) - 1

    def mass(self, base: float = 2) -> float:
        """The number of ways to label each bag, summed over the bags."""
        return float((float(base) ** self.bag_sizes).sum()) if self.complete else np.inf


def greedy_elimination(
    graph: _native.Graph, control: _native.Control, max_width: int = _native.MAX_TABLE_WIDTH
) -> Elimination:
    """By least degree, in about linear time. It needs no other library."""
    degree = _GREEDY_DEGREE if max_width <= _native.MAX_TABLE_WIDTH else max_width
    return Elimination.of(graph, _native.least_degree_order(graph, degree, control), max_width)


class Goatd:
    """Orders from goatd, which is not built for every platform and whose time budget is soft."""

    def __init__(self, graph: _native.Graph, control: _native.Control) -> None:
        self._graph = graph
        self._worker = Worker(self._edges, control)

    def order(self, **options: object) -> Indices | None:
        """Takes the options of goatd.decompose. None after a stop or a failure."""
        count = self._graph.vertex_count
        order = self._worker.call("goatd_order", count, count=count, **options)
        valid = order is not None and np.array_equal(np.sort(order), np.arange(count))
        return order if valid else None

    def close(self) -> None:
        self._worker.close()

    def _edges(self) -> list[Indices]:
        tails, heads = row_of_each_entry(self._graph.first_arcs()), self._graph.heads()
        return [tails[tails < heads], heads[tails < heads]]

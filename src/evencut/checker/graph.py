"""Graphs, and those that a proof derives from them."""

import hashlib
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from .exact import LARGE, Integers, Mask, Unreadable, require, sum_by, total

UNCUTTABLE = LARGE


@dataclass(frozen=True, eq=False)
class Graph:
    """Each edge is two arcs. They are sorted by tail, and then by head."""

    weights: Integers  # of the vertices
    tails: Integers
    heads: Integers
    costs: Integers  # only in a split graph can an arc's differ from its reverse's

    @classmethod
    def of_arcs(
        cls, weights: Integers, tails: Integers, heads: Integers, costs: Integers
    ) -> "Graph":
        """For a graph from outside, with its arcs in any order."""
        self, size = _sorted(weights, tails, heads, costs), len(weights)
        if ((heads < 0) | (heads >= size) | (heads == tails)).any() or not np.diff(self.keys).all():
            raise Unreadable("the graph has a loop, a repeated edge or a neighbour out of range")
        mirrored = (self.heads * size + self.tails)[self.reverse]
        if (mirrored != self.keys).any() or (self.costs[self.reverse] != self.costs).any():
            raise Unreadable("the graph does not list each edge alike at both ends")
        for numbers in (weights, self.costs[self.edges]):
            if (numbers < 0).any() or total(numbers) >= LARGE:
                raise Unreadable("the graph's weights are negative or too large")
        return self

    @property
    def size(self) -> int:
        return len(self.weights)

    @cached_property
    def keys(self) -> Integers:
        return self.tails * self.size + self.heads

    @cached_property
    def reverse(self) -> Integers:
        return np.lexsort((self.tails, self.heads))

    @cached_property
    def edges(self) -> Integers:
        """The arc of each edge that leaves its lower end."""
        return np.flatnonzero(self.tails < self.heads)

    @cached_property
    def first(self) -> list[int]:
        """Where the arcs of each vertex start."""
        return list(np.searchsorted(self.tails, np.arange(self.size + 1)).tolist())

    def digest(self) -> bytes:
        ends = [each[self.edges] for each in (self.tails, self.heads, self.costs)]
        numbers = np.concatenate([[self.size, len(self.edges)], self.weights, *ends])
        return hashlib.sha256(numbers.astype("<i8").tobytes()).digest()

    def arcs_between(self, tails: Integers, heads: Integers) -> Integers:
        wanted = tails * self.size + heads
        arcs = np.searchsorted(self.keys, wanted)
        found = (arcs < len(self.keys)).all() and (self.keys[arcs] == wanted).all()
        require(found, "a set lists an edge that the graph lacks")
        return arcs

    def components(self, arcs: Integers | Mask, connection: str = "weak") -> Integers:
        """Of those arcs, numbered in the order of their first vertices."""
        tails, heads = self.tails[arcs], self.heads[arcs]
        if not len(tails):
            return np.arange(self.size)
        from scipy.sparse import csr_matrix
        from scipy.sparse.csgraph import connected_components

        matrix = csr_matrix((np.ones(len(tails)), (tails, heads)), (self.size, self.size))
        label = connected_components(matrix, connection=connection)[1]
        firsts = np.unique(label, return_index=True)[1]
        return np.unique(firsts[label], return_inverse=True)[1]

    def contracted(self, group: Integers) -> "Graph":
        size, group = int(group.max(initial=-1)) + 1, group.astype(np.int64)
        tails, heads = group[self.tails], group[self.heads]
        between = tails != heads
        keys, arc = np.unique((tails * size + heads)[between], return_inverse=True)
        costs = sum_by(arc, self.costs[between], len(keys))
        return Graph(sum_by(group, self.weights, size), keys // size, keys % size, costs)

    def split(self, kept: Mask) -> "Graph":
        """Node 2v is on side 1 if v is in B, and node 2v + 1 unless v is in A. The arcs from side 0
        to side 1 then cost what the separator weighs, and it holds no kept vertex."""
        even, count = 2 * np.arange(self.size), len(self.tails)
        tails = np.concatenate([even, 2 * self.heads, even + 1, 2 * self.tails + 1])
        heads = np.concatenate([even + 1, 2 * self.tails + 1, even, 2 * self.heads])
        costs = np.full(len(tails), UNCUTTABLE)
        costs[: self.size] = np.where(kept, UNCUTTABLE, self.weights)
        costs[self.size : self.size + count] = 0
        return _sorted(np.repeat(self.weights, 2), tails, heads, costs)


def _sorted(weights: Integers, tails: Integers, heads: Integers, costs: Integers) -> Graph:
    order = np.lexsort((heads, tails))
    return Graph(
        *(each.astype(np.int64) for each in (weights, tails[order], heads[order], costs[order]))
    )

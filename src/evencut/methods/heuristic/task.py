"""A graph with the limits of its parts: the whole problem, a coarse level or a few of the parts."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

from evencut import _native
from evencut.arrays import Indices, Integers, row_of_each_entry, sum_by_group
from evencut.methods.heuristic.partitioner import Partitioner
from evencut.methods.heuristic.starts import target_weights
from evencut.problem.part_numbers import FREE

_Value = TypeVar("_Value", np.int32, np.int64)


@dataclass(frozen=True, eq=False)
class Split:
    """A partition that keeps the pins, and maybe the other constraints."""

    parts: Indices
    strays: int  # pieces too many, if parts are to be connected
    excess: int  # weight above capacities and below minimums
    cut: int

    @property
    def rank(self) -> tuple[int, int, int]:
        """The lower, the better."""
        return self.strays, self.excess, self.cut

    @property
    def is_feasible(self) -> bool:
        return not (self.strays or self.excess)


@dataclass(frozen=True, eq=False)
class Task:
    graph: _native.Graph
    minimums: Integers
    capacities: Integers
    pinned: Indices
    connected: bool

    @property
    def part_count(self) -> int:
        return len(self.capacities)

    @property
    def size(self) -> int:
        return self.graph.vertex_count + self.graph.arc_count

    @cached_property
    def weights(self) -> Integers:
        return self.graph.vertex_weights()

    @cached_property
    def arcs(self) -> tuple[Indices, Indices]:
        """Their tails and their heads."""
        return row_of_each_entry(self.graph.first_arcs()), self.graph.heads()

    @cached_property
    def limits(self) -> _native.Limits:
        return _native.Limits(self.minimums, self.capacities, self.pinned, self.connected)

    @cached_property
    def partitioner(self) -> Partitioner:
        pinned = self.pinned if self.has_pins else None
        return Partitioner(_native.GraphView(self.graph), self.minimums, self.capacities, pinned)

    @cached_property
    def has_pins(self) -> bool:
        return bool((self.pinned != FREE).any())

    @cached_property
    def targets(self) -> Integers:
        return target_weights(int(self.weights.sum()), self.minimums, self.capacities)

    def loads(self, parts: Indices) -> Integers:
        return sum_by_group(self.weights, parts, self.part_count)

    def touching(self, parts: Indices) -> dict[int, dict[int, int]]:
        """For each part that touches others, the number of its edges to each."""
        tails, heads = (parts[ends] for ends in self.arcs)
        crossing = tails != heads
        pairs = tails[crossing].astype(np.int64) * self.part_count + heads[crossing]
        others: dict[int, dict[int, int]] = {}
        for pair, count in np.column_stack(np.unique(pairs, return_counts=True)).tolist():
            others.setdefault(pair // self.part_count, {})[pair % self.part_count] = count
        return others

    def partition(self, parts: Indices) -> _native.Partition:
        return _native.Partition(self.graph, self.limits, parts)

    def outcome(self, partition: _native.Partition) -> Split:
        strays = partition.strays() if self.connected else 0
        return Split(partition.parts(), strays, partition.excess, partition.cut)

    def measure(self, parts: Indices) -> Split:
        return self.outcome(self.partition(parts))

    def side_capacities(self) -> tuple[int, int]:
        """For two parts, all their limits as capacities: one's minimum caps the other."""
        rest = np.maximum(int(self.weights.sum()) - self.minimums[::-1], 0)
        first, second = np.minimum(self.capacities, rest).tolist()
        return first, second

    def contracted(self, group: Indices) -> "Task":
        """The vertices of a group must be pinned alike."""
        return replace(self, graph=self.graph.contract(group), pinned=of_groups(self.pinned, group))

    def region(self, parts: Indices, chosen: list[int]) -> tuple["Task", Indices, Indices]:
        """Some parts on their own, renumbered as chosen: the task, its vertices and their parts."""
        number = np.full(self.part_count + 1, FREE, dtype=np.int32)  # the last is that of FREE
        number[chosen] = np.arange(len(chosen), dtype=np.int32)
        members = np.flatnonzero((number != FREE)[parts]).astype(np.int32)
        task = Task(
            _native.subgraph(self.graph, members),
            self.minimums[chosen],
            self.capacities[chosen],
            number[self.pinned[members]],
            self.connected,
        )
        return task, members, number[parts[members]]


def of_groups(values: NDArray[_Value], group: Indices) -> NDArray[_Value]:
    """The value that the vertices of each group share."""
    shared = np.empty(int(group.max()) + 1, dtype=values.dtype)
    shared[group] = values
    return shared

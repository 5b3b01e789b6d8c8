"""The problem as a task, whose parts are only those that an answer can need."""

from functools import cached_property

import numpy as np

from evencut.arrays import Assignment, Indices
from evencut.methods.heuristic.partitioner import Partitioner
from evencut.methods.heuristic.task import Task
from evencut.problem import Problem
from evencut.problem.part_numbers import FREE


class Whole:
    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        # Of more parts than vertices, the roomiest will do, with those that must hold something.
        useful = problem.minimums > 0
        useful[np.argsort(-problem.capacities, kind="stable")[: problem.graph.vertex_count]] = True
        if (pins := problem.pinned) is not None:
            useful[pins[pins != FREE]] = True
        self._outer = np.flatnonzero(useful).astype(np.int32)
        self._inner = np.full(problem.parts + 1, FREE, dtype=np.int32)  # the last is that of FREE
        self._inner[self._outer] = np.arange(len(self._outer))
        self.partitioner = Partitioner(
            problem.graph.view,
            problem.minimums[useful],
            problem.capacities[useful],
            None if pins is None else self._inner[pins],
        )

    @cached_property
    def task(self) -> Task:
        """It copies the graph."""
        graph, (_, minimums, capacities, pins) = self._problem.graph, self.partitioner
        pins = np.full(graph.vertex_count, FREE, dtype=np.int32) if pins is None else pins
        return Task(graph.native, minimums, capacities, pins, self._problem.connected)

    def outward(self, parts: Indices) -> Indices:
        return parts if len(self._outer) == self._problem.parts else self._outer[parts]

    def inward(self, assignment: Assignment) -> Indices:
        """A part that the task lacks becomes one of its roomiest that is unused."""
        inner = self._inner.copy()
        if len(self._outer) < len(inner) - 1:
            lacking = np.setdiff1d(assignment, self._outer)
            unused = inner[np.setdiff1d(self._outer, assignment)]
            roomiest = unused[np.argsort(-self.partitioner.capacities[unused], kind="stable")]
            inner[lacking] = roomiest[: len(lacking)]
        return inner[assignment]

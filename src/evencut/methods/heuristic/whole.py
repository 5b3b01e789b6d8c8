"""The problem as a task, whose parts are only those that an answer can need."""

import numpy as np

from evencut.arrays import Assignment, Indices
from evencut.methods.heuristic.task import Task
from evencut.problem import Problem
from evencut.problem.part_numbers import FREE


class Whole:
    def __init__(self, problem: Problem) -> None:
        count = problem.graph.vertex_count
        pins = np.full(count, FREE, dtype=np.int32) if problem.pinned is None else problem.pinned
        # Of more parts than vertices, the roomiest will do, with those that must hold something.
        useful = problem.minimums > 0
        useful[np.argsort(-problem.capacities, kind="stable")[:count]] = True
        useful[pins[pins != FREE]] = True
        self._outer = np.flatnonzero(useful).astype(np.int32)
        self._inner = np.full(problem.parts + 1, FREE, dtype=np.int32)  # the last is that of FREE
        self._inner[self._outer] = np.arange(len(self._outer))
        self.task = Task(
            problem.graph.native,
            problem.minimums[useful],
            problem.capacities[useful],
            self._inner[pins],
            problem.connected,
        )

    def outward(self, parts: Indices) -> Indices:
        return self._outer[parts]

    def inward(self, assignment: Assignment) -> Indices:
        """A part that the task lacks becomes one of its roomiest that is unused."""
        inner = self._inner.copy()
        if len(self._outer) < len(inner) - 1:
            lacking = np.setdiff1d(assignment, self._outer)
            unused = inner[np.setdiff1d(self._outer, assignment)]
            roomiest = unused[np.argsort(-self.task.capacities[unused], kind="stable")]
            inner[lacking] = roomiest[: len(lacking)]
        return inner[assignment]

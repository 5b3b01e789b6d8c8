"""The graph and its nets at one level of coarsening."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from evencut import _native
from evencut.arrays import Floats, Indices, Integers, sum_by_group
from evencut.methods.heuristic.attempt import Attempt
from evencut.methods.heuristic.task import Task
from evencut.methods.heuristic.volume import parameters
from evencut.methods.heuristic.volume.parameters import Schedule

_ABSENT = np.empty(0, dtype=np.int32)


class Annealed(NamedTuple):
    parts: Indices
    prices: Floats  # of weight in each part, for a finer level to begin with
    volume: int
    is_balanced: bool


@dataclass(frozen=True, eq=False)
class Level:
    nets: _native.Hypergraph
    graph: _native.GraphView
    task: Callable[[], Task]  # which may copy the graph, so it is made only when needed
    pinned: Indices | None
    connected: bool
    # A column for each weight. The rows are vertices, or none if all weigh 1; and then parts.
    weights: Integers
    minimums: Integers
    capacities: Integers

    def contracted(self, group: Indices, task: Task) -> "Level":
        """`task` is on the graph that the groups make."""
        count, columns = task.graph.vertex_count, self.weights.T
        weights = [task.weights, *(sum_by_group(each, group, count) for each in columns[1:])]
        return replace(
            self,
            nets=self.nets.contract(group),
            graph=task.partitioner.graph,
            task=lambda: task,
            pinned=task.partitioner.pinned,
            weights=np.column_stack(weights),
        )

    def anneal(
        self, attempt: Attempt, parts: Indices, schedule: Schedule, prices: Floats | None = None
    ) -> Annealed:
        widest = parameters.MAX_SWING_FRACTION * len(parts) / len(self.capacities)
        tight = min(schedule.tight, max(widest, parameters.MIN_SWING))
        parts, prices, volume, is_balanced, work = _native.anneal_volume(
            self.nets,
            self.graph,
            self.weights.ravel(),
            self.minimums.ravel(),
            self.capacities.ravel(),
            len(self.capacities),
            _ABSENT if self.pinned is None else self.pinned,
            parts,
            np.zeros(self.capacities.size) if prices is None else prices,
            (self.task().partition(parts),) if self.connected else (),
            schedule._replace(tight=tight),
            attempt.seed(),
            attempt.control,
        )
        attempt.work += work
        return Annealed(parts, prices, volume, is_balanced)

"""Anneals a partition's volume on a coarse level, and then on each finer one."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from evencut import _native
from evencut.arrays import Assignment, Indices
from evencut.bounds.loads import load_ranges
from evencut.engine.state import SharedState
from evencut.methods.heuristic import multilevel
from evencut.methods.heuristic import parameters as cut_parameters
from evencut.methods.heuristic.attempt import Attempt, Stopped
from evencut.methods.heuristic.task import of_groups
from evencut.methods.heuristic.volume import parameters
from evencut.methods.heuristic.volume.levels import Annealed, Level
from evencut.methods.heuristic.volume.parameters import Schedule
from evencut.methods.heuristic.volume.stand_in import StandIn
from evencut.methods.heuristic.whole import Whole


class Refiner:
    def __init__(self, state: SharedState, stand_in: StandIn) -> None:
        cut_problem = stand_in.problem
        self._state, self._stand_in, self.whole = state, stand_in, Whole(cut_problem)
        graph, partitioner = cut_problem.graph, self.whole.partitioner
        used = self.whole.outward(np.arange(len(partitioner.capacities), dtype=np.int32))
        minimums, capacities = (
            np.column_stack(limits)[used]
            for limits in zip(*map(load_ranges, cut_problem.projections), strict=True)
        )
        columns = [
            each.units if graph.further_weights else each.stored for each in graph.all_weights
        ]
        nets = _native.Hypergraph(state.problem.graph.view, state.problem.value_weights.stored)
        self._finest = Level(
            nets=nets if stand_in.groups is None else nets.contract(stand_in.groups),
            graph=graph.view,
            task=lambda: self.whole.task,
            pinned=partitioner.pinned,
            connected=cut_problem.connected,
            weights=np.column_stack(columns),
            minimums=minimums,
            capacities=capacities,
        )

    def inward(self, assignment: Assignment) -> Indices:
        return self.whole.inward(self._stand_in.inward(assignment))

    def improve(
        self, attempt: Attempt, parents: Sequence[Indices], size: float | None, schedule: Schedule
    ) -> Annealed | None:
        """From the first parent, with about `size` vertices a part on the coarsest level.

        Only vertices on which all parents agree are merged. The result is offered, and may be
        worse. It is None if it is out of balance.
        """
        try:
            found = self._cycle(attempt, parents, size, schedule)
            if not found.is_balanced:
                found = self._repaired(attempt, found.parts)
        except Stopped:
            return None
        if not found.is_balanced:
            return None
        if (best := self._state.best) is None or found.volume < best.value:
            self._state.offer(self._stand_in.outward(self.whole.outward(found.parts)))
        return found

    def _cycle(
        self, attempt: Attempt, parents: Sequence[Indices], size: float | None, schedule: Schedule
    ) -> Annealed:
        levels, groups = ([], []) if size is None else self._coarse_levels(attempt, parents, size)
        parts, prices = parents[0], None
        for group in groups:
            parts = of_groups(parts, group)
        schedule = schedule._replace(budget=schedule.budget / (1 + len(levels)))
        while levels:
            found = levels.pop().anneal(
                attempt, parts, schedule._replace(balancing_sweeps=0), prices
            )
            attempt.end_if_stopped()
            parts, prices = found.parts[groups.pop()], found.prices
            schedule = schedule._replace(hot=max(schedule.cold, parameters.FADING * schedule.hot))
        return self._finest.anneal(attempt, parts, schedule, prices)

    def _coarse_levels(
        self, attempt: Attempt, parents: Sequence[Indices], size: float
    ) -> tuple[list[Level], list[Indices]]:
        """From fine to coarse, each with the vertex that those of the level before became."""
        level, task = self._finest, self.whole.task
        steps, coarsest = multilevel.coarsen_within(attempt, task, parents, size)
        levels, groups, group = [], [], None
        for step, task in zip(steps, [*(step.task for step in steps[1:]), coarsest], strict=False):
            group = step.group if group is None else step.group[group]
            shrinking = len(group) / task.graph.vertex_count
            if task is coarsest or shrinking >= parameters.LEVEL_SHRINKING:
                attempt.end_if_stopped()
                attempt.work += parameters.CONTRACTION_EFFORT * level.nets.pin_count
                levels.append(level := level.contracted(group, task))
                groups.append(group)
                group = None
        return levels, groups

    def _repaired(self, attempt: Attempt, parts: Indices) -> Annealed:
        """By the cut's means, which balance the first weight."""
        attempt.end_if_stopped()
        task = self.whole.task
        partition = task.partition(parts)
        partition.balance_along_paths(attempt.control)
        attempt.work += partition.work
        parts = partition.parts()
        if partition.excess:
            brief = replace(attempt, effort=cut_parameters.REPAIR_EFFORT, work=0)
            parts = multilevel.repair(brief, task, parts).parts
            attempt.work += brief.work
        return self._finest.anneal(attempt, parts, parameters.POLISH)

"""Gives CP-SAT its turns. It cannot pause, so each is a new search, longer than the last."""

from collections import defaultdict
from contextlib import closing
from functools import cached_property

import numpy as np

from evencut.engine.protocol import GaveUp, Step, Steps
from evencut.engine.state import SharedState
from evencut.methods.cpsat import parameters
from evencut.methods.cpsat.messages import Round, Task
from evencut.methods.cpsat.process import Process
from evencut.problem import SEPARATOR, Problem
from evencut.weights import unit_weights


class Rounds:
    def __init__(self, state: SharedState, method: str) -> None:
        self._state, self._method = state, method
        self._effort = parameters.FIRST_EFFORT

    def alone(self) -> Steps:
        yield Step(0)
        if self._size * parameters.BYTES_PER_SIZE > self._state.memory_limit:
            raise GaveUp("has no room for its model within the memory limit")
        with closing(self._start()) as process:
            yield Step(self._size * parameters.WORK_PER_SIZE)  # the heuristic works while it loads
            while True:
                yield Step(self._run(process, parameters.GROWTH_ALONE))

    def beside_others(self) -> Steps:
        """It leads while there is no answer. Otherwise its rounds are rationed as probes."""
        state = self._state
        yield Step(0, next_probe=parameters.WAIT_WORK)
        if self._size > min(
            parameters.MAX_SIZE_UNASKED, state.memory_limit // parameters.BYTES_PER_SIZE
        ):
            raise GaveUp("is left out, as its model would be large")
        yield from self._wait_for_a_turn(0)
        with closing(self._start()) as process:
            work = parameters.LAUNCH_WORK
            while True:
                yield from self._wait_for_a_turn(
                    work + self._run(process, parameters.GROWTH_BESIDE)
                )
                work = 0

    def _wait_for_a_turn(self, work: int) -> Steps:
        cost = self._effort * parameters.WORK_PER_EFFORT
        if self._state.best is None:
            yield Step(work, work_left=cost)
            work = 0
        if self._state.best is not None:
            yield Step(work, next_probe=cost)

    @cached_property
    def _groups(self) -> list[list[int]]:
        return interchangeable_parts(self._state.problem)

    @property
    def _size(self) -> int:
        graph = self._state.problem.graph
        return (graph.vertex_count + graph.edge_count) * sum(map(len, self._groups))

    def _start(self) -> Process:
        return Process(task_of(self._state.problem, self._groups), self._state.control)

    def _run(self, process: Process, growth: float) -> int:
        """Returns the work."""
        state, best, spent = self._state, self._state.best, 0.0
        request = Round(
            cutoff=state.cutoff,
            hint=None if best is None else best.assignment,
            effort=self._effort,
            threads=state.threads,
            seed=state.next_seed(),
        )
        for report in process.run(request):
            if report.assignment is not None:
                state.offer(report.assignment)
            state.prove(report.bound, self._method)
            spent = report.effort or 0.0
        # A rounded objective can end a round early, with a better answer but no proof.
        if spent >= self._effort / 2 or state.best is best:
            self._effort = min(growth * self._effort, 1e12)
        return int(spent * parameters.WORK_PER_EFFORT) + self._size * parameters.WORK_PER_SIZE


def interchangeable_parts(problem: Problem) -> list[list[int]]:
    """In groups, less those that would have to stay empty for want of vertices."""
    if problem.separator:
        return [[0, 1], [SEPARATOR]]
    held = set() if problem.pinned is None else set(np.unique(problem.pinned).tolist())
    groups = defaultdict(list)
    columns = [limit for each in problem.projections for limit in (each.capacities, each.minimums)]
    for part, limits in enumerate(np.column_stack(columns).tolist()):
        groups[tuple(limits), part if part in held else None].append(part)
    # One more than there are vertices, so that minimums that need them all still fail.
    return [group[: problem.graph.vertex_count + 1] for group in groups.values()]


def task_of(problem: Problem, groups: list[list[int]]) -> Task:
    graph = problem.graph
    upward = graph.tails < graph.heads
    edge_weights = unit_weights(len(upward)) if problem.counts_volume else graph.arc_weights
    return Task(
        tails=graph.tails[upward],
        heads=graph.heads[upward],
        edge_weights=edge_weights.units[upward],
        vertex_weights=np.array([weights.units for weights in graph.all_weights]),
        capacities=np.array([each.capacities for each in problem.projections]),
        minimums=np.array([each.minimums for each in problem.projections]),
        pinned=problem.pinned,
        together=problem.groups,
        connected=problem.connected,
        components=problem.components,
        max_difference=problem.max_difference if problem.separator else None,
        vertex_sizes=problem.value_weights.units if problem.counts_volume else None,
        groups=groups,
    )

"""Improves a population of partitions, ranked by their volume."""

import math
import random
from contextlib import suppress
from dataclasses import replace

from evencut.arrays import Indices
from evencut.engine.protocol import Step, Steps
from evencut.engine.state import SharedState
from evencut.methods.heuristic import multilevel
from evencut.methods.heuristic import parameters as cut_parameters
from evencut.methods.heuristic.attempt import Attempt, Stopped
from evencut.methods.heuristic.population import Population
from evencut.methods.heuristic.task import Split
from evencut.methods.heuristic.volume import parameters
from evencut.methods.heuristic.volume.refiner import Refiner


class Evolution:
    def __init__(self, state: SharedState, refiner: Refiner) -> None:
        self._state, self._refiner, self._task = state, refiner, refiner.whole.task
        self._population = Population(self._task)
        self._work = self._fresh_work = self._work_at_gain = self._idle_attempts = 0
        affordable = state.memory_limit // (parameters.THREAD_BYTES * self._task.size)
        is_small = state.problem.graph.edge_count < cut_parameters.SMALL_GRAPH_EDGES
        self._threads = 1 if is_small else max(1, min(state.threads, affordable))

    def steps(self) -> Steps:
        state = self._state
        while not self._is_exhausted() and (before := state.best) is not None:
            if (known := self._population.best) is None or before.value < known.cut:
                self._add(Split(self._refiner.inward(before.assignment), 0, 0, before.value))
            is_fresh = self._fresh_work < parameters.FRESH_FRACTION * self._work
            attempts = [
                Attempt(state.control, random.Random(state.next_seed()), self._effort)
                for _ in range(self._threads)
            ]
            state.in_parallel(self._begin_afresh if is_fresh else self._improve, attempts)
            work = max(attempt.work for attempt in attempts) + parameters.OVERHEAD
            self._work += work
            self._fresh_work += work * is_fresh
            self._idle_attempts += len(attempts)
            if state.best is not before:
                self._idle_attempts, self._work_at_gain = 0, self._work
            yield Step(state.threads * work)

    def _is_exhausted(self) -> bool:
        if self._state.has_deadline and self._task.size > cut_parameters.TINY_SIZE:
            return False
        is_idle = self._idle_attempts >= cut_parameters.MIN_IDLE_ATTEMPTS
        return is_idle and self._work > 2 * self._work_at_gain

    @property
    def _effort(self) -> float:
        effort = parameters.ATTEMPT_FRACTION * self._work / self._task.size
        return min(max(effort, parameters.MIN_EFFORT), parameters.MAX_EFFORT)

    def _begin_afresh(self, attempt: Attempt) -> None:
        cutting = replace(attempt, effort=parameters.FRESH_CUT_EFFORT * attempt.effort)
        with suppress(Stopped):
            start = multilevel.fresh(cutting, self._task)
            attempt.work += cutting.work
            if not start.strays and (split := self._mutated(attempt, start.parts)):
                self._add(split)

    def _improve(self, attempt: Attempt) -> None:
        population, rng = self._population, attempt.rng
        member = population.choose(rng)
        parts = member.split.parts
        if len(population) > 1 and rng.random() < parameters.RECOMBINATION_ODDS:
            parents = [parts, population.choose(rng, besides=member).split.parts]
            size, heat = parameters.RECOMBINING_SIZE, parameters.RECOMBINING_HEAT
            split = self._annealed(attempt, parents, size, heat)
        else:
            split = self._mutated(attempt, parts)
        if split is not None:
            population.replace(member, split)

    def _mutated(self, attempt: Attempt, parts: Indices) -> Split | None:
        is_flat = attempt.rng.random() < parameters.FLAT_ODDS
        size = None if is_flat else attempt.between(*parameters.COARSEST_SIZE)
        return self._annealed(attempt, [parts], size, parameters.HEAT)

    def _annealed(
        self,
        attempt: Attempt,
        parents: list[Indices],
        size: float | None,
        heat: tuple[float, float],
    ) -> Split | None:
        hot = attempt.between(*heat)
        schedule = parameters.Schedule(
            budget=max(attempt.budget(self._task), parameters.MIN_WORK),
            hot=hot,
            cold=hot * attempt.between(*parameters.COOLING),
            loose=attempt.between(*parameters.LOOSE),
            leaps=attempt.between(*parameters.LEAPS),
        )
        found = self._refiner.improve(attempt, parents, size, schedule)
        return None if found is None else Split(found.parts, 0, 0, found.volume)

    def _add(self, split: Split) -> None:
        rounds = self._threads * self._work / (parameters.MAX_EFFORT * self._task.size)
        room = 2 + int(parameters.POPULATION_GROWTH * math.sqrt(rounds))
        self._population.add(split, min(parameters.MAX_MEMBERS, room))

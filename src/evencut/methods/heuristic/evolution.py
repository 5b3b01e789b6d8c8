"""Improves a population of partitions into any number of parts, under any constraints."""

import math
import random
import threading
from contextlib import suppress

import numpy as np

from evencut.engine.protocol import Step, Steps
from evencut.engine.state import SharedState
from evencut.methods.heuristic import multilevel, parameters
from evencut.methods.heuristic.attempt import Attempt, Stopped
from evencut.methods.heuristic.guided import along_lengths
from evencut.methods.heuristic.opening import Opening
from evencut.methods.heuristic.operators import improve_member
from evencut.methods.heuristic.population import Population
from evencut.methods.heuristic.start_generator import StartGenerator, doubt_after
from evencut.methods.heuristic.task import Split


class Evolution:
    def __init__(
        self,
        state: SharedState,
        opening: Opening,
        generators: list[StartGenerator],
        evidence: float | None,
    ) -> None:
        """`evidence` is that for the best answer, if it has been refined already."""
        self._state, self._generators, self._evidence = state, generators, evidence or 0
        self._whole = opening.whole
        self._task = self._whole.task
        self._population = Population(self._task)
        starts = state.hints.start, opening.unrepaired
        self._start = next((start for start in starts if start is not None), None)
        # A packing by weight is not worth improving.
        is_packing = evidence is None and state.hints.start is None and self._start is not None
        self._known = state.best if is_packing else None
        self._offered: Split | None = None
        self._lock = threading.Lock()
        self._work = self._fresh_work = self._work_at_gain = self._work_at_offer = 0
        self._idle_attempts = self._threads_due = 0

    @property
    def has_answer(self) -> bool:
        return (best := self._population.best) is not None and best.is_feasible

    def steps(self) -> Steps:
        state = self._state
        while not self._is_exhausted():
            if (best := state.best) is not None and best is not self._known:
                self._known = best
                self._add(self._task.measure(self._whole.inward(best.assignment)))
            turn = int(parameters.TURN_FRACTION * self._work / len(self._generators))
            turn = min(max(turn, parameters.SHORTEST_TURN), parameters.LONGEST_TURN)
            # The first member comes soonest if nothing else competes for the memory.
            generators = self._generators if len(self._population) else self._generators[:1]
            self._threads_due = len(generators)
            jobs = [(generator, random.Random(state.next_seed()), turn) for generator in generators]
            works = state.in_parallel(lambda job: self._run(*job), jobs)
            self._offer()
            state.doubt = doubt_after(self._evidence)
            yield Step(state.threads * max(works))

    def _is_exhausted(self) -> bool:
        size = self._task.size
        if self._state.has_deadline and size > parameters.TINY_SIZE:
            return False
        patience = max(
            self._work_at_gain,
            min(parameters.IDLE_EFFORT_PER_SIZE * size, parameters.MAX_IDLE_EFFORT) * size,
        )
        return (
            self._idle_attempts >= parameters.MIN_IDLE_ATTEMPTS
            and self._work - self._work_at_gain > patience
        )

    def _run(self, generator: StartGenerator, rng: random.Random, turn: int) -> int:
        """Make attempts until every thread has had its turn, so that none waits for long."""
        work, size = 0, self._task.size
        while self._threads_due and not self._state.stopped:
            attempt = Attempt(self._state.control, rng, self._effort(rng), parameters.OVERHEAD)
            before = self._population.best
            with suppress(Stopped):
                self._carry_out(attempt, generator)
            after = self._population.best
            gained = after is not None and (before is None or after.rank < before.rank)
            with self._lock:
                self._threads_due -= work < turn <= work + attempt.work
                self._record(attempt.work, gained)
            work += attempt.work
            # On a large graph a recount takes longer than a small gain does.
            if (
                self._work - self._work_at_offer > parameters.EFFORT_BETWEEN_OFFERS * size
                or before is None
            ):
                self._offer()
        return work

    def _effort(self, rng: random.Random) -> float:
        work = max(parameters.ATTEMPT_FRACTION * self._work, parameters.MIN_WORK)
        usual = min(max(work / self._task.size, parameters.MIN_EFFORT), parameters.MAX_EFFORT)
        return max(usual * rng.uniform(*parameters.EFFORT_SPREAD), parameters.MIN_EFFORT)

    def _record(self, work: int, gained: bool) -> None:
        self._work += work
        if gained:
            self._idle_attempts, self._evidence, self._work_at_gain = 0, 0, self._work
        else:
            self._idle_attempts += 1
            self._evidence += min(1, work / (parameters.EFFORT_OF_EVIDENCE * self._task.size))

    def _carry_out(self, attempt: Attempt, generator: StartGenerator) -> None:
        task = self._task
        with self._lock:
            start, self._start = self._start, None
        fresh_fraction = parameters.FRESH_FRACTION * math.sqrt(
            min(1, parameters.FEW_PARTS / task.part_count)
        )
        if start is not None:
            self._add(multilevel.adopt(attempt, task, self._whole.inward(start)))
        elif not len(self._population) or self._fresh_work <= fresh_fraction * self._work:
            generator_work = generator.work
            self._add(self._newcomer(attempt, generator))
            attempt.work += generator.work - generator_work
            self._fresh_work += attempt.work
        else:
            improve_member(attempt, self._population)

    def _newcomer(self, attempt: Attempt, generator: StartGenerator) -> Split:
        task, problem, rng = self._task, self._state.problem, attempt.rng
        by_flows = (
            problem.parts == 2 and problem.is_plain and rng.random() < parameters.TWO_WAY_ODDS
        )
        if by_flows and (two := generator.split_in_two(attempt.seed())):
            partition = task.partition(two.parts.astype(np.int32))
            return multilevel.polish(
                attempt, task, partition, parameters.START_POLISH_FRACTION * attempt.budget(task)
            )
        if not task.has_pins and problem.capacities.min() == problem.capacity:
            allowance = parameters.LIBRARY_FRACTION * self._work / len(self._generators)
            if (start := generator.library_start(attempt.seed(), allowance)) is not None:
                return multilevel.adopt(attempt, task, start)
        lengths = self._state.edge_lengths
        if lengths is not None and rng.random() < parameters.LENGTH_ODDS:
            return along_lengths(attempt, task, lengths)
        is_guided = len(self._population) > 1 and rng.random() < parameters.GUIDED_ODDS
        return multilevel.fresh(attempt, task, self._population.sample(rng) if is_guided else ())

    def _add(self, split: Split) -> None:
        # The population grows with the work, so that it suits any time limit.
        rounds = self._work / (parameters.MAX_EFFORT * self._task.size + 10 * parameters.OVERHEAD)
        room = 2 + int(parameters.POPULATION_GROWTH * math.sqrt(rounds))
        self._population.add(split, min(parameters.MAX_MEMBERS, room))

    def _offer(self) -> None:
        best, known = self._population.best, self._state.best
        if best is None or best is self._offered:
            return
        self._offered = best
        # Without an answer, even one that is out of balance shows what imbalance would do.
        if known is None or (best.is_feasible and best.cut < known.value):
            self._work_at_offer = self._work
            self._state.offer(self._whole.outward(best.parts))
            if (kept := self._state.best) is not None and kept.value == best.cut:
                self._known = kept

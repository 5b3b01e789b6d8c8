"""Improves a population of partitions into any number of parts, under any constraints."""

import math
import random
import threading
from contextlib import suppress

import numpy as np

from evencut.engine.protocol import Step, Steps
from evencut.engine.state import SharedState
from evencut.methods.heuristic import multilevel
from evencut.methods.heuristic.attempt import OVERHEAD, Attempt, Stopped
from evencut.methods.heuristic.opening import Opening
from evencut.methods.heuristic.operators import FEW_PARTS, improve_member
from evencut.methods.heuristic.population import Population
from evencut.methods.heuristic.start_generator import StartGenerator, doubt_after
from evencut.methods.heuristic.task import Split

# An attempt's effort, in work for each vertex and arc. The first answers are quick, and later
# ones thorough; but on a small graph even the first gets _MIN_WORK.
_MIN_EFFORT, _MAX_EFFORT, _MIN_WORK = 2, 130, 500_000
_SHORTEST_TURN, _LONGEST_TURN = 100_000, 40_000_000
_MAX_MEMBERS = 24
# The shares of the work that go to new members, while the parts are few, and of it to the library.
_FRESH_SHARE, _LIBRARY_SHARE = 0.45, 0.06
# Up to this many vertices and arcs, a search that has long been idle ends before the time limit.
_TINY_SIZE = 2000
_MIN_IDLE_ATTEMPTS = 40
_MAX_PATIENCE = 20_000  # idle work for each vertex and arc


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
            turn = min(
                max(self._work // (10 * len(self._generators)), _SHORTEST_TURN), _LONGEST_TURN
            )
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
        if self._state.has_deadline and size > _TINY_SIZE:
            return False
        patience = max(self._work_at_gain, min(40 * size, _MAX_PATIENCE) * size)
        return (
            self._idle_attempts >= _MIN_IDLE_ATTEMPTS and self._work - self._work_at_gain > patience
        )

    def _run(self, generator: StartGenerator, rng: random.Random, turn: int) -> int:
        """Make attempts until every thread has had its turn, so that none waits for long."""
        work, size = 0, self._task.size
        while self._threads_due and not self._state.stopped:
            effort = max(self._work / 6, _MIN_WORK, _MIN_EFFORT * size) / size
            effort = max(min(effort, _MAX_EFFORT) * rng.uniform(0.2, 1.2), _MIN_EFFORT)
            attempt = Attempt(self._state.control, rng, effort, OVERHEAD)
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
            if self._work - self._work_at_offer > 15 * size or before is None:
                self._offer()
        return work

    def _record(self, work: int, gained: bool) -> None:
        self._work += work
        if gained:
            self._idle_attempts, self._evidence, self._work_at_gain = 0, 0, self._work
        else:
            self._idle_attempts += 1
            self._evidence += min(1, work / (20 * self._task.size))

    def _carry_out(self, attempt: Attempt, generator: StartGenerator) -> None:
        task = self._task
        with self._lock:
            start, self._start = self._start, None
        fresh_share = _FRESH_SHARE * math.sqrt(min(1, FEW_PARTS / task.part_count))
        if start is not None:
            self._add(multilevel.adopt(attempt, task, self._whole.inward(start)))
        elif not len(self._population) or self._fresh_work <= fresh_share * self._work:
            generator_work = generator.work
            self._add(self._newcomer(attempt, generator))
            attempt.work += generator.work - generator_work
            self._fresh_work += attempt.work
        else:
            improve_member(attempt, self._population)

    def _newcomer(self, attempt: Attempt, generator: StartGenerator) -> Split:
        task, problem, rng = self._task, self._state.problem, attempt.rng
        is_bisection = problem.parts == 2 and problem.is_plain
        if is_bisection and rng.random() < 0.2 and (two := generator.split_in_two(attempt.seed())):
            partition = task.partition(two.parts.astype(np.int32))
            return multilevel.polish(attempt, task, partition, attempt.effort * task.size / 3)
        if not task.has_pins and problem.capacities.min() == problem.capacity:
            allowance = _LIBRARY_SHARE * self._work / len(self._generators)
            if (start := generator.library_start(attempt.seed(), allowance)) is not None:
                return multilevel.adopt(attempt, task, start)
        is_guided = len(self._population) > 1 and rng.random() < 0.35
        return multilevel.fresh(attempt, task, self._population.sample(rng) if is_guided else ())

    def _add(self, split: Split) -> None:
        # The population grows with the work, so that it suits any time limit.
        rounds = self._work / (_MAX_EFFORT * self._task.size + 10 * OVERHEAD)
        self._population.add(split, min(_MAX_MEMBERS, 2 + int(0.7 * math.sqrt(rounds))))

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

"""Multilevel passes for several weights, and a population of their answers."""

import random
from typing import Any

from evencut import _native
from evencut.arrays import Indices
from evencut.engine.state import SharedState, Solution
from evencut.methods.heuristic import parameters as one_weight
from evencut.methods.heuristic.several_weights import parameters
from evencut.methods.heuristic.several_weights.partitioner import Partitioner


class Passes:
    def __init__(self, state: SharedState) -> None:
        self._state, self._partitioner = state, Partitioner(state.problem)
        self._rng = random.Random(state.next_seed())
        self._members: list[Solution] = []  # the best first
        self._near_miss: Indices | None = None
        self._persistence = 1
        self._size = state.problem.graph.vertex_count + len(state.problem.graph.heads)
        self._passes = self._work = self._passes_at_gain = 0

    def open(self) -> None:
        """A brief first pass ignores a stop, so that there is an answer."""
        state = self._state
        depth = state.problem.parts.bit_length()
        is_brief = self._size * depth <= one_weight.MAX_UNINTERRUPTED_SIZE
        plans: list[dict[str, Any]] = [{}]
        if state.hints.start is not None:
            plans.insert(0, {"start": state.hints.start})
        if state.problem.pinned is not None:
            plans.append({"keeps_pins": False})
        for plan in plans:
            if state.best is None or not state.stopped:
                control = _native.Control() if is_brief and state.best is None else state.control
                self._keep(plan, *self._run(plan, state.next_seed(), control, state.threads))

    def finish_quickly(self) -> None:
        """On a small graph, further passes take less time than it does to start."""
        state = self._state
        while self._passes < parameters.QUICK_PASSES and not state.stopped:
            limit = parameters.RESCUE_WORK if state.best is None else parameters.QUICK_WORK
            if self._work + self._work // self._passes > limit:
                return
            plan = self._plan(max_effort=1)
            self._keep(plan, *self._run(plan, state.next_seed(), state.control, state.threads))

    @property
    def is_exhausted(self) -> bool:
        if self._state.has_deadline and self._size > one_weight.TINY_SIZE:
            return False
        return self._passes > 2 * self._passes_at_gain + one_weight.MIN_IDLE_ATTEMPTS

    def breed(self) -> int:
        """A pass on each thread. Returns their work."""
        state, before = self._state, self._work
        affordable = state.memory_limit // (one_weight.THREAD_BYTES * self._size)
        count = max(1, min(state.threads, affordable))
        if state.best is not None and state.best.value < self._best_value:
            self._members.insert(0, state.best)  # another method found it
        limit = min(parameters.MAX_EFFORT, 1 + self._passes / parameters.PASSES_PER_EFFORT)
        jobs = [(self._plan(limit), state.next_seed()) for _ in range(count)]
        found = state.in_parallel(lambda job: self._run(*job, state.control, 1), jobs)
        for (plan, _), outcome in zip(jobs, found, strict=True):
            self._keep(plan, *outcome)
        return self._work - before

    @property
    def _best_value(self) -> float:
        return self._members[0].value if self._members else float("inf")

    def _plan(self, max_effort: float) -> dict[str, Any]:
        rng, members = self._rng, self._members
        plan: dict[str, Any] = {"effort": max_effort ** rng.uniform(0.5, 1)}
        plan["persistence"] = max(plan["effort"], self._persistence)
        is_young = len(members) < parameters.POPULATION
        if rng.random() < (0.5 if is_young else parameters.FRESH_ODDS):
            return plan | {"keeps_pins": self._state.problem.pinned is None or rng.random() < 0.5}
        if not members:
            return plan | {"start": self._near_miss}
        first, second = sorted(rng.randrange(len(members)) for _ in range(2))
        plan["start"] = members[0 if is_young else first].assignment
        if rng.random() < parameters.CROSSING_ODDS:
            plan["mate"] = members[second].assignment
        return plan

    def _run(
        self, plan: dict[str, Any], seed: int, control: _native.Control, threads: int
    ) -> tuple[Indices, bool, int]:
        found = self._partitioner.run(seed, control, threads=threads, **plan)
        if plan.get("keeps_pins", True):
            return found
        # Pins that lie far apart would mislead a recursive bisection, which pairs parts by number.
        start = self._partitioner.renamed_for_pins(found.parts)
        pinned = self._partitioner.run(seed, control, threads=threads, start=start)
        return pinned._replace(work=found.work + pinned.work)

    def _keep(self, plan: dict[str, Any], parts: Indices, is_balanced: bool, work: int) -> None:
        """A child takes its parent's place or none, which keeps the members different."""
        state = self._state
        self._passes += 1
        self._work += work + one_weight.OVERHEAD
        state.offer(parts)
        if not is_balanced:
            self._near_miss = parts
            self._persistence = min(2 * self._persistence, parameters.MAX_PERSISTENCE)
            return
        child = Solution(parts, state.problem.graph.view.cut(parts))
        is_best = child.value < self._best_value
        if is_best:
            self._passes_at_gain = self._passes
        state.doubt = 1.0 if is_best else state.doubt * 0.5 ** (1 / parameters.POPULATION)
        parent = next((one for one in self._members if one.assignment is plan.get("start")), None)
        if parent is not None and child.value > parent.value:
            return
        others = [one for one in self._members if one is not parent and one.value != child.value]
        self._members = sorted([child, *others], key=lambda one: one.value)[: parameters.POPULATION]

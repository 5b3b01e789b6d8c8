"""The first answers of every solve, from passes of the multilevel partitioner."""

import random
from collections.abc import Iterator
from contextlib import suppress

import numpy as np

from evencut import _native
from evencut.arrays import Assignment, Indices
from evencut.engine.state import SharedState
from evencut.methods.heuristic import parameters
from evencut.methods.heuristic.partitioner import Pass
from evencut.methods.heuristic.weights_alone import share_out_components, share_out_vertices
from evencut.methods.heuristic.whole import Whole
from evencut.problem.part_numbers import FREE


class Opening:
    def __init__(self, state: SharedState, method: str) -> None:
        self._state, self._problem, self._method = state, state.problem, method
        self.whole = Whole(state.problem)
        self.size = state.problem.graph.vertex_count + len(state.problem.graph.heads)
        # What the first pass found, while nothing has made that keep the constraints.
        self.unrepaired: Indices | None = None

    def find_first_answer(self) -> None:
        state, problem = self._state, self._problem
        if problem.separator:
            share_out_components(state, self._method)
        elif state.hints.start is not None and not state.stopped and problem.graph.vertex_count:
            self._improve(state.hints.start)
        if problem.graph.vertex_count and not state.settled:
            is_brief = self.size * problem.parts.bit_length() <= parameters.MAX_UNINTERRUPTED_SIZE
            found = self._run(_native.Control() if is_brief else state.control)
            if problem.parts == 2 and problem.is_plain and found.parts[0]:
                found = found._replace(parts=1 - found.parts)  # so that part 0 is never empty
            if not self._offer(found):
                self.unrepaired = self.whole.outward(found.parts)
            elif problem.pinned is not None and not state.stopped:
                self._grow_from_pins()
        if not problem.separator and not state.settled:
            share_out_components(state, self._method)
        if state.best is None:
            share_out_vertices(state, self._method)

    def _grow_from_pins(self) -> None:
        """Where most parts have fixed vertices, those say more than a recursive bisection does."""
        pins, count = self.whole.partitioner.pinned, len(self.whole.partitioner.capacities)
        assert pins is not None
        if len(np.unique(pins[pins != FREE])) >= parameters.MIN_PINNED_FRACTION * count:
            task, state = self.whole.task, self._state
            request = task.graph, task.limits, task.targets, pins, state.next_seed(), state.control
            self._offer(self._run(state.control, start=_native.grow(*request)))

    def _improve(self, start: Assignment, effort: float = 1) -> int:
        """By a V-cycle. Returns the work."""
        found = self._run(self._state.control, effort, self.whole.inward(start))
        self._offer(found)
        return found.work

    def further_passes(self) -> Iterator[int]:
        """Yields the work of each. On a large graph they gain sooner than the population does."""
        state, problem = self._state, self._problem
        if self.size < parameters.MIN_SIZE_FOR_PASSES or problem.separator or problem.connected:
            return
        for from_best, effort in parameters.FURTHER_PASSES:
            if state.stopped or state.best is None or self.unrepaired is not None:
                return
            if from_best:
                yield self._improve(state.best.assignment, effort)
            else:
                self._offer(found := self._run(state.control, effort))
                yield found.work

    def _run(
        self, control: _native.Control, effort: float = 1, start: Indices | None = None
    ) -> Pass:
        seed, threads = self._state.next_seed(), self._state.threads
        return self.whole.partitioner.run(
            seed, control, threads=threads, effort=effort, start=start
        )

    def _offer(self, found: Pass) -> bool:
        """Repaired, if need be. Returns whether that then keeps the constraints of the parts."""
        state, problem = self._state, self._problem
        if found.is_balanced and not (problem.separator or problem.connected):
            state.offer(self.whole.outward(found.parts))
            return True
        if state.stopped and state.best is not None:
            return False
        if problem.parts == 2 and problem.is_plain:
            from evencut.methods.heuristic.start_generator import two_way

            sides = two_way(state, state.next_seed()).repair(found.parts)
            state.offer(sides.parts)
            return not sides.overload
        from evencut.methods.heuristic.attempt import Attempt, Stopped
        from evencut.methods.heuristic.multilevel import repair

        state.offer(self.whole.outward(found.parts))
        attempt = Attempt(state.control, random.Random(state.next_seed()), parameters.REPAIR_EFFORT)
        with suppress(Stopped):
            split = repair(attempt, self.whole.task, found.parts)
            state.offer(self.whole.outward(split.parts))
            return split.is_feasible
        return False

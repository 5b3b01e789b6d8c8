"""Runs the tree packing on the whole graph, for as long as it promises to raise the bound."""

import math
import threading

from evencut import _native
from evencut.bounds.tree_packing import PackingFlows, tree_packing
from evencut.engine.state import SharedState
from evencut.methods.branch import parameters

# A thread's loads and buffers, when a ball is the whole graph.
_THREAD_BYTES_PER_EDGE = 64
# An amount of a proof: as it is summed, and rounded in the best attempt and the current one.
_BYTES_PER_AMOUNT = 40


class TreePackingBound:
    def __init__(self, state: SharedState, method: str, *, ignores_fixed: bool = False) -> None:
        self._state, self._method = state, method
        self._packing = tree_packing(state.problem, state.next_seed(), ignores_fixed=ignores_fixed)
        self._has_own_arcs = state.problem.pinned is not None and not ignores_fixed
        thread_bytes = _THREAD_BYTES_PER_EDGE * max(1, state.problem.graph.edge_count)
        self._threads = max(1, min(state.threads, state.memory_limit // (4 * thread_bytes)))
        # Where the bound is heading. It is judged anew each time that the age has doubled.
        self._limit = math.inf
        self._judged_age, self._judged_bound = parameters.PACKING_TRIAL_AGE / 4, 0.0
        self._work = self._work_at_guide = 0
        self._lock = threading.RLock()  # a proof may be asked for while the last turn still runs
        self.bound = 0

    @property
    def can_go_on(self) -> bool:
        is_old = self._packing.age > parameters.PACKING_MAX_AGE
        return not (self._packing.is_empty or is_old) and self._limit > self._state.lower_bound

    @property
    def promise(self) -> float:
        """From 0 to 1, by the fraction of the gap that it may still close."""
        state = self._state
        gain = (self._limit - state.lower_bound) / max(1, state.goal - state.lower_bound)
        return min(1.0, max(parameters.MIN_PROMISE, gain / parameters.FULL_PROMISE_GAIN))

    @property
    def is_rising(self) -> bool:
        state = self._state
        mark = parameters.RISING_FRACTION * state.cutoff
        is_ahead = state.lower_bound < mark < min(self._limit, self._packing.estimate)
        return state.best is not None and is_ahead

    def advance(self, budget: int) -> int:
        with self._lock:
            return self._advance(budget)

    def _advance(self, budget: int) -> int:
        state, packing = self._state, self._packing
        work = packing.run(budget, state.control, self._threads)
        self.bound = min(packing.bound, state.cutoff)
        self.prove()
        self.bound += -self.bound % state.problem.value_step
        if packing.age >= 2 * self._judged_age:
            self._judge()
        self._work += work
        if self._work >= 2 * self._work_at_guide and not self._has_own_arcs:
            self._work_at_guide, state.edge_lengths = self._work, packing.lengths()
        return work

    def prove(self) -> None:
        self._state.prove(self.bound, self._method)

    def flows(self, control: _native.Control) -> PackingFlows:
        """Works on for a part of its work so far, and returns a proof of nearly its bound.

        After the solve the control must be a fresh one, as that of the solve has stopped.
        """
        if self._has_own_arcs:
            raise RuntimeError("a packing that merges fixed vertices has no proof")
        state = self._state
        work = max(parameters.MIN_PROOF_WORK, int(parameters.PROOF_WORK_FRACTION * self._work))
        amounts = min(parameters.MAX_PROOF_AMOUNTS, state.memory_limit // _BYTES_PER_AMOUNT)
        graph = state.problem.graph.native
        control.lower_cutoff(state.cutoff)
        with self._lock:
            return PackingFlows(*self._packing.flows(graph, work, amounts, control, self._threads))

    def _judge(self) -> None:
        """The error falls as the square root of the age, so it is 2.4 times the last gain."""
        packing = self._packing
        bound = packing.fractional_bound
        if packing.age >= parameters.PACKING_TRIAL_AGE:
            noise = parameters.PACKING_NOISE * bound / math.sqrt(packing.age)
            self._limit = max(packing.estimate, bound + 2.4 * (bound - self._judged_bound)) + noise
        self._judged_age, self._judged_bound = packing.age, bound

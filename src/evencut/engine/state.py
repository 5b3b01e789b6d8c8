"""What the methods of one solve share: the best answer, the bound, the stop flag and threads."""

import logging
import math
import random
import threading
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from dataclasses import dataclass
from typing import TYPE_CHECKING, TypeVar

import numpy as np
from numpy.typing import NDArray

from evencut import _native
from evencut.arrays import Assignment, read_only
from evencut.engine.activity import Activity
from evencut.engine.hints import Hints
from evencut.engine.long_run import Checkpoint, Cluster
from evencut.engine.settings import Settings
from evencut.problem import Problem
from evencut.problem.recount import broken_constraints, part_units, value_units
from evencut.weights import exact_fraction

if TYPE_CHECKING:
    from evencut.engine.proofs import Proof

LOG = logging.getLogger("evencut")
LOG.addHandler(logging.NullHandler())

_Item = TypeVar("_Item")
_Outcome = TypeVar("_Outcome")


@dataclass(frozen=True, eq=False)
class Solution:
    assignment: Assignment
    value: int


class SharedState:
    """Values and loads are in the graph's integer units. Any thread may offer and prove."""

    def __init__(self, problem: Problem, settings: Settings, hints: Hints | None = None) -> None:
        self.problem = problem
        self.settings = settings
        self.hints = hints or Hints()
        self.threads = settings.thread_count
        self.memory_limit = settings.memory_bytes
        self.has_deadline = settings.time_limit not in (None, float("inf"))
        self.control = _native.Control()
        # The best that keeps the constraints. It is an answer only below the problem's cutoff.
        self.best: Solution | None = None
        self.lower_bound = 0
        self.prover: str | None = None
        # The lightest heaviest part of any partition offered, balanced or not.
        self.least_load = problem.graph.vertex_weights.total
        # How likely a better answer seems, from 0 to 1. It steers effort, and nothing else.
        self.doubt = 1.0
        # By arc, from 0 to 1: how far the tree packing cuts each edge. A guide for the heuristic.
        self.edge_lengths: NDArray[np.float32] | None = None
        self.notes: list[str] = []
        # For the log: what runs now, what last moved the value or the bound, and the nodes.
        self.activity = Activity("presolve")
        self.last_mover = self.activity.name
        self.nodes = 0
        self.has_first_answer = False  # or the attempt at one is over
        # Only the state of the user's own problem has these.
        self.checkpoint: Checkpoint | None = None
        self.cluster: Cluster | None = None
        # If it certifies, a bound counts only with a proof. The best of each kind is kept.
        self.certifies = False
        self.proofs: dict[type, tuple[int, Proof]] = {}
        self.uncertified_bound = 0
        self._accepted_gap = exact_fraction(settings.gap, "gap")
        self._frozen = False
        self._random = random.Random(int(settings.seed))
        self._lock = threading.Lock()
        self._pool = ThreadPoolExecutor(max(1, self.threads - 1), thread_name_prefix="evencut")
        self.control.lower_cutoff(problem.cutoff)

    @property
    def answer(self) -> Solution | None:
        best = self.best
        return best if best is not None and best.value < self.problem.cutoff else None

    @property
    def cutoff(self) -> int:
        """Only a value below this is still of interest."""
        return self._next_possible_value(self.control.cutoff)

    @property
    def goal(self) -> int:
        """The bound at which the solve ends: the cutoff, less any gap that the user accepts."""
        if not self._accepted_gap or (answer := self.answer) is None:
            return self.cutoff
        return self._next_possible_value(math.ceil((1 - self._accepted_gap) * answer.value))

    @property
    def settled(self) -> bool:
        decided = self.problem.at_most is not None and self.answer is not None
        return decided or self.lower_bound >= self.cutoff

    @property
    def stopped(self) -> bool:
        return self.control.stopped

    def offer(self, assignment: Assignment) -> None:
        """Recount a partition, and keep it if it keeps the constraints and is the best so far."""
        graph = self.problem.graph
        valid = (assignment >= 0) & (assignment < self.problem.part_numbers)
        if assignment.shape != (graph.vertex_count,) or not valid.all():
            raise RuntimeError("a method offered something that is no partition")
        load = int(part_units(self.problem, assignment).max())
        value = value_units(self.problem, assignment)
        if self.best is not None and value >= self.best.value:
            return
        broken = any(broken_constraints(self.problem, assignment))
        with self._lock:
            self.least_load = min(self.least_load, load)
            if self._frozen or broken or (self.best is not None and value >= self.best.value):
                return
            # In this order, so that whoever sees the new best also sees its cutoff.
            self.control.lower_cutoff(value)
            self.best = Solution(read_only(assignment.copy()), value)
            self._after_a_gain()

    def prove(self, bound: int, method: str, proof: "Proof | None" = None) -> None:
        """Record that nothing that keeps the constraints has a value below the bound."""
        bound = self._next_possible_value(bound)
        with self._lock:
            if self._frozen:
                return
            if proof is not None and bound > self.proofs.get(type(proof), (0,))[0]:
                self.proofs[type(proof)] = bound, proof
            if self.certifies and proof is None:
                self.uncertified_bound = max(self.uncertified_bound, bound)
            elif bound > self.lower_bound:
                self.lower_bound, self.prover = bound, method
                self._after_a_gain()

    def standing(self) -> tuple[Solution | None, int, str | None]:
        """The best, the bound and its prover at one moment, which no offer is halfway through."""
        with self._lock:
            return self.best, self.lower_bound, self.prover

    def count_nodes(self, count: int) -> None:
        with self._lock:
            self.nodes += count

    def warn(self, message: str, *, note: bool = False) -> None:
        """For what should not wait for the end of a long solve."""
        LOG.warning(message)
        if note:
            self.notes.append(message)

    def next_seed(self) -> int:
        """Draw seeds before work is spread over threads, so that they do not depend on timing."""
        return self._random.getrandbits(31)

    def in_parallel(
        self, function: Callable[[_Item], _Outcome], items: Sequence[_Item]
    ) -> list[_Outcome]:
        """Apply the function to up to `threads` items at once. A failure stops the solve."""

        def guarded(item: _Item) -> _Outcome:
            try:
                return function(item)
            except BaseException:
                self.control.stop()
                raise

        others = [self._pool.submit(guarded, item) for item in items[1:]]
        try:
            return [guarded(items[0]), *(future.result() for future in others)]
        finally:
            wait(others)

    def freeze(self) -> None:
        """Ignore whatever a method that is slow to stop still reports."""
        with self._lock:
            self._frozen = True

    def close(self) -> None:
        self._pool.shutdown()

    def _next_possible_value(self, units: int) -> int:
        return units + -units % self.problem.value_step

    def _after_a_gain(self) -> None:
        self.last_mover = self.activity.name
        if self.best is not None and self.lower_bound > self.best.value:
            raise RuntimeError(
                f"the bound {self.lower_bound} is above a value of {self.best.value}"
            )
        if self.settled or self.lower_bound >= self.goal:
            self.control.stop()

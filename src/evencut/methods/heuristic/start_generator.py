"""One thread's sequence of starts, from the multilevel partitioner or from the library."""

import random

from evencut.arrays import Assignment, Indices
from evencut.engine.state import SharedState
from evencut.methods.heuristic import parameters
from evencut.methods.heuristic.bisection import Bisection
from evencut.methods.heuristic.corridor import Candidate
from evencut.methods.heuristic.kahip import Kahip
from evencut.methods.heuristic.separation import Separation
from evencut.methods.heuristic.starts import grown_half
from evencut.methods.heuristic.two_way import TwoWay
from evencut.methods.heuristic.whole import Whole


def doubt_after(evidence: float) -> float:
    """How likely a better answer still seems, after so many tries have found none."""
    return 1 / (1 + evidence / parameters.HALVING_EVIDENCE)


def two_way(state: SharedState, seed: int) -> TwoWay:
    return Separation(state, seed) if state.problem.separator else Bisection(state, seed)


class StartGenerator:
    def __init__(self, state: SharedState, whole: Whole, library: Kahip | None) -> None:
        self._state = state
        self._partitioner = whole.partitioner
        self._library = library
        self._refining_work = 0
        self._starts = 0

    @property
    def work(self) -> int:
        return self._refining_work + (self._library.work if self._library else 0)

    def split_in_two(self, seed: int, start: Assignment | None = None) -> Candidate | None:
        """Refine and offer the start, or else a new one. None after a stop."""
        if start is None:
            # The library gets no more time than refining, that of the start to come included. So
            # easy graphs never pay for its launch.
            allowance = (
                self._refining_work
                + parameters.REFINING_WORK_PER_EDGE * self._state.problem.graph.edge_count
            )
            start = self.library_start(seed, allowance)
        if self._state.stopped:
            return None
        improver = two_way(self._state, seed)
        found = improver.refine(self._own_start(seed) if start is None else start)
        self._refining_work += improver.work
        return found

    def _own_start(self, seed: int) -> Assignment:
        """A multilevel pass has its habits, so some starts are balls, which flows then reshape."""
        graph = self._state.problem.graph
        if graph.vertex_count < 2 or random.Random(seed).random() < parameters.BALL_ODDS:
            return grown_half(graph.native, graph.vertex_weights.units, seed)
        found = self._partitioner.run(seed, self._state.control)
        self._refining_work += found.work + parameters.OVERHEAD
        return found.parts

    def library_start(self, seed: int, allowance: float) -> Indices | None:
        """None if the library's work would pass the allowance, and every third time for variety."""
        if self._library is None:
            return None
        self._starts += 1
        allowance -= self._library.work
        if self._starts % 3 == 0 or allowance < self._library.cost(strong=False):
            return None
        strong = self._starts % 3 == 2 and allowance >= self._library.cost(strong=True)
        return self._library.partition(seed, strong)

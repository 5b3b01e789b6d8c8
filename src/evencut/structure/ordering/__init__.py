"""Fill-reducing orders: which parts are ordered when, and with how much effort."""

import math
import random
from functools import partial
from time import monotonic

from evencut import _native
from evencut.arrays import Indices
from evencut.graph import Graph
from evencut.runtime.stoppable import run_stoppably
from evencut.structure.ordering import parameters


class OrderSearch:
    """Starts from a greedy order. Each later step keeps only what lowers the fill."""

    def __init__(self, graph: Graph, unknowns: Indices, seed: int, threads: int) -> None:
        self._rng, self._threads = random.Random(seed), threads
        self.orderer = _native.Orderer(graph.view, unknowns)
        run_stoppably(
            partial(self.orderer.order_greedily, parameters.FIRST, self._rng.getrandbits(64))
        )
        self.is_dissected = self.orderer.core_size == 0

    def run(self, deadline: float, control: _native.Control) -> None:
        """Without a deadline there is one dissection. The caller stops the control in time."""
        seconds = self._dissect(parameters.FIRST, control)
        self.is_dissected |= not control.stopped
        if deadline == math.inf:
            return
        # The top separators come first, since a better one discards all the work below it.
        end = monotonic() + parameters.RESTART_TIME * (deadline - monotonic())
        for runs in parameters.RESTART_RUNS:
            if control.stopped or monotonic() + 2 * seconds > end:
                break
            seconds = self._dissect(parameters.varied(self._rng, runs), control)
        idle = 0
        while idle < parameters.MAX_IDLE_SWEEPS and not control.stopped:
            idle = 0 if self.sweep(control) else idle + 1

    def sweep(self, control: _native.Control) -> int:
        """Orders ever smaller subtrees of the elimination tree anew. Returns the fill saved."""
        size, saved = self.orderer.core_size, 0
        while not control.stopped:
            if size > parameters.MIN_SUBTREE_SIZE:
                size = int(size * self._rng.uniform(*parameters.SWEEP_RATIOS))
            tuning = parameters.varied(self._rng, self._rng.choice(parameters.SWEEP_RUNS))
            saved += self._reorder(size, tuning, control)
            if size <= parameters.MIN_SUBTREE_SIZE:
                break
        return saved

    def _dissect(self, tuning: parameters.Parameters, control: _native.Control) -> float:
        """Returns the seconds taken."""
        started = monotonic()
        self._reorder(self.orderer.core_size, tuning, control)
        return monotonic() - started

    def _reorder(self, size: int, tuning: parameters.Parameters, control: _native.Control) -> int:
        seed = self._rng.getrandbits(64)
        return self.orderer.reorder_subtrees(size, tuning, seed, self._threads, control)

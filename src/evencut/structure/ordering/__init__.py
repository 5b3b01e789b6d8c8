"""Fill-reducing orders: which parts are ordered when, and with how much effort."""

import math
import random
from functools import partial

from evencut import _native
from evencut.arrays import Indices
from evencut.graph import Graph
from evencut.runtime.stoppable import run_stoppably
from evencut.structure.ordering import parameters


class OrderSearch:
    """Starts from a greedy order. Each later step keeps only what lowers the fill."""

    def __init__(self, graph: Graph, unknowns: Indices, seed: int, threads: int) -> None:
        self._random, self._threads = random.Random(seed), threads
        self.orderer = _native.Orderer(graph.view, unknowns)
        run_stoppably(
            partial(self.orderer.order_greedily, parameters.FIRST, self._random.getrandbits(64))
        )

    def dissect(self, control: _native.Control) -> None:
        self._reorder(self.orderer.core_size, parameters.FIRST, control)

    def _reorder(self, size: int, tuning: parameters.Parameters, control: _native.Control) -> None:
        seed = self._random.getrandbits(64)
        self.orderer.reorder_subtrees(size, tuning, seed, self._threads, control)

    def run(self, deadline: float, control: _native.Control) -> None:
        self.dissect(control)
        while deadline < math.inf and not control.stopped:
            self.dissect(control)

"""The tree packing while a certificate is asked for, and its flows as a step of one."""

from collections.abc import Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from itertools import pairwise

import numpy as np

from evencut import _native
from evencut.arrays import Integers
from evencut.bounds.loads import load_ranges
from evencut.bounds.tree_packing import PackingFlows
from evencut.checker.stream import Step
from evencut.checker.trees import Packing
from evencut.engine.proofs import (
    Spool,
    Transcript,
    arc_order,
    encoded,
    graph_to_check,
    packed,
    whole_graph,
)
from evencut.engine.state import SharedState
from evencut.methods.branch.tree_packing_bound import TreePackingBound

_POLL_SECONDS = 0.05


class CertifyingPacking(TreePackingBound):
    def __init__(self, state: SharedState, method: str) -> None:
        super().__init__(state, method, ignores_fixed=True)
        self._finished: tuple[int, Iterable[bytes]] | None = None

    @property
    def can_go_on(self) -> bool:
        return self._finished is None and super().can_go_on

    def prove(self) -> None:
        """Its flows may prove a little less, and then the other searches must go on."""
        state = self._state
        if self.bound + -self.bound % state.problem.value_step < state.cutoff:
            state.prove(self.bound, self._method, self)
            return
        state.prove(self.bound, self._method)
        flows = self.flows(state.control)
        if not state.stopped:
            self._finished = self._as_step(flows)
            self.bound = self._finished[0]
        state.prove(self.bound, self._method, self)

    def finish(self, bound: int) -> tuple[int, Iterable[bytes]]:
        return self._finished or self._as_step(self._flows_until_interrupted())

    def _as_step(self, flows: PackingFlows) -> tuple[int, Iterable[bytes]]:
        problem = self._state.problem
        graph, place = graph_to_check(problem.graph), np.argsort(arc_order(problem.graph))
        packing = Packing(graph, max(0, int(load_ranges(problem)[1].max())), flows.weight_shift)
        transcript = Transcript(Spool())
        spans = pairwise(flows.first.tolist())
        for root, price, span in zip(
            flows.roots.tolist(), flows.prices.tolist(), spans, strict=True
        ):
            arcs, amounts = place[flows.arcs[slice(*span)]], flows.amounts[slice(*span)]
            order = np.argsort(arcs, kind="stable")
            packing.add(root, price, arcs, amounts)
            transcript.add(encoded([root, price], np.diff(arcs[order], prepend=-1), amounts[order]))
        transcript.flush()
        ratio = _critical_ratio(*packing.inequality(), graph.costs[graph.edges])
        proved = min(packing.bound(*ratio), self._state.cutoff)
        head = packed(encoded(Step.TREES, [len(flows.roots), flows.weight_shift], ratio))

        def blocks() -> Iterator[bytes]:
            yield whole_graph() + head
            yield from transcript.blocks()

        return proved + -proved % problem.value_step, blocks()

    def _flows_until_interrupted(self) -> PackingFlows:
        """Ctrl-C gives the flows so far."""
        control = _native.Control()
        with ThreadPoolExecutor(1) as pool:
            running = pool.submit(self.flows, control)
            while True:
                try:
                    return running.result(_POLL_SECONDS)
                except TimeoutError:
                    pass
                except KeyboardInterrupt:
                    control.stop()


def _critical_ratio(loads: Integers, owed: int, costs: Integers) -> tuple[int, int]:
    """The load and cost of the last edge in the cheapest way to collect what is owed, as in a
    fractional knapsack. Any other would be valid too."""
    loaded = np.flatnonzero(loads)
    if not len(loaded):
        return 1, 1
    order = loaded[np.argsort(costs[loaded] / loads[loaded])]
    reached = np.searchsorted(np.cumsum(loads[order], dtype=np.float64), owed)
    last = order[min(int(reached), len(order) - 1)]
    return int(loads[last]), max(1, int(costs[last]))

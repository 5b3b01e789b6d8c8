"""Collects the traces of the two-way searches of one decomposition into a proof."""

from collections import defaultdict
from collections.abc import Iterable, Iterator

import numpy as np

from evencut import _native
from evencut.arrays import Indices
from evencut.checker.stream import Step
from evencut.engine.proofs import Spool, Transcript, encoded, packed
from evencut.methods.branch.contracted_graph import ContractedGraph
from evencut.methods.branch.contraction_sets import ContractionSets
from evencut.methods.branch.item_sets import ItemSets
from evencut.methods.branch.workspace import Search, Workspace


class Trace:
    """Of one subproblem. It is followed by those of the branches that it gave up."""

    def __init__(self, spool: Spool) -> None:
        self._spool, self._transcript = spool, Transcript(spool)
        self._search: _native.BisectionSearch | None = None
        self._given_up: list[Trace] = []

    def follow(self, search: Search, view: ContractedGraph) -> None:
        """A certificate numbers the groups in the order of their first vertices."""
        assert isinstance(search, _native.BisectionSearch)
        firsts = np.unique(view.groups[view.space.rank], return_index=True)[1]
        label = np.argsort(np.argsort(firsts))
        if view.space.state.problem.separator:
            label = (2 * label[:, None] + np.arange(2)).ravel()
        search.start_trace(label.astype(np.int32))
        self._search = search

    def catch_up(self) -> None:
        assert self._search is not None
        self._transcript.add(self._search.take_trace())
        if self._search.finished:
            self._transcript.flush()
            self._search = None

    def split(self) -> "Trace":
        self._given_up.append(branch := Trace(self._spool))
        return branch

    def blocks(self) -> Iterator[bytes]:
        waiting = [self]
        while waiting:
            trace = waiting.pop()
            yield from trace._transcript.blocks()
            waiting += trace._given_up


class TwoWayProof:
    def __init__(self, space: Workspace, decomposition: ContractionSets) -> None:
        self._space, self._decomposition, self._spool = space, decomposition, Spool()
        self._traces: dict[int, Trace] = {}
        self.refuted: list[int] = []

    def start_set(self, index: int) -> Trace:
        self._traces[index] = Trace(self._spool)
        return self._traces[index]

    def finish(self, bound: int) -> tuple[int, Iterable[bytes]]:
        return bound, self._blocks(self.refuted.copy())

    def _blocks(self, refuted: list[int]) -> Iterator[bytes]:
        items, sets = ItemSets(self._space), self._decomposition
        for index in refuted:
            rows = items.to_rows(sets.items(index))
            if not self._space.state.problem.separator:
                heavy = items.to_rows(sets.uncuttable)
                arcs = np.concatenate([heavy, _oriented(items.to_rows(sets.sets[index]))])
                rows = np.unique(arcs, axis=0)
            yield packed(encoded(Step.SET, *rows.T))
            yield from self._traces[index].blocks()


def _oriented(edges: Indices) -> Indices:
    """Each edge in the direction in which a depth-first search first takes it. All but the bridges
    then lie on directed cycles (Robbins)."""
    around = defaultdict(list)
    for number, (u, v) in enumerate(edges.tolist()):
        around[u].append((number, v))
        around[v].append((number, u))
    arcs: dict[int, tuple[int, int]] = {}
    seen = set()
    for root in around:
        path = [root]
        seen.add(root)
        while path:
            if not around[path[-1]]:
                path.pop()
                continue
            number, head = around[path[-1]].pop()
            arcs.setdefault(number, (path[-1], head))
            if head not in seen:
                seen.add(head)
                path.append(head)
    return np.array(list(arcs.values()), dtype=np.int32).reshape(-1, 2)

"""The search of one subproblem, which can pause and say what it has left."""

from collections.abc import Iterable
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from evencut.arrays import Indices
from evencut.engine.subproblems import Decisions, Subproblem
from evencut.methods.branch.contracted_graph import ContractedGraph

if TYPE_CHECKING:
    from evencut.methods.branch.two_way_proof import Trace

# A separator's vertex is two nodes. For each decision on the vertex: which node, and its side.
_NODE_AND_SIDE = {1: (0, 1), ~1: (0, 0), 0: (1, 0), ~0: (1, 1)}
_PART = {node_and_side: part for part, node_and_side in _NODE_AND_SIDE.items()}


class SubproblemSearch:
    def __init__(
        self, subproblem: Subproblem, view: ContractedGraph, trace: "Trace | None" = None
    ) -> None:
        self._subproblem, self._trace = subproblem, trace
        self._state = view.space.state
        self._decisions = _on_view(view, subproblem.decisions)
        chains = view.chains
        # Short chains are a relaxation only for decisions on the first vertex of a group.
        relaxable = chains is None or all(
            chains.first_vertex[chains.group[vertex]] == vertex for vertex, _ in self._decisions
        )
        self.view = view if relaxable else view.exact()
        self._search = self.view.search(self._decisions)
        if trace is not None:
            trace.follow(self._search, view)

    @property
    def finished(self) -> bool:
        return self._search.finished

    @property
    def open_fraction(self) -> float:
        return self._subproblem.fraction * self._search.open_fraction

    def run(self, budget: int) -> int:
        """Returns the work. A find is offered before its search can count as finished."""
        before, nodes = self._search.work, self._search.nodes
        sides = self._search.run(budget, self._state.control)
        work = self._search.work - before
        self._state.count_nodes(self._search.nodes - nodes)
        if self._trace is not None:
            self._trace.catch_up()
        if sides is None or self.view.offer(sides):
            return work
        # The relaxation has an answer that the graph may lack, so start again exactly.
        self.view = self.view.exact()
        self._search = self.view.search(self._decisions)
        return work + self.run(budget)

    def split(self) -> Subproblem | None:
        """Give up the open branch nearest to the root."""
        before = self.open_fraction
        branch = self._search.split()
        return None if branch is None else self._branch(branch, before - self.open_fraction)

    def open_subproblems(self) -> list[Subproblem]:
        """Together they cover what is left."""
        branches = self._search.open_branches()
        shortest = min(map(len, branches), default=0)
        sizes = [0.5 ** (len(branch) - shortest) for branch in branches]
        scale = self.open_fraction / (sum(sizes) or 1)
        return [self._branch(b, scale * size) for b, size in zip(branches, sizes, strict=True)]

    def _branch(self, searched: Iterable[tuple[int, int]], fraction: float) -> Subproblem:
        pairs = self.view.translate(searched)
        if self._state.problem.separator:
            pairs = tuple((node // 2, _PART[node % 2, side]) for node, side in pairs)
        decisions = tuple((int(self._member[group]), part) for group, part in pairs)
        return Subproblem(self._subproblem.set_index, decisions, fraction)

    @cached_property
    def _member(self) -> Indices:
        """One of the user's vertices for each group. Any will do, as they share a part."""
        groups = self.view.groups[self.view.space.rank]
        member = np.zeros(len(groups), dtype=np.int32)
        member[groups] = np.arange(len(groups))
        return member


def _on_view(view: ContractedGraph, decisions: Decisions) -> Decisions:
    """A second decision on a group is left out, which can only widen the subproblem."""
    problem = view.space.state.problem
    kept: dict[tuple[int, int], tuple[int, int]] = {}
    for vertex, part in decisions:
        node, side = int(view.groups[view.space.rank[vertex]]), part
        if problem.separator:
            half, side = _NODE_AND_SIDE[part]
            node = 2 * node + half
        elif problem.parts == 2 and part < 0:
            side = 1 - ~part
        kept.setdefault((node, min(side, 0)), (node, side))
    return tuple(kept.values())

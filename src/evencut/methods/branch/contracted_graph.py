"""The graph on which one set's subproblems are searched: contracted, and perhaps relaxed."""

from collections.abc import Iterable
from dataclasses import dataclass, replace

import numpy as np

from evencut import _native
from evencut.arrays import Assignment, Indices
from evencut.methods.branch.workspace import Decisions, Search, Workspace
from evencut.structure.chains import ShortChains, shorten_chains

__all__ = ["ContractedGraph", "Decisions"]


@dataclass(frozen=True, eq=False)
class ContractedGraph:
    space: Workspace
    target: int
    groups: Indices
    graph: _native.Graph
    chains: ShortChains | None

    @classmethod
    def of(cls, space: Workspace, items: Indices, target: int) -> "ContractedGraph":
        groups, graph = space.contract(items, target)
        chains = shorten_chains(graph, target) if space.can_shorten_chains else None
        return cls(space, target, groups, graph, chains)

    def exact(self) -> "ContractedGraph":
        return replace(self, chains=None)

    def search(self, decisions: Decisions) -> Search:
        space, chains = self.space, self.chains
        if chains is None:
            return space.search(self.graph, self.groups, self.target, decisions)
        first, second = (capacity + chains.shift for capacity in space.capacities)
        relaxed = [(int(chains.group[vertex]), side) for vertex, side in decisions]
        return _native.BisectionSearch(chains.graph, (first, second), self.target, relaxed, -1)

    def translate(self, decisions: Iterable[tuple[int, int]]) -> Decisions:
        """From the searched graph to the contracted one."""
        if self.chains is None:
            return tuple(decisions)
        return tuple((int(self.chains.first_vertex[group]), side) for group, side in decisions)

    def offer(self, sides: Assignment) -> bool:
        """Whether the cutoff is now down to this find, as its search takes for granted."""
        space, chains = self.space, self.chains
        if chains is None:
            space.offer(sides, self.groups)
            return True
        control, sides = space.state.control, sides.astype(np.int8)
        balanced, _ = _native.move_vertices(
            self.graph, space.capacities, sides[chains.group], 0, control
        )
        space.offer(balanced, self.groups)
        return space.state.cutoff <= chains.graph.cut_weight(sides)

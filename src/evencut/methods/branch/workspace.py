"""The graph as the search sees it, and the way back to the user's."""

from abc import ABC, abstractmethod
from typing import TYPE_CHECKING, TypeAlias

import numpy as np

from evencut import _native
from evencut.arrays import Assignment, Floats, Indices, Integers, row_of_each_entry
from evencut.bounds.loads import load_ranges
from evencut.engine.state import SharedState
from evencut.methods.branch import parameters
from evencut.structure.split_graph import parts_of_split, skeleton, split_capacities

if TYPE_CHECKING:
    from evencut.engine.proofs import Proof

Decisions: TypeAlias = tuple[tuple[int, int], ...]
Search: TypeAlias = _native.BisectionSearch | _native.KwaySearch


class Workspace(ABC):
    """Vertices are renumbered in breadth-first order, to keep memory accesses close.

    An item is what an answer removes: an arc, or a vertex.
    """

    capacities: tuple[int, int]
    item_weights: Integers
    item_branches: Floats  # the edges that each adds to a path's boundary
    search_arcs: int  # of a graph that is searched

    def __init__(self, state: SharedState, method: str, original: _native.Graph) -> None:
        reached = original.breadth_first_order(np.zeros(min(1, original.vertex_count), np.int32))
        self.rank = np.full(original.vertex_count, -1, dtype=np.int32)
        self.rank[reached] = np.arange(len(reached))
        self.rank[self.rank < 0] = np.arange(len(reached), original.vertex_count)
        self._method = method
        self.state = state
        wanted = state.problem.components
        self.components = -1 if wanted is None else min(wanted, original.vertex_count + 1)
        self.graph = original.contract(self.rank)
        first_arcs = self.graph.first_arcs()
        self.tails, self.heads = row_of_each_entry(first_arcs), self.graph.heads()
        self._branches = np.maximum(np.diff(first_arcs) - 2.0, 0)

    @property
    def node_work(self) -> int:
        """A typical node's work, or what it takes to make starting threads worthwhile."""
        return max(20 * self.search_arcs, 100_000)

    @property
    def warm_up_work(self) -> int:
        """Before this much work, estimates of what is left mean little."""
        return max(30 * self.node_work, 10_000_000)

    def vertices_to_reach(self, weight: int) -> int:
        """How many vertices it takes at least for the items around them to weigh that much."""
        separator = self.state.problem.separator
        around = self.item_weights[self.heads] if separator else self.item_weights
        degrees = np.bincount(self.tails, np.minimum(around, float(weight)))
        return int(np.searchsorted(np.cumsum(np.sort(degrees)[::-1]), float(weight))) + 1

    @abstractmethod
    def contract(self, items: Indices, target: int) -> tuple[Indices, _native.Graph]:
        """The group of each vertex, and the graph to search, if none of the items is removed."""

    def search(
        self, graph: _native.Graph, groups: Indices, target: int, decisions: Decisions
    ) -> Search:
        """Of a contracted graph. Pins are decisions, which also turns off the use of symmetry."""
        wanted = dict.fromkeys([*self.pins(groups), *decisions])
        if len(dict(wanted.keys())) < len(wanted):  # some group is wanted on both sides
            return _native.BisectionSearch(graph, self.capacities, 0, [], self.components)
        return _native.BisectionSearch(
            graph, self.capacities, target, list(wanted), self.components
        )

    def pins(self, groups: Indices) -> Decisions:
        if (pinned := self.state.problem.pinned) is None:
            return ()
        held = pinned >= 0
        return tuple(zip(groups[self.rank[held]].tolist(), pinned[held].tolist(), strict=True))

    @property
    def can_shorten_chains(self) -> bool:
        return False

    def spread_paths(self, quota: Indices, sets: int, paths: int, degree: int) -> list[Indices]:
        state = self.state
        by_vertex = state.problem.separator
        arcs = _native.spread_paths(
            self.graph,
            quota,
            by_vertex,
            sets,
            paths,
            degree,
            parameters.SET_TUNING,
            state.next_seed(),
            state.control,
        )
        return [self.heads[each] for each in arcs] if by_vertex else arcs

    def offer(self, sides: Assignment, groups: Indices) -> None:
        parts = parts_of_split(sides.astype(np.int8)) if self.state.problem.separator else sides
        self.state.offer(parts[groups[self.rank]])

    def prove(self, bound: int, proof: "Proof | None" = None) -> None:
        """Record that the search would have found any answer below the bound and the cutoff."""
        self.state.prove(min(bound, self.state.cutoff), self._method, proof)


class EdgeWorkspace(Workspace):
    def __init__(self, state: SharedState, method: str) -> None:
        super().__init__(state, method, state.problem.graph.native)
        most = load_ranges(state.problem)[1]
        self.capacities = (int(most[0]), int(most[-1]))
        if state.problem.connected and is_two_way(state):
            self.components = 2
        self.item_weights = self.graph.arc_weights()
        self.item_branches = self._branches[self.tails] / 2  # an edge is two items
        self.search_arcs = self.graph.arc_count

    @property
    def can_shorten_chains(self) -> bool:
        return self.state.problem.pinned is None and not self.state.certifies

    def contract(self, items: Indices, target: int) -> tuple[Indices, _native.Graph]:
        groups = self.graph.groups_joined_by(items)
        return groups, self.graph.contract(groups)


class VertexWorkspace(Workspace):
    def __init__(self, state: SharedState, method: str) -> None:
        graph = state.problem.graph
        super().__init__(state, method, skeleton(graph))
        self.capacities = split_capacities(state.problem)
        self.item_weights = self.graph.vertex_weights()
        self.item_branches = self._branches
        self.search_arcs = 2 * (self.graph.arc_count + graph.vertex_count)

    def contract(self, items: Indices, target: int) -> tuple[Indices, _native.Graph]:
        """Neighbours that are both outside the separator are on the same side."""
        kept = np.zeros(self.graph.vertex_count, dtype=bool)
        kept[items] = True
        joining = np.flatnonzero(kept[self.tails] & kept[self.heads]).astype(np.int32)
        groups = self.graph.groups_joined_by(joining)
        contracted = self.graph.contract(groups)
        kept_groups = np.zeros(contracted.vertex_count, dtype=bool)
        kept_groups[groups[items]] = True
        return groups, _native.split_vertices(contracted, kept_groups, target)


def is_two_way(state: SharedState) -> bool:
    """Whether the search with one flow can solve it. That one is blind to edges of weight 0."""
    problem = state.problem
    if problem.parts != 2:
        return False
    if problem.separator or not (problem.connected or problem.components is not None):
        return True
    if problem.connected:
        # Two parts that cannot be empty are connected just if two components remain.
        are_used = load_ranges(problem)[0].min() > 0
        if not are_used or problem.components is not None or state.certifies:
            return False
    return bool(problem.value_weights.units.all())


def workspace_for(state: SharedState, method: str) -> Workspace:
    """It depends on the problem alone, so a subproblem means the same in every process."""
    if not is_two_way(state):
        from evencut.methods.branch.kway_workspace import KwayWorkspace

        return KwayWorkspace(state, method)
    return (VertexWorkspace if state.problem.separator else EdgeWorkspace)(state, method)

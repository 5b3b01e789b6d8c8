"""Bounds a partition into many parts by regions that are each too heavy for one part.

Regions share no edge, so their bounds add up. Within a region of weight R, pieces of at most c can
be grouped into two sides of at most (R + c)/2, and of at most the greater of c and 2R/3.
"""

import heapq
from dataclasses import dataclass

import numpy as np

from evencut import _native
from evencut.arrays import Assignment, Indices, Sides, row_of_each_entry
from evencut.engine.state import SharedState, Solution
from evencut.graph import Graph
from evencut.methods.branch.decomposition_race import DecompositionRace
from evencut.methods.branch.nested_solve import TwoWayProblem, settings_within, stopping_with
from evencut.methods.branch.workspace import workspace_for

# Parts are merged until a region weighs this many times the capacity.
_HEAVY_ENOUGH = 1.7
# Regions are made anew once the best value falls below this share of the one that they came from.
_RENEWAL_SHARE = 0.8
# An attempt may take this many times the region's earlier work.
_ATTEMPT_RATIO = 3
_FIRST_STRIDE = 4
_INTERPRETER_WORK = 300_000


@dataclass(eq=False)
class _Region:
    """Between attempts it keeps no search, so that a large graph is in memory only once."""

    vertices: Indices
    sides: Sides  # its best split, or one to start from
    capacity: int
    stride: int = _FIRST_STRIDE  # in typical edge weights
    bound: int = 0
    work: int = 0


class RegionBound:
    def __init__(self, state: SharedState, method: str) -> None:
        """The state must have an answer, whose parts give the regions a good shape."""
        self._state, self._method = state, method
        self._source: Solution | None = None
        self._open: list[tuple[int, int, _Region]] = []
        self._place = np.zeros(state.problem.graph.vertex_count, dtype=np.int32)
        self._region_of = self._place.copy()
        self.bound = 0

    @property
    def can_go_on(self) -> bool:
        return self._source is None or bool(self._open)

    def advance(self, budget: int) -> int:
        state, best, work = self._state, self._state.best, 0
        assert best is not None
        if self._source is None or best.value < _RENEWAL_SHARE * self._source.value:
            self._source = best
            work += self._make_regions(best.assignment)
        while self._open and work < budget and not state.stopped:
            batch = [heapq.heappop(self._open) for _ in self._open[: state.threads]]
            tasks = [(region, self._child(region)) for _, _, region in batch]
            with stopping_with(state, [child for _, child in tasks]):
                work += state.threads * max(state.in_parallel(self._attempt, tasks))
            for (_, number, region), (_, child) in zip(batch, tasks, strict=True):
                self.bound += child.lower_bound - region.bound
                region.bound = child.lower_bound
                if not child.settled:
                    heapq.heappush(self._open, (region.work, number, region))
            state.prove(min(self.bound, state.cutoff), self._method)
        return work

    def _make_regions(self, assignment: Assignment) -> int:
        problem, weights = self._state.problem, self._state.problem.graph.vertex_weights.units
        parts = np.unique(assignment, return_inverse=True)[1].astype(np.int32)
        quotient = problem.graph.native.contract(parts)
        self._region_of = _merge_light(quotient, _HEAVY_ENOUGH * problem.capacity)[parts]
        order = np.argsort(self._region_of, kind="stable").astype(np.int32)
        self._open, self.bound = [], 0
        ends = np.cumsum(np.bincount(self._region_of))
        for number, vertices in enumerate(np.split(order, ends[:-1])):
            total, most = int(weights[vertices].sum()), problem.capacity
            if total > most:
                self._place[vertices] = np.arange(len(vertices))
                sides = (parts[vertices] == parts[vertices[0]]).astype(np.int8)
                capacity = min((total + most) // 2, max(most, 2 * total // 3))
                self._open.append((0, number, _Region(vertices, sides, capacity)))
        return 10 * len(problem.graph.heads) + 1000 * len(ends)

    def _child(self, region: _Region) -> SharedState:
        graph, vertices = self._state.problem.graph, region.vertices
        starts = graph.first_arcs[vertices]
        rows = np.concatenate([[0], np.cumsum(graph.first_arcs[vertices + 1] - starts)])
        tails = row_of_each_entry(rows)
        arcs = np.arange(rows[-1]) + (starts - rows[:-1])[tails]
        inside = self._region_of[graph.heads[arcs]] == self._region_of[vertices[0]]
        subgraph = Graph(
            labels=range(len(vertices)),
            first_arcs=np.searchsorted(tails[inside], np.arange(len(rows))).astype(np.int32),
            heads=self._place[graph.heads[arcs[inside]]],
            arc_weights=graph.arc_weights.take(arcs[inside]),
            vertex_weights=graph.vertex_weights.take(vertices),
        )
        problem = TwoWayProblem(subgraph, limits=(region.capacity, region.capacity))
        return SharedState(problem, settings_within(self._state, threads=1))

    def _attempt(self, task: tuple[_Region, SharedState]) -> int:
        """Refute one target, or give up and aim lower next time. Returns the work."""
        region, child = task
        child.prove(region.bound, self._method)
        space = workspace_for(child, self._method)
        region.sides, work = _native.move_vertices(
            child.problem.graph.native, space.capacities, region.sides, region.work, child.control
        )
        child.offer(region.sides)
        typical = int(space.item_weights.mean()) if len(space.item_weights) else 1
        target = min(child.cutoff, region.bound + region.stride * max(1, typical))
        allowance = max(_ATTEMPT_RATIO * region.work, 5 * space.node_work)
        if not child.stopped:
            race = DecompositionRace(space, target)
            while child.lower_bound < target and race.work < allowance and not child.stopped:
                work += race.advance(min(allowance - race.work, space.node_work + race.work // 4))
            if child.lower_bound < target:
                region.stride = max(1, region.stride // 2)
            elif race.work < allowance / 2:
                region.stride *= 2
        if child.best is not None:
            region.sides = child.best.assignment.astype(np.int8)
        work += _INTERPRETER_WORK + 20 * space.search_arcs
        region.work += work
        return work


def _merge_light(graph: _native.Graph, enough: float) -> Indices:
    """Groups of vertices, joined along heavy edges: first light with light, then what is left."""
    tails, heads = row_of_each_entry(graph.first_arcs()), graph.heads()
    arcs = np.argsort(-graph.arc_weights(), kind="stable")
    arcs = arcs[tails[arcs] < heads[arcs]]
    load, groups = graph.vertex_weights().tolist(), _native.UnionFind(graph.vertex_count)

    joined = []
    for light in (max, min):
        for arc, *ends in np.column_stack([arcs, tails[arcs], heads[arcs]]).tolist():
            u, v = map(groups.root, ends)
            if u != v and light(load[u], load[v]) < enough:
                groups.link(v, u)
                load[u] += load[v]
                joined.append(arc)
    return graph.groups_joined_by(np.array(joined, dtype=np.int32))

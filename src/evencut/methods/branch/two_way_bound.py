"""Bounds a partition by a two-way problem, in which some of its parts face the others.

A random choice of j parts separates two given parts with probability 2j(d-j)/(d(d-1)). If every
such choice cuts at least b, then the partition cuts at least b divided by that probability.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

import numpy as np

from evencut import _native
from evencut.arrays import Assignment, Mask, sum_by_group
from evencut.bounds.loads import load_ranges
from evencut.engine.nested import stopping_with
from evencut.engine.state import SharedState
from evencut.methods.branch import sdp_search
from evencut.methods.branch.nested_solve import TwoWayProblem, settings_within
from evencut.methods.branch.portfolio import Bound, Portfolio
from evencut.methods.branch.target_deepening import TargetDeepening
from evencut.methods.branch.workspace import Workspace, workspace_for
from evencut.problem import Problem


@dataclass(frozen=True, eq=False)
class Grouping:
    """Side 1 is `count` of the parts: those of `chosen`, or else any."""

    count: int
    capacities: tuple[int, int]
    factor: Fraction = Fraction(1)
    chosen: Mask | None = None


def groupings(problem: Problem) -> list[Grouping]:
    """Those that are worth a search, the most promising first."""
    parts, total = problem.parts, problem.graph.vertex_weights.total
    least, most = (limits.astype(object) for limits in load_ranges(problem))  # sums can be huge
    found = []
    if parts > 2:
        low, high = np.cumsum(np.sort(least)), np.cumsum(np.sort(most)[::-1])

        def room(count: int) -> int:
            return int(max(0, min(high[count - 1], total - low[parts - count - 1])))

        # Few parts give the largest factor, as long as they cannot be nearly empty.
        halves = range(1, parts // 2 + 1)
        few = next((j for j in halves if 2 * (total - room(parts - j)) >= room(j)), halves[-1])
        for count in dict.fromkeys([few, halves[-1]]):
            factor = Fraction(parts * (parts - 1), 2 * count * (parts - count))
            found.append(Grouping(count, (room(parts - count), room(count)), factor))
    if parts == 2 or problem.pinned is not None or (most != most[0]).any():
        # One grouping has no factor, but it keeps the pins and the true sizes.
        chosen = np.zeros(parts, dtype=bool)
        chosen[np.argsort(-problem.capacities, kind="stable")[1::2]] = True
        first, second = (
            int(max(0, min(most[side].sum(), total - least[~side].sum())))
            for side in (~chosen, chosen)
        )
        found.append(Grouping(parts // 2, (first, second), chosen=chosen))
    return [each for each in found if max(each.capacities) < total or each.chosen is not None]


class _TwoWayState(SharedState):
    """Passes on its bounds at once, and its answers where they are partitions of the same kind."""

    def __init__(self, parent: SharedState, grouping: Grouping) -> None:
        problem, chosen, pins = parent.problem, grouping.chosen, None
        if problem.pinned is not None and chosen is not None:
            pins = np.where(problem.pinned < 0, -1, chosen[problem.pinned]).astype(np.int32)
        super().__init__(
            TwoWayProblem(problem.graph, limits=grouping.capacities, pins=pins),
            settings_within(parent, parent.threads),
        )
        self._parent, self._grouping = parent, grouping

    def offer(self, assignment: Assignment) -> None:
        super().offer(assignment)
        if self._parent.problem.parts == 2 and self._grouping.chosen is not None:
            self._parent.offer(assignment if self._grouping.chosen[1] else 1 - assignment)

    def prove(self, bound: int, method: str, proof: object = None) -> None:
        super().prove(bound, method)
        parent = self._parent
        parent.prove(
            min(math.ceil(self.lower_bound * self._grouping.factor), parent.cutoff), method
        )


class TwoWayBound:
    def __init__(
        self, parent: SharedState, method: str, grouping: Grouping, bounds: Sequence[Bound]
    ) -> None:
        self._bounds = bounds
        self._parent, self._method, self._grouping = parent, method, grouping
        self._state = _TwoWayState(parent, grouping)
        self._seen: object = None

    @property
    def bound(self) -> int:
        return math.ceil(self._state.lower_bound * self._grouping.factor)

    @property
    def can_go_on(self) -> bool:
        """Whether it could still prove more than is known."""
        at_best = math.ceil(self._state.cutoff * self._grouping.factor)
        return not self._state.stopped and at_best > self._parent.lower_bound

    def advance(self, budget: int) -> int:
        state, work = self._state, 0
        with stopping_with(self._parent, [state]):
            deepening = (
                self._deepening
            )  # before there is an answer, so that its first target is low
            if self._parent.best is not self._seen and self._parent.best is not None:
                self._seen = self._parent.best
                work += self._start_from(self._parent.best.assignment)
            # A higher value than this would add nothing to the parent's bound.
            state.control.lower_cutoff(math.ceil(self._parent.cutoff / self._grouping.factor))
            is_small = state.problem.graph.vertex_count <= sdp_search.MAX_VERTICES
            # With more parts every rise counts, so a proof that is silent until it ends can wait.
            wants_proof = is_small or self._parent.problem.parts == 2
            while work < budget and self.can_go_on:
                deepens = deepening.has_target() and not wants_proof
                search = deepening if deepens else self._portfolio
                work += search.advance(budget - work)
        return work

    @cached_property
    def _space(self) -> Workspace:
        return workspace_for(self._state, self._method)

    @cached_property
    def _deepening(self) -> TargetDeepening:
        return TargetDeepening(self._space)

    @cached_property
    def _portfolio(self) -> Portfolio:
        return Portfolio(self._state, self._method, self._space, self._bounds)

    def close(self) -> None:
        self._state.close()

    def _start_from(self, assignment: Assignment) -> int:
        """Offer a grouping of that partition, and what local search makes of it."""
        state, graph, grouping = self._state, self._state.problem.graph, self._grouping
        if (chosen := grouping.chosen) is None:
            # The parts nearest to the one with the least boundary.
            tails, parts = assignment[graph.tails], self._parent.problem.parts
            leaving = graph.arc_weights.units * (tails != assignment[graph.heads])
            corner = sum_by_group(leaving, tails, parts)[assignment].argmin(0, keepdims=True)
            reached = assignment[graph.native.breadth_first_order(corner.astype(np.int32))]
            turn = np.full(parts, graph.vertex_count)
            np.minimum.at(turn, reached, np.arange(len(reached)))
            chosen = np.zeros(parts, dtype=bool)
            chosen[np.argsort(turn, kind="stable")[: grouping.count]] = True
        sides = chosen[assignment].astype(np.int8)
        state.offer(sides)
        sides, work = _native.move_vertices(
            graph.native, grouping.capacities, sides, state.next_seed(), state.control
        )
        state.offer(sides)
        return work + 10 * len(graph.heads)

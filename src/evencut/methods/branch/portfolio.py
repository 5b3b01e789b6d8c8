"""Splits the work for more than two parts, or connected ones, between all that can raise the bound.

The search with flows can settle any problem. The others join in once it has had a start, and
whichever holds the best bound gets most of the work.
"""

import math
from contextlib import ExitStack, closing
from dataclasses import dataclass
from typing import Protocol

import numpy as np

from evencut.bounds import set_partitioning
from evencut.bounds.counting import degree_bound, pieces_bound
from evencut.bounds.loads import load_ranges
from evencut.bounds.spectral import spectral_bound_for_parts
from evencut.engine.protocol import GaveUp, Step, Steps
from evencut.engine.state import SharedState
from evencut.methods.branch.kway_workspace import KwayWorkspace, search_fits
from evencut.methods.branch.region_bound import RegionBound
from evencut.methods.branch.searches import HOPELESS_RATIO, MIN_TRIAL_WORK, Searches
from evencut.methods.branch.set_partitioning import SetPartitioningSearch
from evencut.methods.branch.two_way_bound import TwoWayBound, groupings

_HEAD_START, _COLUMN_TRIAL_WORK = 4_000_000, 400_000_000
# A two-way search holds copies of its graph, so beyond this size there is only one.
_LARGE_GRAPH_EDGES = 400_000
# The numbers of parts for which regions are searched.
_MIN_PARTS, _MIN_PARTS_IF_LARGE, _MAX_PARTS = 8, 4, 20_000
_MIN_TURN, _TURN_GROWTH = 1_000_000, 0.05
# Shares of the work, for one that is behind and for one that leads.
_COLUMN_SHARES, _TWO_WAY_SHARES, _FLOW_SHARES = (1.0, 8.0), (0.3, 1.0), (0.1, 1.0)
# The share of the search with flows once it needs less than this many times its work so far.
_CLOSING_SHARE, _CLOSING_RATIO = 4.0, 8
# Its estimates are believed only once the bound has this share of the best value.
_BELIEVABLE_BOUND = 0.6


class _Prover(Protocol):
    @property
    def bound(self) -> int: ...

    @property
    def can_go_on(self) -> bool: ...

    def advance(self, budget: int) -> int: ...


@dataclass(eq=False)
class _Entry:
    prover: _Prover
    shares: tuple[float, float]
    # Its work, with each turn's divided by its share at the time.
    charged: float = 0.0


class _Flows:
    can_go_on = True

    def __init__(self, space: KwayWorkspace, method: str) -> None:
        self.searches, self._state = Searches(space, method), space.state
        self.work = self.bound = 0
        self.least_turn = 2 * space.state.threads * space.node_work
        self._warm_up_work = space.warm_up_work

    def advance(self, budget: int) -> int:
        before = self._state.lower_bound
        self.work += (work := self.searches.advance(budget))
        if self._state.lower_bound > before:
            self.bound = self._state.lower_bound
        return work

    @property
    def has_estimate(self) -> bool:
        near = self._state.lower_bound >= _BELIEVABLE_BOUND * self._state.cutoff
        return near and self.work > self._warm_up_work

    @property
    def is_closing(self) -> bool:
        return self.has_estimate and self.searches.work_left < _CLOSING_RATIO * self.work


class Portfolio:
    def __init__(self, state: SharedState, method: str) -> None:
        self._state, self._method = state, method
        self._space = KwayWorkspace(state, method) if search_fits(state) else None
        self._flows = _Flows(self._space, method) if self._space else None
        self._columns: SetPartitioningSearch | None = None
        self._spent = 0

    def steps(self) -> Steps:
        state, problem, flows = self._state, self._state.problem, self._flows
        self._prove(max(pieces_bound(problem), degree_bound(problem)))
        while flows and self._spent + flows.least_turn < _HEAD_START and not state.stopped:
            yield self._step(flows.advance(_MIN_TURN))
        if state.stopped:
            return
        entries = [_Entry(flows, _FLOW_SHARES, flows.least_turn / _FLOW_SHARES[0])] if flows else []
        with ExitStack() as stack:
            yield self._step(self._set_up_columns())
            entries += [_Entry(self._columns, _COLUMN_SHARES)] if self._columns else []
            is_large = problem.graph.edge_count > _LARGE_GRAPH_EDGES
            fewest = _MIN_PARTS_IF_LARGE if is_large else _MIN_PARTS
            by_regions = state.best is not None and fewest <= problem.parts <= _MAX_PARTS
            if by_regions:
                entries.append(_Entry(RegionBound(state, self._method), _TWO_WAY_SHARES))
            for grouping in groupings(problem)[: (0 if by_regions else 1) if is_large else None]:
                bound = stack.enter_context(closing(TwoWayBound(state, self._method, grouping)))
                entries.append(_Entry(bound, _TWO_WAY_SHARES))
            yield from self._share_out(entries)
        if not state.stopped:
            raise GaveUp("needs too much memory to search so many parts, and has only a bound")

    def _share_out(self, entries: list[_Entry]) -> Steps:
        state, graph = self._state, self._state.problem.graph
        eigenvalue_cost: float = 10**7 + graph.vertex_count**3 // 10
        while not state.stopped:
            # Those that are dropped free their memory.
            entries[:] = [entry for entry in entries if entry.prover.can_go_on]
            if self._spent >= eigenvalue_cost or not entries:
                self._prove(spectral_bound_for_parts(graph, *load_ranges(state.problem)))
                eigenvalue_cost = math.inf
            if not entries:
                return
            entry = min(entries, key=lambda each: each.charged)
            share = self._share(entry) / max(map(self._share, entries))
            work = entry.prover.advance(max(_MIN_TURN, int(share * _TURN_GROWTH * self._spent)))
            entry.charged += work / self._share(entry)
            yield self._step(work)

    def _share(self, entry: _Entry) -> float:
        if self._flows and entry.prover is self._flows and self._flows.is_closing:
            return _CLOSING_SHARE
        return entry.shares[entry.prover.bound >= self._state.lower_bound]

    def _set_up_columns(self) -> int:
        state, space, graph = self._state, self._space, self._state.problem.graph
        small = (
            graph.vertex_count <= set_partitioning.MAX_VERTICES
            and graph.edge_count <= set_partitioning.MAX_EDGES
        )
        if space is None or not small:
            return 0
        pinned = state.problem.pinned
        pins = None if pinned is None else pinned[np.argsort(space.rank)]
        model = set_partitioning.SetPartitioningModel(state.problem, space.graph, pins)
        work = model.choose_order(state.next_seed(), state.control)
        if model.fits(state.memory_limit // (4 * state.threads)):
            self._columns = SetPartitioningSearch(space, model)
        return work

    def _step(self, work: int) -> Step:
        self._spent += work
        state, flows, spent = self._state, self._flows, self._spent
        work_left: float = HOPELESS_RATIO * spent
        in_reach = flows is not None and spent < MIN_TRIAL_WORK
        if spent < _HEAD_START and flows:
            work_left = spent
        elif flows and flows.has_estimate and not flows.searches.is_out_of_reach:
            work_left, in_reach = (
                min(work_left, flows.searches.work_left * spent / flows.work),
                True,
            )
        if self._columns and self._columns.can_go_on:
            # The columns have no estimate. Their root is quick, and branching closes a small gap.
            gap = state.cutoff - self._columns.bound
            is_small = gap <= max(state.cutoff // 8, 2 * state.problem.value_step)
            if is_small or spent < _COLUMN_TRIAL_WORK:
                work_left, in_reach = min(work_left, _CLOSING_RATIO * spent), True
        return Step(work, work_left, out_of_reach=not in_reach)

    def _prove(self, bound: int) -> None:
        self._state.prove(min(bound, self._state.cutoff), self._method)

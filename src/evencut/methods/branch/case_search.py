"""A search for any number of parts that takes only steps which a certificate can hold.

It bounds by the simplex relaxation, as the search in native/kway does, but contracts nothing.
"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace

import numpy as np

from evencut import _native
from evencut.arrays import Floats, Integers, Mask
from evencut.checker import case as cases
from evencut.checker import flows
from evencut.checker.case import Case
from evencut.checker.exact import LARGE
from evencut.checker.proof import MAX_CELLS, first_case, limit_below
from evencut.checker.stream import Step
from evencut.engine.proofs import (
    Spool,
    Transcript,
    arc_order,
    encoded,
    problem_to_check,
    whole_graph,
)
from evencut.engine.state import SharedState
from evencut.methods.branch import kway_parameters, parameters

# Costs and weights are rounded to totals of this many bits, and a price gets the rest.
_TOTAL_BITS, _PRICE_BITS = 24, 10


@dataclass(frozen=True, eq=False)
class _Node:
    case: Case
    relaxation: _native.KwayRelaxation | None  # its parent's
    vertex: int = -1  # that was just kept out of a part, and is tried in the next


class CaseSearch:
    """Depth first, for a partition below the goal. `by_weights` looks at no edge costs."""

    def __init__(self, state: SharedState, method: str, *, by_weights: bool = False) -> None:
        self._state, self._method = state, method
        problem = self._problem = problem_to_check(state.problem)
        self._target, self.bound = state.goal, 0
        self._transcript = Transcript(Spool())
        case = first_case(problem, limit_below(problem, self._target), np.zeros(0, np.int64))
        graph, relaxation = case.graph, None
        self._edges = arc_order(state.problem.graph)[graph.edges]
        whole = int(graph.weights.sum())
        cost_shift, weight_shift = (
            max(0, total.bit_length() - _TOTAL_BITS) for total in (state.problem.worst_value, whole)
        )
        scale = ((whole >> weight_shift) + 1) << _PRICE_BITS
        self._units = (LARGE - 1, cost_shift, weight_shift, scale)
        if not by_weights and cases.weights_may_fit(case):
            self._write(Step.UNITS, self._units)
            case = flows.in_units(case, *self._units)
            least, most = np.array(case.least), np.array(case.most)
            relaxation = _native.KwayRelaxation(
                state.problem.graph.native, least, most, self._target, kway_parameters.SEARCH
            )
        self._open = [_Node(case, relaxation)]
        self._work = 0

    @staticmethod
    def fits(state: SharedState) -> bool:
        return state.problem.graph.vertex_count * state.problem.parts <= MAX_CELLS

    @property
    def can_go_on(self) -> bool:
        return bool(self._open)

    def advance(self, budget: int) -> int:
        state, before = self._state, self._work
        while self._open and self._work - before < budget and not state.stopped:
            self._open += reversed(self._children(self._open.pop()))
            self._work += parameters.CASE_WORK
            state.count_nodes(1)
        if not self._open:
            self._transcript.flush()
            self.bound = min(self._target, state.goal)
            state.prove(self.bound, self._method, self)
        return self._work - before

    def finish(self, bound: int) -> tuple[int, Iterable[bytes]]:
        return bound, self._blocks()

    def _blocks(self) -> Iterator[bytes]:
        yield whole_graph()
        yield from self._transcript.blocks()

    def _write(self, *arrays: object) -> None:
        self._transcript.add(encoded(*arrays))

    def _children(self, node: _Node) -> list[_Node]:
        case, relaxation = self._under_the_goal(node.case), node.relaxation
        if node.vertex >= 0 and case.placed[node.vertex] < 0:
            return self._branches(case, relaxation, node.vertex)
        case = self._propagated(case)
        if not cases.weights_may_fit(case):
            self._write(Step.WEIGHTS)
            return []
        if relaxation is not None and (case.placed < 0).any():
            relaxation = relaxation.solve(
                case.allowed.ravel().view(np.uint8), case.limit, self._state.control
            )
            self._work += relaxation.work + 10 * len(self._edges) * case.parts
            if (narrowed := self._narrowed(case, relaxation)) is None:
                return []
            case = narrowed
        if (case.placed >= 0).all():
            self._state.offer(case.placed.astype(np.int32))
            self._write(Step.RECOUNT)
            return []
        return self._branches(case, relaxation, self._vertex(case, relaxation))

    def _under_the_goal(self, case: Case) -> Case:
        """Steps that hold under a limit also hold under the lower one of the certificate."""
        self._target = min(self._target, self._state.goal)
        if self._target > case.limit:
            return case
        case = replace(case, limit=limit_below(self._problem, self._target))
        return case if case.units is None else flows.in_units(case, *self._units)

    def _propagated(self, case: Case) -> Case:
        rooms = np.array(case.most) - case.loads
        too_heavy = (
            case.allowed & (case.graph.weights[:, None] > rooms) & (case.placed < 0)[:, None]
        )
        # A vertex that fits nowhere keeps one part, which it overloads.
        stuck = np.flatnonzero((too_heavy == case.allowed).all(axis=1))
        too_heavy[stuck, case.allowed[stuck].argmax(axis=1)] = False
        if too_heavy.any():
            self._write(Step.FORCE, np.flatnonzero(too_heavy))
            case = replace(case, allowed=case.allowed & ~too_heavy)
        for part in range(case.parts) if case.problem.connected else ():
            for vertex in np.flatnonzero(case.placed == part)[:1].tolist():
                reached = cases.within_reach(case, vertex)
                self._work += parameters.CASE_WORK
                if (reached.allowed != case.allowed).any():
                    self._write(Step.REACH, vertex)
                    case = reached
        return case

    def _narrowed(self, case: Case, relaxation: _native.KwayRelaxation) -> Case | None:
        """None if the relaxation closes the case."""
        assert case.units is not None
        _, cost_shift, weight_shift, scale = self._units
        unit, largest = scale / 2**cost_shift, LARGE // 4 // (scale >> _PRICE_BITS)
        prices = _within(relaxation.prices() * unit * 2**weight_shift, largest).tolist()
        amounts = relaxation.flows().reshape(-1, case.parts)[self._edges] * unit
        amounts = _within(amounts, case.units.costs[case.graph.edges, None] // 2)
        slack, extra = flows.reduced_costs(case, prices, amounts)
        dear: Mask = case.allowed & (extra > min(slack, LARGE)) & (slack >= 0)
        if slack < 0 or dear.any():
            self._write(Step.PART_FLOWS, slack < 0, prices, amounts.T, np.flatnonzero(dear))
        return None if slack < 0 else replace(case, allowed=case.allowed & ~dear)

    def _vertex(self, case: Case, relaxation: _native.KwayRelaxation | None) -> int:
        if relaxation is None:
            return int(np.where(case.placed < 0, case.graph.weights, -1).argmax())
        flags, before = case.allowed.ravel().view(np.uint8), relaxation.work
        vertex = relaxation.branching_vertex(flags, case.limit, case.problem.connected)
        self._work += relaxation.work - before
        return vertex

    def _branches(
        self, case: Case, relaxation: _native.KwayRelaxation | None, vertex: int
    ) -> list[_Node]:
        options = np.flatnonzero(case.allowed[vertex])
        liking = -np.array(case.loads)
        if relaxation is not None:
            liking = relaxation.x().reshape(-1, case.parts)[vertex]
        chosen = int(options[liking[options].argmax()])
        others = [part for part in options.tolist() if part != chosen]
        parts = [chosen, *(part for part in others if cases.interchangeable(case, chosen, part))]
        self._write(Step.BRANCH, vertex, parts)
        return [_Node(each, relaxation, vertex) for each in cases.divided(case, vertex, parts)]


def certify_infeasible(state: SharedState, method: str) -> None:
    """For a problem whose weights, fixed vertices or components are known to leave no solution."""
    if CaseSearch.fits(state):
        CaseSearch(state, method, by_weights=True).advance(parameters.MAX_INFEASIBILITY_WORK)


def _within(values: Floats, largest: Integers | int) -> Integers:
    rounded = np.nan_to_num(values).clip(-LARGE, LARGE).round().astype(np.int64)
    return rounded.clip(-largest, largest)

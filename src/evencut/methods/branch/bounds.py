"""The bounds that `branch` runs beside its search with flows. A new one is an entry in `BOUNDS`.

Each imports its code when it starts, since most solves end before that.
"""

from collections.abc import Iterable

import numpy as np

from evencut.engine.state import SharedState
from evencut.methods.branch import parameters
from evencut.methods.branch.portfolio import Bound, Prover
from evencut.methods.branch.workspace import is_two_way
from evencut.problem.features import AT_MOST, CONNECTED, CONSTRAINED_CUT, CUT, MINIMUMS

# A two-way search holds copies of its graph, so beyond this size there is only one.
_LARGE_GRAPH_EDGES = 400_000
# With more parts than this, all alike, the tree packing proves more than any two-way problem.
_MAX_TWO_WAY_PARTS = 5


def _counting(state: SharedState, method: str) -> Iterable[Prover]:
    if is_two_way(state):
        return ()
    from evencut.bounds.counting import degree_bound, pieces_bound

    state.prove(
        min(max(pieces_bound(state.problem), degree_bound(state.problem)), state.cutoff), method
    )
    return ()


def _curvature(state: SharedState, method: str) -> Iterable[Prover]:
    from evencut.methods.branch.curvature_bound import CurvatureBound

    return [CurvatureBound(state, method)]


def _eigenvalues(state: SharedState, method: str) -> Iterable[Prover]:
    from evencut.methods.branch.eigenvalue_bound import EigenvalueBound

    return [EigenvalueBound(state, method)]


def _enumeration(state: SharedState, method: str) -> Iterable[Prover]:
    from evencut.bounds.enumeration import enumeration_model

    problem = state.problem
    if is_two_way(state) or (model := enumeration_model(problem, state.memory_limit)) is None:
        return ()
    from evencut.methods.branch.enumeration_search import EnumerationSearch

    return [EnumerationSearch(state, method, model)]


def _semidefinite(state: SharedState, method: str) -> Iterable[Prover]:
    from evencut.methods.branch.sdp_search import SdpSearch

    return [SdpSearch(state, method)] if SdpSearch.suits(state.problem) else ()


def _set_partitioning(state: SharedState, method: str) -> Iterable[Prover]:
    if is_two_way(state):
        return ()
    from evencut.bounds.set_partitioning import MAX_EDGES, MAX_VERTICES, SetPartitioningModel
    from evencut.methods.branch.kway_workspace import KwayWorkspace, search_fits
    from evencut.methods.branch.set_partitioning import SetPartitioningSearch

    graph = state.problem.graph
    if graph.vertex_count > MAX_VERTICES or graph.edge_count > MAX_EDGES or not search_fits(state):
        return ()
    space, pinned = KwayWorkspace(state, method), state.problem.pinned
    pins = None if pinned is None else pinned[np.argsort(space.rank)]
    return [SetPartitioningSearch(space, SetPartitioningModel(state.problem, space.graph, pins))]


def _tree_packing(state: SharedState, method: str) -> Iterable[Prover]:
    from evencut.methods.branch.nested_solve import TwoWayProblem
    from evencut.methods.branch.tree_packing_bound import TreePackingBound

    is_nested = isinstance(state.problem, TwoWayProblem)
    return () if is_nested else [TreePackingBound(state, method)]


def _plain_bisection(state: SharedState, method: str) -> Iterable[Prover]:
    return _two_way(state, method) if state.problem.parts == 2 else ()


def _groups_of_parts(state: SharedState, method: str) -> Iterable[Prover]:
    return _two_way(state, method) if state.problem.parts > 2 else ()


def _two_way(state: SharedState, method: str) -> Iterable[Prover]:
    if is_two_way(state):
        return ()
    from evencut.methods.branch.two_way_bound import TwoWayBound, groupings

    problem, chosen = state.problem, groupings(state.problem)
    if problem.parts > _MAX_TWO_WAY_PARTS and all(each.chosen is None for each in chosen):
        return ()
    if problem.graph.edge_count > _LARGE_GRAPH_EDGES:
        chosen = chosen[:1]
    return [TwoWayBound(state, method, grouping, BOUNDS) for grouping in chosen]


BOUNDS = [
    Bound(name="counting", supports=CONSTRAINED_CUT, start=_counting),
    # On most graphs it looks at one edge and ends.
    Bound(
        name="curvature", supports=CONSTRAINED_CUT, start=_curvature, priorities=(1000.0, 1000.0)
    ),
    Bound(
        name="eigenvalues",
        supports=CONSTRAINED_CUT,
        start=_eigenvalues,
        start_work=10**6,
    ),
    Bound(
        name="semidefinite",
        supports=CONSTRAINED_CUT,
        start=_semidefinite,
        start_work=2 * 10**7,
        delay=3 * 10**7,
        priorities=(1.0, 15.0),
        can_settle=True,
    ),
    Bound(
        name="set partitioning",
        supports=CONSTRAINED_CUT,
        start=_set_partitioning,
        start_work=10**6,
        delay=parameters.HEAD_START,
        priorities=(4.0, 12.0),
        can_settle=True,
    ),
    Bound(
        name="enumeration",
        supports=frozenset({CUT, MINIMUMS, CONNECTED, AT_MOST}),
        start=_enumeration,
        start_work=3 * 10**7,
        delay=parameters.HEAD_START,
        priorities=(8.0, 16.0),
        can_settle=True,
    ),
    Bound(
        name="tree packing",
        supports=CONSTRAINED_CUT,
        start=_tree_packing,
        delay=parameters.HEAD_START,
        priorities=(3.0, 6.0),
        two_way_fallback=True,
    ),
    Bound(
        name="two-way",
        supports=CONSTRAINED_CUT,
        start=_groups_of_parts,
        delay=parameters.HEAD_START,
        priorities=(0.3, 1.0),
    ),
    # The two-way search is much the faster, and its optimum is often connected.
    Bound(
        name="plain bisection",
        supports=CONSTRAINED_CUT,
        start=_plain_bisection,
        delay=parameters.HEAD_START,
        priorities=(30.0, 30.0),
    ),
]

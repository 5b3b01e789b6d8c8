"""The bounds that `branch` runs beside its search with flows. A new one is an entry in `BOUNDS`.

Each imports its code when it starts, since most solves end before that.
"""

from collections.abc import Iterable

import numpy as np

from evencut.bounds.loads import load_ranges
from evencut.engine.state import SharedState
from evencut.methods.branch import parameters
from evencut.methods.branch.portfolio import Bound, Prover
from evencut.methods.branch.workspace import is_two_way
from evencut.problem import Problem
from evencut.problem.features import CONSTRAINED_CUT

# A two-way search holds copies of its graph, so beyond this size there is only one.
_LARGE_GRAPH_EDGES = 400_000
# The numbers of parts for which regions are searched.
_MIN_PARTS, _MIN_PARTS_IF_LARGE, _MAX_PARTS = 8, 4, 20_000


def _is_many_way(problem: Problem) -> bool:
    return not is_two_way(problem)


def _counting(state: SharedState, method: str) -> Iterable[Prover]:
    from evencut.bounds.counting import degree_bound, pieces_bound

    state.prove(
        min(max(pieces_bound(state.problem), degree_bound(state.problem)), state.cutoff), method
    )
    return ()


def _eigenvalues(state: SharedState, method: str) -> Iterable[Prover]:
    from evencut.bounds.spectral import spectral_bound, spectral_bound_for_parts

    problem = state.problem
    if is_two_way(problem):
        bound = spectral_bound(problem.graph, problem.capacity)
    else:
        bound = spectral_bound_for_parts(problem.graph, *load_ranges(problem))
    state.prove(min(bound, state.cutoff), method)
    return ()


def _suits_semidefinite(problem: Problem) -> bool:
    from evencut.methods.branch.sdp_search import MAX_VERTICES

    return (
        is_two_way(problem)
        and problem.worst_value > 0
        and problem.graph.vertex_count <= MAX_VERTICES
    )


def _semidefinite(state: SharedState, method: str) -> Iterable[Prover]:
    from evencut.methods.branch.sdp_search import SdpSearch

    return [SdpSearch(state, method)]


def _suits_set_partitioning(problem: Problem) -> bool:
    if is_two_way(problem):
        return False
    from evencut.bounds.set_partitioning import MAX_EDGES, MAX_VERTICES

    return problem.graph.vertex_count <= MAX_VERTICES and problem.graph.edge_count <= MAX_EDGES


def _set_partitioning(state: SharedState, method: str) -> Iterable[Prover]:
    from evencut.bounds.set_partitioning import SetPartitioningModel
    from evencut.methods.branch.kway_workspace import KwayWorkspace, search_fits
    from evencut.methods.branch.set_partitioning import SetPartitioningSearch

    if not search_fits(state):
        return ()
    space, pinned = KwayWorkspace(state, method), state.problem.pinned
    pins = None if pinned is None else pinned[np.argsort(space.rank)]
    model = SetPartitioningModel(state.problem, space.graph, pins)
    model.choose_order(state.next_seed(), state.control)
    fits = model.fits(state.memory_limit // (4 * state.threads))
    return [SetPartitioningSearch(space, model)] if fits else ()


def _suits_regions(problem: Problem) -> bool:
    is_large = problem.graph.edge_count > _LARGE_GRAPH_EDGES
    return (_MIN_PARTS_IF_LARGE if is_large else _MIN_PARTS) <= problem.parts <= _MAX_PARTS


def _regions(state: SharedState, method: str) -> Iterable[Prover]:
    from evencut.methods.branch.region_bound import RegionBound

    return () if state.best is None else [RegionBound(state, method)]


def _two_way(state: SharedState, method: str) -> Iterable[Prover]:
    from evencut.methods.branch.two_way_bound import TwoWayBound, groupings

    problem, chosen = state.problem, groupings(state.problem)
    if problem.graph.edge_count > _LARGE_GRAPH_EDGES:
        chosen = [] if _suits_regions(problem) else chosen[:1]
    return [TwoWayBound(state, method, grouping, BOUNDS) for grouping in chosen]


BOUNDS = [
    Bound(name="counting", supports=CONSTRAINED_CUT, suits=_is_many_way, start=_counting),
    Bound(
        name="eigenvalues",
        supports=CONSTRAINED_CUT,
        suits=lambda problem: problem.graph.vertex_count <= 1024,
        start=_eigenvalues,
        start_work=lambda problem: 10**6 + problem.graph.vertex_count**3 // 10,
    ),
    Bound(
        name="semidefinite",
        supports=CONSTRAINED_CUT,
        suits=_suits_semidefinite,
        start=_semidefinite,
        start_work=lambda problem: 2 * 10**7,  # to import scipy.optimize
        delay=8 * 10**7,
        priorities=(1.0, 15.0),
        can_settle=True,
    ),
    Bound(
        name="set partitioning",
        supports=CONSTRAINED_CUT,
        suits=_suits_set_partitioning,
        start=_set_partitioning,
        delay=parameters.HEAD_START,
        priorities=(1.0, 8.0),
        can_settle=True,
    ),
    Bound(
        name="regions",
        supports=CONSTRAINED_CUT,
        suits=_suits_regions,
        start=_regions,
        delay=parameters.HEAD_START,
        priorities=(0.3, 1.0),
    ),
    Bound(
        name="two-way",
        supports=CONSTRAINED_CUT,
        suits=_is_many_way,
        start=_two_way,
        delay=parameters.HEAD_START,
        priorities=(0.3, 1.0),
    ),
]

"""The tuning of the searches for many parts. None of it decides whether a bound is valid."""

from dataclasses import dataclass


@dataclass(frozen=True)
class SearchParameters:
    """For the search on the simplex relaxation. Costs are in typical edge weights."""

    # The penalties of ADMM. An edge's is this many times its weight.
    edge_penalty: float = 3.5
    # Those of all vertices add up to this many times the best cut.
    vertex_penalty: float = 1.5
    # A vertex that starts in a part outside its domain also gets this fraction of its edges'.
    exclusion_penalty: float = 0.3
    # And any vertex gets this many times the multiplier that last held it in its domain.
    pressure_penalty: float = 2.0
    # A load's, relative to how stiffly the rest of the system holds that load.
    load_penalty: float = 1.0
    over_relaxation: float = 1.5

    # The bound is evaluated this often, which costs about one iteration.
    iterations_per_check: int = 5
    min_iterations: int = 10
    max_iterations: int = 80
    # A node is split once primal and dual differ by less than this many times its slack, or than
    # `min_gap`. The primal value lags, so by then the dual has little left to gain.
    gap_per_slack: float = 1.2
    min_gap: float = 0.7

    # The elimination order goes by least degree up to this degree.
    max_width: int = 64
    # Beyond this many entries of the factor for each vertex and edge, only the diagonal is used.
    max_fill: float = 8.0

    # A node is solved again if its slack merges or places this fraction of the free vertices.
    min_shrinkage: float = 0.25
    # The rounds of merging go on while each removes this fraction.
    min_round_shrinkage: float = 0.03

    # This many vertices are probed by a flow, in up to that many phases, to choose the branch.
    candidates: int = 16
    probe_phases: int = 8
    # The whole graph absorbs this many times the best cut of a probe's flow.
    probe_price: float = 1.3
    # A probe may use this fraction of the capacity that the relaxation's flows take.
    probe_floor: float = 0.1
    # To rank the candidates, a neighbour is taken to pass on this fraction of its other edges.
    onward_fraction: float = 0.7
    # A vertex's doubt is how far it is from lying in one opened part, plus this.
    min_doubt: float = 0.15
    # The doubt of a vertex that decides whether a part of the rounded relaxation gets connected.
    stray_doubt: float = 0.5

    # For the relaxations along one search's path. Deeper branches start from nothing.
    max_warm_start_bytes: int = 2**25


SEARCH = SearchParameters()

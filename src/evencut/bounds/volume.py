"""Bounds for the communication volume. See docs/volume.md for the inequalities."""

from dataclasses import replace

import numpy as np

from evencut._native import MAX_TOTAL_WEIGHT
from evencut.arrays import Indices, Integers, sum_by_group
from evencut.bounds.counting import pieces_bound
from evencut.graph import Graph
from evencut.graph.simplify import simple_graph
from evencut.problem import Problem, features
from evencut.problem.volume import most_other_parts
from evencut.weights import Weights, unit_weights

# Every number up to 16 divides it, so the usual weights of a relaxation lose nothing to rounding.
_SCALE = 720_720
# Cliques beyond these sizes would slow the bounds more than they raise them.
_MAX_CLIQUE, _MAX_PAIRS = 32, 1_500_000


def as_cut_problem(problem: Problem, graph: Graph) -> Problem:
    """On a graph with the same vertices. Only the limits, the pins and connectedness remain."""
    return replace(
        problem, graph=graph, objective=features.CUT, at_most=None, components=None, together=None
    )


def least_border(problem: Problem) -> int:
    """Two parts that touch each send at least one vertex to the other."""
    sizes = problem.value_weights.units[np.diff(problem.graph.first_arcs) > 0]
    return 2 * int(sizes.min()) if len(sizes) else 0


def counting_bound(problem: Problem) -> int:
    """By the pairs of parts that must touch, or by the parts that each neighbourhood needs."""
    graph = problem.graph
    unweighted = replace(graph, arc_weights=unit_weights(len(graph.heads)))
    borders = max(map(pieces_bound, as_cut_problem(problem, unweighted).projections))
    needed = np.max([_parts_needed_around(each) for each in problem.projections], axis=0)
    others = np.clip(needed - 1, 0, most_other_parts(graph, problem.parts))
    return max(borders * least_border(problem), int(others @ problem.value_weights.units))


def _parts_needed_around(problem: Problem) -> Integers:
    """To hold each vertex and its neighbours."""
    graph, weights = problem.graph, problem.graph.vertex_weights.units
    around = weights + sum_by_group(weights[graph.heads], graph.tails, graph.vertex_count)
    return -(-around // max(1, problem.capacity))


def cut_relaxation(problem: Problem) -> tuple[Problem, int] | None:
    """A problem and a scale such that each partition's cut is at most its volume times the scale.

    None if the sizes leave no room for that.
    """
    graph, sizes = problem.graph, problem.value_weights
    # The edges of a neighbourhood weigh at most twice its size, and each edge is two arcs.
    scale = min(_SCALE, MAX_TOTAL_WEIGHT // max(1, 4 * sizes.total))
    if not scale:
        return None
    scaled, degrees = sizes.units * scale, np.diff(graph.first_arcs).astype(np.int64)
    cliques = _clique_degrees(degrees)
    in_star = ~np.isin(degrees, cliques)[graph.tails]
    centres = graph.tails[in_star]
    edges = [(centres, graph.heads[in_star], scaled[centres] // degrees[centres])]
    edges += [_clique_edges(graph, scaled, degree) for degree in cliques.tolist()]
    tails, heads, units = map(np.concatenate, zip(*edges, strict=True))
    joined = simple_graph(graph.labels, tails, heads, Weights(units), may_be_mirrored=False)
    relaxed = replace(joined.with_weights(graph.all_weights), notes=())
    return replace(as_cut_problem(problem, relaxed), connected=False), scale


def _clique_degrees(degrees: Integers) -> Integers:
    """The lowest, as far as their pairs can be afforded."""
    counts = np.bincount(degrees[degrees < _MAX_CLIQUE], minlength=_MAX_CLIQUE)
    each = np.arange(_MAX_CLIQUE, dtype=np.int64)
    affordable = np.cumsum(counts * (each * (each + 1) // 2)) <= _MAX_PAIRS
    return each[affordable & (counts > 0) & (each > 0)]


def _clique_edges(graph: Graph, sizes: Integers, degree: int) -> tuple[Indices, Indices, Integers]:
    """Among p vertices, two parts cut at most ⌊p²/4⌋ pairs, and more parts at most twice that."""
    centres = np.flatnonzero(np.diff(graph.first_arcs) == degree).astype(np.int32)
    neighbours = graph.heads[graph.first_arcs[centres, None] + np.arange(degree)]
    members = np.column_stack([centres, neighbours])
    first, second = np.triu_indices(degree + 1, 1)
    units = sizes[centres] // ((degree + 1) ** 2 // 4)
    return members[:, first].ravel(), members[:, second].ravel(), np.repeat(units, len(first))

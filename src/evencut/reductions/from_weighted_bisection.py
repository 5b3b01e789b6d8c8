"""The proof of Theorem 6: from Edge-Weighted Bisection to Bisection."""

import math
from typing import Any

import numpy as np

from evencut.arrays import Integers
from evencut.errors import InputError
from evencut.problem import Problem
from evencut.reductions.builder import DEFAULT_MAX_EDGES, Builder
from evencut.reductions.reduction import Reduction
from evencut.reductions.solutions import checked_halves
from evencut.reductions.sources import ODD_NOTE, edge_ends, load_source
from evencut.weights import exact_fraction


def unweight(graph: object, k: float, *, max_edges: int = DEFAULT_MAX_EDGES) -> Reduction[Integers]:
    """Ask for a bisection of weight at most k in a graph without weights.

    A solution of the source is as in `bisection`. The roles are "vertex" (with its label) and
    "padding".

    Args:
        graph: Anything that `evencut.load_graph` takes, without vertex weights. Decimal edge
            weights are scaled to whole numbers, and k with them.
        k: The most that the cut may weigh.
        max_edges: A target with more edges or vertices than this is refused before it is built.

    Returns:
        A `Reduction` whose target asks for a bisection of a graph without weights.

    Examples:
        >>> from evencut import reductions
        >>> target = reductions.unweight([("a", "b", 3)], 3).problem
        >>> target.at_most, target.graph.vertex_count
        (3, 16)
    """
    source, notes = load_source(graph, edge_weights="keep", vertex_weights="refuse")
    weights = source.arc_weights.take(source.tails < source.heads)
    if weights.remainders is not None:
        raise InputError("the edge weights cannot be scaled to whole numbers; round them first")
    if weights.unit != 1:
        notes.append(f"multiplied the edge weights and k by {int(1 / weights.unit):,}")
    budget = math.floor(exact_fraction(k, "k") / weights.unit)

    # With an odd number of cliques, every bisection would have to split one.
    if padding := source.vertex_count % 2:
        notes.append(ODD_NOTE)
    n = source.vertex_count + padding
    size = int(weights.units.max(initial=0)) + budget + 2 if n else 1
    builder = Builder(n * size, n * math.comb(size, 2) + weights.total, max_edges)
    cliques = builder.add_vertex_cliques(source.labels, padding, size)
    # An edge of weight w joins the first w vertices of one clique to their twins in the other.
    u, v = (np.repeat(ends, weights.units) for ends in edge_ends(source))
    rank = np.arange(len(u)) - np.repeat(np.cumsum(weights.units) - weights.units, weights.units)
    builder.add_edges(cliques[u, rank], cliques[v, rank])
    target, roles = builder.finish()

    def forward(solution: Any) -> Integers:
        return np.repeat(checked_halves(Problem(source, at_most=k), solution), size)

    def backward(assignment: Integers) -> Integers:
        return assignment[cliques[: source.vertex_count, 0]]

    return Reduction(Problem(target, at_most=budget), roles, tuple(notes), forward, backward)

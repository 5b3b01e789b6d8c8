"""Construction 1: from Clique to Vertex Bisection."""

from collections.abc import Hashable
from functools import partial
from math import comb
from typing import Any

import numpy as np

from evencut.arrays import Integers
from evencut.errors import counted
from evencut.problem import SEPARATOR, Problem
from evencut.reductions.builder import DEFAULT_MAX_EDGES, Builder
from evencut.reductions.reduction import Reduction, decided
from evencut.reductions.solutions import checked_clique
from evencut.reductions.sources import edge_ends, edge_labels, labels_of, load_source, whole_number


def clique(
    graph: object, k: int, *, max_edges: int = DEFAULT_MAX_EDGES
) -> Reduction[frozenset[Hashable]]:
    """Ask for a clique of k vertices as a balanced separator of at most k.

    A solution of the source is the set of the clique's labels. The roles are "vertex" (with its
    label), "edge" (with its two labels), "padding", and "ballast" for the paper's clique D.

    Args:
        graph: Anything that `evencut.load_graph` takes. Weights play no role.
        k: The size of the clique.
        max_edges: A target with more edges or vertices than this is refused before it is built.

    Returns:
        A `Reduction` whose target asks for a balanced separator.

    Raises:
        InputError: For a source that cannot be used, or a target that is too large.

    Examples:
        >>> from evencut import reductions
        >>> triangle = reductions.clique([("a", "b"), ("b", "c"), ("c", "a"), ("c", "d")], 3)
        >>> sorted(triangle.to_source(triangle.solve()))
        ['a', 'b', 'c']
    """
    source, notes = load_source(graph, edge_weights="ignore", vertex_weights="ignore")
    k = whole_number(k, "k")
    check = partial(checked_clique, source, k)
    if k and not source.vertex_count:
        return decided(None, "the graph is empty", check, notes, separator=True)

    # The paper's D has n + m - k² vertices, which must not be negative.
    m = source.edge_count
    padding = max(0, k * k - source.vertex_count - m)
    n = source.vertex_count + padding
    ballast_size = n + m - k * k
    builder = Builder(n + m + ballast_size, comb(n, 2) + 2 * m + comb(ballast_size, 2), max_edges)
    if padding:
        added = counted(padding, "isolated vertex", "isolated vertices")
        notes.append(f"added {added}, so that vertices and edges together number k squared")

    builder.add_vertices("vertex", source.labels)
    builder.add_vertices("padding", each=padding)
    builder.add_cliques(np.arange(n))
    edge_vertices = builder.add_vertices("edge", edge_labels(source))
    u, v = edge_ends(source)
    builder.add_edges(edge_vertices, [u, v])
    ballast = builder.add_vertices("ballast", each=ballast_size)
    builder.add_cliques(ballast)
    target, roles = builder.finish()

    def forward(solution: Any) -> Integers:
        assignment = np.zeros(target.vertex_count, dtype=np.int64)
        assignment[check(solution)] = SEPARATOR
        assignment[edge_vertices] = (assignment[u] == SEPARATOR) & (assignment[v] == SEPARATOR)
        assignment[ballast] = 1
        return assignment

    def backward(assignment: Integers) -> frozenset[Hashable]:
        # From k = 2 on, only a clique cuts off enough edge vertices. Below, any k vertices are one.
        return labels_of(source, np.flatnonzero(assignment == SEPARATOR) if k > 1 else np.arange(k))

    problem = Problem(target, separator=True, at_most=k)
    return Reduction(problem, roles, tuple(notes), forward, backward)

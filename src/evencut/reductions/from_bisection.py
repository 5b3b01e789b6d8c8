"""Construction 2: from Bisection to Vertex Bisection."""

from functools import partial
from math import comb
from typing import Any

import numpy as np

from evencut.arrays import Integers, read_only
from evencut.problem import SEPARATOR, Problem
from evencut.reductions.builder import DEFAULT_MAX_EDGES, Builder
from evencut.reductions.reduction import Reduction, decided
from evencut.reductions.solutions import checked_halves
from evencut.reductions.sources import ODD_NOTE, edge_ends, edge_labels, load_source, whole_number


def bisection(graph: object, k: int, *, max_edges: int = DEFAULT_MAX_EDGES) -> Reduction[Integers]:
    """Ask for a bisection that cuts at most k edges as a balanced separator of at most k + 1.

    A solution of the source is a side, 0 or 1, for each vertex; `to_target` takes it as
    `evencut.verify` does, or as a `Result`. The roles are "vertex" (with its label), "padding",
    "edge" (with its two labels), "ballast" (with 1 or 2, for the paper's D1 and D2), and "path".

    Args:
        graph: Anything that `evencut.load_graph` takes, without weights.
        k: The most edges that may be cut.
        max_edges: A target with more edges or vertices than this is refused before it is built.

    Returns:
        A `Reduction` whose target asks for a balanced separator.

    Examples:
        >>> from evencut import reductions
        >>> target = reductions.bisection([("a", "b")], 1).problem
        >>> target.separator, target.at_most, target.graph.vertex_count
        (True, 2, 31)
    """
    source, notes = load_source(graph, edge_weights="refuse", vertex_weights="refuse")
    k, m = whole_number(k, "k"), source.edge_count
    if k > m:
        k = m
        notes.append(f"lowered k to the number of edges, {m:,}")
    check = partial(checked_halves, Problem(source, at_most=k))
    if not m:
        halves = read_only(np.arange(source.vertex_count) % 2)
        return decided(halves, "the graph has no edges", check, notes, separator=True)

    # Nothing in the construction could make up for one clique more on one side.
    if padding := source.vertex_count % 2:
        notes.append(ODD_NOTE)
    n = source.vertex_count + padding
    clique_size, ballast_size = 3 * m + 2, 5 * n * m
    builder = Builder(
        n * clique_size + m + 2 * ballast_size + m - 1,
        n * comb(clique_size, 2) + 2 * m * clique_size + 2 * comb(ballast_size, 2) + m,
        max_edges,
    )
    cliques = builder.add_vertex_cliques(source.labels, padding, clique_size)
    edge_vertices = builder.add_vertices("edge", edge_labels(source))
    u, v = edge_ends(source)
    builder.add_edges(edge_vertices[:, None], np.hstack([cliques[u], cliques[v]]))
    ballast = builder.add_vertices("ballast", (1, 2), ballast_size).reshape(2, -1)
    builder.add_cliques(ballast)
    path = np.concatenate(
        [ballast[0, :1], builder.add_vertices("path", each=m - 1), ballast[1, :1]]
    )
    builder.add_edges(path[:-1], path[1:])
    target, roles = builder.finish()

    def forward(solution: Any) -> Integers:
        sides = check(solution)
        assignment = np.empty(target.vertex_count, dtype=np.int64)
        assignment[cliques] = sides[:, None]
        assignment[edge_vertices] = np.where(sides[u] == sides[v], sides[u], SEPARATOR)
        assignment[ballast] = [[0], [1]]
        # Without vertex j of the path, its two ends counted, side 0 gains 2j - m on side 1.
        uncut = np.bincount(assignment[edge_vertices], minlength=2)
        j = (m - uncut[0] + uncut[1]) // 2
        assignment[path] = np.arange(m + 1) > j
        assignment[path[j]] = SEPARATOR
        return assignment

    def backward(assignment: Integers) -> Integers:
        # A clique outnumbers the separator, whose part number is the highest.
        return np.asarray(assignment[cliques[: source.vertex_count]].min(axis=1))

    problem = Problem(target, separator=True, at_most=k + 1)
    return Reduction(problem, roles, tuple(notes), forward, backward)

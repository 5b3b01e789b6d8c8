"""Construction 3: from several instances of Maximum Cut to one of Edge-Weighted Bisection."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from math import comb
from typing import Any

import numpy as np

from evencut.arrays import Integers, read_only
from evencut.errors import InputError, counted, quoted
from evencut.graph import Graph
from evencut.problem import Problem
from evencut.reductions.builder import DEFAULT_MAX_EDGES, Builder
from evencut.reductions.reduction import Reduction, decided
from evencut.reductions.solutions import read_assignment
from evencut.reductions.sources import edge_ends, load_source, whole_number
from evencut.weights import Weights


@dataclass(frozen=True)
class _Instance:
    index: int
    graph: Graph
    k: int

    def cut(self, sides: Integers) -> int:
        return int(np.count_nonzero(sides[self.graph.tails] < sides[self.graph.heads]))

    def size_for(self, k: int) -> int:
        """Its vertices, with those of the star whose edges raise its own k to this one."""
        return self.graph.vertex_count + (k - self.k + 1 if k > self.k else 0)

    def edges_for(self, k: int) -> tuple[Integers, Integers]:
        u, v = edge_ends(self.graph)
        centre = self.graph.vertex_count
        leaves = np.arange(centre + 1, self.size_for(k))
        return np.append(u, np.full_like(leaves, centre)), np.append(v, leaves)


def max_cut(
    graphs: Sequence[object], k: int | Sequence[int], *, max_edges: int = DEFAULT_MAX_EDGES
) -> Reduction[tuple[int, Integers]]:
    """Ask whether any of several graphs has a cut of at least k edges, as one weighted bisection.

    A solution of the source is a pair: the position of a graph in `graphs`, and a side, 0 or 1,
    for each of its vertices. The roles are "vertex" (with the graph's position and the label),
    "padding", and "mirror" for the paper's V' (both with the position, or None in a graph that
    was added).

    Args:
        graphs: A list of anything that `evencut.load_graph` takes, without edge weights.
        k: The fewest edges to cut: one number for all graphs, or one for each.
        max_edges: A target with more edges or vertices than this is refused before it is built.

    Returns:
        A `Reduction` whose target asks for a bisection of a graph with edge weights.

    Examples:
        >>> from evencut import reductions
        >>> reduction = reductions.max_cut([[("x", "y")]], 1)
        >>> position, sides = reduction.to_source(reduction.solve())
        >>> position, sorted(sides.tolist())
        (0, [0, 1])
    """
    given, notes = _load_instances(graphs, k)
    check = partial(_checked_cut, given)
    for instance in given:
        if instance.k == 0:
            sides = read_only(np.zeros(instance.graph.vertex_count, dtype=np.int64))
            return decided((instance.index, sides), "every cut has at least 0 edges", check, notes)
    most = max(instance.graph.vertex_count for instance in given) ** 2
    kept = [instance for instance in given if instance.k <= most]
    if not kept:
        return decided(None, "no graph has k edges", check, notes)

    common_k = max(instance.k for instance in kept)
    n = max(instance.size_for(common_k) for instance in kept)
    count = len(kept) | 1  # odd, so that a bisection must split a component
    builder = Builder(count * 2 * n, count * comb(2 * n, 2), max_edges)
    notes += _padding_notes(len(given), kept, common_k, n)
    for instance in kept:
        graph = instance.graph
        builder.add_vertices("vertex", [(instance.index, label) for label in graph.labels])
        builder.add_vertices("padding", [instance.index], n - graph.vertex_count)
        builder.add_vertices("mirror", [instance.index], n)
    if count > len(kept):
        builder.add_vertices("padding", each=n)
        builder.add_vertices("mirror", each=n)
    builder.add_cliques(np.arange(count * 2 * n).reshape(count, 2 * n))
    target, roles = builder.finish()

    weights = np.full((count, 2 * n, 2 * n - 1), n * n, dtype=np.int64)
    for component, instance in zip(weights, kept, strict=False):
        # As u < v, and a vertex's row of arcs skips the vertex itself, v is at v - 1 in u's.
        u, v = instance.edges_for(common_k)
        component[u, v - 1] = component[v, u] = n * n - 1
    target = replace(target, arc_weights=Weights(weights.ravel()))

    def forward(solution: Any) -> Integers:
        instance, sides = check(solution)
        half = np.ones(n, dtype=np.int64)
        half[: len(sides)] = sides
        half[len(sides) : len(sides) + 1] = 0  # the star's centre, apart from its leaves
        whole = np.repeat(np.arange(count - 1) % 2, 2 * n)
        return np.insert(whole, kept.index(instance) * 2 * n, np.concatenate([half, 1 - half]))

    def backward(assignment: Integers) -> tuple[int, Integers]:
        return next(
            (instance.index, sides[: instance.graph.vertex_count])
            for instance, sides in zip(kept, assignment.reshape(count, -1), strict=False)
            if instance.cut(sides) >= instance.k
        )

    problem = Problem(target, at_most=n**4 - common_k)
    return Reduction(problem, roles, tuple(notes), forward, backward)


def _load_instances(graphs: object, k: object) -> tuple[list[_Instance], list[str]]:
    # A tuple among them is an edge: the list is then one graph, and not a list of graphs.
    if not isinstance(graphs, list | tuple) or any(isinstance(each, tuple) for each in graphs):
        raise InputError("graphs must be a list of graphs; put a single graph in a list of one")
    if not graphs:
        raise InputError("graphs must hold at least one graph")
    ks = list(k) if isinstance(k, Iterable) and not isinstance(k, str) else [k] * len(graphs)
    if len(ks) != len(graphs):
        raise InputError(
            f"there {'is' if len(graphs) == 1 else 'are'} {counted(len(graphs), 'graph')} but "
            f"{counted(len(ks), 'value')} of k; give one for all graphs, or one for each"
        )
    instances, notes = [], []
    for index, (source, own_k) in enumerate(zip(graphs, ks, strict=True)):
        try:
            graph, own_notes = load_source(source, edge_weights="refuse", vertex_weights="ignore")
        except InputError as error:
            raise error if error.path else InputError(f"graph {index}: {error.cause}") from None
        instances.append(_Instance(index, graph, whole_number(own_k, "k")))
        notes += [f"graph {index}: {note}" for note in own_notes]
    return instances, notes


def _padding_notes(given_count: int, kept: list[_Instance], k: int, n: int) -> list[str]:
    notes = []
    if dropped := given_count - len(kept):
        notes.append(f"left out {counted(dropped, 'graph')} with far fewer than k edges")
    if raised := sum(instance.k < k for instance in kept):
        notes.append(f"added a star to {counted(raised, 'graph')}, to raise every k to {k:,}")
    if smaller := sum(instance.size_for(k) < n for instance in kept):
        notes.append(f"added isolated vertices to {counted(smaller, 'graph')}, to give each {n:,}")
    if len(kept) % 2 == 0:
        notes.append("added a graph without edges, to make the number of graphs odd")
    return notes


def _checked_cut(instances: list[_Instance], given: Any) -> tuple[_Instance, Integers]:
    if not isinstance(given, tuple | list) or len(given) != 2:
        raise InputError(f"a solution is a graph's position and its sides, not {quoted(given)}")
    index = whole_number(given[0], "the graph's position")
    if index >= len(instances):
        raise InputError(f"there is no graph {index}: they are at 0 to {len(instances) - 1}")
    instance = instances[index]
    sides = read_assignment(given[1], instance.graph, 2)
    if (cut := instance.cut(sides)) < instance.k:
        raise InputError(f"the cut has {counted(cut, 'edge')}, fewer than {instance.k:,}")
    return instance, sides

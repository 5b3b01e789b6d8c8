"""Treewidth reduction: torsos and trimmers (Theorem 3 of the paper)."""

from collections.abc import Hashable, Iterable
from dataclasses import replace
from itertools import combinations
from typing import NamedTuple

import numpy as np

from evencut import _native
from evencut.arrays import Mask
from evencut.errors import InputError, quoted
from evencut.graph import Graph
from evencut.graph.simplify import simple_graph
from evencut.io.load import load_graph
from evencut.problem import check_integer
from evencut.structure.disjoint_paths import Walker
from evencut.structure.separator_cover import SeparatorCovers
from evencut.structure.torso import torso_groups


class AnnotatedTorso(NamedTuple):
    """A graph in which some vertices are kept and the rest are contracted.

    Attributes:
        graph: A kept vertex has its own label. A component of the rest is one vertex, labelled by
            the frozenset of its labels. Weights of merged vertices and edges are added up.
        mapping: φ, from each label of the original graph to its label in `graph`.
    """

    graph: Graph
    mapping: dict[Hashable, Hashable]


def annotated_torso(graph: object, vertices: Iterable[Hashable]) -> AnnotatedTorso:
    """Keep the vertices, and contract each component of the rest. It takes linear time.

    Args:
        graph: Anything that `load_graph` takes.
        vertices: The labels of the vertices to keep.

    Returns:
        An `AnnotatedTorso`: the contracted graph, and where each vertex went.

    Examples:
        >>> import evencut
        >>> evencut.annotated_torso([(1, 2), (2, 3), (3, 4)], [1, 4]).graph.labels
        (1, frozenset({2, 3}), 4)
    """
    loaded = load_graph(graph)
    loaded.require_one_weight("a torso")
    return _contract_all_but(loaded, _marked(loaded, vertices))


def torso(graph: object, vertices: Iterable[Hashable]) -> Graph:
    """The graph on the vertices that joins two if they are adjacent or linked through the rest.

    Args:
        graph: Anything that `load_graph` takes.
        vertices: The labels of the vertices to keep.

    Returns:
        A `Graph` in which the vertices keep their weights, and every edge weighs 1.

    Examples:
        >>> import evencut
        >>> list(evencut.torso([(1, 2), (2, 3), (3, 4)], [1, 4]).edges())
        [(1, 4, 1)]
    """
    loaded = load_graph(graph)
    loaded.require_one_weight("a torso")
    kept = _marked(loaded, vertices)
    group, number = torso_groups(loaded.native, kept), np.cumsum(kept) - 1
    tails, heads = loaded.tails, loaded.heads
    direct, leaving = kept[tails] & kept[heads], ~kept[tails] & kept[heads]
    around: dict[int, set[int]] = {}
    for component, vertex in zip(
        group[tails[leaving]].tolist(), number[heads[leaving]].tolist(), strict=True
    ):
        around.setdefault(component, set()).add(vertex)
    edges = {pair for clique in around.values() for pair in combinations(sorted(clique), 2)}
    edges.update(
        zip(
            *(number[ends[direct & (tails < heads)]].tolist() for ends in (tails, heads)),
            strict=True,
        )
    )
    pairs = np.array(sorted(edges), dtype=np.int64).reshape(-1, 2)
    labels = tuple(loaded.labels[vertex] for vertex in np.flatnonzero(kept).tolist())
    return simple_graph(
        labels, pairs[:, 0], pairs[:, 1], None, vertex_weights=loaded.vertex_weights.take(kept)
    )


def trimmer(graph: object, k: int, terminals: Iterable[Hashable]) -> AnnotatedTorso:
    """A (k, T)-trimmer: a graph of small treewidth with the same small separators.

    Its treewidth is bounded in k and the number of terminals, and for fixed values of both it
    takes linear time.

    1. For any set S of its vertices, φ matches the components of the trimmer less S one to one
       with those of the graph less φ⁻¹(S).
    2. Every minimal separator of at most k vertices between two terminals is kept, and is a
       minimal separator between them in the trimmer.

    Args:
        graph: Anything that `load_graph` takes.
        k: The most vertices in a separator that is to be kept.
        terminals: T, the labels of the vertices between which separators are kept.

    Returns:
        An `AnnotatedTorso`: the trimmer, and the map φ to it.

    Examples:
        >>> import evencut, networkx as nx
        >>> evencut.trimmer(nx.barbell_graph(4, 0), 1, [0, 7]).graph.labels
        (0, frozenset({1, 2}), 3, 4, frozenset({5, 6}), 7)
    """
    check_integer(k, "k", least=0)
    loaded = load_graph(graph)
    loaded.require_one_weight("a torso")
    kept = _marked(loaded, terminals)
    covers = SeparatorCovers(Walker.of(loaded.native, _native.Control()), int(k))
    for s, t in combinations(np.flatnonzero(kept).tolist(), 2):
        kept[list(covers.between(s, t) or ())] = True
    return _contract_all_but(loaded, kept)


def _marked(graph: Graph, labels: Iterable[Hashable]) -> Mask:
    number = {label: vertex for vertex, label in enumerate(graph.labels)}
    marked = np.zeros(graph.vertex_count, dtype=bool)
    for label in labels:
        if label not in number:
            raise InputError(f"{quoted(label)} is no vertex of the graph")
        marked[number[label]] = True
    return marked


def _contract_all_but(graph: Graph, kept: Mask) -> AnnotatedTorso:
    group = torso_groups(graph.native, kept)
    members: list[list[Hashable]] = [[] for _ in range(int(group.max(initial=-1)) + 1)]
    for label, index in zip(graph.labels, group.tolist(), strict=True):
        members[index].append(label)
    alone = set(group[kept].tolist())
    labels = tuple(
        each[0] if index in alone else frozenset(each) for index, each in enumerate(members)
    )
    tails, heads = group[graph.tails], group[graph.heads]
    contracted = simple_graph(
        labels,
        tails[tails < heads],
        heads[tails < heads],
        graph.arc_weights.take(tails < heads),
        vertex_weights=graph.vertex_weights.add_up(group, len(labels)),
        may_be_mirrored=False,
    )
    mapping = dict(zip(graph.labels, map(labels.__getitem__, group.tolist()), strict=True))
    return AnnotatedTorso(replace(contracted, notes=()), mapping)

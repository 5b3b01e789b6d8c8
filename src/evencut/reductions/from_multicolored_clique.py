"""Construction 4: from Multicolored Clique to Balanced Partitioning."""

from collections.abc import Hashable
from dataclasses import dataclass
from functools import cached_property
from itertools import permutations
from math import comb
from typing import Any, NamedTuple

import numpy as np

from evencut.arrays import Integers
from evencut.errors import InputError, counted, quoted
from evencut.graph import Graph
from evencut.problem import Problem
from evencut.reductions.builder import DEFAULT_MAX_EDGES, Builder
from evencut.reductions.choice import Choice, add_choice
from evencut.reductions.colors import load_colors
from evencut.reductions.reduction import Reduction, decided
from evencut.reductions.solutions import checked_clique
from evencut.reductions.sources import edge_ends, labels_of, load_source, whole_number


def multicolored_clique(
    graph: object,
    colors: object,
    *,
    color_count: int | None = None,
    max_edges: int = DEFAULT_MAX_EDGES,
) -> Reduction[frozenset[Hashable]]:
    """Ask for a clique with one vertex of each of s colours as a partition into 2s(s-1) parts.

    The cut may have 3s(s-1) edges. A solution of the source is the set of the clique's labels.
    The roles are "anchor" and "pendant" (both with "N" or "P" and two colours, as the paper names
    its anchors), and "vertex choice", "edge choice" and "transmitter" (with two colours).

    Args:
        graph: Anything that `evencut.load_graph` takes. Weights play no role.
        colors: A colour for each vertex: a sequence in vertex order, a mapping from labels, or the
            path of a file whose lines are colours in vertex order, or labels with their colours.
        color_count: s, if a colour may be unused. By default, the number of different colours.
        max_edges: A target with more edges or vertices than this is refused before it is built.

    Returns:
        A `Reduction` whose target asks for a partition into 2s(s-1) parts.

    Examples:
        >>> from evencut import reductions
        >>> target = reductions.multicolored_clique([("a", "b")], ["red", "blue"]).problem
        >>> target.parts, target.at_most
        (4, 6)
    """
    loaded, notes = load_source(graph, edge_weights="ignore", vertex_weights="ignore")
    names, color = load_colors(colors, loaded)
    s = len(names) if color_count is None else whole_number(color_count, "color_count")
    if s < len(names):
        raise InputError(f"the vertices have {counted(len(names), 'colour')}, more than {s:,}")
    source = _Source(loaded, names, color, s)
    if s > len(names):
        return decided(None, "a colour has no vertex", source.checked, notes)
    if s < 2:
        solution = labels_of(loaded, np.arange(s))
        return decided(solution, "there are fewer than two colours", source.checked, notes)
    if len(np.unique(source.color_pairs[source.color_pairs >= 0])) < comb(s, 2):
        return decided(None, "two colours have no edge between them", source.checked, notes)

    parts, choices = 2 * s * (s - 1), 3 * s * (s - 1)
    # With two colours, two choices join the same anchors. Both can be one edge, and so the same.
    links = source.edges_between(0, 1)[0]
    shared = (
        sum(len(members) == 1 for members in source.classes) if s == 2 and len(links) == 1 else 0
    )
    vertices = parts * source.part_size
    builder = Builder(vertices, vertices - parts + choices - shared, max_edges)
    anchors, pendants = _add_anchors(builder, source)
    gadgets = {pair: _add_choices(builder, source, anchors, *pair) for pair in source.pairs}
    target, roles = builder.finish()

    def forward(solution: Any) -> Integers:
        chosen = source.checked(solution)
        assignment = np.empty(target.vertex_count, dtype=np.int64)
        assignment[:parts] = np.arange(parts)
        for anchor, own in pendants.items():
            assignment[own] = anchor
        for (i, j), gadget in gadgets.items():
            edges, own_ends, other_ends = source.edges_between(i, j)
            psi = int(edges[(own_ends == chosen[i]) & (other_ends == chosen[j])][0]) + 1
            p = int(source.phi[chosen[i]])
            gadget.vertex_choice.cut(assignment, p * source.z0)
            gadget.edge_choice.cut(assignment, p * source.z0 + psi)
            gadget.transmitter.cut(assignment, psi)
        return assignment

    def backward(assignment: Integers) -> frozenset[Hashable]:
        if shared:
            # The spare cut edge frees the shape of an answer, but there is only this clique.
            return labels_of(loaded, np.concatenate(source.edges_between(0, 1)[1:]))
        taken = (gadgets[i, (i + 1) % s].vertex_choice.option_taken(assignment) for i in range(s))
        chosen = [source.classes[i][option // source.z0 - 1] for i, option in enumerate(taken)]
        return labels_of(loaded, np.array(chosen))

    problem = Problem(target, parts=parts, at_most=choices)
    return Reduction(problem, roles, tuple(notes), forward, backward)


def successor(i: int, j: int, s: int) -> int:
    """The colour after j on the cycle of colour i, which skips i itself. Colours count from 0."""
    following = (j + 1) % s
    return (following + 1) % s if following == i else following


@dataclass(frozen=True)
class _Source:
    """A coloured graph, and the paper's numbers for it. Its ψ numbers the edges from 1."""

    graph: Graph
    names: list[Hashable]
    color: Integers
    s: int

    @property
    def z0(self) -> int:
        return 2 * self.graph.edge_count + 10

    @property
    def part_size(self) -> int:
        return 10 * self.z0 * (self.graph.vertex_count + self.graph.edge_count) + 1

    @property
    def pairs(self) -> list[tuple[int, int]]:
        return [(i, j) for i, j in permutations(range(self.s), 2)]

    @cached_property
    def classes(self) -> list[Integers]:
        return [np.flatnonzero(self.color == i) for i in range(self.s)]

    @cached_property
    def phi(self) -> Integers:
        """Numbers the vertices of each colour from 1."""
        phi = np.empty_like(self.color)
        for members in self.classes:
            phi[members] = np.arange(1, len(members) + 1)
        return phi

    @cached_property
    def color_pairs(self) -> Integers:
        """For each edge, a number that stands for its two colours; -1 if they are the same."""
        low, high = np.sort(self.color[np.array(edge_ends(self.graph))], axis=0)
        return np.where(low < high, low * self.s + high, -1)

    def edges_between(self, i: int, j: int) -> tuple[Integers, Integers, Integers]:
        """The edges' numbers from 0, their ends of colour i, and their ends of colour j."""
        edges = np.flatnonzero(self.color_pairs == min(i, j) * self.s + max(i, j))
        u, v = (ends[edges] for ends in edge_ends(self.graph))
        own_ends = np.where(self.color[u] == i, u, v)
        return edges, own_ends, u + v - own_ends

    def checked(self, given: Any) -> Integers:
        """The vertex of each colour in a multicoloured clique."""
        members = checked_clique(self.graph, self.s, given)
        counts = np.bincount(self.color[members])
        if counts.max(initial=0) > 1:
            name = quoted(self.names[int(counts.argmax())])
            raise InputError(f"the clique has more than one vertex of colour {name}")
        return members[np.argsort(self.color[members])]


class _Gadgets(NamedTuple):
    """The three choices that belong to an ordered pair of colours."""

    vertex_choice: Choice
    edge_choice: Choice
    transmitter: Choice


_Anchors = dict[tuple[str, int, int], int]


def _add_anchors(builder: Builder, source: _Source) -> tuple[_Anchors, dict[int, Integers]]:
    """Steps 1 and 4: the anchors, as the target's first vertices, and the pendants of each."""
    keys = [(letter, i, j) for i, j in source.pairs for letter in "NP"]
    named = [(letter, source.names[i], source.names[j]) for letter, i, j in keys]
    anchors = dict(zip(keys, builder.add_vertices("anchor", named).tolist(), strict=True))
    pendants = {}
    for ((_, i, _), anchor), name in zip(anchors.items(), named, strict=True):
        from_choices = source.z0 * len(source.classes[i]) + source.graph.edge_count
        count = source.part_size - 1 - from_choices
        pendants[anchor] = builder.add_vertices("pendant", [name], count)
        builder.add_edges(anchor, pendants[anchor])
    return anchors, pendants


def _add_choices(builder: Builder, source: _Source, anchors: _Anchors, i: int, j: int) -> _Gadgets:
    """Steps 2 and 3."""
    z0, m, members = source.z0, source.graph.edge_count, len(source.classes[i])

    def choice(kind: str, first: int, last: int, options: Integers, size: int) -> Choice:
        inner = builder.add_vertices(kind, [(source.names[i], source.names[j])], size)
        return add_choice(builder, first, last, inner, options)

    n, p = anchors["N", i, j], anchors["P", i, j]
    next_n = anchors["N", i, successor(i, j, source.s)]
    edges, own_ends, _ = source.edges_between(i, j)
    edge_options = np.sort(source.phi[own_ends] * z0 + edges + 1)
    return _Gadgets(
        # From P to N, against the paper: only so do all choices of a cycle take the same vertex.
        choice("vertex choice", p, next_n, np.arange(1, members + 1) * z0, members * z0),
        choice("edge choice", n, p, edge_options, members * z0 + m),
        choice("transmitter", anchors["P", j, i], n, np.arange(1, m + 1), m),
    )

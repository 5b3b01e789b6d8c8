"""Tree decompositions: the type, its validation, and the elimination order that it stands for."""

from collections.abc import Hashable, Iterable
from dataclasses import dataclass

import numpy as np

from evencut.arrays import Indices
from evencut.errors import InputError, quoted
from evencut.graph import Graph
from evencut.io.load import load_graph


@dataclass(frozen=True, init=False, repr=False)
class TreeDecomposition:
    """Bags of vertices, joined into a tree or a forest.

    Attributes:
        bags: Each is a set of vertex labels.
        edges: The edges of the tree, as pairs of positions in `bags`.
        width: The size of the largest bag, less one.

    Examples:
        >>> import evencut
        >>> path = evencut.TreeDecomposition(["ab", "bc"], [(0, 1)])
        >>> path.validate(evencut.load_graph([("a", "b"), ("b", "c"), ("c", "a")]))
        Traceback (most recent call last):
        evencut.errors.InputError: no bag holds both ends of edge 'a'-'c'
    """

    bags: tuple[frozenset[Hashable], ...]
    edges: tuple[tuple[int, int], ...]

    def __init__(
        self, bags: Iterable[Iterable[Hashable]], edges: Iterable[tuple[int, int]]
    ) -> None:
        object.__setattr__(self, "bags", tuple(map(frozenset, bags)))
        object.__setattr__(self, "edges", tuple((first, second) for first, second in edges))

    @property
    def width(self) -> int:
        return max(map(len, self.bags), default=0) - 1

    def validate(self, graph: object) -> None:
        """Check that this is a tree decomposition of the graph.

        Args:
            graph: Anything that `load_graph` takes.

        Raises:
            InputError: It names an edge that no bag holds, or a vertex whose bags are missing or
                not connected.
        """

        elimination_order(self, load_graph(graph))

    def __repr__(self) -> str:
        return f"<evencut.TreeDecomposition: {len(self.bags):,} bags, width {self.width}>"


def elimination_order(decomposition: TreeDecomposition, graph: Graph) -> Indices:
    """Check the decomposition, and list the vertices as its bags drop them on the way to the root.

    Eliminating them in that order never needs a larger bag than the decomposition has.
    """
    bags = decomposition.bags
    number = {label: vertex for vertex, label in enumerate(graph.labels)}
    top: dict[Hashable, int] = {}  # the bag nearest to the root; parents are visited first
    for bag, parent in _from_the_roots(decomposition):
        for label in bags[bag] if parent is None else bags[bag] - bags[parent]:
            if label not in number:
                raise InputError(f"a bag holds {quoted(label)}, which is no vertex of the graph")
            if top.setdefault(label, bag) != bag:
                raise InputError(f"the bags that hold vertex {quoted(label)} are not connected")
    for label in graph.labels:
        if label not in top:
            raise InputError(f"no bag holds vertex {quoted(label)}")
    # Two subtrees meet exactly if one holds the top of the other.
    for first, second, _ in graph.edges():
        if first not in bags[top[second]] and second not in bags[top[first]]:
            raise InputError(f"no bag holds both ends of edge {quoted(first)}-{quoted(second)}")
    visited = {bag: place for place, bag in enumerate(dict.fromkeys(top.values()))}
    places = [-visited[top[label]] for label in graph.labels]
    return np.argsort(places, kind="stable").astype(np.int32)


def _from_the_roots(decomposition: TreeDecomposition) -> list[tuple[int, int | None]]:
    """Each bag with its parent, parents first."""
    count = len(decomposition.bags)
    neighbours: list[list[int]] = [[] for _ in range(count)]
    for edge in decomposition.edges:
        if not all(isinstance(end, int | np.integer) and 0 <= end < count for end in edge):
            raise InputError(f"the tree edge {quoted(edge)} does not join two of the {count} bags")
        neighbours[edge[0]].append(edge[1])
        neighbours[edge[1]].append(edge[0])
    parents: dict[int, int | None] = {}
    for root in range(count):
        if root in parents:
            continue
        parents[root], stack = None, [root]
        while stack:
            bag = stack.pop()
            for other in neighbours[bag]:
                if other not in parents:
                    parents[other] = bag
                    stack.append(other)
    if len(decomposition.edges) != sum(parent is not None for parent in parents.values()):
        raise InputError("the edges between the bags form a cycle, and so no tree")
    return list(parents.items())

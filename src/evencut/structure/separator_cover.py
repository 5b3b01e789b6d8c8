"""A set that holds every small minimal separator and whose torso has bounded treewidth.

This is Lemma 4 of the paper, which is due to Marx, O'Sullivan and Razgon. A chain of minimum
separators covers those of the least size. A larger minimal separator meets each layer between two
of them in a separator of that layer, with less excess over its minimum, so the layers recurse.
"""

from collections.abc import Iterator
from itertools import product
from typing import TypeAlias

from evencut.structure.disjoint_paths import DisjointPaths, Walker

Vertices: TypeAlias = frozenset[int]
_NOTHING: Vertices = frozenset()
# A border has 3^size splits. Past this size, a layer that is not much larger than its border is
# kept whole, which still bounds the treewidth.
_WIDE_BORDER = 6
# Forgetting costs only time. It keeps a long run's memory in bounds.
_MAX_REMEMBERED_VERTICES = 2_000_000


class SeparatorCovers:
    """Covers for separators of at most `size` vertices. Pairs of terminals share their layers."""

    def __init__(self, graph: Walker, size: int) -> None:
        self.graph = graph.forests(size + 1)
        self.size = size
        self._everything = frozenset(range(len(graph.rows)))
        self._layers: dict[tuple[object, ...], Vertices] = {}
        self._remembered = 0

    def between(self, s: int, t: int) -> Vertices | None:
        """None if no separator that small parts s from t."""
        return self._cover(
            self._everything - {s, t}, frozenset([s]), frozenset([t]), self.size, self.size
        )

    def _cover(
        self, inner: Vertices, sources: Vertices, sinks: Vertices, size: int, excess: int
    ) -> Vertices | None:
        """The sources count as one vertex, and so do the sinks."""
        starts, ends = self._around(sources), self._around(sinks)
        if not starts.isdisjoint(sinks):
            return None
        paths = DisjointPaths(self.graph, inner, sorted(starts), ends, size + 1)
        if paths.count > size:
            return None
        if paths.count == 0:
            return _NOTHING
        chain = list(paths.separator_chain())
        cover = set().union(*chain)
        if (excess := min(excess, size - paths.count)) > 0:
            borders = [_NOTHING, *chain, _NOTHING]
            for index, layer in enumerate(self._split_into_layers(inner, sources, chain)):
                first, last = index == 0, index == len(chain)
                border = borders[index] | borders[index + 1]
                ends_here = (sources if first else _NOTHING, sinks if last else _NOTHING)
                cover |= self._cover_layer(layer, border, *ends_here, size, excess - 1)
        return frozenset(cover)

    def _around(self, vertices: Vertices) -> set[int]:
        return {other for vertex in vertices for other in self.graph.neighbours(vertex)}

    def _split_into_layers(
        self, inner: Vertices, sources: Vertices, chain: list[Vertices]
    ) -> Iterator[Vertices]:
        """What the sources reach before each separator and not before the last; then the rest."""
        seen, previous = set(sources), sources
        for separator in chain:
            seen |= separator
            queue = list(previous - separator)
            known = len(queue)
            for vertex in queue:
                fresh = [v for v in self.graph.neighbours(vertex) if v in inner and v not in seen]
                seen.update(fresh)
                queue += fresh
            yield frozenset(queue[known:])
            previous = separator
        yield inner - seen

    def _cover_layer(
        self,
        layer: Vertices,
        border: Vertices,
        sources: Vertices,
        sinks: Vertices,
        size: int,
        excess: int,
    ) -> Vertices:
        """Each border vertex may be on the sources' side, on the sinks' side, or removed."""
        if not layer or (len(border) > _WIDE_BORDER and len(layer) <= size * len(border)):
            return layer
        key = (layer, border, sources, sinks, size, excess)
        if key not in self._layers:
            cover: set[int] = set()
            for near, far in self._sides_of(border, sources, sinks):
                left = size - len(border - near - far)
                if left > 0:
                    cover |= self._cover(layer, near, far, left, excess) or _NOTHING
                if len(cover) == len(layer):
                    break
            self._remembered += len(layer) + 10
            if self._remembered > _MAX_REMEMBERED_VERTICES:
                self._layers, self._remembered = {}, 0
            self._layers[key] = frozenset(cover)
        return self._layers[key]

    def _sides_of(
        self, border: Vertices, sources: Vertices, sinks: Vertices
    ) -> Iterator[tuple[Vertices, Vertices]]:
        vertices = sorted(border)
        for choice in product((0, 1, 2), repeat=len(vertices)):
            self.graph.poll()
            near, far = (
                ends.union(v for v, chosen in zip(vertices, choice, strict=True) if chosen == side)
                for side, ends in enumerate((sources, sinks))
            )
            # Without a terminal the two sides are interchangeable.
            if near and far and (sources or sinks or min(near) < min(far)):
                yield near, far

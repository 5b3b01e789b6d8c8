"""Trees of unions. One fixes an expression: its labels and joins then follow from the graph.

A tree is an array in postfix order, whose entries are vertices and `UNION`.
"""

from collections.abc import Iterable, Sequence

import numpy as np

from evencut import _native
from evencut.arrays import Indices
from evencut.graph import Graph
from evencut.structure.effort import CALL, STEP, Effort
from evencut.structure.expression.modules import merges_by_modules
from evencut.structure.expression.primes import Merges
from evencut.structure.remainder import isolate, neighbours, other_vertices

UNION = -1

# Eliminating a vertex of higher degree is slow, and gives no useful tree.
_MAX_DEGREE = 24
# Modules are found with a bit for each pair of vertices.
_MAX_FOR_MODULES = 20_000
_VERTICES_PER_YIELD = 1000


def candidate_trees(
    graph: Graph, deleted: Indices, control: _native.Control, *, modules: bool
) -> Effort[list[Indices]]:
    """Trees for the other vertices. One needs 1 label if they have no edges, 2 for a cograph, and
    3 for a forest. The rest are heuristic.
    """
    vertices, native = other_vertices(graph, deleted), graph.native
    is_cograph, pairs = _native.cotree_merges(native, vertices, control)
    yield 4 * CALL + len(graph.heads) + 30 * len(vertices)
    plans: list[Merges] = []
    if is_cograph:
        plans.append(list(zip(pairs[::2].tolist(), pairs[1::2].tolist(), strict=True)))
    # Edge weights can spoil the modules of a cograph, and a sparse one has another way.
    sparse = 0 < graph.edge_count < (_MAX_DEGREE + len(deleted)) * len(vertices)
    if not is_cograph or (sparse and np.ptp(graph.arc_weights.units)):
        order = _native.least_degree_order(isolate(graph, deleted), _MAX_DEGREE, control)
        yield 4 * CALL + 40 * len(graph.heads) + 100 * len(order)
        plans.append((yield from merges_by_elimination(graph, order[~np.isin(order, deleted)])))
    if modules and not is_cograph and graph.vertex_count <= _MAX_FOR_MODULES:
        plans.append((yield from merges_by_modules(graph, vertices)))
    trees = []
    for merges in plans:
        trees.append((yield from tree_of(vertices.tolist(), merges)))
    return trees


def merges_by_elimination(graph: Graph, order: Indices) -> Effort[Merges]:
    """Each vertex takes in the earlier pieces that it touches, one at a time.

    An order of width t needs at most 2^(t+1) + 1 labels.
    """
    merges: Merges = []
    pieces, done = _native.UnionFind(graph.vertex_count), set()
    for vertex in order.tolist():
        done.add(vertex)
        row = neighbours(graph, vertex)
        for other in row:
            if other in done and (piece := pieces.root(other)) != vertex:
                pieces.link(piece, vertex)
                merges.append((vertex, piece))
        yield STEP * (8 + 2 * len(row))
    return merges


def tree_of(vertices: Sequence[int], merges: Iterable[tuple[int, int]]) -> Effort[Indices]:
    """Unite the pieces of each pair in turn, and then all that are left, largest first.

    The larger side of a union comes first, so that a walk holds only about log n tables.
    """
    pieces = _native.UnionFind(max(vertices, default=0) + 1)
    size = dict.fromkeys(vertices, 1)
    absorbed: dict[int, list[int]] = {}

    def unite(first: int, second: int) -> None:
        first, second = pieces.root(first), pieces.root(second)
        if size[first] < size[second]:
            first, second = second, first
        pieces.link(second, first)
        size[first] += size.pop(second)
        absorbed.setdefault(first, []).extend((second, UNION))

    def unite_all(pairs: Iterable[tuple[int, int]]) -> Effort[None]:
        for count, pair in enumerate(pairs):
            unite(*pair)
            if count % _VERTICES_PER_YIELD == 0:
                yield 10 * STEP * min(len(vertices), _VERTICES_PER_YIELD)

    yield from unite_all(merges)
    roots = sorted(size, key=size.__getitem__, reverse=True)
    yield from unite_all((roots[0], root) for root in roots[1:])
    tree, pending = [], list(size)
    while pending:
        tree.append(entry := pending.pop())
        pending += reversed(absorbed.get(entry, ()))
        if len(tree) % _VERTICES_PER_YIELD == 0:
            yield 2 * STEP * _VERTICES_PER_YIELD
    return np.array(tree, dtype=np.int32)

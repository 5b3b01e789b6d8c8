"""Vertex cover and feedback vertex set: reduce, then take or spare a vertex of highest degree."""

import numpy as np

from evencut._native import GraphClass
from evencut.arrays import Indices
from evencut.graph import Graph
from evencut.structure.deletion.kernels import Adjacency, CoverKernel, FeedbackKernel, Kernel
from evencut.structure.deletion.record import Record
from evencut.structure.effort import CALL, STEP, Effort
from evencut.structure.remainder import NO_VERTICES, remaining_arcs

# Beyond this, dictionaries are too slow to be of use, and to notice a stop.
MAX_ARCS = 600_000
_ARCS_PER_YIELD = 20_000


def branch_on_degrees(record: Record, graph_class: GraphClass) -> Effort[bool]:
    """Returns whether the search was exhaustive."""
    graph, forced = record.graph, NO_VERTICES
    if graph_class is GraphClass.EDGELESS:
        # To spare one of these is to take too many neighbours.
        forced = np.flatnonzero(np.diff(graph.first_arcs) >= record.limit).astype(np.int32)
    if len(forced) >= record.limit:
        return True
    adjacency = yield from read_adjacency(graph, forced)
    if adjacency is None:
        return False
    kind = CoverKernel if graph_class is GraphClass.EDGELESS else FeedbackKernel
    root = kind(adjacency, forced.tolist())
    yield from root.reduce()
    # A branch is the vertices decided on the way to it, with whether each was taken.
    branches: list[list[tuple[int, bool]]] = [[]]
    while branches:
        yield from _dive(record, root, branches)
    return True


def read_adjacency(graph: Graph, deleted: Indices) -> Effort[Adjacency | None]:
    """Without isolated vertices. None if it is too large."""
    arcs = remaining_arcs(graph, deleted)
    yield 4 * CALL + len(arcs)
    if np.count_nonzero(arcs) > MAX_ARCS:
        return None
    adjacency: Adjacency = {}
    tails, heads = graph.tails[arcs], graph.heads[arcs]
    for start in range(0, len(tails), _ARCS_PER_YIELD):
        piece = slice(start, start + _ARCS_PER_YIELD)
        for tail, head in zip(tails[piece].tolist(), heads[piece].tolist(), strict=True):
            adjacency.setdefault(tail, {})[head] = 1
        yield STEP * len(tails[piece])
    return adjacency


def _dive(record: Record, root: Kernel, branches: list[list[tuple[int, bool]]]) -> Effort[None]:
    """Take vertices until the bound is reached, and leave a branch that spares each of them."""
    decisions, kernel = branches.pop(), root.copy()
    yield CALL + 3 * STEP * len(kernel.adjacency)
    for vertex, taken in decisions:
        (kernel.take if taken else kernel.spare)(vertex)
        yield from kernel.reduce()
    while kernel.adjacency:
        degrees = kernel.degrees()
        least = len(kernel.taken) + kernel.least_to_take(degrees)
        yield CALL + 8 * STEP * len(degrees) + 2 * sum(degrees.values())
        if least >= record.limit:
            return
        vertex = max(degrees.keys() - kernel.spared, key=degrees.__getitem__)
        branches.append([*decisions, (vertex, False)])
        decisions.append((vertex, True))
        kernel.take(vertex)
        yield from kernel.reduce()
    record.offer(kernel.taken)

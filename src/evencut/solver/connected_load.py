"""How light the heaviest of some connected parts can be made, by cutting spanning trees.

Kundu and Misra's rule cuts a tree into the fewest pieces of a given weight, so on a forest the
load is the least possible.
"""

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import breadth_first_order, minimum_spanning_tree

from evencut.graph import Graph

# Vertices visited in Python, in a few tenths of a second.
_MAX_WORK, _MAX_TREES = 600_000, 20


def least_connected_load(graph: Graph, parts: int) -> int | None:
    """In units. None if there are too many components, or vertices."""
    weights, rng = graph.vertex_weights.units.tolist(), np.random.default_rng(0)
    best: int | None = None
    rounds_left = _MAX_WORK // max(1, len(weights))
    for _ in range(_MAX_TREES if rounds_left else 0):
        order, parent = _spanning_forest(graph, rng)
        low, high = max(weights, default=0), sum(weights) if best is None else best - 1
        capacity = high
        while low <= high and rounds_left:
            rounds_left -= 1
            if len(loads := _piece_loads(order, parent, weights, capacity)) <= parts:
                best = max(loads, default=0)
                high = best - 1
            else:
                low = capacity + 1
            capacity = (low + high) // 2
        if best is None or not rounds_left:
            break
    return best


def _spanning_forest(graph: Graph, rng: np.random.Generator) -> tuple[list[int], list[int]]:
    """Children before parents. An added vertex, the last, is the parent of each root."""
    count = graph.vertex_count
    tails = np.concatenate([graph.tails, np.full(count, count, dtype=np.int32)])
    heads = np.concatenate([graph.heads, np.arange(count, dtype=np.int32)])
    lengths = rng.uniform(1, 2, len(tails)) + (tails == count)
    tree = minimum_spanning_tree(csr_array((lengths, (tails, heads)), shape=(count + 1, count + 1)))
    order, parent = breadth_first_order(tree, count, directed=False)
    return order[:0:-1].tolist(), parent.tolist()


def _piece_loads(
    order: list[int], parent: list[int], weights: list[int], capacity: int
) -> list[int]:
    """Each vertex keeps its lightest subtrees, as many as fit."""
    subtrees: list[list[int]] = [[] for _ in parent]
    pieces = []
    for vertex in order:
        load = weights[vertex]
        for subtree in sorted(subtrees[vertex]):
            if load + subtree <= capacity:
                load += subtree
            else:
                pieces.append(subtree)
        subtrees[parent[vertex]].append(load)
    return pieces + subtrees[-1]

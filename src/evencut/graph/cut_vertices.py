"""The vertices whose removal splits their component, by Hopcroft and Tarjan's search."""

from collections import defaultdict
from collections.abc import Iterable

import numpy as np

from evencut.arrays import Indices
from evencut.graph import Graph

MAX_ARCS = 60_000  # the search is in Python, and takes some 50 ms for these


class _DepthFirstForest:
    def __init__(self, graph: Graph, roots: Iterable[int]) -> None:
        first_arcs, heads = graph.first_arcs.tolist(), graph.heads.tolist()
        count, next_arc = graph.vertex_count, first_arcs[:-1]
        depth, lowest = [-1] * count, [0] * count
        self.preorder: list[int] = []
        self.parent, self.root = [-1] * count, list(range(count))
        self.below: list[int] = graph.vertex_weights.units.tolist()
        self.hangs = [False] * count  # whether only its parent joins its subtree to the rest
        for root in roots:
            if depth[root] >= 0:
                continue
            depth[root], path = 0, [root]
            self.preorder.append(root)
            while path:
                vertex = path[-1]
                if next_arc[vertex] < first_arcs[vertex + 1]:
                    other = heads[next_arc[vertex]]
                    next_arc[vertex] += 1
                    if depth[other] < 0:
                        depth[other] = lowest[other] = len(path)
                        self.parent[other], self.root[other] = vertex, root
                        self.preorder.append(other)
                        path.append(other)
                    lowest[vertex] = min(lowest[vertex], depth[other])
                elif path.pop() != root:
                    parent = path[-1]
                    self.below[parent] += self.below[vertex]
                    lowest[parent] = min(lowest[parent], lowest[vertex])
                    self.hangs[vertex] = lowest[vertex] >= depth[parent]


def branch_weights(graph: Graph) -> dict[int, list[int]]:
    """For each such vertex, the weight in units of each piece that its component falls into."""
    forest, branches = _DepthFirstForest(graph, range(graph.vertex_count)), defaultdict(list)
    for vertex in forest.preorder:
        if forest.hangs[vertex]:
            branches[forest.parent[vertex]].append(forest.below[vertex])
    for vertex, pieces in branches.items():
        if (root := forest.root[vertex]) != vertex:
            pieces.append(
                forest.below[root] - int(graph.vertex_weights.units[vertex]) - sum(pieces)
            )
    return {vertex: pieces for vertex, pieces in branches.items() if len(pieces) > 1}


def light_branch_groups(graph: Graph, limit: int) -> Indices:
    """Numbers groups from 0. A piece lighter than the limit joins the vertex it hangs on."""
    forest = _DepthFirstForest(graph, range(graph.vertex_count))
    # From a centroid, every light piece is a subtree.
    heavy = [v for v in forest.preorder if 2 * forest.below[v] >= forest.below[forest.root[v]]]
    forest = _DepthFirstForest(graph, reversed(heavy))
    leader = list(range(graph.vertex_count))
    for vertex in forest.preorder:
        parent = forest.parent[vertex]
        is_light = forest.hangs[vertex] and forest.below[vertex] < limit
        if is_light or (parent >= 0 and leader[parent] != parent):
            leader[vertex] = leader[parent]
    return np.unique(leader, return_inverse=True)[1].astype(np.int32)

"""Bounds that count how many parts must be used, and how many vertices fit into one."""

import numpy as np

from evencut.bounds.loads import load_ranges
from evencut.problem import Problem


def pieces_bound(problem: Problem) -> int:
    """Each cut edge adds at most one piece, and each part that is not empty needs one."""
    graph, (least, most) = problem.graph, load_ranges(problem)
    used = least > 0
    if problem.pinned is not None:
        used[problem.pinned[problem.pinned >= 0]] = True
    to_hold_all = -(-graph.vertex_weights.total // max(1, int(most.max())))
    pieces = max(int(used.sum()), to_hold_all, problem.components or 0)
    components = graph.native.groups_joined_by(np.arange(len(graph.heads), dtype=np.int32))
    cut_edges = max(0, pieces - int(components.max(initial=-1)) - 1)
    return int(np.sort(graph.arc_weights.units[graph.tails < graph.heads])[:cut_edges].sum())


def degree_bound(problem: Problem) -> int:
    """In a part of at most s vertices, a vertex keeps at most its s - 1 heaviest edges."""
    graph = problem.graph
    lightest_first = np.cumsum(np.sort(graph.vertex_weights.units))
    kept = max(0, int(np.searchsorted(lightest_first, problem.capacity, side="right")) - 1)
    arcs = np.flatnonzero((np.diff(graph.first_arcs) > kept)[graph.tails])
    tails, weights = graph.tails[arcs], graph.arc_weights.units[arcs]
    place = np.arange(len(arcs)) - np.searchsorted(tails, tails)
    return -(-int(weights[np.lexsort((-weights, tails))][place >= kept].sum()) // 2)

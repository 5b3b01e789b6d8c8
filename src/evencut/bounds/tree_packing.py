"""States a problem as the tree packing needs it: one graph, and one capacity for all parts.

See docs/tree-packing.md.
"""

from typing import NamedTuple

import numpy as np

from evencut import _native
from evencut.arrays import Indices, Integers
from evencut.bounds.loads import load_ranges
from evencut.bounds.tree_packing_parameters import TreePackingParameters
from evencut.problem import Problem


class PackingFlows(NamedTuple):
    """A proof of a bound. Flow i has the arcs and amounts from `first[i]` to `first[i + 1]`.

    It gives a vertex of weight w at most its price times `w >> weight_shift`.
    """

    roots: Indices
    prices: Integers
    first: Integers
    arcs: Indices  # ascending in each flow, and no edge twice
    amounts: Integers  # positive, from the arc's tail to its head
    weight_shift: int
    bound: int


def tree_packing(
    problem: Problem, seed: int, *, ignores_fixed: bool = False
) -> _native.TreePacking:
    """Its bound is the problem's. Its arcs are the problem's too, unless vertices are fixed."""
    graph, capacities = problem.graph.native, np.maximum(0, load_ranges(problem)[1])
    if problem.pinned is not None and not ignores_fixed:
        graph = _with_fixed_vertices(graph, problem.pinned, capacities)
    return _native.TreePacking(graph, int(capacities.max()), TreePackingParameters().native(), seed)


def _with_fixed_vertices(
    graph: _native.Graph, pinned: Indices, capacities: Integers
) -> _native.Graph:
    """Merges those of each part, and adds to their weight what the part lacks of the largest."""
    keys = np.where(pinned >= 0, pinned, len(capacities) + np.arange(len(pinned), dtype=np.int64))
    distinct, groups = np.unique(keys, return_inverse=True)
    merged = graph.contract(groups.astype(np.int32))
    padding = capacities.max() - capacities[distinct[distinct < len(capacities)]]
    weights = merged.vertex_weights()
    if int(weights.sum()) + sum(padding.tolist()) > _native.MAX_TOTAL_WEIGHT:
        return merged
    weights = weights + np.pad(padding, (0, len(weights) - len(padding)))
    return _native.Graph(merged.first_arcs(), merged.heads(), merged.arc_weights(), weights)

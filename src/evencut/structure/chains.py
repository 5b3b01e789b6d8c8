"""Shortens chains of degree two, which is most of a road network.

A link is a vertex with at most two edges, of equal weight. Runs of links are merged into groups.
Take any bisection, and give each group the side of its first vertex. Along a chain, the new sides
are a subsequence of the old, so the cut does not grow. Only a group that held a cut edge changes,
so the sides shift by less than a group's weight for each cut edge. With that much more capacity,
the short graph is a relaxation, also for any decisions on the groups' first vertices.
"""

from dataclasses import dataclass

import numpy as np

from evencut import _native
from evencut.arrays import Indices

# The share of the weight that the sides may shift by. With more, the relaxation is seldom tight.
_MAX_SHIFT = 0.002
# The share of the vertices that may remain, for a second graph to be worth it.
_MAX_REMAINING = 0.7


@dataclass(frozen=True, eq=False)
class ShortChains:
    graph: _native.Graph
    group: Indices  # of each original vertex
    first_vertex: Indices  # of each group
    shift: int  # the most weight that changes sides, for a cut below the target


def shorten_chains(graph: _native.Graph, target: int) -> ShortChains | None:
    """None if it would gain little."""
    edge_weights, weights = graph.arc_weights(), graph.vertex_weights()
    if not len(edge_weights) or not edge_weights.all():
        return None
    cut_edges = max(1, (target - 1) // int(edge_weights.min()))
    limit = int(_MAX_SHIFT * int(weights.sum()) / cut_edges)
    group = graph.groups_joined_by(_native.chain_arcs(graph, limit))
    if group.max() >= _MAX_REMAINING * len(group):
        return None
    first_vertex = np.unique(group, return_index=True)[1].astype(np.int32)
    return ShortChains(graph.contract(group), group, first_vertex, cut_edges * limit)

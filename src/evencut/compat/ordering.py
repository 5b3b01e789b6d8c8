"""A nested dissection as METIS's callers expect it."""

import numpy as np

from evencut.api import ordering
from evencut.arrays import Indices, Integers
from evencut.compat import parameters
from evencut.compat.request import unsigned_seed
from evencut.graph import Graph


def order(
    graph: Graph, seed: int, weights: Integers | None = None
) -> tuple[ordering.Ordering, Indices]:
    """The ordering, and the place of each vertex in it. Of the weights only the ratios count."""
    if weights is not None:
        weights = np.maximum(weights // (1 + int(weights.sum()) // parameters.MAX_UNKNOWNS), 1)
    found = ordering.order(graph, vertex_weight=weights, seed=unsigned_seed(seed))
    if found.interrupted:
        raise KeyboardInterrupt
    places = np.empty(graph.vertex_count, dtype=np.int32)
    places[found.permutation] = np.arange(graph.vertex_count, dtype=np.int32)
    return found, places

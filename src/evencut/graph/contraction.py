"""Merges groups of vertices, and adds up their weights and those of their edges."""

from dataclasses import replace

import numpy as np

from evencut.arrays import Floats, Indices
from evencut.errors import InputError
from evencut.graph import Graph
from evencut.graph.simplify import simple_graph
from evencut.weights import Weights, scale_weights


def contracted_graph(graph: Graph, groups: Indices, first: Indices) -> Graph:
    """A group has the label of its first vertex."""
    between = groups[graph.tails] < groups[graph.heads]
    weights = graph.arc_weights.take(between)
    if weights.remainders is not None and not was_rounded(graph.arc_weights):
        weights = Weights(weights.units, weights.unit)
    elif weights.remainders is not None:
        weights = scale_weights(true_weights(weights), lambda _, cause: InputError(cause))
    contracted = simple_graph(
        tuple(map(graph.labels.__getitem__, first.tolist())),
        groups[graph.tails[between]],
        groups[graph.heads[between]],
        weights,
        vertex_weights=graph.vertex_weights.add_up(groups, len(first)),
        may_be_mirrored=False,
    )
    further = tuple(each.add_up(groups, len(first)) for each in graph.further_weights)
    return replace(contracted, further_weights=further, notes=())


def was_rounded(weights: Weights) -> bool:
    """Only then is the unit sure to be a power of two, so that `true_weights` is exact."""
    if (lost := weights.remainders) is None:
        return False
    return bool(lost[np.isfinite(lost)].any()) or weights.unit > 1


def true_weights(weights: Weights) -> Floats:
    assert weights.remainders is not None
    return weights.units * float(weights.unit) + weights.remainders

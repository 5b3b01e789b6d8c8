"""The communication volume: each vertex's size, for each other part among its neighbours."""

import numpy as np

from evencut import _native
from evencut.arrays import Assignment, Integers, read_only
from evencut.errors import InputError
from evencut.graph import Graph
from evencut.weights import Weights, unit_weights

# Rounded sizes leave so many bits free, for the fractions of a size that bounds work with.
_SPARE_BITS = 2


def other_parts(graph: Graph, assignment: Assignment, parts: int) -> Integers:
    """For each vertex, how many parts other than its own hold one of its neighbours."""
    return _native.other_parts(graph.view, assignment.astype(np.int32, copy=False), parts)


def volume_units(sizes: Weights, others: Integers) -> int:
    return int(others.sum() if sizes.are_ones else others @ sizes.units)


def most_other_parts(graph: Graph, parts: int) -> Integers:
    return np.minimum(np.diff(graph.first_arcs), parts - 1, dtype=np.int64)


def checked_sizes(graph: Graph, parts: int) -> Weights:
    """In units that no volume can overflow. Sizes that were rounded anyway are rounded further."""
    sizes = graph.vertex_sizes
    if sizes is None or sizes.are_ones:
        return unit_weights(graph.vertex_count)
    # A net is counted with its own part too, for a moment.
    reach = float((most_other_parts(graph, parts) + 1) @ sizes.units.astype(np.float64))
    shift = int(reach * 1.001).bit_length() - _native.MAX_TOTAL_WEIGHT.bit_length()
    if sizes.remainders is None:
        if shift > 0:
            raise InputError("with these vertex sizes a volume could pass 2^62; scale them down")
        return sizes
    shift = max(0, shift + _SPARE_BITS)
    lost = (sizes.units & (1 << shift) - 1) * float(sizes.unit)
    return Weights(sizes.units >> shift, sizes.unit * 2**shift, read_only(sizes.remainders + lost))

"""Vertices that stay in one part: because the user says so, or an edge weighs infinity."""

from typing import Any

import numpy as np

from evencut import _native
from evencut.arrays import Indices, Mask, read_only
from evencut.errors import InputError
from evencut.graph import Graph
from evencut.problem.part_numbers import FREE


def checked_groups(given: Any, graph: Graph) -> Indices:
    numbers = np.asarray(given)
    if numbers.shape != (graph.vertex_count,) or (numbers.size and numbers.dtype.kind not in "iu"):
        raise InputError("a Problem's together must hold a whole number for each vertex")
    return read_only(np.unique(numbers, return_inverse=True)[1].astype(np.int32))


def joined_groups(graph: Graph, groups: Indices | None, arcs: Mask | None = None) -> Indices | None:
    """The groups, merged along these arcs and the infinite ones. None if each vertex is alone."""
    if (remainders := graph.arc_weights.remainders) is not None:
        arcs = np.isinf(remainders) if arcs is None else arcs | np.isinf(remainders)
    if arcs is not None and arcs.any():
        pieces = graph.native.groups_joined_by(np.flatnonzero(arcs).astype(np.int32))
        groups = pieces if groups is None else merged(pieces, groups)
    if groups is None or int(groups.max(initial=-1)) + 1 == graph.vertex_count:
        return None
    return read_only(groups)


def merged(first: Indices, second: Indices) -> Indices:
    """The finest groups that split no group of either."""
    sets = _native.UnionFind(len(first))
    partner = first[np.unique(second, return_index=True)[1][second]]
    for one, other in np.column_stack([first, partner])[first != partner].tolist():
        sets.link(sets.root(one), sets.root(other))
    roots = np.array(list(map(sets.root, range(int(first.max(initial=-1)) + 1))), dtype=np.int32)
    return np.unique(roots, return_inverse=True)[1].astype(np.int32)[first]


def pins_of_groups(pins: Indices, groups: Indices) -> Indices:
    """The highest part to which a vertex of each group is fixed."""
    highest = np.full(int(groups.max()) + 1, FREE, dtype=np.int32)
    np.maximum.at(highest, groups, pins)
    return highest

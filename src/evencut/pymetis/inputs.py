"""Graphs and meshes as pymetis takes them, with an error for what it would crash on or misread."""

from collections.abc import Mapping, Sized
from dataclasses import dataclass
from itertools import chain
from typing import Any

import numpy as np

from evencut.arrays import Indices, Integers, row_of_each_entry, sum_by_group
from evencut.errors import InputError, counted, quoted
from evencut.graph import Graph
from evencut.graph.cells import Cells
from evencut.graph.csr import simple_rows
from evencut.graph.simplify import simple_graph
from evencut.graph.size_limits import check_size
from evencut.weights import Weights, scale_edge_weights, scale_weights, unit_weights

_FROM_ONE = "seem to be numbered from 1, but must be from 0: subtract 1 from each"


@dataclass(frozen=True)
class CSRAdjacency:
    """The neighbours of vertex i are `adjacent[adj_starts[i]:adj_starts[i + 1]]`."""

    adj_starts: Any
    adjacent: Any


def graph_of(adjacency: Any, xadj: Any, adjncy: Any, vweights: Any, eweights: Any) -> Graph:
    starts, heads = _rows(adjacency, xadj, adjncy)
    count = len(starts) - 1
    check_size(count, len(heads) // 2)
    first_arcs, weights = starts.astype(np.int32), None
    if len(listed := _whole_numbers(() if eweights is None else eweights, "eweights")):
        if len(listed) != len(heads):
            raise InputError(
                f"eweights has {counted(len(listed), 'weight')}, but needs {len(heads):,}: "
                f"one for each neighbour of each vertex, so two for each edge"
            )
        weights = scale_edge_weights(listed, lambda at, why: InputError(f"eweights[{at}]: {why}"))
    if (arcs := simple_rows(first_arcs, heads, 0, weights)) is None:
        tails = row_of_each_entry(first_arcs)
        _check_range(tails, heads, count)
        _check_symmetry(tails, heads, count, weights)
        upward = tails < heads
        weights = weights and weights.take(upward)
        graph = simple_graph(
            range(count), tails[upward], heads[upward], weights, may_be_mirrored=False
        )
    else:
        graph = Graph(
            labels=range(count),
            first_arcs=first_arcs,
            heads=arcs[0],
            arc_weights=arcs[1],
            vertex_weights=unit_weights(count),
        )
    columns = _vertex_weights(() if vweights is None else vweights, count)
    return graph.with_weights(columns) if columns else graph


def cells_of(connectivity: Any) -> Cells:
    first, nodes = _flattened(connectivity, "connectivity")
    if (is_empty := np.diff(first) == 0).any():
        raise InputError(f"element {is_empty.argmax()} has no nodes")
    if nodes.min(initial=0) < 0:
        element = np.searchsorted(first, nodes.argmin(), side="right") - 1
        raise InputError(f"element {element} has node {nodes.min()}, but nodes are numbered from 0")
    is_used = np.bincount(np.minimum(nodes, len(nodes))) > 0
    if not is_used.all():
        if is_used[1:].all():
            raise InputError(f"the nodes {_FROM_ONE}")
        raise InputError(
            f"node {is_used.argmin()} is in no element, though node {nodes.max()} is: "
            f"the nodes must be numbered from 0 without gaps"
        )
    return Cells(first, nodes.astype(np.int32), len(is_used))


def _rows(adjacency: Any, xadj: Any, adjncy: Any) -> tuple[Integers, Indices | Integers]:
    if adjacency is None and (xadj is None or adjncy is None):
        raise TypeError("give the graph as adjacency, or as both xadj and adjncy")
    if adjacency is not None:
        if xadj is not None or adjncy is not None:
            raise TypeError("give the graph as adjacency or as xadj and adjncy, but not both ways")
        if not hasattr(adjacency, "adj_starts"):
            return _flattened(adjacency, "adjacency")
        xadj, adjncy = adjacency.adj_starts, adjacency.adjacent
    starts, heads = _whole_numbers(xadj, "xadj"), _whole_numbers(adjncy, "adjncy")
    if len(starts) and starts[0] == 1:
        raise InputError(f"xadj and adjncy {_FROM_ONE}")
    if not len(starts) or starts[0] or (np.diff(starts) < 0).any() or starts[-1] != len(heads):
        raise InputError(
            f"xadj (adj_starts) must rise from 0 to the length of adjncy (adjacent), "
            f"which is {len(heads):,}"
        )
    return starts.astype(np.int64), heads


def _flattened(table: Any, name: str) -> tuple[Integers, Indices | Integers]:
    """Where each row starts, and the entries of all."""
    if isinstance(table, np.ndarray) and table.ndim == 2:
        starts = np.arange(len(table) + 1, dtype=np.int64) * table.shape[1]
        return starts, _whole_numbers(np.asarray(table).ravel(), name)
    if hasattr(table, "tocsr"):
        raise TypeError(f"{name} cannot be a sparse matrix; pass CSRAdjacency(indptr, indices)")
    if not isinstance(table, Sized) or isinstance(table, str | bytes):
        raise TypeError(f"{name} must be a sequence or a mapping of lists, not {quoted(table)}")
    indexed: Any = table
    try:
        rows = table if isinstance(table, list) else [indexed[at] for at in range(len(table))]
    except KeyError as missing:
        if isinstance(table, Mapping) and set(table) == set(range(1, len(table) + 1)):
            raise InputError(f"the keys of {name} {_FROM_ONE}") from None
        raise InputError(
            f"{name} has no entry for {missing}, but needs one for each of 0 to {len(table) - 1}"
        ) from None
    try:
        starts = np.cumsum([0, *map(len, rows)], dtype=np.int64)
    except TypeError:
        raise TypeError(f"each entry of {name} must be a list of numbers") from None
    return starts, _whole_numbers(list(chain.from_iterable(rows)), name)


def _whole_numbers(values: Any, name: str) -> Indices | Integers:
    try:
        array = np.asarray(values)
    except ValueError:
        array = np.asarray(None)
    if array.ndim != 1 or array.dtype.kind not in "iubf":
        raise InputError(f"{name} must hold whole numbers of up to 64 bits, not {quoted(values)}")
    if array.dtype.kind in "uf":
        is_whole = (np.abs(array) < 2.0**63) & (array == np.floor(array))
        if not is_whole.all():
            raise InputError(f"{name} must hold whole numbers, not {array[is_whole.argmin()]}")
    if array.dtype == np.int32:
        return np.ascontiguousarray(array, np.int32)
    return np.ascontiguousarray(array, np.int64)


def _check_range(tails: Indices, heads: Indices | Integers, count: int) -> None:
    if not (outside := (heads < 0) | (heads >= count)).any():
        return
    arc = outside.argmax()
    fault = f"vertex {tails[arc]} lists neighbour {heads[arc]}, which is out of range"
    if heads.min() >= 1 and heads.max() == count:
        raise InputError(f"{fault}; the neighbours {_FROM_ONE}")
    raise InputError(f"{fault}: vertices are numbered from 0 to {count - 1}")


def _check_symmetry(
    tails: Indices, heads: Indices | Integers, count: int, weights: Weights | None
) -> None:
    """Loops and repeats pass, since METIS bears them."""
    pairs, pair_of_arc = np.unique(tails.astype(np.int64) * count + heads, return_inverse=True)
    ends = np.divmod(pairs, count)
    reversed_pairs = ends[1] * count + ends[0]
    reverse = np.searchsorted(pairs, reversed_pairs).clip(max=len(pairs) - 1)
    if (is_one_way := pairs[reverse] != reversed_pairs).any():
        u, v = (end[is_one_way.argmax()] for end in ends)
        raise InputError(
            f"vertex {u} lists {v}, but vertex {v} does not list {u}: the adjacency must be "
            f"symmetric, with each edge in both directions"
        )
    if weights is None:
        return
    sums = sum_by_group(weights.units, pair_of_arc, len(pairs))
    if (differs := sums != sums[reverse]).any():
        pair = differs.argmax()
        u, v = (end[pair] for end in ends)
        there, back = (weights.to_number(int(sums[at])) for at in (pair, reverse[pair]))
        raise InputError(
            f"eweights must be symmetric, but the edge from {u} to {v} weighs {there}, "
            f"and from {v} to {u} it weighs {back}"
        )


def _vertex_weights(given: Any, count: int) -> list[Weights]:
    """As in METIS, the several weights of one vertex follow each other."""
    has_rows = np.ndim(given[:1]) == 2 and len(given) == count
    listed = _whole_numbers(list(chain.from_iterable(given)) if has_rows else given, "vweights")
    if not len(listed):
        return []
    if not count or len(listed) % count:
        raise InputError(
            f"vweights has {counted(len(listed), 'weight')}, "
            f"but the graph has {counted(count, 'vertex', 'vertices')}"
        )
    return [
        scale_weights(column, lambda at, why: InputError(f"vweights, vertex {at}: {why}"))
        for column in np.ascontiguousarray(listed.reshape(count, -1).T)
    ]

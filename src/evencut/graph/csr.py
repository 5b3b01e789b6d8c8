"""A graph from METIS's arrays."""

from collections.abc import Sized
from dataclasses import replace
from typing import Any

import numpy as np

from evencut import _native
from evencut.arrays import Indices, Integers, row_of_each_entry
from evencut.errors import InputError, counted
from evencut.graph import Graph
from evencut.graph.containers import as_array, as_list
from evencut.graph.simplify import simple_graph
from evencut.graph.size_limits import check_size
from evencut.graph.weight_columns import weight_columns
from evencut.weights import Weights, scale_edge_weights, scale_weights, unit_weights


def from_csr(xadj: Any, adjncy: Any, edge_weights: Any, vertex_weights: Any) -> Graph:
    starts, heads = _as_indices(xadj, "xadj"), _as_indices(adjncy, "adjncy")
    first = int(starts[0]) if len(starts) else -1
    if first not in (0, 1) or (starts[1:] < starts[:-1]).any() or starts[-1] - first != len(heads):
        raise InputError(f"xadj must rise from 0 to the length of adjncy, which is {len(heads):,}")
    labels = range(first, first + len(starts) - 1)
    check_size(len(labels), len(heads) // 2)

    def scaled(values: Any, count: int, name: str) -> Weights | None:
        if values is None:
            return None
        if not isinstance(values, Sized) or len(values) != count:
            raise InputError(f"{name} must hold {counted(count, 'weight')}")
        given = values if isinstance(values, np.ndarray) else as_list(values, name)
        scale = scale_edge_weights if name == "edge_weights" else scale_weights
        return scale(given, lambda index, cause: InputError(f"{name}[{index}]: {cause}"))

    arc_weights = scaled(edge_weights, len(heads), "edge_weights")
    first_column, *columns = weight_columns(vertex_weights, labels) or [vertex_weights]
    loads = scaled(first_column, len(labels), "vertex_weights")
    further = tuple(filter(None, (scaled(each, len(labels), "vertex_weights") for each in columns)))
    first_arcs = np.subtract(starts, first, dtype=np.int32)
    if (arcs := simple_rows(first_arcs, heads, first, arc_weights)) is not None:
        return Graph(
            labels=labels,
            first_arcs=first_arcs,
            heads=arcs[0],
            arc_weights=arcs[1],
            vertex_weights=unit_weights(len(labels)) if loads is None else loads,
            further_weights=further,
        )
    if (outside := (heads < first) | (heads >= labels.stop)).any():
        raise InputError(
            f"neighbour {heads[outside.argmax()]} is out of range: "
            f"vertices are numbered from {first} to {labels.stop - 1}"
        )
    tails = row_of_each_entry(first_arcs)
    graph = simple_graph(
        labels, tails, heads - first, arc_weights, vertex_weights=loads, usually_mirrored=True
    )
    return replace(graph, further_weights=further)


def simple_rows(
    first_arcs: Indices, listed: Indices | Integers, base: int, weights: Weights | None
) -> tuple[Indices, Weights] | None:
    """The heads and weights in sorted rows; None unless they are a simple undirected graph."""
    weights = unit_weights(len(listed)) if weights is None else weights
    heads, origins = np.empty(len(listed), np.int32), np.empty(len(weights.stored), np.int32)
    if not _native.sort_simple_rows(first_arcs, listed, base, weights.stored, heads, origins):
        return None
    return heads, weights if weights.are_ones else weights.take(origins)


def _as_indices(items: Any, name: str) -> Indices | Integers:
    array = as_array(items, name)
    if array.ndim != 1 or (array.size and array.dtype.kind not in "iu"):
        raise InputError(f"{name} must be a flat sequence of integers")
    if array.dtype == np.int32:
        return np.ascontiguousarray(array, np.int32)
    return np.ascontiguousarray(array, np.int64)

"""A graph from METIS's arrays."""

from collections.abc import Sized
from typing import Any

import numpy as np
from numpy.typing import NDArray

from evencut.arrays import row_of_each_entry
from evencut.errors import InputError, counted
from evencut.graph import Graph
from evencut.graph.containers import as_array, as_list
from evencut.graph.simplify import simple_graph
from evencut.weights import Weights, scale_edge_weights, scale_weights


def from_csr(xadj: Any, adjncy: Any, edge_weights: Any, vertex_weights: Any) -> Graph:
    starts, heads = _as_indices(xadj, "xadj"), _as_indices(adjncy, "adjncy")
    first = int(starts[0]) if len(starts) else -1
    if first not in (0, 1) or (np.diff(starts) < 0).any() or starts[-1] - first != len(heads):
        raise InputError(f"xadj must rise from 0 to the length of adjncy, which is {len(heads):,}")
    labels = range(first, first + len(starts) - 1)
    if (outside := (heads < first) | (heads >= labels.stop)).any():
        raise InputError(
            f"neighbour {heads[outside.argmax()]} is out of range: "
            f"vertices are numbered from {first} to {labels.stop - 1}"
        )

    def scaled(values: Any, count: int, name: str) -> Weights | None:
        if values is None:
            return None
        if not isinstance(values, Sized) or len(values) != count:
            raise InputError(f"{name} must hold {counted(count, 'weight')}")
        given = values if isinstance(values, np.ndarray) else as_list(values, name)
        scale = scale_edge_weights if name == "edge_weights" else scale_weights
        return scale(given, lambda index, cause: InputError(f"{name}[{index}]: {cause}"))

    return simple_graph(
        labels,
        row_of_each_entry(starts),
        heads - first,
        scaled(edge_weights, len(heads), "edge_weights"),
        vertex_weights=scaled(vertex_weights, len(labels), "vertex_weights"),
        usually_mirrored=True,
    )


def _as_indices(items: Any, name: str) -> NDArray[np.int64]:
    array = as_array(items, name)
    if array.ndim != 1 or (array.size and array.dtype.kind not in "iu"):
        raise InputError(f"{name} must be a flat sequence of integers")
    return array.astype(np.int64)

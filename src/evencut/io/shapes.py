"""Tells what nested lists or an array stand for: edges, a matrix or an adjacency list."""

import numbers
from collections.abc import Mapping, Set
from typing import Any

import numpy as np

from evencut.errors import InputError
from evencut.graph import Graph, containers
from evencut.graph.read_options import ReadOptions

_READINGS = {
    "a list of edges": (containers.from_edges, "from_edges"),
    "a matrix": (containers.from_matrix, "from_matrix"),
    "an adjacency list": (containers.from_adjacency, "from_adjacency"),
}


def from_collection(source: Any, options: ReadOptions) -> Graph:
    if isinstance(source, Mapping):
        if source and all(
            isinstance(key, tuple) and len(key) == 2 and isinstance(value, numbers.Number)
            for key, value in source.items()
        ):
            return containers.from_edges([(*ends, w) for ends, w in source.items()], options)
        return containers.from_adjacency(source, options)
    if isinstance(source, np.ndarray):
        rows: Any = np.asarray(source)
        readings = _array_readings(rows)
    else:
        rows = list(source)
        nested = all(isinstance(row, list | tuple | Set | range | np.ndarray) for row in rows)
        if not nested or all(isinstance(row, tuple) for row in rows):
            return containers.from_edges(rows, options)
        readings = _list_readings(rows)
    if len(readings) == 1:
        reader: Any = _READINGS[readings[0]][0]
        return reader(rows, options)  # type: ignore[no-any-return]
    if readings:
        calls = " or ".join(f"evencut.Graph.{_READINGS[name][1]}" for name in readings)
        raise InputError(f"this could be {' or '.join(readings)}; say which with {calls}")
    raise InputError(
        "this is not a list of edge tuples, a square matrix or a symmetric adjacency list; "
        "evencut.Graph.from_edges, from_matrix, from_adjacency and from_csr say what is meant"
    )


def _array_readings(array: Any) -> list[str]:
    if array.ndim != 2:
        return []
    height, width = array.shape
    if width not in (2, 3):
        return ["a matrix"]
    if height != width:
        return ["a list of edges"]
    is_adjacency = (array == array.T).all() and not array.diagonal().any()
    return ["a matrix"] if is_adjacency else ["a list of edges", "a matrix"]


def _list_readings(rows: list[Any]) -> list[str]:
    if any(isinstance(row, np.ndarray) and row.ndim != 1 for row in rows):
        return []
    lengths = set(map(len, rows))
    ordered = not any(isinstance(row, Set) for row in rows)
    readings = []
    if lengths == {len(rows)} and ordered and _holds_only(rows, numbers.Real | np.bool_):
        readings = _array_readings(np.array(rows))
    elif lengths <= {2, 3} and ordered:
        readings = ["a list of edges"]
    if _holds_only(rows, numbers.Integral):
        arcs = {(u, v) for u, row in enumerate(rows) for v in row if u != v}
        if len(arcs) == sum(map(len, rows)) and all((v, u) in arcs for u, v in arcs):
            # Edges are either all weighted or not, so lengths that differ speak against them.
            readings = [*readings * (len(lengths) == 1), "an adjacency list"]
        elif len(lengths) > 1:
            return []
    return readings


def _holds_only(rows: list[Any], kind: Any) -> bool:
    return all(isinstance(entry, kind) for row in rows for entry in row)

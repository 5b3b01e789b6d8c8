"""Tells what nested lists or an array stand for: edges, a matrix or an adjacency list."""

import numbers
from collections import Counter
from collections.abc import Hashable, Mapping, Set
from dataclasses import replace
from typing import Any

import numpy as np

from evencut.errors import InputError, quoted
from evencut.graph import Graph, Origin, containers
from evencut.graph.read_options import ReadOptions
from evencut.io.text.columns import name_pairs

_EDGE_INDEX = "an edge_index, with a column for each edge"


def _from_edge_index(rows: Any, options: ReadOptions) -> Graph:
    """As PyTorch Geometric and np.nonzero give it."""
    are_arrays = all(isinstance(row, np.ndarray) and row.dtype.kind in "iu" for row in rows)
    is_array = are_arrays or isinstance(rows, np.ndarray)
    edges = np.asarray(rows).T if is_array else list(zip(*rows, strict=True))
    graph = containers.from_edges(edges, options)
    return replace(graph, origin=Origin("edge_index", (("ends", "rows 1 and 2"),)))


def _from_edges(rows: Any, options: ReadOptions) -> Graph:
    _refuse_header(rows)
    if options.edge_weight is not None and _ends_in_keys(rows):
        raise InputError(
            "the third items look like the keys of a multigraph's edges; give the multigraph "
            "itself, or use evencut.Graph.from_edges if they are weights"
        )
    return containers.from_edges(rows, options)


def _refuse_header(rows: Any) -> None:
    """As csv.reader leaves it."""
    first = list(rows[0]) if len(rows) and isinstance(rows[0], tuple | list | np.ndarray) else []
    names = {name.casefold() for name in first if isinstance(name, str)}
    if names >= {"source", "target"} or names >= {"from", "to"}:
        rest = (row for row in rows[1:] if isinstance(row, tuple | list | np.ndarray))
        if not any(isinstance(end, str) and end in first for row in rest for end in row):
            raise InputError(
                f"{quoted(first)} looks like a header; leave it out, "
                f"or use evencut.Graph.from_edges if it is an edge"
            )


def _check_column_order(source: Any) -> None:
    """The frames of other libraries are read as arrays, which forget the columns' names."""
    names = getattr(source, "column_names", None) or getattr(source, "columns", None)
    pairs = name_pairs(list(map(str, names))) if isinstance(names, list) else []
    if pairs and max(pairs[0].columns) > 1:
        raise InputError("the ends are not the first two columns; select them, or use to_pandas()")


def _ends_in_keys(rows: Any) -> bool:
    """Whether each third item counts the earlier edges between the same two vertices."""
    counts: Counter[frozenset[Hashable]] = Counter()
    arcs: Counter[tuple[Hashable, Hashable]] = Counter()
    for row in rows:
        is_triple = isinstance(row, tuple | list | np.ndarray) and len(row) == 3
        if not is_triple or not isinstance(row[2], numbers.Integral):
            return False
        try:
            pair, arc = frozenset(row[:2]), (row[0], row[1])
        except TypeError:
            return False
        if row[2] not in (counts[pair], arcs[arc]):
            return False
        counts[pair] += 1
        arcs[arc] += 1
    return any(row[2] for row in rows)


_READINGS = {
    "a list of edges": (_from_edges, "from_edges"),
    "a matrix": (containers.from_matrix, "from_matrix"),
    "an adjacency list": (containers.from_adjacency, "from_adjacency"),
    _EDGE_INDEX: (_from_edge_index, "from_edges(edge_index.T)"),
}


def from_collection(source: Any, options: ReadOptions) -> Graph:
    if isinstance(source, Mapping):
        if source and all(
            isinstance(key, tuple) and len(key) == 2 and isinstance(value, numbers.Number)
            for key, value in source.items()
        ):
            return containers.from_edges([(*ends, w) for ends, w in source.items()], options)
        return containers.from_adjacency(source, options)
    if hasattr(source, "__array__"):
        _check_column_order(source)
        rows: Any = _as_array(source)
        if rows.ndim == 1 and not isinstance(source, np.ndarray):  # as a series of pairs
            return from_collection(list(source), options)
        readings = _array_readings(rows)
    else:
        rows = [_as_array(row) if _is_tensor(row) else row for row in source]
        nested = all(isinstance(row, list | tuple | Set | range | np.ndarray) for row in rows)
        is_wide = nested and len(rows) == 2 and len(rows[0]) == len(rows[1]) > 3
        if not nested or (all(isinstance(row, tuple) for row in rows) and not is_wide):
            return _from_edges(rows, options)
        readings = [_EDGE_INDEX] if is_wide and _are_ordered(rows) else _list_readings(rows)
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


def _is_tensor(item: object) -> bool:
    return hasattr(item, "__array__") and not isinstance(item, np.ndarray | np.generic)


def _as_array(source: Any) -> Any:
    """A tensor may first have to leave its device."""
    for step in ("detach", "cpu"):
        source = getattr(source, step)() if hasattr(source, step) else source
    return np.asarray(source)


def _are_ordered(rows: list[Any]) -> bool:
    return not any(isinstance(row, Set) for row in rows)


def _could_be_indices(rows: Any) -> bool:
    return all(
        isinstance(entry, numbers.Integral) and int(entry) >= 0 for row in rows for entry in row
    )


def _array_readings(array: Any) -> list[str]:
    if array.ndim != 2:
        return []
    height, width = array.shape
    if height == 2 and width > 3:
        return [_EDGE_INDEX]
    if (height, width) == (2, 3) and _could_be_indices(array):
        return ["a list of edges", _EDGE_INDEX]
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
    ordered = _are_ordered(rows)
    readings = []
    if lengths == {len(rows)} and ordered and _holds_only(rows, numbers.Real | np.bool_):
        readings = _array_readings(np.array(rows))
    elif lengths <= {2, 3} and ordered:
        # Two arrays of three are as likely to be the tails and the heads.
        are_arrays = all(isinstance(row, np.ndarray) for row in rows) and lengths == {3}
        readings = _array_readings(np.array(rows)) if are_arrays and len(rows) == 2 else []
        readings = readings or ["a list of edges"]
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

"""Graphs held in lists, dictionaries and arrays."""

import numbers
from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from evencut.arrays import Floats
from evencut.errors import InputError, quoted
from evencut.graph import Graph, Origin
from evencut.graph.attributes import attribute_values
from evencut.graph.numbering import number_integers
from evencut.graph.read_options import ReadOptions
from evencut.graph.simplify import simple_graph
from evencut.graph.size_limits import check_size
from evencut.weights import Numbers, Weights, scale_edge_weights, scale_weights

_DEFAULTS = ReadOptions()


def from_edges(
    source: Iterable[Any],
    options: ReadOptions = _DEFAULTS,
    vertices: Iterable[Hashable] | None = None,
    *,
    multigraph: bool = False,
    may_be_mirrored: bool = True,
) -> Graph:
    options.refuse_names("a list of edges", edges=False)
    if isinstance(source, np.ndarray):
        source = np.asarray(source)  # the rows of an np.matrix are matrices
        if vertices is None and (graph := _from_edge_array(source, options)):
            return graph
        source = _rows_with_whole_ends(source)
    edges = as_list(source, "edges")
    for edge in edges:
        if not isinstance(edge, tuple | list | np.ndarray) or len(edge) not in (2, 3):
            raise InputError(
                f"an edge must be a tuple (u, v) or (u, v, weight), not {quoted(edge)}"
            )
    ends = _distinct(end for edge in edges for end in edge[:2])
    if vertices is not None:
        labels = _distinct(as_list(vertices, "vertices"))
        if strangers := set(ends).difference(labels):
            raise InputError(f"{quoted(strangers.pop())} is in an edge, but not among the vertices")
    elif all(isinstance(label, numbers.Integral) for label in ends):
        labels = sorted(ends)
    else:
        labels = ends
    records = [weight_record(edge[2]) if len(edge) == 3 else {} for edge in edges]
    weights = attribute_values(records, options.edge_weight, "edge")
    origin = _edge_origin("list of edges", weights is not None)
    if weights is None and multigraph:
        weights = [1] * len(edges)  # parallel edges are there on purpose, and each counts
    graph = labelled_graph(labels, edges, weights, may_be_mirrored=may_be_mirrored)
    return replace(graph, origin=origin)


def _edge_origin(title: str, is_weighted: bool) -> Origin:
    return Origin(title, (("ends", "items 1 and 2"), ("edge weight", "item 3"))[: 1 + is_weighted])


def _has_whole_ends(array: NDArray[Any]) -> bool:
    if array.ndim != 2 or array.shape[1] not in (2, 3) or array.dtype.kind not in "iuf":
        return False
    ends = array[:, :2]
    exact = 2**53 if array.dtype.kind == "f" else 2**62
    return bool((np.abs(ends, dtype=np.float64) < exact).all() and not (ends % 1).any())


def _rows_with_whole_ends(array: NDArray[Any]) -> Any:
    rows = array.tolist()
    return [(int(u), int(v), *rest) for u, v, *rest in rows] if _has_whole_ends(array) else rows


def _from_edge_array(array: NDArray[Any], options: ReadOptions) -> Graph | None:
    if not _has_whole_ends(array):
        return None
    options.refuse_names("an array of edges")
    labels, ends = number_integers(array[:, :2].astype(np.int64))
    weights = None
    if array.shape[1] == 3 and options.edge_weight is not None:
        weights = scale_edge_weights(
            array[:, 2], lambda row, cause: InputError(f"row {row}: {cause}")
        )
    graph = simple_graph(labels, ends[:, 0], ends[:, 1], weights)
    return replace(graph, origin=_edge_origin("array of edges", weights is not None))


def from_matrix(
    source: Any, options: ReadOptions = _DEFAULTS, labels: Sequence[Hashable] | None = None
) -> Graph:
    options.refuse_names("a matrix")
    is_sparse = hasattr(source, "tocoo")
    matrix: Any = source if is_sparse else as_array(source, "a matrix")
    if len(matrix.shape) != 2 or matrix.shape[0] != matrix.shape[1]:
        raise InputError(f"an adjacency matrix must be square, but its shape is {matrix.shape}")
    check_size(matrix.shape[0], 0)
    if is_sparse:
        entries = matrix.tocoo(copy=True)
        entries.sum_duplicates()
        rows, columns, values = entries.row, entries.col, entries.data
    else:
        rows, columns = np.nonzero(matrix)
        values = matrix[rows, columns]
    # The diagonal is no part of the graph, whatever it holds.
    kept = (values != 0) & (rows != columns)
    rows, columns, values = rows[kept], columns[kept], values[kept]
    weights = None
    if options.edge_weight is not None and not (values == 1).all():
        weights = scale_edge_weights(
            values,
            lambda entry, cause: InputError(
                f"matrix entry ({rows[entry]}, {columns[entry]}): {cause}; "
                f"pass edge_weight=None to use only the pattern"
            ),
        )
    labels = range(matrix.shape[0]) if labels is None else labels
    graph = simple_graph(labels, rows, columns, weights, usually_mirrored=True)
    return replace(graph, origin=Origin("adjacency matrix"))


def from_adjacency(source: Any, options: ReadOptions = _DEFAULTS) -> Graph:
    options.refuse_names("an adjacency list", edges=False)
    is_mapping = isinstance(source, Mapping)
    rows = dict(source) if is_mapping else dict(enumerate(as_list(source, "an adjacency list")))
    edges, records, is_multigraph = [], [], False
    for vertex, row in rows.items():
        for neighbour in as_list(row, f"the neighbours of {quoted(vertex)}"):
            record = weight_record(row[neighbour]) if isinstance(row, Mapping) else {}
            parallel = _parallel_records(record)
            is_multigraph |= bool(parallel)
            records += parallel or [record]
            edges += [(vertex, neighbour)] * max(1, len(parallel))
    labels = _distinct([*rows, *(head for _, head in edges)])
    if not is_mapping and len(labels) > len(rows):
        raise InputError(
            f"neighbour {quoted(labels[len(rows)])} is out of range: "
            f"vertices are numbered from 0 to {len(rows) - 1}"
        )
    weights = attribute_values(records, options.edge_weight, "edge")
    if weights is None and is_multigraph:
        weights = [1] * len(edges)
    graph = labelled_graph(labels, edges, weights, usually_mirrored=True)
    return replace(graph, origin=Origin("adjacency list"))


def _parallel_records(record: Mapping[Any, Any]) -> list[Mapping[Any, Any]]:
    """A networkx multigraph maps each edge's key to its attributes."""
    are_keys = all(type(key) is int and isinstance(value, Mapping) for key, value in record.items())
    return list(record.values()) if are_keys else []


def weight_record(data: object) -> Mapping[Any, Any]:
    """Attributes as they are, and anything else as the weight."""
    return data if isinstance(data, Mapping) else {"weight": data}


def scale_vertex_weights(labels: Sequence[Hashable], values: Numbers) -> Weights:
    return scale_weights(
        values, lambda vertex, cause: InputError(f"vertex {quoted(labels[vertex])}: {cause}")
    )


def labelled_graph(
    labels: Sequence[Hashable],
    edges: Sequence[Any],
    weights: list[Any] | None,
    *,
    loads: list[Any] | None = None,
    coordinates: Floats | None = None,
    **rule: Any,
) -> Graph:
    """From edges that start with the labels of their ends. The rule is that of `simple_graph`."""
    number = {label: vertex for vertex, label in enumerate(labels)}
    tails, heads = (
        np.fromiter((number[edge[end]] for edge in edges), np.int64, len(edges)) for end in (0, 1)
    )

    def blame(index: int, cause: str) -> InputError:
        return InputError(f"edge {quoted(edges[index][0])}-{quoted(edges[index][1])}: {cause}")

    return simple_graph(
        tuple(labels),
        tails,
        heads,
        None if weights is None else scale_edge_weights(weights, blame),
        vertex_weights=None if loads is None else scale_vertex_weights(labels, loads),
        coordinates=coordinates,
        **rule,
    )


def _distinct(labels: Iterable[Any]) -> list[Any]:
    try:
        distinct = list(dict.fromkeys(labels))
    except TypeError as error:
        raise InputError(f"a vertex label must be hashable: {error}") from None
    if any(isinstance(label, float | np.floating) and np.isnan(label) for label in distinct):
        raise InputError("a vertex label is NaN")
    return distinct


def as_list(items: Any, what: str) -> list[Any]:
    if isinstance(items, np.ndarray):
        items = items.tolist()
    if isinstance(items, str | bytes) or not isinstance(items, Iterable):
        raise InputError(f"{what} must be a collection, not {quoted(items)}")
    return list(items)


def as_array(items: Any, what: str) -> NDArray[Any]:
    try:
        return np.asarray(items)
    except ValueError:
        raise InputError(f"the rows of {what} must all have the same length") from None

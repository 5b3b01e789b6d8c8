"""Reads the usual METIS file, of plain integers and without a fault, in one native pass."""

import re

import numpy as np

from evencut import _native
from evencut.errors import InputError
from evencut.graph import MAX_EDGES, MAX_VERTICES, Graph
from evencut.graph.csr import simple_rows
from evencut.graph.read_options import ReadOptions
from evencut.io.text.file import TextFile
from evencut.weights import scale_weights, unit_weights

_HEADER = (
    rb"(?:%[^\n]*+\n)*+[ \t]*+(\d{1,10})[ \t]++(\d{1,10})"
    rb"(?:[ \t]++([01]{1,3})(?:[ \t]++([1-9]\d?))?)?[ \t]*+\n"
)


def read_plain_metis(file: TextFile, options: ReadOptions) -> Graph | None:
    """None for any other file, or if the options do not suit it."""
    if (header := re.match(_HEADER, file.data)) is None:
        return None
    vertices, edges, code, columns = (int(field or 0) for field in header.groups())
    has_sizes, has_vertex_weights, has_edge_weights = code // 100, code // 10 % 10, code % 10
    if vertices > MAX_VERTICES or edges > MAX_EDGES or (columns and not has_vertex_weights):
        return None
    columns = max(columns, has_vertex_weights)
    column = options.weight_column or 0
    uses_vertex_weights = columns and options.vertex_weight is not None
    fields = has_sizes + columns
    # A header alone must not be able to ask for memory.
    fits_the_file = vertices * (1 + fields) + 2 * edges <= len(file.data)
    if column > columns or not fits_the_file:
        return None

    first_arcs, listed = np.empty(vertices + 1, np.int32), np.empty(2 * edges, np.int32)
    numbers = np.empty(2 * edges * has_edge_weights, np.int64)
    leading = np.empty(vertices * fields, np.int64)
    if not _native.scan_metis_rows(file.data, header.end(), first_arcs, listed, numbers, leading):
        return None
    arc_weights, vertex_weights = unit_weights(2 * edges), [unit_weights(vertices)]
    try:
        sizes = scale_weights(leading[::fields], _unplaced) if has_sizes else None
        if has_edge_weights and options.edge_weight is not None:
            arc_weights = scale_weights(numbers, _unplaced)
        if uses_vertex_weights:
            vertex_weights = [
                scale_weights(leading[has_sizes + at :: fields], _unplaced)
                for at in ([column - 1] if column else range(columns))
            ]
    except InputError:
        return None
    if (arcs := simple_rows(first_arcs, listed, 1, arc_weights)) is None:
        return None
    return Graph(
        labels=range(1, vertices + 1),
        first_arcs=first_arcs,
        heads=arcs[0],
        arc_weights=arcs[1],
        vertex_weights=vertex_weights[0],
        further_weights=tuple(vertex_weights[1:]),
        vertex_sizes=sizes,
        notes=file.notes,
    )


def _unplaced(index: int, cause: str) -> InputError:
    return InputError(cause)

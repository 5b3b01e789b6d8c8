"""The places of the vertices in a picture, from a file, a mapping or an array."""

import os
from collections.abc import Hashable, Mapping
from pathlib import Path
from typing import Any

import numpy as np

from evencut.arrays import Floats
from evencut.errors import InputError, counted, quoted
from evencut.graph import Graph
from evencut.graph.attributes import listed
from evencut.graph.read_options import column_pair
from evencut.io.labels import find_labels
from evencut.io.text.columns import column_named, is_key, is_row_number, plain_name
from evencut.io.text.file import parse_number, read_text
from evencut.io.text.header import with_row_names
from evencut.io.text.spelled_numbers import is_number
from evencut.io.text.table import Table, TextSheet, read_table
from evencut.io.vertex_columns import axis_columns, coordinate_column, label_column, label_keys

_MAX_LINES_ABOVE = 100


def load_coordinates(source: Any, graph: Graph) -> Floats:
    """The source may also name two columns of the graph's table of vertices, as "X,Y"."""
    if _names_columns(source, graph):
        return _from_vertex_table(column_pair(source, "coordinates"), graph)
    if isinstance(source, str | os.PathLike):
        return _read_file(read_table(read_text(os.fsdecode(source))), graph)
    if isinstance(source, Mapping):
        for label in graph.labels:
            if label not in source:
                raise InputError(f"there are no coordinates for vertex {quoted(label)}")
        source = [source[label] for label in graph.labels]
    return _checked(source, graph, None)


def _names_columns(source: Any, graph: Graph) -> bool:
    if isinstance(source, str):
        is_pair = source.count(",") == 1 and not Path(source).exists()
        return is_pair and (graph.vertex_columns is not None or not Path(source).suffix)
    return isinstance(source, list | tuple) and [type(name) for name in source] == [str, str]


def _from_vertex_table(pair: tuple[Hashable, Hashable], graph: Graph) -> Floats:
    if graph.vertex_columns is None:
        raise InputError(
            "coordinates can name two columns only of a table of vertices (--vertices)"
        )
    names, axes = list(graph.vertex_columns), []
    for name in pair:
        if (column := column_named(names, name)) is None:
            raise InputError(
                f"the table of vertices has no column {quoted(name)} with a number for each "
                f"vertex; there are: {listed(names)}"
            )
        axes.append(graph.vertex_columns[names[column]])
    return np.column_stack(axes)


def _checked(rows: Any, graph: Graph, path: str | None) -> Floats:
    try:
        points = np.array(rows, dtype=np.float64)
    except (TypeError, ValueError, OverflowError):
        points = np.empty(1)
    if not graph.vertex_count and not points.size:
        return points.reshape(0, 2)
    fits = points.shape in ((graph.vertex_count, 2), (graph.vertex_count, 3))
    if not fits or not np.isfinite(points).all():
        vertices = counted(graph.vertex_count, "vertex", "vertices")
        raise InputError(f"coordinates must be a finite x and y for each of the {vertices}", path)
    return points[:, :2]


def _read_file(table: Table, graph: Graph) -> Floats:
    """Lines of x and y in vertex order, or with the vertex's label in any column."""
    sheet, path = _below_header(table), table.file.path
    axes = axis_columns(sheet.header or [])
    key = _label_column(sheet, graph, axes)
    axes = axes or _unnamed_axes(sheet, key)
    points = np.column_stack([coordinate_column(sheet, axis) for axis in axes])
    if key is not None:
        cells = sheet.cells(key)
        is_text = any(isinstance(label, str | float) for label in graph.labels)
        names = [(cells.texts if is_text else cells.keys)[code] for code in cells.codes.tolist()]
        lines = sheet.body.lines.tolist()
        points = points[find_labels(graph.labels, names, path, lines, skip_strangers=True)]
    return _checked(points, graph, path)


def _below_header(table: Table) -> TextSheet:
    """Of what stands above the first line with two numbers, the last line names the columns."""
    rows = table[:_MAX_LINES_ABOVE].rows
    if any(fields[:2] == ["p", "aux"] for fields in rows):  # DIMACS .co
        kinds = TextSheet(table).cells(0)
        is_vertex = np.array([kind == "v" for kind in kinds.texts])[kinds.codes]
        return TextSheet(table[is_vertex], ["", "vertex", "x", "y"])
    first = next((row for row, fields in enumerate(rows) if sum(map(is_number, fields)) >= 2), 0)
    header = rows[first - 1] if first and len(rows[first - 1]) > 1 else None
    sheet = TextSheet(table[first:], header)
    return with_row_names(sheet) if header and sheet.width > len(header) else sheet


def _label_column(sheet: TextSheet, graph: Graph, axes: tuple[int, int] | None) -> int | None:
    if sheet.width <= 2:
        return None
    keys = label_keys(graph.labels)
    key = label_column(sheet, keys, axes or ())
    is_complete = key is not None and sheet.cells(key).values >= set(keys)
    if sheet.header is None and sheet.width == 3:
        is_last = key == 2 and is_complete and sheet.length > 3
        return key if is_last else 0 if _starts_with_labels(sheet) else None
    if is_complete:
        return key
    if axes is None or 0 not in axes:
        is_bare = sheet.width == 3 and axes is None and not _starts_with_labels(sheet)
        return None if is_bare else key or 0
    # After x and y, a column that only counts the rows leaves them in vertex order.
    named = [at for at in range(sheet.width) if is_key(sheet.name(at))]
    key = next(iter(named), None) if key is None else key
    return None if key is None or (key in named and sheet.cells(key).counts_up) else key


def _unnamed_axes(sheet: TextSheet, key: int | None) -> tuple[int, int]:
    others = [at for at in range(max(2, sheet.width)) if at != key]
    if sheet.header is not None and len(others) > 2:
        names = [*sheet.header, *[""] * sheet.width]
        others = [
            at
            for at in others
            if not (is_row_number(names[at]) or is_key(names[at]) or plain_name(names[at]) == "z")
            and sheet.cells(at).is_numeric
        ]
        if len(others) != 2:
            raise sheet.error("it is not clear which columns are coordinates; call them x and y")
    elif key is not None and len(others) > 2 and others[0] < key and sheet.cells(0).counts_up:
        others = others[1:]  # row numbers
    return others[0], others[1]


def _starts_with_labels(sheet: TextSheet) -> bool:
    """Or else the three columns are x, y and z."""
    firsts = sheet.cells(0)
    is_flat = set(map(parse_number, sheet.cells(2).texts)) == {0}
    has_decimals = any(isinstance(parse_number(first), float) for first in firsts.texts)
    return firsts.never_repeats and not is_flat and not has_decimals

"""The places of the vertices in a picture, from a file, a mapping or an array."""

import os
from collections.abc import Mapping
from typing import Any

import numpy as np

from evencut.arrays import Floats
from evencut.errors import InputError, counted, quoted
from evencut.graph import Graph
from evencut.graph.attributes import AXES
from evencut.io.labels import find_labels
from evencut.io.text.columns import plain_name
from evencut.io.text.file import parse_number, read_text
from evencut.io.text.table import Table, read_table


def load_coordinates(source: Any, graph: Graph) -> Floats:
    if isinstance(source, str | os.PathLike):
        return _read_file(read_table(read_text(os.fsdecode(source))), graph)
    if isinstance(source, Mapping):
        for label in graph.labels:
            if label not in source:
                raise InputError(f"there are no coordinates for vertex {quoted(label)}")
        source = [source[label] for label in graph.labels]
    return _checked(source, graph, None)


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
    """Lines of x and y in vertex order, or of a label, x and y."""
    records, path = table.records, table.file.path
    if any(fields[:2] == ["p", "aux"] for _, fields in records[:100]):  # DIMACS .co
        records[:] = [(line, fields[1:]) for line, fields in records if fields[0] == "v"]
    header = _take_header(table)
    width = len(header or (records[0][1] if records else "xy"))
    x, y = next(
        ((header.index(x), header.index(y)) for x, y in AXES if x in header and y in header),
        (0, 1) if width == 2 or (width == 3 and not _starts_with_labels(table)) else (1, 2),
    )
    columns = [table.numbers(column, "coordinate") for column in (x, y)]
    for (line, _), *pair in zip(records, *columns, strict=True):
        if texts := [value for value in pair if isinstance(value, str)]:
            raise table.file.error(f"coordinate {quoted(texts[0])} is not a number", line)
    rows = list(zip(*columns, strict=True))
    if 0 not in (x, y):
        names, lines = [fields[0] for _, fields in records], [line for line, _ in records]
        places = find_labels(graph.labels, names, path, lines, skip_strangers=True)
        rows = [rows[place] for place in places.tolist()]
    return _checked(rows, graph, path)


def _take_header(table: Table) -> list[str]:
    """Whatever stands above the first line with two numbers; its last line names the columns."""
    header: list[str] = []
    for row, (_, fields) in enumerate(table.records):
        if sum(parse_number(field.replace(",", ".")) is not None for field in fields) >= 2:
            del table.records[:row]
            break
        header = list(map(plain_name, fields))
    return header if len(header) > 1 else []


def _starts_with_labels(table: Table) -> bool:
    """Or else the three columns are x, y and z."""
    firsts = [fields[0] for _, fields in table.records]
    is_flat = {parse_number(fields[-1]) for _, fields in table.records} == {0}
    has_decimals = any(isinstance(parse_number(first), float) for first in firsts)
    return len(set(firsts)) == len(firsts) and not is_flat and not has_decimals

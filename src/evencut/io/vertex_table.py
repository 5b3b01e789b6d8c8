"""A table of vertices beside the graph: their weights, their places, and the isolated ones."""

import contextlib
from collections.abc import Hashable, Sequence, Set
from dataclasses import dataclass, replace
from pathlib import PurePath

import numpy as np

from evencut import _native
from evencut.arrays import Floats, Indices
from evencut.errors import InputError, counted, quoted
from evencut.graph import Graph, Origin
from evencut.graph.attributes import listed
from evencut.io.labels import whole_number
from evencut.io.text.columns import column_named, is_key, is_row_number, is_total
from evencut.io.text.evidence import is_year
from evencut.io.text.header import MAX_TITLE_LINES, comment_above, rows_below, with_row_names
from evencut.io.text.sheet import Sheet
from evencut.io.text.spelled_numbers import is_number
from evencut.io.text.table import Table, TextSheet
from evencut.io.vertex_columns import axis_columns, coordinate_column, label_column, label_keys
from evencut.weights import Weights, scale_weights

_SAMPLED_ROWS = 100
_MAX_KEPT_COLUMNS = 100  # which coordinates may name later


@dataclass(frozen=True)
class VertexTable:
    rows: Table | Sheet  # in a file, the graph's labels help to tell a header from a vertex
    name: str

    def has_column(self, name: str) -> bool:
        if isinstance(self.rows, Sheet):
            headers = [self.rows.header or []]
        else:
            rows = self.rows[_count_titles(self.rows) :]
            headers = [*rows[:1].rows, _commented_header(rows) or []]
        return name.isdigit() or any(column_named(row, name) is not None for row in headers)

    def lists(self, labels: Sequence[Hashable], name: str | None) -> bool:
        """Whether the column with this name has them all, or any but row numbers has most."""
        if name is not None and (name.isdigit() or not self.has_column(name)):
            return False
        keys = label_keys(labels)
        sheet = self.sheet(set(keys))
        if name is None:
            column = label_column(sheet, keys)
            header = sheet.header or []
            return column is not None and not any(map(is_row_number, header[column : column + 1]))
        column = column_named(sheet.header or [], name)
        return column is not None and sheet.cells(column).values >= set(keys)

    def sheet(self, keys: Set[str]) -> Sheet:
        return self.rows if isinstance(self.rows, Sheet) else _below_header(self.rows, keys)


def vertex_table_of(table: Table) -> VertexTable:
    return VertexTable(table, PurePath(table.file.path).name)


def _count_titles(table: Table) -> int:
    widths = table.widths[: 4 * MAX_TITLE_LINES]
    is_title = (widths == 1) | (3 * widths <= widths.max(initial=0))
    is_narrow = len(widths) and 2 * np.count_nonzero(widths == 1) >= len(widths)
    return 0 if is_narrow or is_title.all() else int(is_title.argmin())


def _below_header(table: Table, keys: Set[str]) -> TextSheet:
    table = table[_count_titles(table) :]
    if not len(table):
        raise table.file.error("the file lists no vertex")
    first = table[:1].rows[0]
    is_named = first[0] == "" or is_key(first[0])
    if first[0] in keys or not (is_named or _could_be_header(table)):
        return TextSheet(table, _commented_header(table))
    sheet = with_row_names(TextSheet(rows_below(table, 0), first))
    if sheet.width == 1 and not is_named and not sheet.cells(0).is_numeric:
        cause = f"{quoted(first[0])} could be a header or a vertex; head the column with id"
        raise table.file.error(cause, int(table.lines[0]))
    return sheet


def _could_be_header(table: Table) -> bool:
    """Its names are not seen again below, and are no numbers, unless a run of years."""
    first, *rest = table[:_SAMPLED_ROWS].rows
    numbers = [name for name in first if is_number(name)]
    if numbers and not (len(numbers) > 1 and all(map(is_year, numbers))):
        return False
    below = {cell for row in rest if row != first for cell in enumerate(row) if cell[1]}
    has_years = any(is_year(text) for column, text in below if first[column:][:1] == numbers[:1])
    return below.isdisjoint(enumerate(first)) and not (numbers and has_years)


def _commented_header(table: Table) -> list[str] | None:
    fields = comment_above(table)
    return fields if fields and is_key(fields[0]) else None


def join_vertices(graph: Graph, table: VertexTable, weight: str | None) -> Graph:
    """`weight` names one of the table's columns; None keeps the graph's own weights."""
    keys = label_keys(graph.labels)
    if len(set(keys)) < len(keys):
        raise InputError("two labels of the graph are spelled alike, so no table can be joined")
    sheet = table.sheet(set(keys))
    key = label_column(sheet, keys, [] if weight is None else [sheet.find(weight)])
    if key is None:
        raise sheet.error(
            f"no column holds the labels of the graph's vertices, such as {listed(keys[:3])}"
        )
    rows = _rows_of(sheet, key, keys)
    is_added = np.ones(sheet.length, dtype=bool)
    is_added[rows] = False
    added = _new_labels(sheet, key, np.flatnonzero(is_added).tolist(), graph.labels)
    rows = np.concatenate([rows, np.flatnonzero(is_added)], dtype=np.int32)
    origin = graph.origin or Origin("graph")
    graph = _with_isolated(graph, added)
    # Edges alone give the vertices no order. Other sources do, and partition files rely on it.
    if "ends" in dict(origin.columns):
        graph, rows = _renumbered(graph, rows), np.arange(sheet.length, dtype=np.int32)
    used = dict(origin.columns) | {"vertices": f"{sheet.name(key)} in {table.name}"}
    if weight is not None:
        column = sheet.find(weight)
        graph = replace(graph, vertex_weights=_weights(sheet, column).take(rows))
        used["vertex weight"] = sheet.name(column)
    notes = list(graph.notes)
    if added:
        count = counted(len(added), "isolated vertex", "isolated vertices")
        notes.append(
            f"the table of vertices adds {count}: {listed(added[:3])}{', ...' * (len(added) > 3)}"
        )
    points = graph.coordinates
    if axes := axis_columns(sheet.header or []):
        try:
            places = np.column_stack([coordinate_column(sheet, axis) for axis in axes])[rows]
        except InputError as error:
            notes.append(f"the places of the vertices are not used: {error}")
        else:
            if (places != places[:1]).any():
                points, used["places"] = places, ", ".join(map(sheet.name, axes))
    if points is None:
        used.pop("places", None)
    return replace(
        graph,
        coordinates=points,
        vertex_columns={name: values[rows] for name, values in _numeric_columns(sheet).items()},
        notes=tuple(notes),
        origin=Origin(origin.format, tuple(used.items())),
    )


def table_weight(table: VertexTable, name: str | None) -> str | None:
    """The vertex weight that was asked for, if it is the table that has it."""
    return name if name is not None and table.has_column(name) else None


def _rows_of(sheet: Sheet, column: int, keys: Sequence[str]) -> Indices:
    cells = sheet.cells(column)
    if "" in cells.texts:
        raise sheet.error("the vertex has no label", int(cells.is_empty.argmax()))
    row_of: dict[str, int] = {}
    for row, code in enumerate(cells.codes.tolist()):
        if row_of.setdefault(cells.keys[code], row) != row:
            raise sheet.error(f"vertex {quoted(cells.texts[code])} is listed twice", row)
    if missing := [key for key in keys if key not in row_of]:
        count = counted(len(missing), "vertex", "vertices")
        raise sheet.error(
            f"the column {quoted(sheet.name(column))} lacks {count} of the graph: {listed(missing)}"
        )
    return np.array([row_of[key] for key in keys], dtype=np.int32)


def _new_labels(
    sheet: Sheet, column: int, rows: list[int], known: Sequence[Hashable]
) -> list[Hashable]:
    """Integers, if those of the graph are."""
    cells = sheet.cells(column)  # no label repeats, so there is a text for each row
    are_integers = all(isinstance(label, int | np.integer) for label in known)
    last = cells.texts[-1] if rows[-1:] == [sheet.length - 1] else ""
    if is_total(last) or (are_integers and " " in last):
        raise sheet.error("this looks like a total or a remark; remove it", rows[-1])
    wholes = [whole_number(cells.texts[row]) for row in rows]
    if None not in wholes and are_integers:
        return list(wholes)
    is_text = cells.objects is None or all(isinstance(label, str) for label in known)
    return [(cells.texts if is_text or not cells.objects else cells.objects)[row] for row in rows]


def _with_isolated(graph: Graph, labels: list[Hashable]) -> Graph:
    if not labels:
        return graph

    def extended(each: Weights) -> Weights:
        numbers = [*each.to_numbers(), *[1] * len(labels)]
        return scale_weights(numbers, lambda _, cause: InputError(cause))

    return replace(
        graph.with_weights(list(map(extended, graph.all_weights))),
        vertex_sizes=graph.vertex_sizes and extended(graph.vertex_sizes),
        labels=(*graph.labels, *labels),
        first_arcs=np.pad(graph.first_arcs, (0, len(labels)), mode="edge"),
        coordinates=None,
    )


def _renumbered(graph: Graph, numbers: Indices) -> Graph:
    order = np.argsort(numbers)
    first_arcs, heads, origins = _native.sort_entries(
        graph.vertex_count, numbers[graph.tails], numbers[graph.heads]
    )
    return replace(
        graph,
        labels=tuple(map(graph.labels.__getitem__, order.tolist())),
        first_arcs=first_arcs,
        heads=heads,
        arc_weights=graph.arc_weights.take(origins),
        vertex_weights=graph.vertex_weights.take(order),
        further_weights=tuple(each.take(order) for each in graph.further_weights),
        vertex_sizes=graph.vertex_sizes and graph.vertex_sizes.take(order),
        coordinates=None if graph.coordinates is None else graph.coordinates[order],
    )


def _weights(sheet: Sheet, column: int) -> Weights:
    numbers = sheet.numbers(column, "vertex weight")
    return scale_weights(numbers, lambda row, cause: sheet.error(f"vertex {cause}", row))


def _numeric_columns(sheet: Sheet) -> dict[str, Floats]:
    columns, sample = {}, sheet.first_rows(10)
    for column in range(min(sheet.width, _MAX_KEPT_COLUMNS)):
        if sample.cells(column).is_numeric:
            name = sheet.name(column) if sheet.header else str(column + 1)
            with contextlib.suppress(InputError):
                columns[name] = coordinate_column(sheet, column)
    return columns

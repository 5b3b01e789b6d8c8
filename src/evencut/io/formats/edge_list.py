"""Edge lists: a line for each edge, with its two ends and perhaps a weight."""

import ast
import dataclasses
import re
import warnings
from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from evencut.arrays import Indices
from evencut.errors import InputError, quoted
from evencut.graph import Graph
from evencut.graph.attributes import attribute_values
from evencut.graph.numbering import number_integers
from evencut.graph.read_options import DEFAULT_WEIGHT, ReadOptions
from evencut.graph.simplify import simple_graph
from evencut.io.labels import doubts_about, number_names
from evencut.io.text.columns import Columns, take_header
from evencut.io.text.file import TextFile
from evencut.io.text.table import Table, read_table
from evencut.weights import Weights, scale_edge_weights

# The layout of a longer file is judged by so many bytes.
_SAMPLED_BYTES = 2**14
_KONECT = re.compile(rb"\s*% *(sym|asym|bip) +(\w+)")
_FOUR_COLUMNS = re.compile(rb"(?m)^(\d\S*[ \t]+){3}\d")
# With fewer edges, the first could too easily look like their count by chance.
_MIN_COUNTED_EDGES = 8


@dataclass(frozen=True)
class _Edges:
    labels: Sequence[Hashable]
    ends: Indices  # a row for each edge
    weights: Weights | None
    notes: list[str]


def read_edge_list(file: TextFile, options: ReadOptions) -> Graph:
    options.refuse_names("an edge list", edges=False)
    weight, konect = options.edge_weight, _KONECT.match(file.data)
    if konect and weight == DEFAULT_WEIGHT and _FOUR_COLUMNS.search(file.data, 0, _SAMPLED_BYTES):
        weight = 3  # the fourth column is a time
    file, notes = _without_counts(file)
    edges = _read_numbers(file, weight) or _read_records(file, weight)
    if konect and konect[1] == b"bip":
        edges = _with_two_sides(edges)
    directed = konect[1] == b"asym" if konect else file.data.startswith(b"# Directed graph")
    return simple_graph(
        edges.labels,
        edges.ends[:, 0],
        edges.ends[:, 1],
        edges.weights,
        directed=directed,
        notes=[*file.notes, *notes, *edges.notes],
    )


def _without_counts(file: TextFile) -> tuple[TextFile, list[str]]:
    """Blank out a first line that gives the numbers of vertices and edges."""
    counts = re.match(rb"([0-9]{1,10})[ \t]+([0-9]{1,10})[ \t]*\n", file.data)
    if not counts or np.count_nonzero(file.rows.lengths) != int(counts[2]) + 1:
        return file, []
    rows, vertices, edges = file.rows, int(counts[1]), int(counts[2])
    starts = rows.starts[:-1][rows.lengths > 1][1:]
    if not edges or len(starts) < edges or rows.values[[starts, starts + 1],].max() > vertices:
        return file, []
    if rows.lengths.max() == 2 and (edges <= vertices or edges < _MIN_COUNTED_EDGES):
        note = "line 1 was read as an edge; if it counts vertices and edges, start it with #"
        return file, [note] * (edges >= _MIN_COUNTED_EDGES)
    rest = dataclasses.replace(file, data=file.data[counts.end() - 1 :])
    return rest, ["line 1 was read as the counts of vertices and edges"]


def _read_numbers(file: TextFile, weight: Hashable) -> _Edges | None:
    """The fast way, for a long file of whole-numbered ends in rows of one width. Else None."""
    if len(file.data) <= _SAMPLED_BYTES:
        return None
    sample = file.data[: file.data.rfind(b"\n", 0, _SAMPLED_BYTES) + 1]
    try:
        table = read_table(dataclasses.replace(file, data=sample))
        columns = take_header(table, weight, table.notes)
    except InputError:
        return None
    if not table.records:
        return None
    line, first = table.records[0]
    if not (first[columns.tail : columns.tail + 1] or [""])[0].isdigit():
        return None
    width, body = len(first), file
    if max(columns.tail, columns.head, columns.weight or 0) >= width:
        return None
    if table.delimiter not in (None, "\t"):
        body = dataclasses.replace(file, data=file.data.replace(table.delimiter.encode(), b" "))
    rows = body.rows
    row = int(np.searchsorted(rows.lines, line))
    lengths, start = rows.lengths[row:], int(rows.starts[row])
    if not ((lengths == width) | (lengths == 0)).all():
        return None
    matrix = rows.values[start:].reshape(-1, width)
    offset = len(sample) - len(sample.split(b"\n", line - 1)[-1])
    if body is not file and not _is_plainly_delimited(file.data, offset, table, matrix.shape):
        return None
    odd = rows.others[np.searchsorted(rows.others[:, 0], start) :, 0] - start
    odd %= width
    if ((odd == columns.tail) | (odd == columns.head)).any():
        return None
    weights = None
    if columns.weight is not None:
        if table.delimiter == ";" and (odd == columns.weight).any():
            return None  # a point could be a thousands separator
        try:
            tokens = np.arange(start + columns.weight, len(rows.values), width)
            weights = rows.weights(tokens, "weight")
        except InputError:
            return None
    in_order = columns.head == columns.tail + 1
    pair = slice(columns.tail, columns.head + 1) if in_order else [columns.tail, columns.head]
    return _Edges(*number_integers(matrix[:, pair]), weights, table.notes)


def _is_plainly_delimited(data: bytes, offset: int, table: Table, shape: tuple[int, ...]) -> bool:
    """Whether no field from the offset on is empty, quoted or split by a space."""
    mark = str(table.delimiter).encode()
    return (
        data.count(mark, offset) == shape[0] * (shape[1] - 1)
        and all(data.find(other, offset) < 0 for other in (b"\t", b'"', b"#", b"%"))
        and (
            data.find(b" ", offset) < 0
            or data.count(b" ", offset) == data.count(mark + b" ", offset)
        )
    )


def _read_records(file: TextFile, weight: Hashable) -> _Edges:
    table = read_table(file)
    columns = take_header(table, weight, table.notes)
    names = []
    for line, fields in table.records:
        for column in (columns.tail, columns.head):
            if column >= len(fields) or not fields[column]:
                raise file.error("an edge needs two vertices, but one is missing", line)
            if "\n" in fields[column]:
                raise file.error("a quote is not closed on this line", line)
            names.append(fields[column])
    if not names:
        raise file.error("the file lists no edge")
    labels, ends = number_names(names)
    table.notes.extend(doubts_about(labels))
    # Two words that are never seen again, above lines whose labels are.
    if columns.header is None and len(set(names[2:])) < len(names) - 2:
        is_apart = set(names[:2]).isdisjoint(names[2:]) and not any(map(str.isdigit, names[:2]))
        if is_apart and columns.weight is None:
            table.notes.append(
                f"line {table.records[0][0]} was read as an edge; "
                f"if it is a header, call its columns source and target"
            )
    numbers = _read_weights(table, columns, weight)
    weights = None
    if numbers is not None:
        weights = scale_edge_weights(
            numbers, lambda at, cause: file.error(cause, table.records[at][0])
        )
    return _Edges(labels, ends.reshape(-1, 2), weights, table.notes)


def _read_weights(table: Table, columns: Columns, weight: Hashable) -> list[Any] | None:
    column = columns.weight
    if column is None:
        return None
    if not any(fields[column:] and fields[column][:1] == "{" for _, fields in table.records[:1]):
        return table.numbers(column, "weight")
    records = [_attributes(table.file, line, fields[column:]) for line, fields in table.records]
    return attribute_values(records, weight, "edge", table.file.path)


def _attributes(file: TextFile, line: int, fields: list[str]) -> dict[Any, Any]:
    """The dictionary that networkx writes after each edge."""
    text = re.sub(r"\bnp\.(?:float|int)[0-9]+\(([^()]*)\)", r"\1", "".join(fields[:1]))
    try:
        with warnings.catch_warnings(action="ignore"):
            attributes = ast.literal_eval(text)
    except (ValueError, SyntaxError, TypeError, RecursionError, MemoryError):
        attributes = None
    if not isinstance(attributes, dict):
        raise file.error(f"{quoted(text)} is not a dictionary of attributes", line)
    return attributes


def _with_two_sides(edges: _Edges) -> _Edges:
    """KONECT numbers each side of a bipartite graph from 1."""
    labels: list[Hashable] = []
    columns = []
    for column, side in enumerate(("left", "right")):
        used, numbers = np.unique(edges.ends[:, column], return_inverse=True)
        columns.append(numbers + len(labels))
        labels += [f"{side} {edges.labels[vertex]}" for vertex in used.tolist()]
    note = "the graph is bipartite: its vertices are called 'left 1', 'right 1' and so on"
    ends = np.stack(columns, axis=1).astype(np.int32)
    return _Edges(tuple(labels), ends, edges.weights, [*edges.notes, note])

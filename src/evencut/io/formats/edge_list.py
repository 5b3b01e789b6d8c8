"""Edge lists: a line for each edge, with its two ends and perhaps a weight."""

import ast
import re
import warnings
from collections.abc import Hashable, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from evencut.arrays import Indices
from evencut.errors import counted, quoted
from evencut.graph import Graph, Origin
from evencut.graph.attributes import attribute_values, listed
from evencut.graph.numbering import number_integers
from evencut.graph.read_options import DEFAULT_WEIGHT, ReadOptions
from evencut.graph.simplify import simple_graph
from evencut.io.formats.adjacency_matrix import find_text_matrix, matrix_graph
from evencut.io.labels import MISSING, doubts_about, number_distinct
from evencut.io.text.columns import WEIGHT_NAMES, column_named
from evencut.io.text.ends import choose_ends
from evencut.io.text.evidence import Pair
from evencut.io.text.file import TextFile
from evencut.io.text.header import doubt_about_first_row, take_header
from evencut.io.text.other_tables import refuse_marked_labels
from evencut.io.text.sheet import Cells
from evencut.io.text.spelled_numbers import is_number
from evencut.io.text.table import Table, TextSheet, read_table
from evencut.weights import Numbers, Weights, scale_edge_weights

_KONECT = re.compile(rb"\s*% *(sym|asym|bip) +(\w+)")
_TITLES = {",": "CSV", ";": "CSV", "\t": "TSV"}
# With fewer edges, the first could too easily look like their count or a header by chance.
_MIN_TELLING_EDGES = 8
_SPREADSHEET_ERRORS = ("#N/A", "#REF!", "#VALUE!", "#NAME?")
_HUGE_WEIGHTS = range(2**64, 10**300)  # these only say that an edge must not be cut


def read_edge_list(file: TextFile, options: ReadOptions) -> Graph:
    return table_graph(read_table(file), options)


def table_graph(table: Table, options: ReadOptions) -> Graph:
    file, notes = table.file, table.notes
    konect = _KONECT.match(file.data)
    if not len(table):
        raise file.error("the file lists no edge")
    if options.ends is None and not konect and (matrix := find_text_matrix(table)):
        return matrix_graph(matrix, options, [*file.notes, *notes])
    if options.vertex_weight not in (None, DEFAULT_WEIGHT):
        raise file.error(
            f"an edge list has no vertex weight named {quoted(options.vertex_weight)}; "
            f"--vertices takes a table that has"
        )
    sheet = take_header(_without_counts(table), options)
    if not sheet.length:
        raise file.error("the file lists no edge")
    if konect and sheet.width == 4 and options.edge_weight == DEFAULT_WEIGHT:
        options = replace(options, edge_weight=3)  # the fourth column is a time
    is_plain = options.ends is None and (konect or _has_attributes(sheet))
    pair = (0, 1) if is_plain else choose_ends(sheet, options)
    if len(sheet.header or ()) == 2 and pair == (1, 2):
        sheet = TextSheet(sheet.body, ["", *(sheet.header or ())])
    column = _weight_column(sheet, pair, options.edge_weight)
    _check_surplus_fields(sheet, {*pair, pair[0] if column is None else column})
    labels, ends = _read_ends(sheet, pair)
    if options.ends is None:
        refuse_marked_labels(sheet, pair)
    if sheet.header is None:
        _check_first_row(sheet, pair, ends, options)
    weights = None if column is None else _read_weights(sheet, column, options.edge_weight)
    if konect and konect[1] == b"bip":
        labels, ends = _with_two_sides(labels, ends)
        notes.append(
            "the graph is bipartite: its vertices are called 'left 1', 'right 1' and so on"
        )
    directed = konect[1] == b"asym" if konect else file.data.startswith(b"# Directed graph")
    graph = simple_graph(
        labels, ends[:, 0], ends[:, 1], weights, directed=directed, notes=[*file.notes, *notes]
    )
    used = [("ends", ", ".join(map(sheet.name, pair)))]
    used += [("edge weight", sheet.name(column))] if weights and column is not None else []
    title = _TITLES.get(table.dialect.delimiter, "edge list")
    return replace(graph, origin=Origin(title, tuple(used)))


def _without_counts(table: Table) -> Table:
    """Leave out a first line that gives the numbers of vertices and edges."""
    counts = re.match(rb"([0-9]{1,10})[ \t]+([0-9]{1,10})[ \t]*\n", table.file.data)
    if not counts or len(table) != int(counts[2]) + 1 or table.widths.min() < 2:
        return table
    vertices, edges = int(counts[1]), int(counts[2])
    ends = TextSheet(table[1:]).integers(0, 1)
    if not edges or (ends is not None and ends.max() > vertices):
        return table
    if table.widths.max() == 2 and (edges <= vertices or edges < _MIN_TELLING_EDGES):
        note = "line 1 was read as an edge; if it counts vertices and edges, start it with #"
        table.notes.extend([note] * (edges >= _MIN_TELLING_EDGES))
        return table
    table.notes.append("line 1 was read as the counts of vertices and edges")
    return table[1:]


def _has_attributes(sheet: TextSheet) -> bool:
    first = sheet.body[:1].rows[0]
    return sheet.header is None and len(first) == 3 and first[2].startswith("{")


def _weight_column(sheet: TextSheet, pair: Pair, weight: Hashable) -> int | None:
    if weight is None:
        return None
    if _has_attributes(sheet):
        return 2
    if weight != DEFAULT_WEIGHT:
        if (column := sheet.find(weight)) in pair:
            raise sheet.error(f"the column {quoted(weight)} holds an end, and not a weight")
        return column
    header = sheet.header or []
    if sheet.width > len(header) <= 2:
        return _unnamed_weight(sheet, pair)
    others = ["" if column in pair else name for column, name in enumerate(header)]
    for name in WEIGHT_NAMES:
        if (named := column_named(others, name)) is not None:
            return named
    if choices := [name for name in others if name]:
        sheet.body.notes.append(
            f"every edge weighs 1; --edge-weight can name a column: {listed(choices)}"
        )
    return None


def _unnamed_weight(sheet: TextSheet, pair: Pair) -> int | None:
    """A lone field after the ends."""
    widths, after = sheet.body.widths, max(pair) + 1
    if (odd := (widths < after) | (widths > after + 1)).any():
        row = int(odd.argmax())
        hint = "; add a header, or give --edge-weight a column's number or none"
        raise sheet.error(
            f"an edge is two vertices and perhaps a weight, but this line has "
            f"{counted(int(widths[row]), 'field')}{hint * int(widths[row] > after)}",
            row,
        )
    if (odd := widths != widths[0]).any():
        row = int(odd.argmax())
        raise sheet.error(
            f"this line has {widths[row]} fields, but line {sheet.body.lines[0]} has {widths[0]}: "
            f"every edge needs a weight, or none, as with --edge-weight none",
            row,
        )
    if widths[0] == after > 2:
        sheet.body.notes.append("every edge weighs 1; --edge-weight can give a column's number")
    return after if widths[0] > after else None


def _check_surplus_fields(sheet: TextSheet, used: set[int]) -> None:
    """A delimiter in a cell without quotes moves the cells after it into other columns."""
    width = len(sheet.header or ())
    if not sheet.width > width > 2 or sheet.body.delimiter is None:
        return
    # The surplus does no harm if it comes from a remark after the columns that are used.
    texts = [at for at in range(width) if at not in used and not sheet.cells(at).is_numeric]
    if max(used) == width - 1 or (texts and max(texts) < max(used)):
        row = int((sheet.body.widths > width).argmax())
        raise sheet.error(
            f"this line has more fields than the header; "
            f"a cell that holds {quoted(sheet.body.delimiter)} needs quotes",
            row,
        )


def _read_ends(sheet: TextSheet, pair: Pair) -> tuple[Sequence[Hashable], Indices]:
    if (integers := sheet.integers(*pair)) is not None:
        return number_integers(integers.reshape(-1, 2))
    cells = sheet.cells(*pair)
    if "\n" in "".join(cells.texts):
        code = next(code for code, text in enumerate(cells.texts) if "\n" in text)
        raise sheet.error("a quote is not closed on this line", cells.first_cell(code) // 2)
    _check_gaps(sheet, cells)
    labels, ends = number_distinct(cells.texts, cells.codes)
    sheet.body.notes.extend(doubts_about(labels))
    return labels, ends.reshape(-1, 2)


def _check_gaps(sheet: TextSheet, cells: Cells) -> None:
    """R and databases spell out a missing end. Among text labels, NA may be Namibia."""
    are_numbers = all(is_number(text) or text in MISSING for text in cells.sample)
    spellings = MISSING if are_numbers and not MISSING.issuperset(cells.sample) else ()
    gaps = [gap for gap in ("", *_SPREADSHEET_ERRORS, *spellings) if gap in cells.texts]
    if gaps:
        row = min(cells.first_cell(cells.texts.index(gap)) for gap in gaps) // 2
        hint = "; --ends can name other columns" * (sheet.width > 2)
        raise sheet.error(f"an edge needs two vertices, but one is missing{hint}", row)


def _check_first_row(sheet: TextSheet, pair: Pair, ends: Indices, options: ReadOptions) -> None:
    """Two words that are never seen again, above lines whose labels are, may be a header."""
    first = sheet.body[:1].rows[0]
    if sheet.body.delimiter and first == list(map(str, range(len(first)))):
        _check_column_numbers(sheet, ends, options)
    if any(map(is_number, first)) or _has_attributes(sheet):
        return
    degrees = np.bincount(ends.ravel())
    is_apart = (degrees[ends] == 1).all(axis=1)
    if not is_apart[0] or is_apart.all():
        return
    is_numbered = all(re.search("[0-9]", first[column]) for column in pair)
    is_telling = sheet.length > _MIN_TELLING_EDGES and not is_apart[1:].any()
    if options.ends is None and not is_numbered and (is_telling or pair != (0, 1)):
        raise doubt_about_first_row(sheet, pair)
    sheet.body.notes.append(
        f"line {sheet.body.lines[0]} was read as an edge; "
        f"if it is a header, give its names to --ends"
    )


def _check_column_numbers(sheet: TextSheet, ends: Indices, options: ReadOptions) -> None:
    """pandas heads columns that have no names with 0, 1 and so on."""
    degrees = np.bincount(ends.ravel())
    if options.ends is not None or sheet.length <= _MIN_TELLING_EDGES or degrees[ends[0, 0]] > 1:
        return
    if degrees[ends[0, 1]] == 1 and not (degrees[ends[1:]] == 1).all(axis=1).any():
        cause = "this line could number the columns; if so, remove it, and else give --ends 1,2"
        raise sheet.error(cause, 0)
    if np.count_nonzero(degrees == 1) == 1:
        line = sheet.body.lines[0]
        sheet.body.notes.append(f"line {line} was read as an edge; if it is a header, remove it")


def _read_weights(sheet: TextSheet, column: int, weight: Hashable) -> Weights | None:
    numbers: Numbers | None
    if "".join(sheet.body[:1].rows[0][column : column + 1]).startswith("{"):
        cells = sheet.cells(column)
        records = [_attributes(sheet, column, code) for code in range(len(cells.texts))]
        values = attribute_values(records, weight, "edge", sheet.body.file.path)
        numbers = None if values is None else [values[code] for code in cells.codes.tolist()]
    else:
        numbers = sheet.numbers(column, "weight")
    if numbers is None:
        return None
    if isinstance(numbers, list):
        numbers = [float(n) if type(n) is int and n in _HUGE_WEIGHTS else n for n in numbers]
    is_text = sheet.header is None and isinstance(numbers[0], str)
    hint = "; --edge-weight none ignores the column, and --ends names the ends" * is_text
    return scale_edge_weights(numbers, lambda row, cause: sheet.error(cause + hint, row))


def _attributes(sheet: TextSheet, column: int, code: int) -> dict[Any, Any]:
    """The dictionary that networkx writes after each edge."""
    cells = sheet.cells(column)
    text = re.sub(r"\bnp\.(?:float|int)[0-9]+\(([^()]*)\)", r"\1", cells.texts[code])
    text = re.sub(r"(?<=: )inf(?=[,}])", "1e999", text)
    try:
        with warnings.catch_warnings(action="ignore"):
            attributes = ast.literal_eval(text)
    except (ValueError, SyntaxError, TypeError, RecursionError, MemoryError):
        attributes = None
    if not isinstance(attributes, dict):
        cause = f"{quoted(text)} is not a dictionary of attributes"
        raise sheet.error(cause, cells.first_cell(code))
    return attributes


def _with_two_sides(
    labels: Sequence[Hashable], ends: Indices
) -> tuple[Sequence[Hashable], Indices]:
    """KONECT numbers each side of a bipartite graph from 1."""
    sided: list[Hashable] = []
    columns = []
    for column, side in enumerate(("left", "right")):
        used, numbers = np.unique(ends[:, column], return_inverse=True)
        columns.append(numbers + len(sided))
        sided += [f"{side} {labels[vertex]}" for vertex in used.tolist()]
    return tuple(sided), np.stack(columns, axis=1).astype(np.int32)

"""Adjacency matrices in a table: a row and a column for each vertex, with or without labels."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from evencut.errors import quoted
from evencut.graph import Graph, Origin
from evencut.graph.read_options import ReadOptions
from evencut.graph.simplify import simple_graph
from evencut.io.labels import number_distinct
from evencut.io.text.columns import is_total, name_pairs, plain_name
from evencut.io.text.file import TextFile
from evencut.io.text.header import MAX_TITLE_LINES
from evencut.io.text.sheet import Cells, Sheet
from evencut.io.text.spelled_numbers import is_number, read_numbers
from evencut.io.text.table import Table, TextSheet, read_table
from evencut.weights import scale_edge_weights

_NO_EDGE = {"", "-", "na", "nan", "n/a", "false"}
_EDGE = {"true", "x"}
# A smaller square without labels could as well list edges.
_MIN_UNLABELLED_SIZE = 4


@dataclass(frozen=True)
class Matrix:
    sheet: Sheet
    names: Sequence[str] | None  # of the rows
    columns: Sequence[int]  # of each row's vertex


def read_adjacency_matrix(file: TextFile, options: ReadOptions) -> Graph:
    table = read_table(file)
    matrix = find_text_matrix(table, is_sure=True)
    if matrix is None:
        raise file.error("an adjacency matrix needs the same vertices in its rows and its columns")
    return matrix_graph(matrix, options, [*file.notes, *table.notes])


def find_text_matrix(table: Table, *, is_sure: bool = False) -> Matrix | None:
    widest = int(table.widths.max(initial=0))
    if len(table) > 2 * widest + MAX_TITLE_LINES:
        return None
    titles = int((table.widths[:MAX_TITLE_LINES] > 1).argmax()) if len(table) else 0
    table = table[titles:]
    if len(table) > 1 and (matrix := find_matrix(TextSheet(table[1:], table[:1].rows[0]), is_sure)):
        return matrix
    return find_matrix(TextSheet(table), is_sure)


def find_matrix(sheet: Sheet, is_sure: bool = False) -> Matrix | None:
    """Labels that head both rows and columns show a matrix. Without, its entries have to."""
    size, header = sheet.length, sheet.header
    if not size or sheet.width not in (size, size + 1):
        return None
    has_labels = sheet.width > size
    if has_labels and not sheet.cells(0).never_repeats:
        return None
    names = sheet.cells(0).keys if has_labels else None
    if header is not None:
        heads = Cells(header[-size:], np.arange(size, dtype=np.int32)).keys
        if len(set(heads)) < size:
            return None
        if names is not None:
            if (order := _order(heads, names)) is None:
                return None
            matrix = Matrix(sheet, names, [1 + at for at in order])
            if len(header) == size or not is_number(header[0]):
                return matrix if is_sure or _holds_entries(matrix) else None
            if is_sure or size <= 2:  # "0 1 2", "1 2 5" and "2 3 6" are three edges
                return None
            raise sheet.error(
                "the first row and column could be labels or entries; "
                "leave the corner empty for labels, or give --format matrix"
            )
        if not is_sure and any(pair.is_clear and not pair.stem for pair in name_pairs(header)):
            return None
        names = heads
    matrix = Matrix(sheet, names, range(has_labels, sheet.width))
    if is_sure:
        return matrix
    if size < 3 or not _holds_entries(matrix):
        return None
    cells = sheet.cells(*matrix.columns)
    codes = cells.codes.reshape(size, size)
    is_hollow = all(cells.keys[code] in {"0", *_NO_EDGE} for code in codes.diagonal().tolist())
    is_symmetric = bool((codes == codes.T).all())
    if size >= _MIN_UNLABELLED_SIZE:
        # With zeros and ones alone, a square that is not symmetric may be an incidence matrix.
        return matrix if is_symmetric or (is_hollow and not _has_two_per_line(cells)) else None
    if is_hollow and is_symmetric and names is None:
        raise sheet.error(
            "this could be an adjacency matrix or three edges; "
            "say which with --format matrix or --ends 1,2"
        )
    return matrix if is_hollow and is_symmetric else None


def _order(heads: list[str], names: list[str]) -> list[int] | None:
    """The place of each row's name in the header. R puts X before a number, or V for no name."""
    for prefix in ("", "X", "V"):
        place = {head.removeprefix(prefix): at for at, head in enumerate(heads)}
        if place.keys() == set(names):
            return [place[name] for name in names]
    # R also turns spaces and signs into points.
    place = {plain_name(head): at for at, head in enumerate(heads)}
    plain = list(map(plain_name, names))
    is_same = len(place) == len(heads) and place.keys() == set(plain)
    return [place[name] for name in plain] if is_same else None


def _holds_entries(matrix: Matrix) -> bool:
    texts = matrix.sheet.cells(*matrix.columns).sample
    entries = sum(is_number(text) or text.casefold() in _NO_EDGE | _EDGE for text in texts)
    return 2 * entries > len(texts) or not texts


def _has_two_per_line(cells: Cells) -> bool:
    if not cells.values <= {"0", "1", "-1"}:
        return False
    size = round(len(cells.codes) ** 0.5)
    filled = np.array([key not in ("", "0") for key in cells.keys])[cells.codes].reshape(size, size)
    return any((filled.sum(axis=axis) == 2).all() for axis in (0, 1))


def matrix_graph(matrix: Matrix, options: ReadOptions, notes: Sequence[str] = ()) -> Graph:
    options.refuse_names("an adjacency matrix")
    sheet, size = matrix.sheet, matrix.sheet.length
    if matrix.names and is_total(matrix.names[-1]):
        raise sheet.error("this looks like a total; remove it, and its column", size - 1)
    cells = sheet.cells(*matrix.columns)
    spelled = {**dict.fromkeys(_NO_EDGE, "0"), **dict.fromkeys(_EDGE, "1")}
    numbers = read_numbers(
        [spelled.get(text.casefold(), text) for text in cells.texts],
        sheet.decimal_hint,
        lambda code, cause: sheet.error(f"entry {cause}", cells.first_cell(code) // size),
    )
    is_edge = np.array([number != 0 for number in numbers])[cells.codes].reshape(size, size)
    np.fill_diagonal(is_edge, False)
    rows, columns = np.nonzero(is_edge)
    values = [numbers[code] for code in cells.codes[is_edge.ravel()].tolist()]
    for row, value in zip(rows.tolist(), values, strict=True):
        if isinstance(value, str):
            raise sheet.error(f"entry {quoted(value)} is not a number", row)
        if value == np.inf:  # among distances it means no edge, and among weights a strong one
            raise sheet.error("write 0 for no edge, or 1e30 for one that must not be cut", row)
    weights = None
    if options.edge_weight is not None and any(value != 1 for value in values):
        hint = "--edge-weight none uses only the pattern"
        weights = scale_edge_weights(
            values, lambda at, cause: sheet.error(f"{cause}; {hint}", int(rows[at]))
        )
    vertices = np.arange(size, dtype=np.int32)
    labels: Sequence[Hashable] = range(size)
    if matrix.names is not None:
        labels, vertices = number_distinct(matrix.names, vertices)
    graph = simple_graph(
        labels, vertices[rows], vertices[columns], weights, usually_mirrored=True, notes=notes
    )
    return replace(graph, origin=Origin("adjacency matrix"))

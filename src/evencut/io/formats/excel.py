"""Excel workbooks: a sheet of edges or an adjacency matrix, and perhaps a sheet of vertices."""

import io
import itertools
import re
import unicodedata
import warnings
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from evencut.errors import InputError, quoted
from evencut.graph import Graph, Origin
from evencut.graph.attributes import listed
from evencut.graph.read_options import DEFAULT_WEIGHT, ReadOptions
from evencut.io.formats.adjacency_matrix import find_text_matrix
from evencut.io.formats.edge_list import table_graph
from evencut.io.source import open_zip
from evencut.io.text.columns import column_named, name_pairs, plain_name
from evencut.io.text.file import TextFile
from evencut.io.text.header import MAX_TITLE_LINES
from evencut.io.text.table import Table, read_table
from evencut.io.vertex_table import VertexTable, join_vertices, table_weight

_EDGE_TITLES = re.compile("(edge|link|arc)s?(list|table)?")
_VERTEX_TITLES = re.compile("(nodes?|vertex|vertices|bus|buses|junctions?|elements)(list|table)?")
# A formula that a script wrote, and that no spreadsheet has calculated since.
_UNSAVED_VALUE = re.compile(rb'<c (?![^>]*t="str")[^>]*><f>[^<]*</f>(?:<v ?/>|<v></v>)?</c>')
_MAX_ROWS = 2**20  # Excel's own limit


def read_excel(file: TextFile, options: ReadOptions) -> Graph:
    sheets = _read_sheets(file)
    edge_sheets = [title for title, table in sheets.items() if _holds_edges(table, options)]
    others = [title for title in sheets if not _VERTEX_TITLES.fullmatch(plain_name(title))]
    others = [title for title in others if sheets[title].widths.max() > 1]
    title = _one_sheet(file, edge_sheets or others or list(sheets), _EDGE_TITLES, "edges")
    table, used = sheets.pop(title), [title]
    named = None if options.has_vertex_table else _vertex_sheet(sheets, options.vertex_weight)
    vertices = None if named is None else VertexTable(sheets[named], f"sheet {named}")
    weight = table_weight(vertices, options.vertex_weight) if vertices else None
    graph = table_graph(table, replace(options, vertex_weight=None) if weight else options)
    notes = []
    if vertices and named:
        try:
            graph = join_vertices(graph, vertices, weight)
            used.append(named)
        except InputError as error:
            if weight:
                raise
            notes.append(f"the sheet {quoted(named)} does not fit the edges: {error.cause}")
    if unused := [other for other in sheets if other not in used]:
        notes.append(f"these sheets were not used: {listed(unused)}")
    origin = Origin(f"Excel, sheet {title}", graph.origin.columns if graph.origin else ())
    return replace(graph, notes=(*graph.notes, *notes), origin=origin)


def read_vertex_sheet(file: TextFile, options: ReadOptions) -> VertexTable:
    sheets = _read_sheets(file)
    others = [title for title, table in sheets.items() if not _holds_edges(table, options)]
    title = _vertex_sheet(sheets, options.vertex_weight)
    title = title or _one_sheet(file, others or list(sheets), _VERTEX_TITLES, "vertices")
    return VertexTable(sheets[title], f"sheet {title}")


def _holds_edges(table: Table, options: ReadOptions) -> bool:
    rows = table[: MAX_TITLE_LINES + 1].rows
    if names := [name for name in options.ends or () if not str(name).isdigit()]:
        return any(all(column_named(row, name) is not None for name in names) for row in rows)
    has_ends = any(pair.is_clear for row in rows for pair in name_pairs(row))
    return has_ends or find_text_matrix(table) is not None


def _vertex_sheet(sheets: dict[str, Table], weight: str | None) -> str | None:
    titles = [title for title in sheets if _VERTEX_TITLES.fullmatch(plain_name(title))]
    titles = [title for title in titles if len(sheets[title]) > 1]
    if len(titles) != 1 and weight is not None and weight != DEFAULT_WEIGHT:
        titles = [title for title in sheets if VertexTable(sheets[title], "").has_column(weight)]
    return titles[0] if len(titles) == 1 else None


def _one_sheet(file: TextFile, titles: list[str], usual: re.Pattern[str], what: str) -> str:
    chosen = [title for title in titles if usual.fullmatch(plain_name(title))] or titles
    if len(chosen) > 1:
        raise file.error(
            f"several sheets could hold the {what}: {listed(chosen)}; "
            f"call the right one {what}, or save it as CSV"
        )
    return chosen[0]


def _read_sheets(file: TextFile) -> dict[str, Table]:
    """Those that are not empty, each as the text of a CSV file with a line for each row."""
    try:
        import openpyxl
    except ImportError:
        raise file.error(
            "workbooks need openpyxl: install evencut with its excel extra, or openpyxl itself, "
            "or save the sheet as CSV"
        ) from None
    tables = {}
    with open_zip(file.path, file.data) as archive, warnings.catch_warnings(action="ignore"):
        load = partial(openpyxl.load_workbook, read_only=True)
        book, formulas = load(io.BytesIO(file.data), data_only=True), None
        names = [name for name in archive.namelist() if name.startswith("xl/worksheets/")]
        if any(_UNSAVED_VALUE.search(archive.read(name)) for name in names):
            formulas = load(io.BytesIO(file.data))
        for sheet in book.worksheets:
            rows = _rows(sheet)
            if formulas is not None:
                rows = map(_marking_unsaved_values, rows, _rows(formulas[sheet.title]))
            lines = [",".join(map(_cell_text, row)).rstrip(",") + ",\n" for row in rows]
            if len(lines) > _MAX_ROWS:
                raise file.error(f"the sheet {quoted(sheet.title)} has more rows than Excel allows")
            text = unicodedata.normalize("NFC", "".join(lines)).encode(errors="replace")
            if len(table := read_table(TextFile(f"{file.path}, sheet {sheet.title}", text), ",")):
                tables[sheet.title] = table
    if not tables:
        raise file.error("the workbook is empty")
    return tables


def _rows(sheet: Any) -> Iterator[Sequence[Any]]:
    sheet.reset_dimensions()  # some programs state them wrongly
    return itertools.islice(sheet.iter_rows(values_only=True), _MAX_ROWS + 1)


def _marking_unsaved_values(values: Sequence[Any], formulas: Sequence[Any]) -> list[Any]:
    """Left empty, such a cell would drop its edge or its weight unnoticed."""
    pairs = zip(values, formulas, strict=True)
    return ["#N/A" if value is None and formula else value for value, formula in pairs]


def _cell_text(value: Any) -> str:
    if value is None or isinstance(value, int | float):
        return "" if value is None else repr(value)
    return '"' + re.sub(r"[\r\n\xa0]", " ", str(value)).replace('"', '""') + '"'

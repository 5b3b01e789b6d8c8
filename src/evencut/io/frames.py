"""pandas tables of edges or vertices, whose columns are chosen by the same rules as a file's."""

from collections.abc import Hashable
from dataclasses import replace
from typing import Any

import numpy as np

from evencut.errors import InputError, quoted
from evencut.graph import Graph, Origin, containers
from evencut.graph.attributes import listed
from evencut.graph.read_options import DEFAULT_WEIGHT, ReadOptions
from evencut.io.formats.adjacency_matrix import find_matrix, matrix_graph
from evencut.io.text.columns import column_named, name_pairs
from evencut.io.text.ends import choose_ends
from evencut.io.text.sheet import Cells, Sheet
from evencut.weights import Numbers


class FrameSheet(Sheet):
    def __init__(self, frame: Any) -> None:
        names = list(frame.columns)
        is_named = names != list(range(len(names)))
        super().__init__(list(map(str, names)) if is_named else None, len(names), len(frame))
        self.frame = frame

    def error(self, cause: str, row: int | None = None) -> InputError:
        labels = [] if row is None else self.frame.index[row : row + 1].tolist()
        return InputError("".join(f"row {quoted(label)}: " for label in labels) + cause)

    def first_rows(self, count: int) -> "FrameSheet":
        return self if count >= self.length else FrameSheet(self.frame.iloc[:count])

    def find(self, name: Hashable) -> int:
        """As in pandas, 0 is the column whose label is 0."""
        names = list(self.frame.columns)
        return names.index(name) if name in names else super().find(name)

    def numbers(self, column: int, what: str) -> Numbers:
        series = self.frame.iloc[:, column]
        if series.dtype.kind in "biuf" and not series.isna().any():
            return np.asarray(series.to_numpy())
        return super().numbers(column, what)

    def _read_cells(self, columns: tuple[int, ...]) -> Cells:
        block = self.frame.iloc[:, list(columns)]
        values = block.to_numpy(dtype=object).ravel().tolist()
        gaps = block.isna().to_numpy().ravel().tolist()
        texts = ["" if gap else str(value).strip() for value, gap in zip(values, gaps, strict=True)]
        objects = dict(zip(texts, values, strict=True))
        number = {text: code for code, text in enumerate(objects)}
        codes = np.fromiter(map(number.__getitem__, texts), np.int32, len(texts))
        return Cells(list(objects), codes, list(objects.values()))


def vertex_sheet(frame: Any) -> FrameSheet:
    """The labels may well be in the index, which becomes the last column."""
    frame = frame.copy(deep=False)
    name = "index" if frame.index.name is None else frame.index.name
    frame.insert(frame.shape[1], name, frame.index.to_flat_index(), allow_duplicates=True)
    return FrameSheet(frame)


def from_data_frame(frame: Any, options: ReadOptions) -> Graph:
    if options.ends is None and (graph := _from_matrix(frame, options)):
        return graph
    sheet = FrameSheet(_with_ends_from_index(frame, options))
    if sheet.width < 2:
        raise InputError("a table of edges needs a column for each of the two ends")
    ends = choose_ends(sheet, options)
    if (gaps := sheet.frame.iloc[:, list(ends)].isna().any(axis=1)).any():
        raise InputError(f"the edge in row {quoted(gaps.idxmax())} lacks one of its ends")
    weight = None
    if options.edge_weight == DEFAULT_WEIGHT:
        weight = column_named(sheet.header or [], DEFAULT_WEIGHT)
    elif options.edge_weight is not None:
        weight = sheet.find(options.edge_weight)
    if weight in ends:
        raise InputError(f"the column {quoted(options.edge_weight)} holds an end, and not a weight")
    chosen = [*ends] if weight is None else [*ends, weight]
    weights = [] if weight is None else [sheet.frame.iloc[:, weight].tolist()]
    edges = list(zip(*_ends_as_lists(sheet, ends), *weights, strict=True))
    graph = containers.from_edges(edges, ReadOptions(vertex_weight=options.vertex_weight))
    used = [("ends", ", ".join(map(sheet.name, ends)))]
    used += [] if weight is None else [("edge weight", sheet.name(weight))]
    notes = graph.notes
    others = [name for column, name in enumerate(sheet.frame.columns) if column not in chosen]
    if others and weight is None and options.edge_weight is not None:
        notes += (f"every edge weighs 1; edge_weight can name a column: {listed(others)}",)
    return replace(graph, notes=notes, origin=Origin("data frame", tuple(used)))


def _from_matrix(frame: Any, options: ReadOptions) -> Graph | None:
    names = list(frame.columns)
    is_numbered = names == list(range(len(names)))
    if names == list(frame.index) and (len(names) > 3 or not is_numbered or _is_symmetric(frame)):
        if len(set(names) - {None}) < len(names):
            raise InputError("the rows and columns of a matrix need labels that differ")
        return containers.from_matrix(frame.to_numpy(), options, tuple(names))
    if is_numbered and len(frame) == 2 and len(names) > 3:
        raise InputError("this could be two edges or an edge_index; give ends, or transpose it")
    if is_numbered or len(names) - len(frame) not in (0, 1):
        return None
    # As read_csv leaves a matrix: with its labels in a column, or as numbers in the index.
    if len(names) == len(frame) and list(frame.index) != list(range(len(frame))):
        frame = frame.copy(deep=False)
        frame.insert(0, "", frame.index.to_flat_index(), allow_duplicates=True)
    matrix = find_matrix(FrameSheet(frame))
    return None if matrix is None else matrix_graph(matrix, options)


def _is_symmetric(frame: Any) -> bool:
    """With an empty diagonal, as few lists of edges are."""
    array = frame.to_numpy()
    if array.dtype.kind not in "biuf" or len(array) < 3:
        return False
    return bool((array == array.T).all() and not array.diagonal().any())


def _ends_as_lists(sheet: FrameSheet, ends: tuple[int, int]) -> list[list[Any]]:
    """read_csv leaves one column as text and the other as numbers, if only one holds a word."""
    tails, heads = (sheet.frame.iloc[:, column] for column in ends)
    lists = [tails.tolist(), heads.tolist()]
    if (tails.dtype.kind in "iu") != (heads.dtype.kind in "iu"):
        numbers, texts = lists if tails.dtype.kind in "iu" else lists[::-1]
        if not set(texts).isdisjoint(map(str, numbers)):
            numbers[:] = map(str, numbers)
    return lists


def _with_ends_from_index(frame: Any, options: ReadOptions) -> Any:
    """OSMnx and groupby leave the ends there."""
    levels = [name for name in frame.index.names if name is not None and name not in frame.columns]
    is_named = any(pair.is_clear for pair in name_pairs(list(map(str, frame.columns))))
    if options.ends is not None:
        is_wanted = any(name in levels for name in options.ends)
    else:
        is_wanted = not is_named and (
            len(levels) > 1 or any(p.tail == 0 for p in name_pairs([*map(str, (*levels, *frame))]))
        )
    return frame.reset_index(levels) if levels and is_wanted else frame

"""Scotch source graphs (.grf): a stream of integers in which line ends mean nothing."""

from collections.abc import Hashable, Sequence

import numpy as np

from evencut.arrays import Integers, row_of_each_entry
from evencut.errors import counted
from evencut.graph import Graph
from evencut.graph.read_options import ReadOptions
from evencut.graph.simplify import simple_graph
from evencut.graph.size_limits import check_size
from evencut.io.text.file import Rows, TextFile

_HEADER_TOKENS = 5


def read_scotch(file: TextFile, options: ReadOptions) -> Graph:
    options.refuse_names("a Scotch file")
    rows = file.rows
    values = rows.integers(np.arange(len(rows.values)), "field")
    if len(values) < _HEADER_TOKENS or values[0] != 0:
        raise file.error("a Scotch graph starts with: 0, vertices, arcs, base, flags", 1)
    vertices, arcs, base, flags = values[1:_HEADER_TOKENS].tolist()
    check_size(vertices, arcs // 2, file.path, rows.line_of(1))
    if base not in (0, 1) or flags not in (0, 1, 10, 11, 100, 101, 110, 111):
        raise file.error("the base and each of three flags must be 0 or 1", rows.line_of(4))
    has_labels, has_weights, has_loads = (digit == "1" for digit in f"{flags:03}")
    leading, stride = has_labels + has_loads, 1 + has_weights
    if (needed := _HEADER_TOKENS + vertices * (leading + 1) + arcs * stride) != len(values):
        raise file.error(
            f"the header promises {counted(vertices, 'vertex', 'vertices')} and "
            f"{counted(arcs, 'arc')}, which take {needed:,} numbers, but the file has "
            f"{len(values):,}{'; it may be truncated' if len(values) < needed else ''}",
            rows.line_of(1),
        )
    starts = _vertex_starts(rows, values, vertices, leading, stride)
    degrees = values[starts + leading]
    first_arcs = np.concatenate([[0], np.cumsum(degrees)])
    offsets = starts + leading + stride - stride * first_arcs[:-1]
    tokens = np.repeat(offsets, degrees) + stride * np.arange(arcs)
    names = values[starts] if has_labels else np.arange(base, base + vertices)
    labels: Sequence[Hashable] = tuple(names.tolist())
    weighted = has_weights and options.edge_weight is not None
    loaded = has_loads and options.vertex_weight is not None
    return simple_graph(
        labels,
        row_of_each_entry(first_arcs),
        _find_neighbours(rows, names, starts, values[tokens], tokens),
        rows.weights(tokens - 1, "edge weight") if weighted else None,
        vertex_weights=rows.weights(starts + has_labels, "vertex weight") if loaded else None,
        usually_mirrored=True,
        notes=file.notes,
    )


def _vertex_starts(
    rows: Rows, values: Integers, vertices: int, leading: int, stride: int
) -> Integers:
    starts: list[int] = []
    at = _HEADER_TOKENS
    while len(starts) < vertices and at + leading < len(values):
        starts.append(at)
        if (degree := values.item(at + leading)) < 0:
            raise rows.file.error("a degree is negative", rows.line_of(at))
        at += leading + 1 + stride * degree
    if len(starts) < vertices or at != len(values):
        raise rows.file.error("the degrees do not add up to the header's arcs", rows.line_of(2))
    return np.array(starts, dtype=np.int64)


def _find_neighbours(
    rows: Rows, names: Integers, starts: Integers, named: Integers, tokens: Integers
) -> Integers:
    order = np.argsort(names, kind="stable")
    if (repeated := np.diff(names[order]) == 0).any():
        vertex = order[repeated.argmax() + 1]
        raise rows.file.error(
            f"two vertices have the label {names[vertex]}", rows.line_of(int(starts[vertex]))
        )
    heads: Integers = order[np.searchsorted(names[order], named).clip(max=len(names) - 1)]
    if (unknown := names[heads] != named).any():
        arc = int(unknown.argmax())
        raise rows.file.error(f"there is no vertex {named[arc]}", rows.line_of(int(tokens[arc])))
    return heads

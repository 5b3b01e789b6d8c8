"""Reads a graph in METIS format, for the checker when it runs alone."""

from pathlib import Path

import numpy as np

from .exact import Unreadable
from .graph import Graph


def read_metis(path: str, column: int | None = None) -> Graph:
    """`column`, from 1, chooses among several weights of each vertex."""
    lines = [line for line in Path(path).read_bytes().splitlines() if line.lstrip()[:1] != b"%"]
    try:
        return _graph([[_whole(word) for word in line.split()] for line in lines], column)
    except (ValueError, IndexError, OverflowError, StopIteration):
        raise Unreadable("the graph is not a METIS file of whole numbers") from None


def _whole(word: bytes) -> int:
    return int(word if word.isdigit() else b"")


def _graph(rows: list[list[int]], column: int | None) -> Graph:
    header, *rows = rows[next(at for at, row in enumerate(rows) if row) :]
    size, edge_count, code, columns = header + [0, 1][len(header) - 2 :]
    has_sizes, has_weights, has_costs = ("01".index(digit) for digit in f"{code:03}")
    if has_weights and not columns:
        raise Unreadable("the graph's first line asks for vertex weights, and for none")
    columns *= has_weights
    if (columns > 1 and column is None) or not (column is None or 1 <= column <= columns):
        raise Unreadable(f"the graph has {columns} weights a vertex; choose with --weight-column")
    if not 0 <= size <= len(rows) + 1 or any(rows[size:]):
        raise Unreadable(f"the graph does not have the {size} vertices of its first line")
    weights, tails, heads, costs = [], [], [], []
    for vertex, row in enumerate([*rows, []][:size]):
        weights.append(row[has_sizes + (column or 1) - 1] if columns else 1)
        rest = row[has_sizes + columns :]
        neighbours = rest[:: 1 + has_costs]
        tails += [vertex] * len(neighbours)
        heads += [neighbour - 1 for neighbour in neighbours]
        costs += rest[1::2] if has_costs else [1] * len(neighbours)
    if not len(heads) == len(costs) == 2 * edge_count:
        raise Unreadable(f"the graph does not have the {edge_count} edges of its first line")
    return Graph.of_arcs(*(np.array(each, np.int64) for each in (weights, tails, heads, costs)))

"""Tells meshes and hypergraphs from graphs. All are rows of integers below a line of counts."""

import re

import numpy as np

from evencut.arrays import Integers
from evencut.io.formats.signatures import COMMENTS
from evencut.io.text.file import Rows, TextFile

_HEADER = re.compile(COMMENTS + rb"([0-9]{1,10}+(?:[ \t]++[0-9]{1,10}+){0,4})[ \t]*+\n")
MESH = "a METIS mesh"
_HMETIS_CODES = (0, 1, 10, 11)
# With fewer lines, an edge list's first could too easily count the others by chance.
_MIN_COUNTED_ROWS = 8
_MAX_COMMENT_LINES = 1000


def mesh_or_hypergraph(file: TextFile) -> str | None:
    if not (first := _HEADER.match(file.data)):
        return None
    header, lines = list(map(int, first[1].split())), file.data.count(b"\n", first.end())
    if lines > 2 * sum(header) + _MAX_COMMENT_LINES:  # spares most edge lists the scan
        return None
    rows = file.rows
    widths = rows.lengths[rows.lengths > 0][1:]
    if len(rows.others) or len(widths) < 2:
        return None
    if _is_mesh(rows, header, widths):
        return MESH
    if _is_hmetis(rows, header, widths):
        return "an hMETIS hypergraph"
    if len(header) >= 4 and header[0] < 2 and header[2] <= len(widths) and len(set(widths)) > 1:
        return "a PaToH hypergraph" if header[3] <= widths.sum() else None
    return None


def _is_mesh(rows: Rows, header: list[int], widths: Integers) -> bool:
    """A count of cells, perhaps with a small code, and then each cell's nodes."""
    if len(header) > 2 or header[0] != len(widths) or max(header[1:], default=0) > 4:
        return False
    if widths.min() < 3 or rows.values[len(header) :].max() <= max(header[1:], default=0):
        return False
    if widths.max() > 3:
        return len(header) == 1 or bool(widths.min() == widths.max())
    # Unlike edges with weights, triangles share their sides, and only two do at a time.
    corners = np.sort(rows.values[len(header) :].reshape(-1, 3), axis=1)
    if (corners[:, 1:] == corners[:, :-1]).any():
        return False
    sides = corners[:, [0, 0, 1]] * (corners.max() + 1) + corners[:, [1, 2, 2]]
    uses = np.unique(sides, return_counts=True)[1]
    shared, crowded = np.count_nonzero(uses == 2), np.count_nonzero(uses > 2)
    return bool(shared >= 0.75 * (len(widths) - 1) and 20 * crowded <= shared)


def _is_hmetis(rows: Rows, header: list[int], widths: Integers) -> bool:
    """Counts of nets and vertices, then each net's vertices, and perhaps each vertex's weight."""
    if len(header) not in (2, 3) or (code := [*header, 0][2]) not in _HMETIS_CODES:
        return False
    nets, vertices = header[:2]
    if not nets or len(widths) != nets + vertices * (code >= 10) or (widths[nets:] != 1).any():
        return False
    pins = rows.values[len(header) : len(header) + widths[:nets].sum()]
    owners = np.repeat(np.arange(1, nets + 1), widths[:nets])
    if code % 10:
        weights = np.cumsum(widths[:nets]) - widths[:nets]
        pins, owners = np.delete(pins, weights), np.delete(owners, weights)
    if not len(pins) or pins.min() < 0 or pins.max() > vertices:
        return False
    names_last = pins.min() > 0 and pins.max() == vertices
    if code >= 10:
        return True
    if widths.min() < widths.max() or widths[0] != len(header):
        if code or (names_last and nets != vertices):
            return bool(names_last)
        is_counted_edge_list = nets == vertices and widths.min() == widths.max() <= 3
        return not is_counted_edge_list and not _is_mostly_mirrored(owners, pins)
    # What is left has the form of an edge list, the header included.
    if len(header) == 2 and (nets == vertices or _is_two_regular(rows.values)):
        return False
    if code and len(set(pins[1::2].tolist())) == 1:  # edges that all weigh the same
        return False
    if names_last and (nets >= _MIN_COUNTED_ROWS or nets > vertices + 1):
        return True
    if not code or pins.min() < 1 or (pins[0::2] == pins[1::2]).any():
        return False
    first, second, third = (set(column) for column in rows.values[3:].reshape(-1, 3).T.tolist())
    return nets >= _MIN_COUNTED_ROWS or len(second & third) > len(first & second)


def _is_two_regular(ends: Integers) -> bool:
    """A ring whose list starts at its last two vertices counts its own lines."""
    return bool((np.unique(ends, return_counts=True)[1] == 2).all())


def _is_mostly_mirrored(tails: Integers, heads: Integers) -> bool:
    """As the lines of a METIS graph are, even if it is damaged or counts from 0."""
    tails = tails - (heads.min() == 0)
    base = max(tails.max(), heads.max()) + 1
    is_mirrored = np.isin(tails * base + heads, heads * base + tails) & (tails != heads)
    return bool(is_mirrored.mean() >= 0.5)

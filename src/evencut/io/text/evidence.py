"""What the data of two columns says about whether they hold an edge's ends."""

import re

import numpy as np

from evencut import _native
from evencut.io.labels import whole_number
from evencut.io.text.sheet import Sheet

Pair = tuple[int, int]

# Of all the values in two columns, the share that is in both, from which they pass for ends.
_MIN_OVERLAP = 0.2
# Small integers meet by chance, as weights and labels do, so it takes more of them to convince.
_MIN_TELLING_OVERLAP = 0.6
_MIN_TELLING_VALUES = 12
_SPARSE_GAP = 100  # the mean distance between integers that do not meet by chance
_MANY_EDGES = 100
_YEAR = re.compile("(18|19|20)[0-9]{2}|9999")


def overlap(sheet: Sheet, pair: Pair) -> float:
    return len(sheet.shared(*pair)) / max(1, count_labels(sheet, pair))


def count_labels(sheet: Sheet, pair: Pair) -> int:
    return sum(len(sheet.cells(column).values) for column in pair) - len(sheet.shared(*pair))


def count_loops(sheet: Sheet, pair: Pair) -> int:
    codes = sheet.cells(*pair).codes
    return int(np.count_nonzero(codes[::2] == codes[1::2]))


def has_variety(sheet: Sheet, pair: Pair) -> bool:
    """Two columns of categories keep repeating a few combinations."""
    if max(len(sheet.cells(column).texts) for column in pair) > _MANY_EDGES:
        return True
    edges = len(np.unique(sheet.cells(*pair).codes.view(np.int64)))
    return 3 * edges > sheet.length or edges > _MANY_EDGES


def could_be_ends(sheet: Sheet, pair: Pair) -> bool:
    """They share labels, and most rows are new edges."""
    if overlap(sheet, pair) < _MIN_OVERLAP:
        return False
    return 2 * count_loops(sheet, pair) <= sheet.length and has_variety(sheet, pair)


def look_like_ends(sheet: Sheet, pair: Pair) -> bool:
    """They share labels in a way that chance does not explain."""
    shared = sheet.shared(*pair)
    if not shared:
        return False
    are_sparse = all((whole_number(value) or 0) > _SPARSE_GAP * sheet.length for value in shared)
    if are_sparse or not sheet.cells(pair[0]).is_numeric:
        is_telling = has_variety(sheet, pair) and (len(shared) > 1 or sheet.length < _MANY_EDGES)
    else:
        # In a few rows of a large graph, labels meet across the ends as often as within one.
        repeats = [sheet.length - len(sheet.cells(column).values) for column in pair]
        are_alike = _MIN_TELLING_VALUES <= min(repeats) <= max(repeats) <= len(shared)
        is_large = len(shared) >= _MIN_TELLING_VALUES
        is_telling = are_alike or (is_large and overlap(sheet, pair) >= _MIN_TELLING_OVERLAP)
    return is_telling and 2 * count_loops(sheet, pair) <= sheet.length


def is_simple_and_connected(sheet: Sheet, pair: Pair) -> bool:
    """Columns that are mistaken for ends tend to give loops, repeats or several components."""
    cells = sheet.cells(*pair)
    if count_loops(sheet, pair) or len(np.unique(cells.codes.view(np.int64))) < sheet.length:
        return False
    sets, components = _native.UnionFind(len(cells.texts)), len(cells.texts)
    for tail, head in cells.codes.reshape(-1, 2).tolist():
        if (first := sets.root(tail)) != (second := sets.root(head)):
            sets.link(first, second)
            components -= 1
    return components == 1


def is_chain(sheet: Sheet, pair: Pair) -> bool:
    """Most rows go on where the last one stopped, as along paths and cycles."""
    codes = sheet.cells(*pair).codes
    onward, back = codes[1:-1:2] == codes[2::2], codes[:-2:2] == codes[3::2]
    return 4 * int(max(onward.sum(), back.sum())) >= 3 * (sheet.length - 1)


def is_year(text: str) -> bool:
    return _YEAR.fullmatch(text) is not None


def are_years(sheet: Sheet, pair: Pair) -> bool:
    return all(is_year(value) for column in pair for value in sheet.cells(column).values)

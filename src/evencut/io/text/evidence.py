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
    tails, heads = (sheet.cells(column).values for column in pair)
    shared = len(tails & heads)
    return shared / max(1, len(tails) + len(heads) - shared)


def count_labels(sheet: Sheet, pair: Pair) -> int:
    return len(sheet.cells(pair[0]).values | sheet.cells(pair[1]).values)


def count_loops(sheet: Sheet, pair: Pair) -> int:
    codes = sheet.cells(*pair).codes
    return int(np.count_nonzero(codes[::2] == codes[1::2]))


def has_variety(sheet: Sheet, pair: Pair) -> bool:
    """Two columns of categories keep repeating a few combinations."""
    edges = len(np.unique(sheet.cells(*pair).codes.view(np.int64)))
    return 3 * edges > sheet.length or edges > _MANY_EDGES


def could_be_ends(sheet: Sheet, pair: Pair) -> bool:
    """They share labels, and most rows are new edges."""
    if overlap(sheet, pair) < _MIN_OVERLAP:
        return False
    return 2 * count_loops(sheet, pair) <= sheet.length and has_variety(sheet, pair)


def look_like_ends(sheet: Sheet, pair: Pair) -> bool:
    """They share labels in a way that chance does not explain."""
    tails, heads = (sheet.cells(column) for column in pair)
    shared = tails.values & heads.values
    if not shared or 2 * count_loops(sheet, pair) > sheet.length:
        return False
    wholes = [whole for whole in map(whole_number, shared) if whole is not None]
    if not tails.is_numeric or min(wholes, default=0) > _SPARSE_GAP * sheet.length:
        return has_variety(sheet, pair) and (len(shared) > 1 or sheet.length < _MANY_EDGES)
    is_large = len(shared) >= _MIN_TELLING_VALUES
    return is_large and overlap(sheet, pair) >= _MIN_TELLING_OVERLAP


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

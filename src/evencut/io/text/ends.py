"""Chooses the two columns that hold an edge's ends, from their names and their data.

The two ends share their values, and an id never repeats. Where that leaves two readings, the user
has to choose.
"""

import itertools
import math
import re

import numpy as np

from evencut.errors import InputError
from evencut.graph.read_options import ReadOptions
from evencut.io.text.columns import (
    NamePair,
    column_named,
    column_numbered,
    is_measure,
    is_row_number,
    name_pairs,
    plain_name,
)
from evencut.io.text.sheet import Sheet

Pair = tuple[int, int]

_MAX_COMPARED_COLUMNS = 30
# Of all the values in two columns, the share that is in both, from which they pass for ends.
_MIN_OVERLAP = 0.2
_CLEAR_OVERLAP = 0.6
# In fewer rows, a column is often free of repeats by chance, and weights often look like labels.
_MIN_ROWS_FOR_DOUBT = 6
_YEAR = re.compile("(18|19|20)[0-9]{2}")


def choose_ends(sheet: Sheet, options: ReadOptions) -> Pair:
    if options.ends is not None:
        tail, head = map(sheet.find, options.ends)
        if tail == head:
            raise sheet.error("the two ends must be different columns")
        return tail, head
    header = sheet.header or []
    if sheet.width > len(header) == 2:
        return _ends_below_short_header(sheet, options)
    pairs = name_pairs(header)
    if sheet.width <= 2:
        if "weight" in map(plain_name, header):
            raise sheet.error("an edge needs two ends beside its weight; see --ends")
        return pairs[0].columns if pairs else (0, 1)
    # Enough rows to see labels repeat, by the birthday paradox.
    sample = sheet.first_rows(1000 + 10 * math.isqrt(sheet.length))
    if not header:
        _refuse_zeros_and_ones(sample)
        return _unnamed_ends(sheet, sample, options)
    named = [p for p in pairs if not p.is_measure and not _are_measures(sample, p)]
    if clear := [pair for pair in named if _is_clear(sample, pair)]:
        ends = _one_of(sheet, clear)
        rivals = [pair.columns for pair in named if pair not in clear]
        rivals = [pair for pair in rivals if not _overlap(sheet, ends) and _fit(sheet, pair)]
        return _only(sheet, [ends, *rivals])
    _refuse_zeros_and_ones(sample)
    return _ends_by_data(sheet, options, named, pairs)


def _are_measures(sheet: Sheet, pair: NamePair) -> bool:
    is_trusted = pair.is_clear and (bool(pair.stem) or max(pair.columns) < 2)
    return not is_trusted and all(sheet.cells(column).are_measures for column in pair.columns)


def _is_clear(sheet: Sheet, pair: NamePair) -> bool:
    """After two other columns, from and to may also be when an edge held."""
    is_bare = plain_name(sheet.name(pair.tail)) in ("from", "von")
    return pair.is_clear and not (is_bare and min(pair.columns) >= 2)


def _one_of(sheet: Sheet, pairs: list[NamePair]) -> Pair:
    """A table may give each end twice, as an id and as a name, or also give its zone."""
    if len(pairs) == 1:
        return pairs[0].columns
    pairs = [pair for pair in pairs if sheet.cells(*pair.columns).values] or pairs
    finest = max(pairs, key=lambda pair: len(sheet.cells(*pair.columns).texts))
    fine = sheet.cells(*finest.columns)
    for pair in pairs:
        codes = sheet.cells(*pair.columns).codes
        image = np.zeros(len(fine.texts), dtype=np.int32)
        image[fine.codes] = codes
        is_implied = (image[fine.codes] == codes).all()
        if not is_implied or (pair.tail < finest.tail and not re.search("name|label", pair.stem)):
            raise _doubt(sheet, [pair.columns for pair in pairs])
    return finest.columns


def _ends_by_data(
    sheet: Sheet, options: ReadOptions, named: list[NamePair], pairs: list[NamePair]
) -> Pair:
    columns = _possible_columns(sheet, options)
    if len(columns) < 2:
        return _only(sheet, [pair.columns for pair in named])
    first = (columns[0], columns[1])
    plain = [column for column in columns if not is_measure(sheet.name(column))]
    fitting = [pair for pair in itertools.combinations(plain, 2) if _fit(sheet, pair)]
    shared = [pair.columns for pair in named if _overlap(sheet, pair.columns)]
    if readings := shared or [pair.columns for pair in named if not fitting]:
        # Names alone do not beat two columns further left that look like ends too.
        left = min(min(pair) for pair in readings)
        earlier = [p for p in fitting if p[1] < left and not sheet.cells(p[0]).counts_up]
        if not shared and _are_years(sheet, readings[0]):
            earlier.append(first)
        return _only(sheet, earlier[:1] + readings)
    if len(columns) == 2:
        skipped = [at for at in range(first[1]) if at not in first and sheet.cells(at).are_measures]
        return _only(sheet, [first] if not skipped or _overlap(sheet, first) else [])
    if any(pair.is_measure and len(set(first) & set(pair.columns)) == 1 for pair in pairs):
        return _only(sheet, fitting)  # as x1, y1, x2, y2
    if columns[2] in plain and _starts_with_id(sheet, *columns[:3]):
        columns, fitting = columns[1:], [pair for pair in fitting if columns[0] not in pair]
        first = (columns[0], columns[1])
    overlap = _overlap(sheet, first)
    if not overlap:
        if fitting and not any(sheet.cells(pair[0]).is_numeric for pair in fitting):
            return _only(sheet, fitting)
        has_id = sheet.cells(first[0]).never_repeats and len(set(plain) - {first[0]}) > 1
        if fitting or has_id:
            raise _doubt(sheet, [first, *(fitting or [(columns[1], columns[2])])])
        return first
    size = len(sheet.cells(*first).values)
    rivals = [
        pair
        for pair in fitting
        if _overlap(sheet, pair) > 2 * overlap and 2 * len(sheet.cells(*pair).values) >= size
    ]
    return _only(sheet, [first, *rivals])


def _possible_columns(sheet: Sheet, options: ReadOptions) -> list[int]:
    header = sheet.header or []
    weights = {column_named(header, "weight"), column_named(header, options.edge_weight or "")}
    weights.add(column_numbered(options.edge_weight, sheet.width))
    if not weights & {0, 1} and not is_row_number(header[0]) and _fit(sheet, (0, 1)):
        kept = {0, 1}  # labels such as 1.5 are rare, but these behave like ends
    else:
        kept = set()
    columns = []
    for column, name in enumerate(header[:_MAX_COMPARED_COLUMNS]):
        cells = sheet.cells(column)
        is_index = is_row_number(name) and (cells.never_repeats or not name)
        is_sparse = 2 * np.count_nonzero(cells.is_empty) > sheet.length
        if column in kept or not (column in weights or is_index or is_sparse or cells.are_measures):
            columns.append(column)
    return columns


def _unnamed_ends(sheet: Sheet, sample: Sheet, options: ReadOptions) -> Pair:
    if column_numbered(options.edge_weight, sheet.width) == 2:
        return 0, 1
    could_be_id = sample.cells(0).never_repeats and not sample.cells(2).are_measures
    if could_be_id and _starts_with_id(sheet, 0, 1, 2):
        return 1, 2
    if _overlap(sample, (0, 1)):
        return 0, 1
    # Two kinds of vertex, or else triples such as "a likes b".
    fitting = [pair for pair in ((0, 2), (1, 2)) if _fit(sample, pair)]
    if fitting and not sample.cells(2).is_numeric:
        return _only(sheet, fitting)
    clear = [pair for pair in fitting if _overlap(sample, pair) >= _CLEAR_OVERLAP]
    return _only(sheet, [(0, 1), *(clear if sheet.length >= _MIN_ROWS_FOR_DOUBT else [])])


def _ends_below_short_header(sheet: Sheet, options: ReadOptions) -> Pair:
    """The field without a name is a weight, or one of R's row numbers."""
    ids = sheet.cells(0)
    if ids.never_repeats and not sheet.cells(2).are_measures:
        if not sheet.cells(2).is_numeric and _overlap(sheet, (1, 2)):
            return 1, 2
        if ids.counts_up and ids.keys[0] == "1" and sheet.length > 1:
            if not _overlap(sheet, (0, 1)) or not _is_one_tree_or_cycle(sheet, (0, 1)):
                return 1, 2
            raise _doubt(sheet, [(0, 1), (1, 2)])
    return _unnamed_ends(sheet, sheet, options)


def _starts_with_id(sheet: Sheet, first: int, second: int, third: int) -> bool:
    """Or else the first column is an end that happens not to repeat, as along a path."""
    ids, early, late = sheet.cells(first), (first, second), (second, third)
    if not ids.never_repeats:
        return False
    is_numeric = sheet.cells(third).is_numeric
    is_long = sheet.length >= _MIN_ROWS_FOR_DOUBT
    if not _fit(sheet, late):
        if not (ids.counts_up and is_numeric and _loops(sheet, early) > 0 == _loops(sheet, late)):
            return False
    elif not _overlap(sheet, early):
        if ids.counts_up or not is_numeric or not ids.is_numeric:
            return True
        if not is_long:
            return False
    elif _is_one_tree_or_cycle(sheet, early):
        if not is_long or _overlap(sheet, late) < _CLEAR_OVERLAP or _loops(sheet, late):
            return False
    elif ids.counts_up and re.search("id$|^n(o|r|umber)$", plain_name(sheet.name(first))):
        return True
    elif not (is_long or ids.counts_up):
        return False
    raise _doubt(sheet, [early, late])


def _overlap(sheet: Sheet, pair: Pair) -> float:
    tails, heads = (sheet.cells(column).values for column in pair)
    shared = len(tails & heads)
    return shared / max(1, len(tails) + len(heads) - shared)


def _loops(sheet: Sheet, pair: Pair) -> int:
    codes = sheet.cells(*pair).codes
    return int(np.count_nonzero(codes[::2] == codes[1::2]))


def _fit(sheet: Sheet, pair: Pair) -> bool:
    """Whether two columns behave like ends: they share labels, and most rows are new edges."""
    if _overlap(sheet, pair) < _MIN_OVERLAP or 2 * _loops(sheet, pair) > sheet.length:
        return False
    edges = len(np.unique(sheet.cells(*pair).codes.view(np.int64)))
    return 3 * edges > sheet.length or edges > 100


def _is_one_tree_or_cycle(sheet: Sheet, pair: Pair) -> bool:
    """Row numbers that are taken for ends give several components, loops or repeated edges."""
    from scipy.sparse import coo_array, csgraph

    cells = sheet.cells(*pair)
    ends, size = np.sort(cells.codes.reshape(-1, 2), axis=1), len(cells.texts)
    if _loops(sheet, pair) or len(np.unique(ends.view(np.int64))) < len(ends):
        return False
    matrix = coo_array((np.ones(len(ends)), tuple(ends.T)), shape=(size, size))
    return bool(csgraph.connected_components(matrix, directed=False)[0] == 1)


def _are_years(sheet: Sheet, pair: Pair) -> bool:
    return min(pair) >= 2 and all(map(_YEAR.fullmatch, sheet.cells(*pair).values))


def _refuse_zeros_and_ones(sheet: Sheet) -> None:
    columns = range(sheet.width)[:_MAX_COMPARED_COLUMNS]
    if len(columns) < 3 or sheet.length < 3:
        return
    marks = [sheet.cells(at).values <= {"0", "1", "-1", "x", "X"} for at in columns]
    zeros = sum("0" in sheet.cells(at).values or "" in sheet.cells(at).texts for at in columns[1:])
    is_named = sheet.header is not None
    mostly_zeros = len(columns) > 3 and zeros == len(columns) - 1 and sheet.cells(0).never_repeats
    if (all(marks[1:]) and (marks[0] or len(marks) > 3 or (is_named and zeros == 2))) or (
        mostly_zeros and 3 * _loops(sheet, (1, 2)) >= sheet.length
    ):
        raise sheet.error(
            "this looks like an incidence matrix, or a matrix whose rows and columns differ, "
            "which is not read; if it lists edges, name their columns with --ends"
        )


def _only(sheet: Sheet, readings: list[Pair]) -> Pair:
    if len(set(readings)) != 1:
        raise _doubt(sheet, readings)
    return readings[0]


def _doubt(sheet: Sheet, readings: list[Pair]) -> InputError:
    def spelled(column: int) -> str:
        name = sheet.name(column)
        is_usable = sheet.header and len(sheet.header) >= sheet.width and name in sheet.header
        return name if is_usable and "," not in name else str(column + 1)

    choices = [",".join(map(spelled, pair)) for pair in list(dict.fromkeys(readings))[:4]]
    flags = " or ".join(f'--ends "{c}"' if " " in c else f"--ends {c}" for c in choices or ["A,B"])
    return sheet.error(
        f"it is not clear which columns hold an edge's ends; "
        f"say which with {flags} (ends in Python)"
    )

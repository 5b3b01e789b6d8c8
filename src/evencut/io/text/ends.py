"""Chooses the two columns that hold an edge's ends, from their names and their data.

Clear names decide. Otherwise the ends come first, after any ids, unless other columns look more
like them. Where that leaves two readings, the user has to choose.
"""

import contextlib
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
    is_column_word,
    is_key,
    is_measure,
    is_row_key,
    is_row_number,
    name_pairs,
    plain_name,
    words_of,
)
from evencut.io.text.evidence import (
    Pair,
    are_years,
    could_be_ends,
    count_labels,
    count_loops,
    has_variety,
    is_chain,
    is_simple_and_connected,
    look_like_ends,
    overlap,
)
from evencut.io.text.other_tables import refuse_other_matrices, refuse_vertex_table
from evencut.io.text.sheet import Sheet

_MAX_COMPARED_COLUMNS = 30
# In fewer rows, a column is often free of repeats by chance, and weights often look like labels.
_MIN_ROWS_FOR_DOUBT = 6
_MAX_KINDS = 3  # a column with so few words says what kind of line each is
_USUAL_STEM = re.compile("(node|vertex|bus|station|user)?(id|name|label)?")
_ARROW = re.compile("<?[-=\N{EN DASH}\N{EM DASH}]+>?|\N{RIGHTWARDS ARROW}")


def choose_ends(sheet: Sheet, options: ReadOptions) -> Pair:
    header = sheet.header or []
    if options.ends is not None:
        tail, head = map(sheet.find, options.ends)
        if tail == head:
            raise sheet.error("the two ends must be different columns")
        is_by_name = column_named(header, options.ends[0]) is not None
        if is_by_name and sheet.width > len(header) == 2:
            return _ends_below_short_header(sheet)
        return tail, head
    if sheet.width > len(header) == 2:
        return _ends_below_short_header(sheet)
    pairs = name_pairs(header)
    if sheet.width <= 2:
        if "weight" in map(plain_name, header):
            raise sheet.error("an edge needs two ends beside its weight; see --ends")
        if not pairs:
            refuse_vertex_table(sheet)
        return pairs[0].columns if pairs else (0, 1)
    # Enough rows to see labels repeat, by the birthday paradox.
    sample = sheet.first_rows(1000 + 10 * math.isqrt(sheet.length))
    named = [pair for pair in pairs if not _are_measures(sample, pair)]
    if any(_is_clear(sample, pair) for pair in named):
        return _clearly_named_ends(sheet, sample, named)
    refuse_other_matrices(sample)
    if sample is not sheet:  # comparing whole columns takes longer than reading the graph
        with contextlib.suppress(InputError):
            ends = _unclear_ends(sample, sample, pairs, options)
            if look_like_ends(sample, ends):
                return ends
    return _unclear_ends(sheet, sample, pairs, options)


def _unclear_ends(sheet: Sheet, sample: Sheet, pairs: list[NamePair], options: ReadOptions) -> Pair:
    if not sheet.header:
        return _unnamed_ends(sheet, sample, options)
    columns = _possible_columns(sample, options)
    named = [pair for pair in pairs if not _are_measures(sample, pair)]
    if named := [pair for pair in named if set(pair.columns) <= set(columns)]:
        return _vaguely_named_ends(sheet, columns, named)
    if any(pair.is_measure and len(set(columns[:2]) & set(pair.columns)) == 1 for pair in pairs):
        columns = _plain_columns(sheet, columns)  # as x1, y1, x2, y2
    return _ends_by_data(sheet, columns)


def _are_measures(sheet: Sheet, pair: NamePair) -> bool:
    is_trusted = pair.is_clear and (bool(pair.stem) or max(pair.columns) < 2)
    are_fractions = not is_trusted and all(sheet.cells(at).are_measures for at in pair.columns)
    return pair.is_measure or are_fractions


def _is_clear(sheet: Sheet, pair: NamePair) -> bool:
    """From and to may also say when or where an edge holds."""
    if plain_name(sheet.name(pair.tail)) not in ("from", "von"):
        return pair.is_clear
    return pair.is_clear and min(pair.columns) < 2 and not are_years(sheet, pair.columns)


def _clearly_named_ends(sheet: Sheet, sample: Sheet, named: list[NamePair]) -> Pair:
    ends = _finest(sheet, [pair for pair in named if _is_clear(sample, pair)])
    # A source may also be where the data comes from.
    rivals = [pair.columns for pair in named if not pair.stem and not _is_clear(sample, pair)]
    rivals = [pair for pair in rivals if not are_years(sample, pair) and not overlap(sheet, ends)]
    return _only(sheet, [ends, *(pair for pair in rivals if look_like_ends(sheet, pair))])


def _finest(sheet: Sheet, pairs: list[NamePair]) -> Pair:
    """A table may give each end twice, as an id and as a name, or also give its zone."""
    if len(pairs) == 1:
        return pairs[0].columns
    pairs = [pair for pair in pairs if sheet.cells(*pair.columns).values] or pairs
    finest = max(pairs, key=lambda pair: len(sheet.cells(*pair.columns).texts))
    fine = sheet.cells(*finest.columns)
    for pair in pairs:
        coarse = sheet.cells(*pair.columns)
        image = np.zeros(len(fine.texts), dtype=np.int32)
        image[fine.codes] = coarse.codes
        is_implied = (image[fine.codes] == coarse.codes).all()
        is_usual = [bool(_USUAL_STEM.fullmatch(each.stem)) for each in (pair, finest)]
        if pair.tail < finest.tail and is_usual != [False, True]:
            is_aside = bool(is_implied and re.search("name|label", pair.stem))
        else:
            is_aside = is_implied or len(coarse.texts) < len(fine.texts)
        if not is_aside:
            raise _doubt(sheet, [pair.columns for pair in pairs])
    return finest.columns


def _possible_columns(sheet: Sheet, options: ReadOptions) -> list[int]:
    header = sheet.header or []
    weights = {column_named(header, "weight"), column_named(header, options.edge_weight or "")}
    weights.add(column_numbered(options.edge_weight, sheet.width))
    # Labels such as 1.5 are rare, but these behave like ends.
    is_plain = not any(map(is_measure, header[:2])) and sheet.cells(0).is_numeric
    trusted = (0, 1) if is_plain and could_be_ends(sheet, (0, 1)) else ()
    columns = []
    for column, name in enumerate(header[:_MAX_COMPARED_COLUMNS]):
        cells = sheet.cells(column)
        is_index = not name or (is_row_number(name) and cells.never_repeats)
        is_sparse = 4 * np.count_nonzero(cells.is_empty) > sheet.length + 3
        is_measured = cells.are_measures and column not in trusted
        if not (column in weights or is_index or is_sparse or is_measured):
            columns.append(column)
    return columns


def _vaguely_named_ends(sheet: Sheet, columns: list[int], named: list[NamePair]) -> Pair:
    """Names such as start and end, or a and b, need the support of the data."""
    pairs = [pair.columns for pair in named]
    pairs = [pair for pair in pairs if not are_years(sheet, pair)] or pairs
    pairs = [pair for pair in pairs if pair == pairs[0] or overlap(sheet, pair)]
    ends = next((pair for pair in pairs if overlap(sheet, pair)), pairs[0])
    if sorted(pairs[0]) == columns[:2]:
        ends = pairs[0]
    others = [at for at in _plain_columns(sheet, columns) if at not in ends]
    others = [at for at in others if not are_years(sheet, (at, at))]
    size = count_labels(sheet, ends)
    rivals = [pair for pair in _pairs_like_ends(sheet, others) if count_labels(sheet, pair) >= size]
    rivals += [pair for pair in pairs if pair != ends and count_labels(sheet, pair) > size]
    if are_years(sheet, ends):
        rivals += itertools.islice(itertools.combinations(others, 2), 1)
    elif not look_like_ends(sheet, ends) or sheet.cells(ends[0]).is_numeric:
        # Numbers may be times, and then two columns before them could be the ends.
        is_likely = overlap(sheet, ends) and any(p.is_clear for p in named if p.columns == ends)
        rivals += [
            pair
            for pair in itertools.pairwise(at for at in others if at < min(ends))
            if look_like_ends(sheet, pair) or (not is_likely and _could_be_two_sides(sheet, pair))
        ]
    return _only(sheet, sorted([ends, *rivals]))


def _could_be_two_sides(sheet: Sheet, pair: Pair) -> bool:
    return not any(_is_id(sheet, column) for column in pair) and has_variety(sheet, pair)


def _is_id(sheet: Sheet, column: int) -> bool:
    return is_row_key(sheet.name(column)) and sheet.cells(column).never_repeats


def _plain_columns(sheet: Sheet, columns: list[int]) -> list[int]:
    """Those whose names do not speak against labels."""
    return [at for at in columns if is_key(sheet.name(at)) or not is_measure(sheet.name(at))]


def _pairs_like_ends(sheet: Sheet, columns: list[int]) -> list[Pair]:
    return [pair for pair in itertools.combinations(columns, 2) if look_like_ends(sheet, pair)]


def _ends_by_data(sheet: Sheet, columns: list[int]) -> Pair:
    plain = _plain_columns(sheet, columns)
    while len(columns) > 2 and columns[2] in plain and _starts_with_id(sheet, *columns[:3]):
        columns = columns[1:]
    if len(columns) < 2:
        refuse_vertex_table(sheet)
        raise _doubt(sheet, [])
    first, plain = (columns[0], columns[1]), [at for at in plain if at in columns]
    if _is_id(sheet, first[1]) and (others := [at for at in plain if at > first[1]]):
        raise _doubt(sheet, [first, (first[0], others[0])])
    size, shared = count_labels(sheet, first), overlap(sheet, first)
    rivals = [
        pair
        for pair in _pairs_like_ends(sheet, plain)
        if pair != first and 2 * count_labels(sheet, pair) >= size
    ]
    if look_like_ends(sheet, first):
        return _only(sheet, [first, *(p for p in rivals if overlap(sheet, p) > 2 * shared)])
    # Two columns that look like ends only by a chance of small numbers still deserve a question.
    are_alike = not set(words_of(sheet.name(first[0]))).isdisjoint(words_of(sheet.name(first[1])))
    others = [at for at in plain if not (are_alike and at in first)]
    rivals += [
        pair
        for pair in itertools.combinations(others, 2)
        if pair != first and overlap(sheet, pair) > 1.5 * shared and could_be_ends(sheet, pair)
        if 4 * count_labels(sheet, pair) >= 3 * size
    ]
    if rivals:
        raise _doubt(sheet, [first, *rivals])
    if len(plain) < 3:
        refuse_vertex_table(sheet)
    header = sheet.header or []
    skipped = [name for at, name in enumerate(header[: first[1]]) if at != first[0]]
    is_in_front = all(is_row_key(name) or plain_name(name) == "weight" for name in skipped)
    if shared and has_variety(sheet, first) and (is_in_front or set(first) <= set(plain)):
        return first
    if is_in_front and _are_two_sides(sheet, first, plain):
        return first
    raise _doubt(sheet, [first, *itertools.pairwise(plain[1:3])])


def _are_two_sides(sheet: Sheet, pair: Pair, plain: list[int]) -> bool:
    """Without shared labels, only their place at the front speaks for two columns."""
    others = set(plain) - set(pair)
    counts = [len(sheet.cells(column).values) for column in pair]
    is_odd = min(counts) == 1 or (others and counts[0] == sheet.length)
    if is_odd and sheet.length >= _MIN_ROWS_FOR_DOUBT:
        return counts == [1, sheet.length] or not others  # a star
    return not others or (set(pair) <= set(plain) and has_variety(sheet, pair))


def _unnamed_ends(sheet: Sheet, sample: Sheet, options: ReadOptions) -> Pair:
    first, second, third = map(sample.cells, range(3))
    if column_numbered(options.edge_weight, sheet.width) == 2:
        return 0, 1
    if not first.values and second.values:  # a sheet with a margin
        return 1, 2
    if len(second.texts) == 1 and _ARROW.fullmatch(second.texts[0]):
        return 0, 2
    if not third.are_measures:
        if first.never_repeats and _starts_with_id(sheet, 0, 1, 2):
            return 1, 2
        if first.are_measures and not overlap(sample, (0, 1)):
            return _only(sheet, [(0, 1), (1, 2)])
        # As "e 1 2" and "1 likes 2".
        for kinds, other, pair in ((first, second, (1, 2)), (second, first, (0, 2))):
            is_kind = len(kinds.texts) <= _MAX_KINDS and not kinds.is_numeric and other.is_numeric
            is_better = overlap(sample, pair) or (len(kinds.texts) == 1 and not other.never_repeats)
            is_long = sheet.length >= _MIN_ROWS_FOR_DOUBT or overlap(sample, pair) == 1
            if is_kind and is_better and is_long:
                raise _doubt(sheet, [(0, 1), pair])
    is_star = len(first.texts) == 1 and second.never_repeats and sheet.width == 3
    if is_star or could_be_ends(sample, (0, 1)) or look_like_ends(sample, (0, 1)):
        return 0, 1
    # Two kinds of vertex, or else triples such as "a likes b".
    rivals = _pairs_like_ends(sample, list(range(min(sheet.width, _MAX_COMPARED_COLUMNS))))
    if rivals and sheet.width == 3 and not third.is_numeric:
        return _only(sheet, rivals)
    return _only(sheet, [(0, 1), *rivals])


def _ends_below_short_header(sheet: Sheet) -> Pair:
    """The field without a name is a weight, or one of R's row names."""
    ids, last = sheet.cells(0), sheet.cells(2)
    if not ids.never_repeats or last.are_measures or sheet.length < 2:
        return 0, 1
    if ids.counts_up and ids.keys[0] == "1":
        if last.is_numeric and overlap(sheet, (0, 1)) and is_simple_and_connected(sheet, (0, 1)):
            raise _doubt(sheet, [(0, 1), (1, 2)])
        return 1, 2
    if not last.is_numeric and overlap(sheet, (1, 2)):
        return 1, 2
    return (1, 2) if _starts_with_id(sheet, 0, 1, 2) else (0, 1)


def _starts_with_id(sheet: Sheet, first: int, second: int, third: int) -> bool:
    """Or else the first column is an end that happens not to repeat, as along a path."""
    ids, early, late = sheet.cells(first), (first, second), (second, third)
    if not ids.never_repeats or (sheet.header is None and len(sheet.cells(second).texts) == 1):
        return False
    is_long = sheet.length >= _MIN_ROWS_FOR_DOUBT
    is_named = sheet.header is not None and is_row_key(sheet.name(first))
    is_shared = could_be_ends(sheet, late) or look_like_ends(sheet, late)
    if not overlap(sheet, early):
        is_doubtful = is_shared and is_long and not count_loops(sheet, late)
        if look_like_ends(sheet, late) or (is_shared and is_named):
            return True
    elif is_named:
        if look_like_ends(sheet, late) and not is_column_word(sheet.name(second)):
            return True
        if is_shared and count_loops(sheet, early) > count_loops(sheet, late):
            return True
        is_doubtful = is_shared or not is_column_word(sheet.name(second))  # as parent
    elif count_loops(sheet, late) or not sheet.cells(third).is_numeric:
        is_doubtful = look_like_ends(sheet, late) and overlap(sheet, late) > overlap(sheet, early)
    elif count_loops(sheet, early):
        is_doubtful = ids.counts_up or (is_shared and is_long)
    elif is_chain(sheet, early) or _is_shuffled_path(sheet, early):
        return False
    else:
        is_rival = is_shared and is_long and is_simple_and_connected(sheet, late)
        is_doubtful = is_rival or look_like_ends(sheet, late)
    if is_doubtful:
        raise _doubt(sheet, [early, late])
    return False


def _is_shuffled_path(sheet: Sheet, pair: Pair) -> bool:
    return sheet.cells(pair[1]).never_repeats and is_simple_and_connected(sheet, pair)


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

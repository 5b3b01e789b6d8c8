"""Finds what parts the fields of a table: commas, semicolons, tabs, bars or spaces."""

import itertools
import re
from collections import Counter
from typing import NamedTuple

from evencut.io.text.columns import name_pairs

SPACES = " "
_DELIMITERS = ("\t", ";", ",", "|")
_SAMPLED_LINES = 200
_COMPARED_COLUMNS = 16
_NEXT_FILLED_LINE = re.compile(rb"(?:\n++|[^\S\n]*+(?:[#%].*+)?\n)*+(.*)")
_QUOTED = re.compile(r'"[^"]*+"|\{[\'"}].*')
_NUMBER = re.compile(r"[+-]?[0-9]+([.,][0-9]+)?")


class Dialect(NamedTuple):
    delimiter: str
    max_width: int = 0  # if positive, a record with more fields is lined up with runs of tabs
    has_hashtags: bool = False  # whether "#cat,#dog" is a record, and no comment


def find_dialect(data: bytes, delimiter: str | None = None) -> Dialect:
    matches = itertools.islice(_NEXT_FILLED_LINE.finditer(data), _SAMPLED_LINES)
    lines = [_QUOTED.sub(_unquoted, match[1].decode()).strip(" ") for match in matches]
    sample = [line for line in lines if line.strip() and line.lstrip()[0] not in "#%"]
    if delimiter is None:
        candidates = _possible_delimiters(sample)
        several = len(candidates) > 1
        delimiter = max(candidates, key=lambda each: several and _score(each, sample))
    if delimiter == SPACES:
        return Dialect(SPACES)
    # A hashtag starts a record if hashtags also stand in other columns. #ff0000 is a colour.
    tag = re.escape(delimiter.encode()) + rb'"?#(?![0-9a-fA-F]{6}\b)[\w\x80-\xff]'
    has_hashtags = b"#" in data and re.search(tag, data) is not None
    return Dialect(delimiter, _tabbed_width(sample) if delimiter == "\t" else 0, has_hashtags)


def _unquoted(match: re.Match[str]) -> str:
    """A word that stands for what is in quotes, and holds no delimiter."""
    return re.sub(r'[\s,;|"]', "", match[0]).lstrip("#%") or "x"


def _possible_delimiters(sample: list[str]) -> list[str]:
    possible = []
    for delimiter in _DELIMITERS:
        having = [line for line in sample if delimiter in line.strip()]
        if 2 * len(having) < len(sample) or not having:
            continue
        # "1 2 0,5" has a decimal comma, and "1 2<tab>3" mixes its whitespace.
        spaced = Counter(bool(re.match(r"[0-9]+ +[0-9]+\s", line)) for line in having)
        decimal_commas = delimiter == "," and all(
            re.fullmatch(r"[^\s,]+\s+[^\s,]+\s+[0-9]+(,[0-9]+)?", line) for line in sample[1:]
        )
        if spaced[True] <= spaced[False] and not (decimal_commas and len(sample) > 1):
            mixed = delimiter == "\t" and len(having) < len(sample)
            possible.append(
                SPACES if mixed and not any(" " in line for line in having) else delimiter
            )
    # Below a header of plain words, a comma or its like may stand inside a cell.
    rows = [line.split() for line in sample]
    if possible and len(set(map(len, rows[1:]))) == 1 and len(rows[1]) - len(rows[0]) in (0, 1):
        if not any(mark in sample[0] for mark in possible) and name_pairs(rows[0]):
            return [SPACES]
        if "\t" not in possible and _has_columns_of_labels(rows[1:], possible):
            return [*possible, SPACES]
    return possible or [SPACES]


def _has_columns_of_labels(rows: list[list[str]], marks: list[str]) -> bool:
    """Whether two columns without these marks share several values."""
    columns = itertools.islice(zip(*rows, strict=True), _COMPARED_COLUMNS)
    free = [set(cells) for cells in columns if not any(mark in "".join(cells) for mark in marks)]
    return any(len(first & second) > 1 for first, second in itertools.combinations(free, 2))


def _score(delimiter: str, sample: list[str]) -> float:
    """The true delimiter gives rows of one width, whole numbers, and columns that share labels."""
    mark = None if delimiter == SPACES else delimiter
    rows = [[field.strip() for field in line.split(mark)] for line in sample]
    width = Counter(map(len, rows)).most_common(1)[0][0]
    even = [row for row in rows if len(row) == width]
    columns = [
        set(column) for column in itertools.islice(zip(*even, strict=True), _COMPARED_COLUMNS)
    ]
    shared = max((len(a & b) for a, b in itertools.combinations(columns, 2)), default=0)
    numbers = sum(bool(_NUMBER.fullmatch(field)) for row in even for field in row)
    return (
        len(even) / len(rows)
        + any(len(row) == width and name_pairs(row) for row in rows[:1]) * 2
        + sum(len(row) == width for row in rows[:3]) / 2
        + shared / len(rows)
        + numbers / (width * len(rows)) / 2
        + (delimiter == "\t" and not any(row[0].endswith((",", ";")) for row in even))
    )


def _tabbed_width(sample: list[str]) -> int:
    """Columns that are lined up have runs of tabs. A spreadsheet's rows keep their width."""
    rows = [line.split("\t") for line in sample]
    widths = Counter(map(len, rows))
    filled = Counter(sum(bool(field.strip()) for field in row) for row in rows)
    if not rows or (len(widths) == 1 and not rows[0][0] and rows[-1][0]):  # pandas' empty corner
        return max(widths, default=0)
    width, count = filled.most_common(1)[0]
    return width if count >= max(widths.values()) else max(widths)

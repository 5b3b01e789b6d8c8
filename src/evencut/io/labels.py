"""Vertex labels: how they are numbered on the way in, and spelled on the way out."""

import itertools
import re
import unicodedata
from collections.abc import Hashable, Iterable, Sequence

import numpy as np

from evencut.arrays import Indices, Integers
from evencut.errors import InputError, counted, printable, quoted
from evencut.graph.numbering import number_integers
from evencut.io.text.file import Rows

_PLAIN_INTEGER = re.compile(r"0|-?[1-9][0-9]{0,17}")
_RESPELLED_INTEGER = re.compile(r"(0|[1-9][0-9]*)\.0+|[0-9](\.[0-9]+)?[eE]\+[0-9]{2}")
MISSING = frozenset(("NA", "N/A", "#N/A", "<NA>", "NaN", "nan", "NULL", "null", "None", "\\N"))
_MAX_CHECKED_LABELS = 20_000  # nobody types more
_MAX_SLIPS = 10  # more odd labels are there on purpose
# What a spreadsheet would take for the start of a formula, and the mark that prevents it.
_FORMULA = re.compile(r"\s*[=+\-@']")


def number_names(names: list[str]) -> tuple[Sequence[Hashable], Indices]:
    """In order of first appearance, unless all are integers."""
    numbers: dict[str, int] = {}
    ends = np.array([numbers.setdefault(name, len(numbers)) for name in names], dtype=np.int32)
    return number_distinct(list(numbers), ends)


def number_distinct(names: Sequence[str], ends: Indices) -> tuple[Sequence[Hashable], Indices]:
    """Likewise, for ends that are already numbered by their place among distinct names."""
    wholes = list(itertools.takewhile(lambda whole: whole is not None, map(whole_number, names)))
    if len(wholes) < len(names):
        return tuple(names), ends
    labels, numbers = number_integers(np.array(wholes, dtype=np.int64))
    return labels, numbers[ends]


def whole_number(name: str) -> int | None:
    """NumPy, pandas and spreadsheets write 3 as 3.0 or 3E+00. As a label, 007 is not 7."""
    if _PLAIN_INTEGER.fullmatch(name):
        return int(name)
    if _RESPELLED_INTEGER.fullmatch(name) and (number := float(name)).is_integer():
        return int(number) if number < 2**53 else None
    return None


def doubts_about(labels: Sequence[Hashable]) -> list[str]:
    """Notes on labels that look like slips of the hand, each of which makes one vertex more."""
    names = [label for label in labels[:_MAX_CHECKED_LABELS] if isinstance(label, str)]
    notes = []
    words = [name for name in names if not name.isdigit()]
    if 0 < len(words) <= _MAX_SLIPS and 4 * len(words) < len(names):
        notes.append(f"most labels are numbers, but {quoted(words[0])} was read as a vertex too")
    if twins := spelled_alike(names):
        notes.append(f"{quoted(twins[0])} and {quoted(twins[1])} were read as two vertices")
    return notes


def spelled_alike(names: Iterable[str]) -> tuple[str, str] | None:
    """Two names that differ only in case, spacing, width or a last point."""
    first_spelling: dict[str, str] = {}
    for name in names:
        plain = " ".join(unicodedata.normalize("NFKC", name).casefold().rstrip(".").split())
        if (other := first_spelling.setdefault(plain, name)) != name:
            return other, name
    return None


def typed_labels(names: Sequence[str]) -> Sequence[Hashable]:
    """Integers if all of them are, and else text."""
    return tuple(map(int, names) if all(map(_PLAIN_INTEGER.fullmatch, names)) else names)


def number_in_range(
    rows: Rows, tokens: Integers, count: int, notes: list[str]
) -> tuple[range, Integers]:
    """For a format that numbers its vertices from 1, in a file that may do so from 0."""
    ends = rows.integers(tokens, "vertex")
    first = 0 if len(ends) and ends.min() == 0 and ends.max() < count else 1
    if (outside := (ends < first) | (ends >= first + count)).any():
        at = int(outside.argmax())
        raise rows.file.error(
            f"vertex {ends[at]} is out of range: the header promises "
            f"{counted(count, 'vertex', 'vertices')}, numbered from 1",
            rows.line_of(int(tokens[at])),
        )
    if first == 0:
        notes.append("the vertices are numbered from 0")
    return range(first, first + count), ends - first


def label_text(label: Hashable) -> str:
    return printable(str(label))


def cell_text(label: Hashable) -> str:
    """As `label_text`, but a spreadsheet will not run it."""
    text = label_text(label)
    return f"'{text}" if _FORMULA.match(text) and not _PLAIN_INTEGER.fullmatch(text) else text


def find_labels(
    labels: Sequence[Hashable],
    names: Sequence[str],
    path: str,
    lines: Sequence[int] | None = None,
    *,
    skip_strangers: bool = False,
    skip_missing: bool = False,
) -> Integers:
    """For each vertex, which of a file's names is its label. Each must be there once.

    With `skip_missing`, a vertex that the file leaves out gets -1.
    """

    def loose(text: str) -> str:
        text = unicodedata.normalize("NFC", text).replace("\N{BYTE ORDER MARK}", "")
        return " ".join(text.split())

    names = list(map(printable, names))
    spellings = [list(map(spell, labels)) for spell in (label_text, cell_text)]
    # In the graph's own order, even labels that are spelled alike can be told apart.
    if any(list(map(loose, texts)) == list(map(loose, names)) for texts in spellings):
        return np.arange(len(labels))
    # "'=a" is the label =a in a table that evencut wrote, and itself in any other file.
    if set(names) & (set(spellings[0]) - set(spellings[1])):
        spellings.reverse()
    vertex_of = {
        text: vertex
        for tidy in (loose, str)
        for texts in spellings
        for vertex, text in enumerate(map(tidy, texts))
    }
    places = np.full(len(labels), -1)
    for place, name in enumerate(names):
        vertex = vertex_of.get(name, vertex_of.get(loose(name)))
        if vertex is None and skip_strangers:
            continue
        if vertex is None or places[vertex] >= 0:
            fault = "is not in the graph" if vertex is None else "is listed twice"
            line = lines[place] if lines else None
            raise InputError(f"vertex {quoted(name)} {fault}", path, line)
        places[vertex] = place
    if not skip_missing and (places < 0).any():
        raise InputError(f"vertex {quoted(labels[int(places.argmin())])} is missing", path)
    return places

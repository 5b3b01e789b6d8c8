"""Pajek .net files. networkx's reader loses edges where there are several sections of them."""

import re
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from evencut import _native
from evencut.arrays import Integers
from evencut.errors import InputError, counted, quoted
from evencut.graph import Graph
from evencut.graph.read_options import ReadOptions
from evencut.graph.size_limits import check_size, check_unlisted
from evencut.io.formats.elements import MISSING, Column, Elements
from evencut.io.formats.network import Network
from evencut.io.text.file import TextFile, parse_number

_EDGE_SECTIONS = ("*edges", "*arcs", "*edgeslist", "*arcslist", "*matrix")
# A project file has these after its network, each with a *Vertices line of its own.
_LATER_SECTIONS = ("*partition", "*vector", "*permutation", "*cluster", "*hierarchy")
# A word in third place starts the instructions for drawing, and [ the times.
_NO_WEIGHT = re.compile(r"(?i)(?!nan|inf|np\.)[a-z]\w*|\[.*")
# Each vertex costs far more here than in the formats that number them in a range.
_MAX_UNLISTED = 1_000_000
_MAX_SECTIONS = 10_000
_TRUNCATED = "it may be truncated"


class _Fields:
    """The fields of the whole file, numbered in a row."""

    def __init__(self, file: TextFile) -> None:
        self.file = file
        spans, self.starts = _native.split_pajek(file.data)
        self.spans = spans.reshape(-1, 2)
        self.lengths = np.diff(self.starts)

    def line_of(self, field: int) -> int:
        return self.file.data.count(b"\n", 0, self.spans[field, 0]) + 1

    def error(self, cause: str, field: int) -> InputError:
        return self.file.error(cause, self.line_of(field))

    def texts(self, fields: NDArray[Any]) -> Column:
        return Column.of_spans(self.file.data, self.spans[fields])

    def integers(self, fields: NDArray[Any]) -> Integers:
        column = self.texts(fields)
        numbers = column.numbers()
        if isinstance(numbers, np.ndarray) and numbers.dtype == np.int64:
            return numbers
        for code, text in enumerate(column.values):
            if not isinstance(number := parse_number(text), int) or abs(number) >= 2**53:
                fault = "is too large" if isinstance(number, int) else "is not a whole number"
                raise self.error(f"{quoted(text)} {fault}", fields[(column.codes == code).argmax()])
        return np.array(numbers, dtype=np.int64)


@dataclass(frozen=True)
class _Section:
    name: str
    heading: int  # the field with its name
    arguments: Integers  # the fields after that
    rows: Integers


def read_pajek(file: TextFile, options: ReadOptions) -> Graph:
    fields = _Fields(file)
    header, *sections = _sections(fields)
    count, *modes = fields.integers(header.arguments[:2]).tolist()
    line = fields.line_of(header.heading)
    check_size(count, 0, file.path, line)
    _check_complete(fields, header, sections, count)
    parts = [np.empty((4, 0), dtype=np.int64)]
    for section in sections:
        if section.name == "*matrix":
            parts.append(_matrix(fields, section, count, modes))
        else:
            read = _neighbour_lists if section.name.endswith("list") else _edges
            parts.append(read(fields, section.rows))
    tails, heads, weights, firsts = np.concatenate(parts, axis=1)
    check_unlisted(count, len(header.rows) + 2 * len(tails), file.path, line, _MAX_UNLISTED)
    has_zero = not (tails.all() and heads.all())
    ids, vertices = _vertices(fields, header, count, has_zero=has_zero)
    doubt = "the last line has no line end" * (not file.data.endswith(b"\n"))
    doubt = doubt if len(tails) else "the file lists no edge"
    return Network(
        file,
        "Pajek",
        ids,
        vertices,
        Column.of_integers(tails),
        Column.of_integers(heads),
        _edge_attributes(fields, weights, firsts),
        label="label",
        directed=any(each.name.startswith("*arcs") and len(each.rows) for each in sections),
        notes=[f"{doubt}; {_TRUNCATED}"] if doubt else [],
    ).graph(options)


def _sections(fields: _Fields) -> list[_Section]:
    """That of the vertices, and then those of edges."""
    file, starts = fields.file, fields.starts
    initials = np.frombuffer(file.data, np.uint8)[fields.spans[starts[:-1], 0]]
    headings = np.flatnonzero(initials == ord("*"))
    if len(headings) > _MAX_SECTIONS:
        raise file.error(f"a file may have {_MAX_SECTIONS:,} sections, and this has more")
    names = [name.lower() for name in fields.texts(starts[headings]).tolist()]
    sections = []
    for name, row, end in zip(names, headings, [*headings[1:], len(initials)], strict=False):
        if name in _LATER_SECTIONS:
            break
        if name != "*network":
            arguments = np.arange(starts[row] + 1, starts[row + 1])
            sections.append(_Section(name, starts[row], arguments, np.arange(row + 1, end)))
    if not sections or sections[0].name != "*vertices" or not len(sections[0].arguments):
        line = fields.line_of(sections[0].heading) if sections else 1
        raise file.error("a Pajek network starts with: *Vertices COUNT", line)
    for section in sections[1:]:
        if section.name not in _EDGE_SECTIONS:
            again = section.name == "*vertices"
            fault = "a second network" if again else f"an unknown section, {quoted(section.name)}"
            raise fields.error(f"the file has {fault}", section.heading)
    return sections


def _check_complete(
    fields: _Fields, header: _Section, sections: list[_Section], count: int
) -> None:
    """The format has no mark for its end, so only some cuts show."""
    last, is_cut_short = len(fields.spans) - 1, not fields.file.data.endswith(b"\n")
    if not sections:
        if len(header.rows) < count or (count and is_cut_short):
            listed = f"{len(header.rows):,} of {counted(count, 'vertex', 'vertices')}"
            cause = f"the file ends after {listed}, with no *Edges or *Arcs; {_TRUNCATED}"
            raise fields.error(cause, last)
        return
    section = sections[-1]
    if section.name not in ("*edges", "*arcs"):
        return
    if len(section.arguments) == 1:  # some programs count the edges there
        promised = parse_number(fields.texts(section.arguments).values[0])
        if isinstance(promised, int) and promised > len(section.rows):
            cause = (
                f"this line promises {counted(promised, 'edge')}, but {len(section.rows):,} follow"
            )
            raise fields.error(f"{cause}; {_TRUNCATED}", section.heading)
    widths = fields.lengths[section.rows]
    ends_file = len(widths) > 2 and section.rows[-1] == len(fields.lengths) - 1
    if is_cut_short and ends_file and widths[-1] == 2 < widths[:-1].min():
        raise fields.error(f"the file ends before this edge's weight; {_TRUNCATED}", last)


def _vertices(
    fields: _Fields, header: _Section, count: int, *, has_zero: bool
) -> tuple[list[int], Elements]:
    """A vertex without a label needs no line."""
    starts, widths = fields.starts[header.rows], fields.lengths[header.rows]
    ids = fields.integers(starts)
    places = np.arange(len(ids))
    if len(ids) != count:  # or else their numbers may be any
        first = 0 if has_zero or not ids.all() else 1
        places = ids - first
        if (outside := (places < 0) | (places >= count)).any():
            at, promise = outside.argmax(), counted(count, "vertex", "vertices")
            raise fields.error(f"vertex {ids[at]} is out of range: there are {promise}", starts[at])
        if (again := np.bincount(places)[places] > 1).any():
            at = np.flatnonzero(again)[-1]
            raise fields.error(f"vertex {ids[at]} comes twice", starts[at])
        ids = np.arange(first, first + count)
    firsts = np.full(count, header.heading)
    firsts[places] = starts

    def column(index: int) -> Column:
        return fields.texts(starts[widths > index] + index).placed(places[widths > index], count)

    names = ("label", "x", "y")[: max(0, widths.max(initial=0) - 1)]
    columns = {name: partial(column, index) for index, name in enumerate(names, 1)}
    return ids.tolist(), Elements(count, columns, lambda at: fields.line_of(firsts[at]))


# These three give four rows: each edge's tail and head, its weight's field, and one on its line.


def _edges(fields: _Fields, rows: Integers) -> Integers:
    starts, widths = fields.starts[rows], fields.lengths[rows]
    if (widths < 2).any():
        raise fields.error(
            "an edge needs two vertices, but one is missing", starts[widths.argmin()]
        )
    ends = fields.integers((starts[:, None] + [0, 1]).ravel())
    return np.stack([ends[0::2], ends[1::2], np.where(widths > 2, starts + 2, MISSING), starts])


def _neighbour_lists(fields: _Fields, rows: Integers) -> Integers:
    first = fields.starts[rows[0]] if len(rows) else 0
    starts = np.repeat(fields.starts[rows], fields.lengths[rows])
    every = first + np.arange(len(starts))
    ends = np.abs(fields.integers(every))
    edges = np.stack([ends[starts - first], ends, np.full(len(ends), MISSING), starts])
    return np.asarray(edges[:, every != starts])


def _matrix(fields: _Fields, section: _Section, count: int, modes: list[int]) -> Integers:
    """With two modes, the rows are the first mode and the columns the second."""
    height, offset = (modes[0], modes[0]) if modes else (count, 0)
    width, size = count - offset, int(fields.lengths[section.rows].sum())
    if size != height * width:
        raise fields.error(
            f"the matrix should be {height:,} by {width:,}, "
            f"but has {counted(size, 'entry', 'entries')}",
            section.heading,
        )
    first = section.heading + 1 + len(section.arguments)
    entries = fields.texts(np.arange(first, first + size))
    places = np.flatnonzero(~entries.has(*(t for t in entries.values if parse_number(t) == 0)))
    rows, columns = np.divmod(places, max(1, width))
    return np.stack([rows + 1, offset + columns + 1, first + places, first + places])


def _edge_attributes(fields: _Fields, weights: Integers, firsts: Integers) -> Elements:
    places = np.flatnonzero(weights != MISSING)
    column = fields.texts(weights[places])
    words = [text for text in column.values if text[:1] > "9" and _NO_WEIGHT.fullmatch(text)]
    if words:
        column.codes[column.has(*words)] = MISSING
    has_weights = len(words) < len(column.values)
    columns = {"weight": partial(column.placed, places, len(weights))} if has_weights else {}
    return Elements(len(weights), columns, lambda at: fields.line_of(firsts[at]))

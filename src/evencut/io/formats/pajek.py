"""Pajek .net files. networkx's reader loses edges where there are several sections of them."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from evencut.errors import counted, quoted
from evencut.graph import Graph
from evencut.graph.read_options import ReadOptions
from evencut.graph.size_limits import check_size, check_unlisted
from evencut.io.formats.network import Element, Network
from evencut.io.text.file import TextFile, parse_number

_FIELD = re.compile(r'"(.{0,1000}?)"(?!\S)|(\S+)')
_RELATION = re.compile(r"^\s*[0-9]+:")
_EDGE_SECTIONS = ("*edges", "*arcs", "*edgeslist", "*arcslist", "*matrix")
# A project file has these after its network, each with a *Vertices line of its own.
_LATER_SECTIONS = ("*partition", "*vector", "*permutation", "*cluster", "*hierarchy")
# Each vertex costs far more here than in the formats that are read as arrays.
_MAX_UNLISTED = 1_000_000


@dataclass(frozen=True)
class _Section:
    line: int
    name: str
    arguments: list[str]
    records: list[tuple[int, list[str]]] = field(default_factory=list)


def read_pajek(file: TextFile, options: ReadOptions) -> Graph:
    sections = _split(file)
    if not sections or sections[0].name != "*vertices" or not sections[0].arguments:
        line = sections[0].line if sections else 1
        raise file.error("a Pajek network starts with: *Vertices COUNT", line)
    header = sections[0]
    count, *modes = (_whole(file, header.line, text) for text in header.arguments[:2])
    check_size(count, 0, file.path, header.line)
    network = Network(file)
    for section in sections[1:]:
        if section.name not in _EDGE_SECTIONS:
            again = section.name == "*vertices"
            fault = "a second network" if again else f"an unknown section, {quoted(section.name)}"
            raise file.error(f"the file has {fault}", section.line)
        is_matrix = section.name == "*matrix"
        network.edges += (
            _matrix(file, section, count, modes) if is_matrix else _edges(file, section)
        )
        network.directed |= section.name.startswith("*arcs") and bool(section.records)
    listed = [_vertex(file, *record) for record in header.records]
    mentions = len(listed) + 2 * len(network.edges)
    check_unlisted(count, mentions, file.path, header.line, _MAX_UNLISTED)
    first = 0 if any("0" in element.ids for element in (*listed, *network.edges)) else 1
    if len(listed) == count:  # whatever their numbers
        network.vertices = listed
    else:
        network.vertices = _fill_in(file, listed, range(first, first + count), header.line)
    return network.graph(options, "label")


def _split(file: TextFile) -> list[_Section]:
    sections: list[_Section] = []
    for line, text in enumerate(file.data.decode().split("\n"), 1):
        if not text.strip() or text.lstrip()[0] in "%#":
            continue
        text = _RELATION.sub("", text)
        fields = ["".join(g) for g in _FIELD.findall(text)] if '"' in text else text.split()
        if text.lstrip().startswith("*"):
            name = fields[0].lower()
            if name in _LATER_SECTIONS:
                break
            if name != "*network":
                sections.append(_Section(line, name, fields[1:]))
        elif sections and fields:
            sections[-1].records.append((line, fields))
    return sections


def _whole(file: TextFile, line: int, text: str) -> int:
    if not isinstance(number := parse_number(text), int):
        raise file.error(f"{quoted(text)} is not a whole number", line)
    return number


def _vertex(file: TextFile, line: int, fields: list[str]) -> Element:
    attributes = dict(zip(("label", "x", "y"), fields[1:], strict=False))
    return Element(line, (str(_whole(file, line, fields[0])),), attributes)


def _fill_in(file: TextFile, listed: list[Element], numbers: range, line: int) -> list[Element]:
    """A vertex without a label needs no line."""
    vertices = [Element(line, (str(number),), {}) for number in numbers]
    for vertex in listed:
        if (number := int(vertex.ids[0])) not in numbers:
            promise = counted(len(numbers), "vertex", "vertices")
            raise file.error(f"vertex {number} is out of range: there are {promise}", vertex.line)
        if vertices[number - numbers.start].line != line:
            raise file.error(f"vertex {number} comes twice", vertex.line)
        vertices[number - numbers.start] = vertex
    return vertices


def _edges(file: TextFile, section: _Section) -> Iterator[Element]:
    for line, fields in section.records:
        if section.name.endswith("list"):
            tail, *heads = (str(abs(_whole(file, line, text))) for text in fields)
            yield from (Element(line, (tail, head), {}) for head in heads)
            continue
        if len(fields) < 2:
            raise file.error("an edge needs two vertices, but one is missing", line)
        ends = tuple(str(_whole(file, line, text)) for text in fields[:2])
        # A word in third place starts the instructions for drawing, and [ the times.
        weighted = len(fields) > 2 and not re.fullmatch(r"(?i)(?!nan|inf)[a-z]\w*|\[.*", fields[2])
        yield Element(line, ends, {"weight": fields[2]} if weighted else {})


def _matrix(file: TextFile, section: _Section, count: int, modes: list[int]) -> Iterator[Element]:
    """With two modes, the rows are the first mode and the columns the second."""
    height, offset = (modes[0], modes[0]) if modes else (count, 0)
    width = count - offset
    entries = [(line, text) for line, fields in section.records for text in fields]
    if len(entries) != height * width:
        raise file.error(
            f"the matrix should be {height:,} by {width:,}, "
            f"but has {counted(len(entries), 'entry', 'entries')}",
            section.line,
        )
    for place, (line, text) in enumerate(entries):
        if parse_number(text) != 0:
            row, column = divmod(place, width)
            yield Element(line, (str(row + 1), str(offset + column + 1)), {"weight": text})

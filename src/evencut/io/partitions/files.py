"""Partition files: a part number on each line as METIS writes it, a table, JSON or GraphML."""

import json
import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from evencut.arrays import Integers
from evencut.errors import counted, quoted
from evencut.graph import Graph
from evencut.io.labels import find_labels
from evencut.io.meshes.formats import METIS_MESH, mesh_format
from evencut.io.source import is_zip, read_bytes, unzip_one
from evencut.io.text.columns import plain_name
from evencut.io.text.file import TextFile, parse_number, read_text, text_of
from evencut.io.text.table import read_table
from evencut.problem import SEPARATOR
from evencut.problem.part_numbers import FREE

_PART_NAMES = ("part", "partition", "block", "side", "cluster", "group")
_LABEL_NAMES = ("label", "vertex", "node", "id", "name")
_MAX_TITLE_LINES = 8


@dataclass(frozen=True)
class SavedPartition:
    assignment: Integers
    # What the file says that it is, if it does.
    separator: bool | None = None
    parts: int | None = None


@dataclass(frozen=True)
class _Listing:
    """A file's own entries, in its own order."""

    numbers: Integers | list[Any]
    names: list[str] | None = None
    lines: Sequence[int] | None = None
    separator: bool | None = None
    parts: int | None = None


def read_partition(
    path: str, graph: Graph, limit: int, *, trust_parts: bool = False
) -> SavedPartition:
    """Part numbers must be below the limit, unless the file is trusted to set its own."""
    file, listing = _read_listing(path, graph, partial=False)
    if trust_parts:
        limit = SEPARATOR + 1 if listing.separator else listing.parts or limit
    assignment = _in_vertex_order(file, listing, graph, range(limit))
    return SavedPartition(assignment, listing.separator, listing.parts)


def read_pins(path: str, graph: Graph, parts: int) -> Integers:
    """A partition file in which a vertex may have part -1 or, if there are labels, be left out."""
    return _in_vertex_order(*_read_listing(path, graph, partial=True), graph, range(FREE, parts))


def _read_listing(path: str, graph: Graph, partial: bool) -> tuple[TextFile, _Listing]:
    if (link := graph.mesh) is None:
        file = read_text(path)
        return file, _listing_of(file, partial)
    path, data = read_bytes(path)
    path, data = unzip_one(path, data) if is_zip(data) else (path, data)
    if (found := mesh_format(path, data)) not in (None, METIS_MESH):
        from evencut.io.partitions.mesh_field import read_part_field

        assert found is not None
        return TextFile(path, b""), _Listing(read_part_field(path, data, found, link))
    file = text_of(path, data)
    listing = _listing_of(file, partial)
    if listing.names is None and len(listing.numbers) == link.count > graph.vertex_count:
        # It also has a line for each unused point, or for each cell of the boundary.
        kept = link.members.tolist()
        lines = listing.lines and [listing.lines[at] for at in kept]
        listing = replace(listing, numbers=[listing.numbers[at] for at in kept], lines=lines)
    return file, listing


def _listing_of(file: TextFile, partial: bool) -> _Listing:
    if re.match(rb"\s*<", file.data):
        return _from_graphml(file, partial)
    if re.match(rb"\s*[{\[]", file.data):
        return _from_json(file)
    rows = file.rows
    if rows.lengths.max(initial=0) <= 1 and all(
        file.data[begin:end] == b"-1" for _, begin, end in rows.others.tolist()
    ):
        values = rows.values.copy()
        values[rows.others[:, 0]] = FREE
        return _Listing(values, lines=rows.lines[rows.lengths > 0].tolist())
    return _from_table(file, partial)


def _in_vertex_order(file: TextFile, listing: _Listing, graph: Graph, allowed: range) -> Integers:
    numbers = _checked_numbers(file, listing, allowed)
    if listing.names is not None:
        places = find_labels(
            graph.labels, listing.names, file.path, listing.lines, skip_missing=FREE in allowed
        )
        return np.append(numbers, FREE)[places]
    if len(numbers) != graph.vertex_count:
        last = min(graph.vertex_count, len(numbers) - 1)
        raise file.error(
            f"the file has {counted(len(numbers), 'part number')}, "
            f"but the graph has {counted(graph.vertex_count, 'vertex', 'vertices')}",
            listing.lines[last] if listing.lines else 1,
        )
    return numbers


def _checked_numbers(file: TextFile, listing: _Listing, allowed: range) -> Integers:
    given, least, limit = listing.numbers, allowed.start, allowed.stop
    if (
        isinstance(given, np.ndarray)
        and least <= given.min(initial=0) <= given.max(initial=0) < limit
    ):
        return given
    numbers = []
    for place, entry in enumerate(given):
        number = parse_number(str(entry).replace("\N{MINUS SIGN}", "-"))
        if number is None or number % 1 or not least <= number < min(limit, 2**62):
            fault = f"{number} is out of range: parts are whole numbers from 0 to {limit - 1}"
            fault += f", or {FREE} for none" * (FREE in allowed)
            raise file.error(
                f"part {quoted(entry)} is not a number" if number is None else f"part {fault}",
                listing.lines[place] if listing.lines else None,
            )
        numbers.append(int(number))
    return np.array(numbers, dtype=np.int64)


def _from_table(file: TextFile, partial: bool) -> _Listing:
    table = read_table(file)
    records = table.records
    header: list[str] = []
    for row, (_, fields) in enumerate(records[:_MAX_TITLE_LINES]):
        names = list(map(plain_name, fields))
        if set(names) & set(_PART_NAMES) and all(parse_number(field) is None for field in fields):
            header, records = names, [r for r in records[row + 1 :] if r[1] != fields]
    width = max((len(fields) for _, fields in records), default=1)
    # Scotch's mapping files start with their length.
    if not header and width == 2 and records[0][1] == [str(len(records) - 1)]:
        del records[0]
    if not header and width > 2:
        raise file.error(
            "a partition file has a part number on each line, a label and a part number, "
            "or a header that names the columns label and part",
            next(line for line, fields in records if len(fields) > 2),
        )
    part = next((header.index(name) for name in _PART_NAMES if name in header), width - 1)
    unnamed = None if max(width, len(header)) == 1 else int(part == 0)
    label = next((header.index(name) for name in _LABEL_NAMES if name in header), unnamed)
    if partial and label is not None:
        # An empty cell fixes nothing. A line without that cell may be a slip, and is an error.
        lines, mark = file.data.decode().split("\n"), table.delimiter
        records = [
            (line, fields)
            for line, fields in records
            if "".join(fields[part : part + 1])
            or len(fields) <= label
            or not (mark and mark in lines[line - 1])
        ]
    for line, fields in records:
        if len(fields) <= max(part, label or 0):
            raise file.error("this line lacks its label or its part number", line)
    return _Listing(
        [fields[part] for _, fields in records],
        None if label is None else [fields[label] for _, fields in records],
        [line for line, _ in records],
        separator=True if "separator" in header else None,
    )


def _from_json(file: TextFile) -> _Listing:
    try:
        content = json.loads(file.data)
    except json.JSONDecodeError as error:
        raise file.error(f"this is not valid JSON: {error.msg}", error.lineno) from None
    except (ValueError, RecursionError):
        raise file.error("this JSON has a number too long, or lists too deep") from None
    if isinstance(content, list):
        return _Listing(content)
    if not isinstance(content.get("assignment"), list):
        if any(isinstance(value, list | dict) for value in content.values()):
            raise file.error("this JSON holds no answer: it has no list called assignment")
        return _Listing(list(content.values()), list(content))
    numbers, labels = content["assignment"], content.get("labels")
    if labels is not None and (not isinstance(labels, list) or len(labels) != len(numbers)):
        raise file.error("labels must be a list as long as assignment")
    separator, weights = content.get("separator"), content.get("part_weights")
    return _Listing(
        numbers,
        None if labels is None else list(map(str, labels)),
        separator=separator if isinstance(separator, bool) else None,
        parts=len(weights) if separator is False and isinstance(weights, list) else None,
    )


def _from_graphml(file: TextFile, partial: bool) -> _Listing:
    from evencut.io.formats.graphml import parse_graphml

    network, own = parse_graphml(file)
    vertices, ids = network.vertices, list(map(str, network.ids))
    numbers = vertices.column("part").tolist()
    if None in numbers and not (partial and "part" in vertices.columns):
        at = numbers.index(None)
        raise file.error(f"node {quoted(ids[at])} has no attribute 'part'", vertices.line_of(at))
    if ids == [f"n{number}" for number in range(len(ids))] and "label" in vertices.columns:
        ids = vertices.column("label").filled("").tolist()
    kind, count = (own.column(name).filled("").tolist()[0] for name in ("separator", "parts"))
    separator = {"true": True, "false": False}.get(kind.lower())
    parts = parse_number(count)
    return _Listing(
        [FREE if number is None else number for number in numbers],
        ids,
        [vertices.line_of(vertex) or 1 for vertex in range(vertices.count)],
        separator,
        parts if separator is False and isinstance(parts, int) else None,
    )

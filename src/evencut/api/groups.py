"""The `together` option, from whatever form it comes in."""

import csv
import os
import re
from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator, Mapping
from typing import Any

import numpy as np

from evencut import _native
from evencut.arrays import Indices
from evencut.errors import InputError, quoted
from evencut.graph import Graph
from evencut.graph.attributes import listed
from evencut.io.labels import MISSING, spelled_alike
from evencut.io.text.columns import column_named, is_key, is_row_number
from evencut.io.text.file import TextFile, read_text
from evencut.io.text.header import MAX_TITLE_LINES, rows_below, with_row_names
from evencut.io.text.table import TextSheet, read_table
from evencut.structure.vertex_names import VertexNames

_GROUP_COLUMN = re.compile(r"(group|cluster|set|together|zone|area|block)([ _]?(id|name))?", re.I)
_MEMBER_COLUMN = re.compile(
    r"source|target|from|to|[uv]|(vertex|node|bus|member)[ _]?[0-9a-z]", re.I
)


def load_groups(given: Any, graph: Graph) -> Indices:
    """A number for each vertex. Groups that overlap become one."""
    names = VertexNames(graph)
    if isinstance(given, str | os.PathLike):
        groups = _read_groups(read_text(os.fsdecode(given)), names)
    else:
        groups = [names.numbers(group, "together").tolist() for group in _listed_groups(given)]
    sets = _native.UnionFind(graph.vertex_count)
    for group in groups:
        for vertex in group[1:]:
            sets.link(sets.root(vertex), sets.root(group[0]))
    numbers = np.arange(graph.vertex_count, dtype=np.int32)
    members = [vertex for group in groups for vertex in group]
    numbers[members] = list(map(sets.root, members))
    return numbers


def _listed_groups(given: Any) -> list[Iterable[Hashable]]:
    if isinstance(given, Mapping) and not any(map(_is_collection, given.values())):
        members = defaultdict(list)
        for label, group in given.items():
            members[group].append(label)
        return list(members.values())
    if _is_collection(given):
        groups = list(given.values() if isinstance(given, Mapping) else given)
        if all(map(_is_collection, groups)):
            return groups
    raise InputError(
        "together must be a file, a list of groups such as [['a', 'b'], ['c', 'd']], or a mapping "
        f"from labels to groups, not {quoted(given)}"
    )


def _is_collection(value: object) -> bool:
    return isinstance(value, Iterable) and not isinstance(value, str | bytes)


def _read_groups(file: TextFile, names: VertexNames) -> list[list[int]]:
    """A group on each line, or rows of a label and its group under a header that says so."""
    if (sheet := _below_header(file, names)) is not None:
        groups = _table_groups(sheet, names)
    else:
        rows = list(_rows(file, names))
        header = rows[0][1] if rows and not _has_vertex(rows[0][1], names) else []
        has_header = bool(header) and all(map(_MEMBER_COLUMN.fullmatch, header))
        groups = [
            [_vertex(name, names, file, line) for name in fields]
            for line, fields in rows[has_header:]
        ]
    if not groups:
        raise file.error("the file lists no group")
    return groups


def _has_vertex(fields: Iterable[str], names: VertexNames) -> bool:
    return any(names.find(name) is not None for name in fields)


def _vertex(name: str, names: VertexNames, file: TextFile, line: int) -> int:
    if (found := names.find(name)) is None:
        raise file.error(
            f"{quoted(name)} is no vertex of the graph. Give the labels of one group on each "
            "line, or a table with the header vertex,group",
            line,
        )
    return found


def _below_header(file: TextFile, names: VertexNames) -> TextSheet | None:
    table = read_table(file)
    for row, fields in enumerate(table[: MAX_TITLE_LINES + 1].rows):
        if _has_vertex(fields, names):
            break
        if len(fields) > 1 and any(map(_GROUP_COLUMN.fullmatch, fields)):
            return with_row_names(TextSheet(rows_below(table, row), fields))
    return None


def _table_groups(sheet: TextSheet, names: VertexNames) -> list[list[int]]:
    """A vertex without a group is free."""
    header = sheet.header or []
    if sheet.width > len(header):
        row = int(sheet.body.widths.argmax())
        raise sheet.error("a row is a vertex and its group, but this one has more", row)
    key = _one_column(sheet, "group", [bool(_GROUP_COLUMN.fullmatch(name)) for name in header])
    others = [at != key and not is_row_number(name) for at, name in enumerate(header)]
    if sum(others) > 1:
        holds = [_has_vertex(sheet.cells(at).sample, names) for at in range(sheet.width)]
        others = [
            a and b and is_key(name) for a, b, name in zip(others, holds, header, strict=True)
        ]
    labels, groups = sheet.cells(_one_column(sheet, "vertex", others)), sheet.cells(key)
    for code, name in enumerate(groups.texts):
        if name in MISSING or name == "-1":
            cause = f"{quoted(name)} could mean no group; leave the cell empty, or rename the group"
            raise sheet.error(cause, groups.first_cell(code))
    if twins := spelled_alike(name for name in groups.texts if len(name) > 1):
        raise sheet.error(f"the groups {listed(twins)} are spelled almost alike; rename one")
    members = defaultdict(list)
    rows = zip(labels.codes.tolist(), groups.codes.tolist(), sheet.body.lines.tolist(), strict=True)
    for label, group, line in rows:
        if groups.keys[group]:
            vertex = _vertex(labels.texts[label], names, sheet.body.file, line)
            members[groups.keys[group]].append(vertex)
    return list(members.values())


def _one_column(sheet: TextSheet, role: str, could_be: list[bool]) -> int:
    if (named := column_named(sheet.header or [], role)) is not None:
        return named
    if sum(could_be) != 1:
        raise sheet.error(f"it is not clear which column holds the {role}; call it {role}")
    return could_be.index(True)


def _rows(file: TextFile, names: VertexNames) -> Iterator[tuple[int, list[str]]]:
    for number, line in enumerate(map(str.strip, file.data.decode().split("\n")), 1):
        readings = (_fields(line, mark) for mark in "\t,; ")
        known = (fields for fields in readings if None not in map(names.find, fields))
        if (fields := next(known, None)) is None and not line.startswith(("#", "%", "sep=")):
            fields = _fields(line, next((mark for mark in "\t,;" if mark in line), " "))
        if fields:
            yield number, fields


def _fields(line: str, delimiter: str) -> list[str]:
    try:
        cells = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True), [])
    except csv.Error:  # a long line, read with the wrong delimiter
        cells = [line]
    return [field for cell in cells if (field := cell.strip())]

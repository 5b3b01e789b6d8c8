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
from evencut.io.text.file import TextFile, read_text
from evencut.structure.vertex_names import VertexNames

_GROUP_COLUMN = re.compile(r"(group|cluster|set|together|zone|area|block)([ _]?(id|name))?", re.I)
_MEMBER_COLUMN = re.compile(
    r"source|target|from|to|[uv]|(vertex|node|bus|member)[ _]?[0-9a-z]", re.I
)


def load_groups(given: Any, graph: Graph) -> Indices:
    """A number for each vertex. Groups that overlap become one."""
    names = VertexNames(graph)
    if isinstance(given, str | os.PathLike):
        groups = list(_read_groups(read_text(os.fsdecode(given)), names))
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


def _read_groups(file: TextFile, names: VertexNames) -> Iterator[list[int]]:
    """A group on each line, or rows of a label and its group under a header that says so."""

    def vertex(name: str, line: int) -> int:
        if (found := names.find(name)) is None:
            raise file.error(
                f"{quoted(name)} is no vertex of the graph. Give the labels of one group on each "
                "line, or a table with the header vertex,group",
                line,
            )
        return found

    rows = list(_rows(file, names))
    header = rows[0][1] if rows and all(names.find(name) is None for name in rows[0][1]) else []
    keys = [column for column, name in enumerate(header) if _GROUP_COLUMN.fullmatch(name)]
    if len(header) == 2 and len(keys) == 1:
        members = defaultdict(list)
        for line, fields in rows[1:]:
            if len(fields) > 2:
                raise file.error("a row is a vertex and its group, but this one has more", line)
            if len(fields) == 2:  # a vertex without a group is free
                members[fields[keys[0]]].append(vertex(fields[1 - keys[0]], line))
        yield from members.values()
        return
    has_header = bool(header) and all(map(_MEMBER_COLUMN.fullmatch, header))
    for line, fields in rows[has_header:]:
        yield [vertex(name, line) for name in fields]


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

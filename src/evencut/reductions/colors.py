"""Reads the colours of a graph's vertices."""

import os
import re
from collections.abc import Hashable, Iterable, Mapping, Set
from dataclasses import replace
from typing import Any

import numpy as np

from evencut.arrays import Integers
from evencut.errors import InputError, counted, quoted
from evencut.graph import Graph
from evencut.io.text.file import read_text
from evencut.io.text.table import read_table

_HEADERS = ("color", "colour", "colors", "colours", "class", "group", "part")
# A colour such as #ff0000 would be taken for a comment, unless it is quoted.
_HEX_COLOR = re.compile(rb"(?<![^\s,;|])#[0-9a-f]{3,8}(?=[ \t]*$)", re.IGNORECASE | re.MULTILINE)


def load_colors(given: object, graph: Graph) -> tuple[list[Hashable], Integers]:
    """The colours in order of first appearance, and each vertex's position in that list."""
    if isinstance(given, str | os.PathLike):
        colors: list[Any] = _read_colors(os.fsdecode(given), graph)
    elif isinstance(given, Mapping):
        colors = _by_label(given, list(graph.labels))
    elif isinstance(given, Iterable) and not isinstance(given, Set):
        colors = given.tolist() if isinstance(given, np.ndarray) else list(given)
        _check_count(len(colors), graph)
    else:
        raise InputError(f"colors must be a sequence, a mapping or a path, not {quoted(given)}")
    try:
        number = {color: index for index, color in enumerate(dict.fromkeys(colors))}
    except TypeError as error:
        raise InputError(f"a colour must be hashable: {error}") from None
    return list(number), np.array([number[color] for color in colors], dtype=np.int64)


def _read_colors(path: str, graph: Graph) -> list[str]:
    """Each line is a colour, in vertex order, or else each is a label and its colour."""
    file = read_text(path)
    records = read_table(replace(file, data=_HEX_COLOR.sub(rb'"\g<0>"', file.data))).records
    width = min(2, len(records[0][1])) if records else 1
    for line, fields in records:
        if len(fields) != width:
            raise file.error(
                "every line must be a colour, or every line a vertex and a colour", line
            )
    if width == 1:
        column = [fields[0] for _, fields in records]
        if len(column) == graph.vertex_count + 1 and column[0].casefold() in _HEADERS:
            del column[0]
        _check_count(len(column), graph, path)
        return column
    labels = [str(label) for label in graph.labels]
    first_name = records[0][1][0]
    has_header = first_name not in labels and not first_name.isdigit()
    colors: dict[str, str] = {}
    for line, (label, color) in records[has_header:]:
        if colors.setdefault(label, color) != color:
            raise file.error(f"vertex {quoted(label)} has a second colour", line)
    return _by_label(colors, labels, path)


def _by_label(colors: Mapping[Any, Any], labels: list[Any], path: str | None = None) -> list[Any]:
    for label in labels:
        if label not in colors:
            raise InputError(f"vertex {quoted(label)} has no colour", path)
    known = set(labels)
    for label in colors:
        if label not in known:
            raise InputError(f"{quoted(label)} has a colour, but is not in the graph", path)
    return [colors[label] for label in labels]


def _check_count(count: int, graph: Graph, path: str | None = None) -> None:
    if count != graph.vertex_count:
        vertices = counted(graph.vertex_count, "vertex", "vertices")
        raise InputError(f"the graph has {vertices}, but {count:,} got a colour", path)

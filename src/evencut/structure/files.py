"""Deletion sets and expressions that the user gives, as objects or files, checked on the way in."""

import os
import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np

from evencut import _native
from evencut.arrays import Indices
from evencut.errors import InputError, quoted
from evencut.graph import Graph
from evencut.io.text.file import TextFile, read_text
from evencut.structure.deletion import DeletionSet
from evencut.structure.deletion.kinds import VERTEX_COVER, Kind, kind_named
from evencut.structure.deletion.obstructions import check_remainder
from evencut.structure.effort import finish
from evencut.structure.expression import Expression
from evencut.structure.expression.check import matched_vertices
from evencut.structure.expression.operations import merges_of
from evencut.structure.expression.text import parse_operations
from evencut.structure.expression.trees import tree_of
from evencut.structure.remainder import NO_VERTICES
from evencut.structure.vertex_names import VertexNames

_NAME = re.compile(r'"((?:[^"]|"")*)"|([^\s,;]+)')


def load_structure(
    graph: Graph, method: object, deletion_set: object = None, expression: object = None
) -> dict[str, Any]:
    """The fields of `Hints` for those of the two options that are given."""
    hints = {}
    if deletion_set is not None:
        required = VERTEX_COVER if method == VERTEX_COVER.name else None
        hints["deletion_set"] = load_deletion_set(deletion_set, graph, required)
    if expression is not None:
        hints["expression"] = _load_tree(expression, graph, hints.get("deletion_set", NO_VERTICES))
    return hints


def load_deletion_set(source: object, graph: Graph, required: Kind | None = None) -> Indices:
    """From a path, a `DeletionSet` or vertex labels. A kind that it claims is checked."""
    names, file, claimed = VertexNames(graph), None, None
    if isinstance(source, str | os.PathLike):
        file = read_text(os.fsdecode(source))
        vertices, claimed = _parse_deletion_set(file, names)
    elif isinstance(source, DeletionSet):
        vertices = names.numbers(source.vertices, "the deletion set")
        claimed = kind_named(source.kind)
    elif isinstance(source, Iterable) and not isinstance(source, bytes):
        vertices = names.numbers(source, "the deletion set")
    else:
        raise InputError(
            f"deletion_set must be a path, a DeletionSet or vertex labels, not {quoted(source)}"
        )
    with _blaming(file):
        for kind in filter(None, (claimed, required)):
            check_remainder(graph, vertices, kind)
    return np.unique(vertices)


def _parse_deletion_set(file: TextFile, names: VertexNames) -> tuple[Indices, Kind | None]:
    vertices, kind = [], None
    for number, line in enumerate(map(str.strip, file.data.decode().split("\n")), 1):
        with _blaming(file, number):
            if line and (vertex := names.find(line)) is not None:
                vertices.append(vertex)
            elif line.startswith("kind:") and kind is None:
                kind = kind_named(line.removeprefix("kind:").strip())
            elif not line.startswith(("#", "%")):
                listed = [bare or text.replace('""', '"') for text, bare in _NAME.findall(line)]
                vertices += names.numbers(listed, "the deletion set").tolist()
    return np.array(vertices, dtype=np.int32), kind


def _load_tree(source: object, graph: Graph, deleted: Indices) -> Indices:
    file = None
    if isinstance(source, Expression):
        operations = list(source._operations)
    elif isinstance(source, str) and "\n" in source:
        raise InputError("expression must be a path or an Expression; Expression.parse reads text")
    elif isinstance(source, str | os.PathLike):
        file = read_text(os.fsdecode(source))
        operations = parse_operations(file.data.decode(), file.path)
    else:
        raise InputError(f"expression must be a path or an Expression, not {quoted(source)}")
    with _blaming(file):
        vertices = matched_vertices(operations, graph, deleted).tolist()
    merges = ((vertices[first], vertices[second]) for first, second in merges_of(operations))
    tree = finish(tree_of(vertices, merges), _native.Control())
    assert tree is not None
    return tree


@contextmanager
def _blaming(file: TextFile | None, line: int | None = None) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise (error if file is None else file.error(error.cause, line)) from None

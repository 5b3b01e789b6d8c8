"""Checks part numbers that the user gives for the vertices, as a sequence or by label."""

from collections.abc import Hashable, Mapping, Set
from typing import Any

import numpy as np

from evencut.arrays import Integers
from evencut.errors import InputError, counted, quoted
from evencut.graph import Graph

# The part number of a vertex that is not fixed.
FREE = -1


class SeparatorSets(tuple[set[Hashable], ...]):
    """Two sides and a separator, which as plain sets could also be three parts."""


def lists_members(given: object) -> bool:
    """Whether it holds the labels in each part, as `Result.parts` does."""
    return (
        isinstance(given, list | tuple)
        and bool(given)
        and all(isinstance(part, Set | list | tuple) for part in given)
    )


def _part_of_each(members: Any, graph: Graph, name: str) -> dict[Hashable, int]:
    known = set(graph.labels)
    part_of: dict[Hashable, int] = {}
    for part, labels in enumerate(members):
        for label in labels:
            if not isinstance(label, Hashable) or label not in known:
                raise InputError(f"{name} names vertex {quoted(label)}, which is not in the graph")
            if label in part_of:
                raise InputError(f"{name} lists vertex {quoted(label)} twice")
            part_of[label] = part
    return part_of


def as_assignment(given: Any, graph: Graph, parts: int, name: str = "the partition") -> Integers:
    if lists_members(given):
        given = _part_of_each(given, graph, name)
    if isinstance(given, Mapping):
        for label in graph.labels:
            if label not in given:
                raise InputError(f"{name} has no part for vertex {quoted(label)}")
        given = [given[label] for label in graph.labels]
    return _in_range(given, graph, range(parts), name)


def as_pins(given: Any, graph: Graph, parts: int) -> Integers:
    allowed = range(FREE, parts)
    if not isinstance(given, Mapping):
        return _in_range(given, graph, allowed, "fixed")
    vertex_of = {label: vertex for vertex, label in enumerate(graph.labels) if label in given}
    pins = np.full(graph.vertex_count, FREE, dtype=np.int64)
    for label, part in given.items():
        if label not in vertex_of:
            raise InputError(f"fixed names vertex {quoted(label)}, which is not in the graph")
        _check_part(label, part, allowed)
        pins[vertex_of[label]] = part
    return pins


def _in_range(given: Any, graph: Graph, allowed: range, name: str) -> Integers:
    try:
        numbers = np.asarray(given, dtype=None if isinstance(given, np.ndarray) else object)
    except ValueError:  # arrays of unlike shapes
        numbers = np.empty((0, 0))
    if numbers.shape != (graph.vertex_count,):
        vertices = counted(graph.vertex_count, "vertex", "vertices")
        raise InputError(f"{name} must have one part number for each of the {vertices}")
    if numbers.dtype.kind == "i" and ((numbers >= allowed.start) & (numbers < allowed.stop)).all():
        return numbers.astype(np.int64)
    for label, part in zip(graph.labels, numbers.tolist(), strict=True):
        _check_part(label, part, allowed)
    return numbers.astype(np.int64)


def _check_part(label: object, part: object, allowed: range) -> None:
    # np.loadtxt, and a table with an empty cell, make floats of whole numbers.
    if isinstance(part, float | np.floating) and float(part).is_integer():
        part = int(part)
    if not isinstance(part, int | np.integer) or not allowed.start <= part < allowed.stop:
        verb, free = ("fixed to", f", or {FREE} for none") if FREE in allowed else ("in", "")
        raise InputError(
            f"vertex {quoted(label)} is {verb} part {quoted(part)}, "
            f"but parts are whole numbers from 0 to {allowed.stop - 1}{free}"
        )

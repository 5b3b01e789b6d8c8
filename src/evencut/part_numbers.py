"""Checks part numbers that the user gives for the vertices, as a sequence or by label."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from evencut.arrays import Integers
from evencut.errors import InputError, counted, quoted
from evencut.graph import Graph

# The part number of a vertex that is not fixed.
FREE = -1


def as_assignment(given: Any, graph: Graph, parts: int, name: str = "the partition") -> Integers:
    if isinstance(given, Mapping):
        for label in graph.labels:
            if label not in given:
                raise InputError(f"{name} has no part for vertex {quoted(label)}")
        given = [given[label] for label in graph.labels]
    return _in_range(given, graph, range(parts), name)


def as_pins(given: Any, graph: Graph, parts: int) -> Integers:
    if isinstance(given, Mapping):
        known = set(graph.labels)
        for label in given:
            if label not in known:
                raise InputError(f"fixed names vertex {quoted(label)}, which is not in the graph")
        given = [given.get(label, FREE) for label in graph.labels]
    return _in_range(given, graph, range(FREE, parts), "fixed")


def _in_range(given: Any, graph: Graph, allowed: range, name: str) -> Integers:
    numbers = np.asarray(given, dtype=None if isinstance(given, np.ndarray) else object)
    if numbers.shape != (graph.vertex_count,):
        vertices = counted(graph.vertex_count, "vertex", "vertices")
        raise InputError(f"{name} must have one part number for each of the {vertices}")
    if numbers.dtype.kind == "i" and ((numbers >= allowed.start) & (numbers < allowed.stop)).all():
        return numbers.astype(np.int64)
    for label, part in zip(graph.labels, numbers.tolist(), strict=True):
        if not isinstance(part, int | np.integer) or not allowed.start <= part < allowed.stop:
            verb, free = ("fixed to", f", or {FREE} for none") if FREE in allowed else ("in", "")
            raise InputError(
                f"vertex {quoted(label)} is {verb} part {quoted(part)}, "
                f"but parts are whole numbers from 0 to {allowed.stop - 1}{free}"
            )
    return numbers.astype(np.int64)

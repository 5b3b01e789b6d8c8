"""Checks the solutions that users hand to a reduction's two maps."""

import os
from collections.abc import Iterable
from typing import Any

import numpy as np

from evencut.arrays import Integers
from evencut.errors import InputError, counted, quoted
from evencut.graph import Graph
from evencut.io.partitions.files import read_partition
from evencut.problem import Problem
from evencut.problem.part_numbers import as_assignment
from evencut.problem.recount import recount
from evencut.result import Result


def read_assignment(given: Any, graph: Graph, parts: int) -> Integers:
    if isinstance(given, str | os.PathLike):
        return read_partition(os.fsdecode(given), graph, parts).assignment
    if isinstance(given, Result):
        if given.assignment is None:
            raise InputError(f"the result holds no answer: its status is {given.status}")
        given = given.assignment
    return as_assignment(given, graph, parts)


def checked_answer(problem: Problem, given: Any, name: str) -> Integers:
    assignment = read_assignment(given, problem.graph, problem.part_numbers)
    if violations := recount(problem, assignment).violations:
        raise InputError(f"this does not solve the {name}: {violations[0]}")
    return assignment


def checked_halves(source: Problem, given: Any) -> Integers:
    """A bisection, with one more vertex on its smaller side if the sides differ."""
    sides = checked_answer(source, given, "source")
    if len(sides) % 2:
        return np.append(sides, int(2 * sides.sum() < len(sides)))
    return sides


def checked_clique(graph: Graph, size: int, given: Any) -> Integers:
    """The vertex numbers of a clique that is given by its labels."""
    if not isinstance(given, Iterable):
        raise InputError(f"a clique is a collection of vertex labels, not {quoted(given)}")
    number = {label: vertex for vertex, label in enumerate(graph.labels)}
    found = set()
    for label in given:
        try:
            found.add(number[label])
        except (KeyError, TypeError):
            raise InputError(f"the source has no vertex {quoted(label)}") from None
    if len(found) != size:
        wanted = counted(size, "vertex", "vertices")
        raise InputError(f"the clique must have {wanted}, not {len(found):,}")
    members = np.array(sorted(found), dtype=np.int64)
    for u in members:
        neighbours = graph.heads[graph.first_arcs[u] : graph.first_arcs[u + 1]]
        for v in np.setdiff1d(members, np.append(neighbours, u)):
            pair = f"{quoted(graph.labels[u])} and {quoted(graph.labels[v])}"
            raise InputError(f"this is no clique: {pair} are not adjacent")
    return members

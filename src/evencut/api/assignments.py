"""The `start` and `fixed` options, from whatever form they come in."""

import os
import sys
from typing import Any

import numpy as np

from evencut.arrays import Indices, Integers, read_only
from evencut.errors import InputError, quoted
from evencut.graph import Graph
from evencut.io.partitions.files import read_partition, read_pins
from evencut.problem import Problem, check_integer
from evencut.problem.part_numbers import as_assignment, as_pins
from evencut.result import Result


def load_pins(given: object, graph: Graph, parts: int) -> Integers:
    check_integer(parts, "parts", least=1)
    if isinstance(given, str | os.PathLike):
        return read_pins(os.fsdecode(given), graph, parts)
    return as_pins(_by_label_if_indexed(given, graph, "fixed"), graph, parts)


def load_start(given: object, problem: Problem) -> Indices:
    graph = problem.graph
    if isinstance(given, str | os.PathLike):
        assignment = read_partition(os.fsdecode(given), graph, problem.parts).assignment
    else:
        numbers = _answer_of(given, graph) if isinstance(given, Result) else given
        numbers = _by_label_if_indexed(numbers, graph, "the start")
        assignment = as_assignment(numbers, graph, problem.parts, "the start")
    return read_only(assignment.astype(np.int32))


def _by_label_if_indexed(given: Any, graph: Graph, name: str) -> object:
    """A pandas Series is a mapping, unless its index only counts the vertices."""
    pandas = sys.modules.get("pandas")
    if pandas is None or not isinstance(given, pandas.Series):
        return given
    if given.index.equals(pandas.RangeIndex(graph.vertex_count)):
        return given
    if not given.index.is_unique:
        twice = given.index[given.index.duplicated()].tolist()[0]
        raise InputError(f"{name} lists vertex {quoted(twice)} twice")
    return given.to_dict()


def _answer_of(result: Result, graph: Graph) -> object:
    if result.assignment is None:
        raise InputError(f"the start is a result without an answer: its status is {result.status}")
    if result.problem.graph is graph:
        return result.assignment
    return dict(zip(result.problem.graph.labels, result.assignment.tolist(), strict=True))

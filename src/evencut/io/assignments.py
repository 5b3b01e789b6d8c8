"""The `start` and `fixed` options, from whatever form they come in."""

import os

import numpy as np

from evencut.arrays import Indices, Integers, read_only
from evencut.errors import InputError
from evencut.graph import Graph
from evencut.io.partition_file import read_partition, read_pins
from evencut.part_numbers import as_assignment, as_pins
from evencut.problem import Problem, check_integer
from evencut.result import Result


def load_pins(given: object, graph: Graph, parts: int) -> Integers:
    check_integer(parts, "parts", least=1)
    if isinstance(given, str | os.PathLike):
        return read_pins(os.fsdecode(given), graph, parts)
    return as_pins(given, graph, parts)


def load_start(given: object, problem: Problem) -> Indices:
    graph = problem.graph
    if isinstance(given, str | os.PathLike):
        assignment = read_partition(os.fsdecode(given), graph, problem.parts).assignment
    else:
        numbers = _answer_of(given, graph) if isinstance(given, Result) else given
        assignment = as_assignment(numbers, graph, problem.parts, "the start")
    return read_only(assignment.astype(np.int32))


def _answer_of(result: Result, graph: Graph) -> object:
    if result.assignment is None:
        raise InputError(f"the start is a result without an answer: its status is {result.status}")
    if result.problem.graph is graph:
        return result.assignment
    return dict(zip(result.problem.graph.labels, result.assignment.tolist(), strict=True))

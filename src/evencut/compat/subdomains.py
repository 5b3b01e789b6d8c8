"""What is done to a partition after the quick pass: no part empty, and fewer neighbours."""

from functools import partial

import numpy as np

from evencut import _native
from evencut.arrays import Indices, Integers
from evencut.compat import parameters
from evencut.compat.shapes import neighbour_counts, piece_counts
from evencut.problem import Problem
from evencut.problem.recount import broken_constraints
from evencut.runtime.stoppable import run_stoppably


def without_empty_parts(problem: Problem, assignment: Indices) -> Indices:
    if np.count_nonzero(np.bincount(assignment)) == min(len(assignment), problem.parts):
        return assignment
    return _native.give_each_part_a_vertex(
        problem.graph.native, problem.parts, *_tables(problem), problem.connected, assignment
    )


def with_fewer_neighbours(problem: Problem, assignment: Indices, seed: int) -> Indices:
    """Parts that all happen to be contiguous stay so, unless that prevents any gain."""
    graph, parts = problem.graph, problem.parts
    degree = int(neighbour_counts(graph, assignment, parts).max())
    size = graph.vertex_count + len(graph.heads)
    factor = min(max(1, degree / parameters.MINCONN_DEGREE), parameters.MAX_MINCONN_FACTOR)
    work = parameters.MINCONN_PART_WORK * parts + parameters.MINCONN_EFFORT * size
    tuning = parameters.Minconn(int(factor * (parameters.MINCONN_WORK + work)))
    sizes = np.array(problem.value_weights.units if problem.counts_volume else (), np.int64)
    lower = partial(_native.lower_max_degree, graph.native, parts, *_tables(problem))

    shapes = [problem.connected]
    if not problem.connected and piece_counts(graph, assignment).max() == 1:
        shapes = [True, False]
    for connected in shapes:
        lowered = run_stoppably(partial(lower, connected, assignment, sizes, tuning, seed))
        if (lowered != assignment).any():
            if fault := next(broken_constraints(problem, lowered), ""):
                raise RuntimeError(f"minconn broke a constraint: {fault}")
            return lowered
    return assignment


def _tables(problem: Problem) -> tuple[Integers, Integers]:
    """The weights of each vertex, and the capacities of each part, row after row."""
    weights = np.column_stack([each.units for each in problem.graph.all_weights])
    capacities = np.column_stack([each.capacities for each in problem.projections])
    return weights.ravel(), capacities.ravel()

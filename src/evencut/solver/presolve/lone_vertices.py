"""Finds a heavy vertex that no connected part can hold, as a city among large suburbs."""

from collections.abc import Iterator

import numpy as np

from evencut.bounds.loads import load_ranges
from evencut.errors import quoted
from evencut.graph import Graph
from evencut.problem import Problem
from evencut.solver.presolve.bin_packing import weight_text

# Only a vertex with few connected sets around it can be ruled out, and those are the heavy ones.
_TRIED_VERTICES, _MAX_SETS, _MAX_SET_SIZE, _MAX_DEGREE = 16, 200, 12, 100


def lone_vertex_faults(problem: Problem) -> Iterator[str]:
    graph, (lows, highs) = problem.graph, load_ranges(problem)
    least, most, weights = int(lows.min()), int(highs.max()), graph.vertex_weights.units
    heavy = np.flatnonzero(weights > least // _MAX_SET_SIZE)
    for vertex in heavy[np.argsort(-weights[heavy], kind="stable")][:_TRIED_VERTICES].tolist():
        if not _may_have_a_part(graph, vertex, least, most):
            yield (
                f"no connected part with vertex {quoted(graph.labels[vertex])} weighs from "
                f"{weight_text(problem, least)} to {weight_text(problem, most)}"
            )


def _may_have_a_part(graph: Graph, vertex: int, least: int, most: int) -> bool:
    weights, first = graph.vertex_weights.units, graph.first_arcs
    seen = {frozenset([vertex])}
    growing = [(frozenset([vertex]), int(weights[vertex]))]
    while growing:
        members, weight = growing.pop()
        is_too_many = len(seen) > _MAX_SETS or len(members) > _MAX_SET_SIZE
        if weight >= least or is_too_many:
            return True
        for v in members:
            if first[v + 1] - first[v] > _MAX_DEGREE:
                return True
            for u in graph.heads[first[v] : first[v + 1]].tolist():
                if (larger := members | {u}) not in seen and weight + int(weights[u]) <= most:
                    seen.add(larger)
                    growing.append((larger, weight + int(weights[u])))
    return False

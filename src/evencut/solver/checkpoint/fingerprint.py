"""Tells whether a checkpoint belongs to a problem. Stored files rely on every byte hashed here."""

import hashlib
import json
from typing import Any

import numpy as np
from numpy.typing import NDArray

from evencut.arrays import Integers
from evencut.problem import Problem


def sorted_edges(problem: Problem) -> tuple[Integers, Integers]:
    """u·n + v for each edge with u < v, in ascending order, and the edges' weights."""
    graph = problem.graph
    upward = graph.tails < graph.heads
    keys = graph.tails[upward].astype(np.int64) * graph.vertex_count + graph.heads[upward]
    order = np.argsort(keys, kind="stable")
    return keys[order], graph.arc_weights.units[upward][order]


def graph_fingerprint(problem: Problem) -> str:
    """Labels and the order of the edges do not count, nor do edge weights for a separator."""
    graph = problem.graph
    keys, weights = sorted_edges(problem)
    facts = {
        "vertex_weights": _digest(graph.vertex_weights.units),
        "vertex_unit": str(graph.vertex_weights.unit),
        "edges": _digest(keys),
    }
    if not problem.separator:
        facts |= {"edge_weights": _digest(weights), "edge_unit": str(graph.arc_weights.unit)}
    return _digest_of_facts(facts)


def problem_fingerprint(problem: Problem) -> str:
    """Of the limits that the options lead to. A new option must add nothing at its default."""
    facts: dict[str, object] = {"parts": problem.parts}
    if problem.separator:
        facts["max_difference"] = problem.max_difference
    else:
        facts["capacities"] = _digest(problem.capacities)
    if problem.minimums.any():
        facts["minimums"] = _digest(problem.minimums)
    if problem.pinned is not None:
        facts["fixed"] = _digest(problem.pinned)
    if problem.connected:
        facts["connected"] = True
    if problem.components is not None:
        facts["components"] = problem.components
    if problem.at_most is not None:
        facts["at_most"] = problem.cutoff - 1
    return _digest_of_facts(facts)


def _digest(numbers: NDArray[Any]) -> str:
    return hashlib.sha256(np.ascontiguousarray(numbers, dtype="<i8").data).hexdigest()


def _digest_of_facts(facts: object) -> str:
    text = json.dumps(facts, sort_keys=True, separators=(",", ":"))
    return hashlib.sha256(text.encode()).hexdigest()

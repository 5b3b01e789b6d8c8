"""Tells whether a checkpoint belongs to a problem. Stored files rely on every byte hashed here."""

import hashlib
import json
from typing import Any

import numpy as np
from numpy.typing import NDArray

from evencut.arrays import Integers
from evencut.problem import Problem, features

_STORED_AS = {features.CUT: "capacities", features.SEPARATOR: "max_difference"}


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
    """Of its features, so a new one adds nothing until it is used, and cannot be left out."""
    facts: dict[str, object] = {"parts": problem.parts}
    for name, fact in problem.features.items():
        if name != features.UNEQUAL_PARTS:  # the capacities say so
            facts[_STORED_AS.get(name, name)] = (
                _digest(fact) if isinstance(fact, np.ndarray) else fact
            )
    return _digest_of_facts(facts)


def _digest(numbers: NDArray[Any]) -> str:
    return hashlib.sha256(np.ascontiguousarray(numbers, dtype="<i8").data).hexdigest()


def _digest_of_facts(facts: object) -> str:
    text = json.dumps(facts, sort_keys=True, separators=(",", ":"))
    return hashlib.sha256(text.encode()).hexdigest()

"""Reads and checks the source instances."""

from collections.abc import Hashable
from typing import Any, Literal, TypeAlias

import numpy as np

from evencut.arrays import Integers
from evencut.errors import InputError
from evencut.graph import Graph
from evencut.io.load import load_graph
from evencut.problem import check_integer

# Weights are ignored only where they cannot be meant to change the answer.
_Treatment: TypeAlias = Literal["keep", "ignore", "refuse"]

ODD_NOTE = "added an isolated vertex, to make the number of vertices even"


def load_source(
    source: object, *, edge_weights: _Treatment, vertex_weights: _Treatment
) -> tuple[Graph, list[str]]:
    """The graph, and the notes that the reduction starts with."""
    graph = load_graph(source)
    graph.require_one_weight("a reduction")
    notes = list(graph.notes)
    for kind, weights, treatment in (
        ("edge", graph.arc_weights, edge_weights),
        ("vertex", graph.vertex_weights, vertex_weights),
    ):
        if treatment == "keep" or (weights.unit == 1 and (weights.units == 1).all()):
            continue
        if treatment == "refuse":
            raise InputError(
                f"this reduction takes no {kind} weights; drop them with --{kind}-weight none "
                f"(in Python, load_graph with {kind}_weight=None)"
            )
        notes.append(f"the {kind} weights play no role")
    return graph, notes


def whole_number(value: Any, name: str, least: int = 0) -> int:
    """As a Python int, in which the size of a target cannot overflow."""
    check_integer(value, name, least)
    return int(value)


def edge_ends(graph: Graph) -> tuple[Integers, Integers]:
    """Each edge once, in the order of `Graph.edges`."""
    upward = graph.tails < graph.heads
    return graph.tails[upward].astype(np.int64), graph.heads[upward].astype(np.int64)


def edge_labels(graph: Graph) -> list[Hashable]:
    return [(u, v) for u, v, _ in graph.edges()]


def labels_of(graph: Graph, vertices: Integers) -> frozenset[Hashable]:
    return frozenset(graph.labels[vertex] for vertex in vertices.tolist())

"""An upper bound on the treewidth of any graph, by a deadline."""

import time
from contextlib import closing
from functools import partial

import numpy as np

from evencut import _native
from evencut.graph import Graph
from evencut.runtime.stoppable import run_stoppably
from evencut.structure.deletion import DeletionSet
from evencut.structure.deletion.kinds import USUAL_KINDS
from evencut.structure.elimination import Elimination, Goatd, greedy_elimination

# Wider bags take too long to list.
_MAX_WIDTH, _MAX_BAG_ENTRIES = 300, 3 * 10**7


def treewidth_bound(graph: Graph, sets: dict[str, DeletionSet], deadline: float) -> int:
    """A deletion set can join every bag. An elimination order is narrower, if there is time."""
    bound = min(
        len(sets[kind.name].vertices) + kind.treewidth
        for kind in USUAL_KINDS
        if kind.treewidth is not None
    )
    if bound <= 1:
        return bound
    bound = min(bound, _sweep_width(graph))
    most = min(bound, _MAX_WIDTH, _MAX_BAG_ENTRIES // graph.vertex_count)
    if graph.edge_count > most * graph.vertex_count:
        return bound  # too many edges for that width
    seconds = max(0.0, deadline - time.monotonic())
    return run_stoppably(partial(_narrower, graph, bound, most, deadline), seconds)


def _sweep_width(graph: Graph) -> int:
    """Along a breadth-first order, a bag holds the earlier vertices with a neighbour to come."""
    count, native = graph.vertex_count, graph.native
    component = native.groups_joined_by(np.arange(len(graph.heads), dtype=np.int32))
    order = np.arange(count, dtype=np.int32)
    for _ in range(2):  # the second search starts in each component where the first one ended
        ends = order[::-1][np.unique(component[order[::-1]], return_index=True)[1]]
        order = native.breadth_first_order(ends)
    place = np.argsort(order[np.argsort(component[order], kind="stable")])
    last = place.copy()
    np.maximum.at(last, graph.tails, place[graph.heads])
    return int(np.cumsum(1 - np.bincount(last, minlength=count)).max())


def _narrower(
    graph: Graph, bound: int, most: int, deadline: float, control: _native.Control
) -> int:
    greedy = greedy_elimination(graph.native, control, most)
    if greedy.complete:
        bound = min(bound, greedy.width)
    # Least degree is exact up to width 3, and goatd may take twice its budget.
    if bound <= 3 or (budget := int(300 * (deadline - time.monotonic()))) <= 0:
        return bound
    with closing(Goatd(graph.native, control)) as goatd:
        order = goatd.order(budget_ms=budget, seed=0)
    found = greedy if order is None else Elimination.of(graph.native, order, most)
    return min(bound, found.width) if found.complete else bound

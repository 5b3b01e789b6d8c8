"""Finds a tree decomposition of the user's graph."""

import numbers
import time
from contextlib import closing

from evencut import _native
from evencut.errors import InputError, quoted
from evencut.graph import Graph
from evencut.io.load import load_graph
from evencut.problem import check_integer
from evencut.runtime.stoppable import run_stoppably
from evencut.structure.elimination import Elimination, Goatd, greedy_elimination
from evencut.structure.tree_decomposition import TreeDecomposition

_MAX_SECONDS = 10**6


def tree_decomposition(graph: object, *, time_limit: float = 1, seed: int = 0) -> TreeDecomposition:
    """Find a narrow tree decomposition, with goatd where it is installed. It need not be optimal.

    Args:
        graph: Anything that `load_graph` takes.
        time_limit: The most seconds to search for. A first order by least degree is always made.
        seed: Breaks ties.

    Returns:
        The narrowest `TreeDecomposition` found, with a bag for each vertex.

    Examples:
        >>> import evencut
        >>> evencut.tree_decomposition([(v, (v + 1) % 9) for v in range(9)]).width
        2
    """
    limit: object = time_limit
    if not isinstance(limit, numbers.Real) or not 0 <= float(limit) <= _MAX_SECONDS:
        raise InputError(f"the time limit must be a finite number of seconds, not {quoted(limit)}")
    check_integer(seed, "seed", least=0)
    loaded = load_graph(graph)
    return _as_decomposition(loaded, find_elimination(loaded, time_limit, int(seed)))


def find_elimination(graph: Graph, seconds: float, seed: int = 0) -> Elimination:
    """The narrowest order found in that time, with all of its bags however large they are."""
    native, count, started = graph.native, graph.vertex_count, time.monotonic()
    greedy = run_stoppably(lambda control: greedy_elimination(native, control, count))
    seconds -= time.monotonic() - started

    def improve(control: _native.Control) -> Elimination:
        with closing(Goatd(native, control)) as goatd:
            # goatd may take twice its budget, and its process has to start.
            order = goatd.order(budget_ms=max(1, int(300 * seconds)), seed=seed % 2**64)
        found = greedy if order is None else Elimination.of(native, order, greedy.width)
        return found if found.width <= greedy.width else greedy

    # Least degree is exact up to width 2, and so is a width of 3 that it finds.
    return greedy if greedy.width <= 3 or seconds <= 0 else run_stoppably(improve, seconds)


def _as_decomposition(graph: Graph, elimination: Elimination) -> TreeDecomposition:
    labels = [graph.labels[vertex] for vertex in elimination.order.tolist()]
    starts, later = elimination.starts.tolist(), elimination.later.tolist()
    bags, edges = [], []
    for place, label in enumerate(labels):
        others = later[starts[place] : starts[place + 1]]
        bags.append([label, *map(labels.__getitem__, others)])
        if place + 1 < len(labels):
            edges.append((place, others[0] if others else place + 1))
    return TreeDecomposition(bags, edges)

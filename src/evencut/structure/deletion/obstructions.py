"""The edge, induced path or cycle that keeps a graph out of a class."""

import numpy as np

from evencut import _native
from evencut._native import GraphClass
from evencut.arrays import Indices
from evencut.errors import InputError, quoted
from evencut.graph import Graph
from evencut.structure.deletion.kinds import Kind
from evencut.structure.effort import CALL
from evencut.structure.remainder import neighbours, other_vertices

_MAX_SHOWN = 12


def find_obstruction(
    graph: Graph, graph_class: GraphClass, order: Indices, control: _native.Control
) -> tuple[list[int], int]:
    """A minimal set of these vertices that is not in the class, or none; and the work.

    The first vertex that does not fit belongs to every obstruction among those up to it. It moves
    to the front, until the front alone is an obstruction.
    """
    front: list[int] = []
    work = 0
    while True:
        trial = np.concatenate([np.array(front, dtype=np.int32), order])
        refused, spent = _native.grow_induced(graph.native, graph_class, trial, 0, control)
        work += spent + 2 * CALL + len(order) // 8
        if not len(refused) or (misfit := int(refused[0])) in front:
            return front, work
        front.append(misfit)
        order = order[: (order == misfit).argmax()]


def describe_leftover(graph: Graph, deleted: Indices, graph_class: GraphClass) -> str | None:
    """Words for an obstruction that the deleted vertices leave, if there is one."""
    order, control = other_vertices(graph, deleted), _native.Control()
    if graph_class is GraphClass.FOREST:
        refused, _ = _native.grow_induced(graph.native, graph_class, order, 0, control)
        walk = _cycle(graph, order[order <= refused[0]]) if len(refused) else []
        noun = "cycle"
    else:
        walk = _as_path(graph, find_obstruction(graph, graph_class, order, control)[0])
        noun = "edge" if len(walk) == 2 else "induced path"
    names = [quoted(graph.labels[vertex]) for vertex in walk]
    if len(names) > _MAX_SHOWN:
        names[_MAX_SHOWN - 3 : -2] = ["..."]
    return f"the {noun} {'-'.join(names)}" if walk else None


def check_remainder(graph: Graph, deleted: Indices, kind: Kind) -> None:
    if kind.graph_class is None:
        return
    if leftover := describe_leftover(graph, deleted, kind.graph_class):
        raise InputError(f"the deletion set is no {kind.noun}: it leaves {leftover}")


def _as_path(graph: Graph, vertices: list[int]) -> list[int]:
    around = {v: set(vertices).intersection(neighbours(graph, v)) for v in vertices}
    path = sorted(v for v in vertices if len(around[v]) == 1)[:1]
    while len(path) < len(vertices):
        path += around[path[-1]].difference(path)
    return path


def _cycle(graph: Graph, vertices: Indices) -> list[int]:
    """Every cycle among the vertices passes through the last. The walk ends where it starts."""
    root, allowed = int(vertices[-1]), set(vertices.tolist())
    parent, queue = {root: root}, [root]

    def way_up(vertex: int) -> list[int]:
        way = [vertex]
        while way[-1] != root:
            way.append(parent[way[-1]])
        return way

    for vertex in queue:
        for other in neighbours(graph, vertex):
            if other in allowed and other != parent[vertex]:
                if other in parent:
                    return way_up(vertex)[::-1] + way_up(other)
                parent[other] = vertex
                queue.append(other)
    raise AssertionError("the vertices form a forest")

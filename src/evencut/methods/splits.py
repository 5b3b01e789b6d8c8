"""Walks through the ways to split a deletion set into parts, for the methods that use one."""

import math
from itertools import accumulate
from typing import NamedTuple

import numpy as np

from evencut import _native
from evencut.arrays import Indices
from evencut.engine.protocol import GaveUp, Step
from evencut.engine.state import SharedState
from evencut.problem import Problem

# The interpreter's part in bounding the children of a node.
NODE_WORK = 1200
# Threads gain nothing on less work than this.
THREAD_WORK = 40_000
# A walk with more work left is run as a probe, so that it cannot crowd out other methods.
OUT_OF_REACH = 10**12
_MAX_DELETED = 200
_MIN_TURN, _TURN_GROWTH = 200_000, 0.2


class Node(NamedTuple):
    bound: int
    parts: tuple[int, ...]  # of the first vertices; numbered as they appear, since parts are alike
    used: int


def completions(size: int, parts: int) -> list[list[float]]:
    """Entry [r][u] counts the ways to place r more vertices when u parts are in use."""
    parts = min(parts, size)
    table = [[1.0] * (parts + 1)]
    for _ in range(size):
        after = table[-1]
        table.append([u * after[u] + after[u + 1] for u in range(parts)] + [parts * after[parts]])
    return table


def split_count(size: int, parts: int) -> float:
    return completions(size, parts)[size][0] if size <= _MAX_DELETED else math.inf


def most_deleted(parts: int, most_splits: float) -> int:
    """The size of the largest set with no more splits than that."""
    table = completions(int(math.log2(most_splits)) + 1, max(2, parts))
    return sum(row[0] <= most_splits for row in table) - 1


def turn_after(work: int) -> int:
    return max(_MIN_TURN, int(_TURN_GROWTH * work))


class Splits:
    """Depth first, best bound first. A bound adds up three disjoint sets of edges:

    those at the placed vertices, by a transportation problem; those at each other deleted vertex,
    which it cannot all keep in its part; and the `floor` that the caller has for the rest.
    """

    def __init__(self, state: SharedState, deleted: Indices, method: str) -> None:
        if len(deleted) > _MAX_DELETED:
            raise GaveUp(f"cannot try the splits of more than {_MAX_DELETED} deleted vertices")
        problem, graph = state.problem, state.problem.graph
        weights, first = graph.arc_weights.units, graph.first_arcs
        by_weight = sorted(deleted.tolist(), key=lambda v: -weights[first[v] : first[v + 1]].sum())
        self.vertices = np.array(by_weight, dtype=np.int32)
        self.transport = _native.Transport(
            graph.native, self.vertices, problem.parts, problem.capacity
        )
        self.floor = 0
        self.work = 10 * graph.vertex_count + 2 * len(graph.heads)
        self._state, self._method = state, method
        self._lost_from = [*accumulate(_lost_alone(problem, by_weight)[::-1], initial=0)][::-1]
        self._completions = completions(len(deleted), problem.parts)
        self._open = [Node(self._lost_from[0], (), 0)]
        self._node_work = self._reported = 0

    @property
    def finished(self) -> bool:
        return not self._open

    def take(self, count: int, until: int) -> list[tuple[int, ...]]:
        """Whole splits that may beat the cutoff. There are fewer once the work reaches `until`.

        The caller must settle them, or stop the solve, before it calls `report`.
        """
        state, size = self._state, len(self.vertices)
        whole: list[tuple[int, ...]] = []
        while self._open and len(whole) < count and self.work < until and not state.stopped:
            cutoff = state.cutoff - self.floor
            partial: list[tuple[Node, int]] = []
            lanes = state.threads if self._node_work > THREAD_WORK else 1
            while self._open and len(partial) < lanes and len(whole) < count:
                if (node := self._open.pop()).bound >= cutoff:
                    continue
                if len(node.parts) < size:
                    partial.append((node, cutoff))
                else:
                    whole.append(node.parts)
            if len(partial) > 1:
                outcomes = state.in_parallel(self._children, partial)
            else:
                outcomes = list(map(self._children, partial))
            for children, self._node_work in reversed(outcomes):
                self._open += children
                self.work += self._node_work + NODE_WORK
        return whole

    def report(self, work_per_split: float) -> Step:
        """Prove the bound that has been reached, and say what is left."""
        state = self._state
        cutoff = state.cutoff
        self._open = [node for node in self._open if node.bound + self.floor < cutoff]
        if not state.stopped:
            bounds = (node.bound + self.floor for node in self._open)
            state.prove(min(bounds, default=cutoff), self._method)
        return self.step(work_per_split)

    def step(self, work_per_split: float, *, unsettled: int = 0, turn: int = 0) -> Step:
        """The work since the last step, and an estimate that learns how much the bounds prune."""
        table = self._completions
        left = unsettled + sum(table[-1 - len(node.parts)][node.used] for node in self._open)
        if 1 <= (done := table[-1][0] - left) < math.inf:
            work_per_split = min(work_per_split, self.work / done)
        work, self._reported = self.work - self._reported, self.work
        if (work_left := left * work_per_split) > OUT_OF_REACH:
            return Step(work, work_left, next_probe=max(turn, turn_after(self.work)))
        return Step(work, work_left)

    def _children(self, task: tuple[Node, int]) -> tuple[list[Node], int]:
        (bound, parts, used), cutoff = task
        lost = self._lost_from[len(parts) + 1]
        choices = min(used + 1, self._state.problem.parts)
        cuts, work = self.transport.next_cuts(parts, choices, cutoff - lost, self._state.control)
        children = [
            Node(max(bound, cut + lost), (*parts, part), max(used, part + 1))
            for part, cut in enumerate(cuts)
            if cut + lost < cutoff
        ]
        return sorted(children, reverse=True), work


def _lost_alone(problem: Problem, deleted: list[int]) -> list[int]:
    """The least that each vertex loses of its edges, leaving out those to earlier vertices."""
    graph, loads = problem.graph, problem.graph.vertex_weights.units
    lightest = int(loads.min()) if len(loads) else 0
    earlier, lost = np.zeros(graph.vertex_count, dtype=bool), []
    for vertex in deleted:
        arcs = slice(graph.first_arcs[vertex], graph.first_arcs[vertex + 1])
        weights = np.sort(graph.arc_weights.units[arcs][~earlier[graph.heads[arcs]]])[::-1]
        room = max(0, problem.capacity - int(loads[vertex]))
        lost.append(int(weights[room // lightest :].sum()) if lightest else 0)
        earlier[vertex] = True
    return lost

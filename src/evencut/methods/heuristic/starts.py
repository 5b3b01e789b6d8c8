"""Partitions that take no search to find."""

import heapq

import numpy as np

from evencut import _native
from evencut.arrays import Indices, Integers, Sides, sum_by_group
from evencut.problem import Problem
from evencut.problem.part_numbers import FREE


def grown_order(graph: _native.Graph, seed: int) -> Indices:
    """Breadth-first from a random vertex or the one farthest from it, and then all the others."""
    order = graph.breadth_first_order(np.array([seed // 2 % graph.vertex_count], dtype=np.int32))
    if seed % 2:
        order = graph.breadth_first_order(order[-1:])
    unreached = np.ones(graph.vertex_count, dtype=bool)
    unreached[order] = False
    return np.concatenate([order, np.flatnonzero(unreached).astype(np.int32)])


def grown_half(graph: _native.Graph, weights: Integers, seed: int) -> Sides:
    """Side 1 is a ball with half of the weight."""
    order = grown_order(graph, seed)
    sides = np.zeros(graph.vertex_count, dtype=np.int8)
    loads = np.cumsum(weights[order])
    sides[order[loads <= loads[-1] // 2]] = 1
    return sides


def target_weights(total: int, minimums: Integers, capacities: Integers) -> Integers:
    """Weights that add up to the total if the limits allow it, equally far between them."""
    room = np.cumsum((capacities - minimums).astype(object))
    spare = min(max(total - sum(minimums.tolist()), 0), room[-1])
    extras = np.diff(room * spare // max(1, room[-1]), prepend=0)
    return minimums + np.asarray(extras, dtype=np.int64)


def packed_start(problem: Problem) -> Indices:
    """A packing by weight, around the fixed vertices."""
    weights, parts = problem.graph.vertex_weights.units, problem.parts
    start = np.full(len(weights), FREE, np.int32) if problem.pinned is None else problem.pinned
    start, free = start.copy(), start == FREE
    taken = sum_by_group(weights[~free], start[~free], parts)
    minimums, capacities = (
        np.maximum(x - taken, 0) for x in (problem.minimums, problem.capacities)
    )
    start[free] = pack_heaviest_first(weights[free], minimums, capacities)
    return start


def pack_heaviest_first(weights: Integers, minimums: Integers, capacities: Integers) -> Indices:
    """Each weight goes to the part that is furthest below its minimum, or else has most room."""
    wanted = np.lexsort((-capacities, -minimums))[: len(weights)]
    needs = list(
        zip(*(x.tolist() for x in (-minimums[wanted], -capacities[wanted], wanted)), strict=True)
    )
    assignment = np.zeros(len(weights), dtype=np.int32)
    order = np.argsort(-weights, kind="stable")
    for item, weight in zip(order.tolist(), weights[order].tolist(), strict=True):
        lack, room, part = needs[0]
        assignment[item] = part
        heapq.heapreplace(needs, (min(0, lack + weight), room + weight, part))
    return assignment

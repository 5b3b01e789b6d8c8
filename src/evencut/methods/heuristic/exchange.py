"""Reaches exact balance where vertex weights are too uneven for single moves to hit it."""

import random

import numpy as np

from evencut import _native
from evencut.arrays import Mask, Sides, row_of_each_entry, sum_by_group
from evencut.methods.heuristic import parameters
from evencut.structure.even_split import set_bits, subset_sums


def balance_by_exchange(
    graph: _native.Graph,
    capacities: tuple[int, int],
    sides: Sides,
    rng: random.Random,
    movable: Mask | None = None,
) -> tuple[Sides | None, int]:
    """Move a subset of the cheapest vertices that has the right weight, by meeting in the middle.

    Returns the balanced partition, if there is such a subset, and the work done.
    """
    weights, tails = graph.vertex_weights(), row_of_each_entry(graph.first_arcs())
    arc_costs = np.where(sides[tails] != sides[graph.heads()], -1, 1) * graph.arc_weights()
    cost = sum_by_group(arc_costs, tails, graph.vertex_count)
    ties = np.random.default_rng(rng.getrandbits(32)).random(graph.vertex_count)
    order = np.lexsort((ties, cost, weights == 0))
    if movable is not None:
        order = order[movable[order]]
    # Each movable vertex doubles the subsets, which must outnumber the sums that they can have.
    wanted = 8 + int(weights.max()).bit_length()
    half = min(max(wanted, parameters.MIN_EXCHANGED), parameters.MAX_EXCHANGED) // 2
    first, second = (order[sides[order] == side][:half] for side in (0, 1))
    work = 5 * graph.arc_count + (50 << half)

    load = int(weights @ sides)
    least, most = int(weights.sum()) - capacities[0] - load, capacities[1] - load
    gained, lost = subset_sums(weights[first]), subset_sums(weights[second])
    by_loss = np.argsort(lost, kind="stable")
    begin = np.searchsorted(lost[by_loss], gained - most, side="left")
    end = np.searchsorted(lost[by_loss], gained - least, side="right")
    counts = np.clip(end - begin, 0, parameters.MAX_EXCHANGES >> half)
    if not counts.any():
        return None, work
    left = np.repeat(np.arange(len(gained)), counts)
    within = np.arange(len(left)) - np.repeat(np.cumsum(counts) - counts, counts)
    right = by_loss[begin[left] + within]
    # Costs are added as if no two moved vertices were adjacent; the recount has the last word.
    best = int((subset_sums(cost[first])[left] + subset_sums(cost[second])[right]).argmin())
    moved = sides.copy()
    moved[first[set_bits(int(left[best]), len(first))]] = 1
    moved[second[set_bits(int(right[best]), len(second))]] = 0
    return moved, work + 5 * len(left)

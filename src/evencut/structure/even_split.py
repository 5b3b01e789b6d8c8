"""Splits weights into two piles as evenly as it can, ignoring any edges (number partitioning)."""

import heapq
from dataclasses import dataclass

import numpy as np

from evencut.arrays import Integers, Mask, sum_by_group

# Each limit keeps its step to a small fraction of a second.
_MAX_TABLE_BITS = 2 * 10**8
_MAX_ENUMERATED = 36
_MAX_DIFFERENCED = 20_000


@dataclass(frozen=True, eq=False)
class EvenSplit:
    second_pile: Mask
    heavier: int  # the weight of the heavier pile
    proven: bool  # whether no split has a lighter one, or this one is within the capacity


def split_evenly(weights: Integers, capacity: int) -> EvenSplit:
    """Find a split with both piles within the capacity, or else the most even one."""
    total = int(weights.sum())
    step = max(1, int(np.gcd.reduce(weights)))
    unbeatable = max(int(weights.max(initial=0)), -(-total // (2 * step)) * step)

    def judged(pile: Mask, exact: bool) -> EvenSplit:
        load = int(weights[pile].sum())
        heavier = max(load, total - load)
        return EvenSplit(pile, heavier, exact or heavier <= max(capacity, unbeatable))

    greedy = judged(heaviest_first(weights, total // 2), exact=False)
    if greedy.proven:
        return greedy
    if (pile := _by_table(weights // step, total // step // 2)) is not None:
        return judged(pile, exact=True)
    enumerated = int(np.count_nonzero(weights)) <= _MAX_ENUMERATED
    found = judged(_by_differencing(weights), exact=enumerated)
    return found if found.heavier <= greedy.heavier else greedy


def subset_sums(values: Integers) -> Integers:
    """Entry i is the sum of the values at the set bits of i."""
    sums = np.zeros(1, dtype=np.int64)
    for value in values:
        sums = np.concatenate([sums, sums + value])
    return sums


def set_bits(number: int, count: int) -> Mask:
    return np.array([number >> bit & 1 for bit in range(count)], dtype=bool)


def heaviest_first(weights: Integers, target: int) -> Mask:
    """A pile of at most the target: each weight is taken if it still fits."""
    pile = np.zeros(len(weights), dtype=bool)
    left = np.argsort(-weights, kind="stable")
    while len(left := left[weights[left] <= target]):
        sums = np.cumsum(weights[left])
        taken = int(np.searchsorted(sums, target, side="right"))
        pile[left[:taken]] = True
        target -= int(sums[taken - 1])
        left = left[taken:]
    return pile


def _by_table(weights: Integers, target: int) -> Mask | None:
    """The heaviest pile within the target, from bit sets of reachable sums; None if too large."""
    order = np.argsort(weights, kind="stable")
    values, starts, counts = np.unique(weights[order], return_index=True, return_counts=True)
    if int(np.frexp(counts)[1].sum()) * target > _MAX_TABLE_BITS:
        return None
    # Bundles of 1, 2, 4, ... equal weights can make up any count of them.
    bundles = []
    for value, start, count in zip(values.tolist(), starts.tolist(), counts.tolist(), strict=True):
        taken = 0
        while taken < count and value <= target:
            size = min(taken + 1, count - taken)
            bundles.append((value * size, order[start + taken : start + taken + size]))
            taken += size
    within_target = (2 << target) - 1
    reachable = [1]
    for weight, _ in bundles:
        reachable.append(reachable[-1] | (reachable[-1] << min(weight, target + 1) & within_target))
    load = reachable.pop().bit_length() - 1
    pile = np.zeros(len(weights), dtype=bool)
    for weight, members in reversed(bundles):
        if not reachable.pop() >> load & 1:
            pile[members] = True
            load -= weight
    return pile


def _by_differencing(weights: Integers) -> Mask:
    """Karmarkar and Karp's differencing, until few enough numbers are left to try every split."""
    bundle = _bundles(weights)
    bundled = sum_by_group(weights, bundle, int(bundle.max()) + 1)
    heap = [(-weight, item) for item, weight in enumerate(bundled.tolist()) if weight]
    heapq.heapify(heap)
    opposed = []
    while len(heap) > _MAX_ENUMERATED:
        (first, kept), (second, dropped) = heapq.heappop(heap), heapq.heappop(heap)
        opposed.append((kept, dropped))
        heapq.heappush(heap, (first - second, kept))
    pile = np.zeros(len(bundled), dtype=bool)
    pile[[item for _, item in heap]] = _by_enumeration(np.array([-weight for weight, _ in heap]))
    for kept, dropped in reversed(opposed):
        pile[dropped] = not pile[kept]
    return pile[bundle]


def _bundles(weights: Integers) -> Integers:
    """Numbers the items. If there are too many, those of middling weight share numbers."""
    rank = np.argsort(np.argsort(weights, kind="stable"), kind="stable")
    third = _MAX_DIFFERENCED // 3
    if len(weights) <= _MAX_DIFFERENCED:
        return rank
    heavy = rank - (len(weights) - 3 * third)
    return np.where(rank < third, rank, np.where(heavy >= 2 * third, heavy, third + rank % third))


def _by_enumeration(weights: Integers) -> Mask:
    """The heaviest pile of at most half the total, by meeting in the middle."""
    half, target = len(weights) // 2, int(weights.sum()) // 2
    left, right = subset_sums(weights[:half]), subset_sums(weights[half:])
    left_sorted, right_sorted = np.sort(left[left <= target]), np.sort(right)
    partners = right_sorted[np.searchsorted(right_sorted, target - left_sorted, side="right") - 1]
    best = int((left_sorted + partners).argmax())
    left_bits = int((left == left_sorted[best]).argmax())
    right_bits = int((right == partners[best]).argmax())
    return set_bits(left_bits | right_bits << half, len(weights))

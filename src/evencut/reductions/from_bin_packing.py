"""Theorem 8: from Unary Bin Packing to Balanced Partitioning of paths."""

from collections.abc import Iterable, Mapping, Set
from functools import partial
from typing import Any

import numpy as np

from evencut.arrays import Integers, sum_by_group
from evencut.errors import InputError, counted, quoted
from evencut.problem import Problem
from evencut.reductions.builder import DEFAULT_MAX_EDGES, Builder
from evencut.reductions.reduction import Reduction, decided
from evencut.reductions.sources import whole_number


def bin_packing(
    weights: Iterable[int], bins: int, capacity: int, *, max_edges: int = DEFAULT_MAX_EDGES
) -> Reduction[Integers]:
    """Ask for a packing of items into bins as a partition of paths that cuts no edge.

    A solution of the source is the bin of each item, from 0. The roles are "item" (with its
    position in `weights`) and "padding".

    Args:
        weights: The weight of each item, a positive whole number.
        bins: The number of bins, which is the target's number of parts.
        capacity: The most that a bin may hold.
        max_edges: A target with more edges or vertices than this is refused before it is built.

    Returns:
        A `Reduction` whose target asks for a partition into `bins` parts with a cut of 0.

    Examples:
        >>> from evencut import reductions
        >>> print(reductions.bin_packing([3, 3, 3, 3], bins=3, capacity=5).solve().status)
        infeasible
    """
    items = [whole_number(weight, "a weight", 1) for weight in _listed(weights, "weights")]
    bins, capacity = whole_number(bins, "bins", 1), whole_number(capacity, "capacity", 1)
    check = partial(_checked_packing, items, bins, capacity)
    padding = bins * capacity - sum(items)
    if padding < 0:
        return decided(None, "the items weigh more than the bins hold", check)

    builder = Builder(bins * capacity, sum(items) - len(items), max_edges)
    notes = [f"added {counted(padding, 'item')} of weight 1, to fill the bins"] if padding else []
    lengths = np.array(items, dtype=np.int64)
    firsts = np.cumsum(lengths) - lengths
    followers = np.delete(builder.add_vertices("item", range(len(items)), lengths), firsts)
    builder.add_edges(followers - 1, followers)
    builder.add_vertices("padding", each=padding)
    target, roles = builder.finish()

    def forward(solution: Any) -> Integers:
        packing = check(solution)
        room = capacity - sum_by_group(lengths, packing, bins)
        return np.concatenate([np.repeat(packing, lengths), np.repeat(np.arange(bins), room)])

    def backward(assignment: Integers) -> Integers:
        return np.take(assignment, firsts)

    # The paper asks for a positive k, but one cut edge would let an item be split.
    problem = Problem(target, parts=bins, at_most=0)
    return Reduction(problem, roles, tuple(notes), forward, backward)


def _listed(values: object, name: str) -> list[Any]:
    if not isinstance(values, Iterable) or isinstance(values, str | Mapping | Set):
        raise InputError(f"{name} must be a list with a number for each item, not {quoted(values)}")
    return list(values)


def _checked_packing(items: list[int], bins: int, capacity: int, given: object) -> Integers:
    packing = [whole_number(number, "a bin") for number in _listed(given, "a packing")]
    if len(packing) != len(items):
        raise InputError(f"a packing must have a bin for each of the {counted(len(items), 'item')}")
    loads: dict[int, int] = {}
    for weight, number in zip(items, packing, strict=True):
        loads[number] = loads.get(number, 0) + weight
    for number, load in loads.items():
        if number >= bins:
            raise InputError(f"there is no bin {number}: bins are numbered from 0 to {bins - 1}")
        if load > capacity:
            raise InputError(f"bin {number} holds {load:,}, over the capacity of {capacity:,}")
    return np.array(packing, dtype=np.int64)

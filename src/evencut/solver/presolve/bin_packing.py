"""Quick proofs that the vertex weights do not fit the parts, whatever the edges are."""

from collections.abc import Iterator
from typing import SupportsInt

import numpy as np

from evencut.arrays import Integers, sum_by_group
from evencut.errors import quoted
from evencut.problem import Problem
from evencut.problem.part_numbers import FREE

# Each limit keeps its argument to a few hundredths of a second.
_MAX_COUNTED = 500_000
_MAX_SEARCHED_VERTICES, _MAX_SEARCH_WORK = 40, 30_000


def weight_text(problem: Problem, units: SupportsInt) -> str:
    return f"{problem.graph.vertex_weights.to_number(int(units)):,}"


def packing_faults(problem: Problem) -> Iterator[str]:
    """Only the first counts: each argument takes for granted that those before found nothing."""
    yield from _clashing_limits(problem)
    packing = _Packing(problem)
    yield from packing.fixed_weight()
    if len(packing.weights):
        yield from packing.heaviest_vertex()
        yield from packing.too_few_vertices()
        yield from packing.too_many_heavy_vertices()
        yield from packing.common_divisors()
        yield from packing.every_way()


def _sum(units: Integers) -> int:
    """Without overflow."""
    return sum(units.tolist())


def _clashing_limits(problem: Problem) -> Iterator[str]:
    total, most, least = problem.graph.vertex_weights.total, problem.capacities, problem.minimums
    whole = f"the graph weighs {weight_text(problem, total)}"
    if _sum(most) < total:
        yield f"{whole}, but the parts hold only {weight_text(problem, _sum(most))} in all"
    if _sum(least) > total:
        yield f"{whole}, which is less than the minimum weights add up to"
    for part in np.flatnonzero(least > most).tolist():
        advice = "; max_weight, shares or imbalance can raise that" * (problem.max_weight is None)
        yield (
            f"part {part} must weigh at least {problem.min_weight_text(part)}, "
            f"but may weigh at most {weight_text(problem, most[part])}{advice}"
        )


class _Packing:
    """The free vertices that have weight, heaviest first, and what each part takes and needs."""

    def __init__(self, problem: Problem) -> None:
        units = problem.graph.vertex_weights.units
        pinned = np.full(len(units), FREE) if problem.pinned is None else problem.pinned
        held = pinned != FREE
        free = np.flatnonzero(~held & (units > 0))
        self.vertices = free[np.argsort(-units[free], kind="stable")]
        self.weights = units[self.vertices]
        self._problem = problem
        self._loads = sum_by_group(units[held], pinned[held], problem.parts)
        self._rooms = problem.capacities - self._loads
        self._needs = (problem.minimums - self._loads).clip(min=0)
        self._sums = np.concatenate([[0], np.cumsum(self.weights)])
        self._vertices = "free vertices" if held.any() else "vertices"

    def _text(self, units: SupportsInt) -> str:
        return weight_text(self._problem, units)

    def fixed_weight(self) -> Iterator[str]:
        for part in np.flatnonzero(self._rooms < 0).tolist():
            yield (
                f"the vertices fixed to part {part} weigh {self._text(self._loads[part])}, "
                f"over its limit of {self._text(self._problem.capacities[part])}"
            )
        if _sum(self._needs) > self._sums[-1]:
            yield (
                f"the vertices that are not fixed weigh {self._text(self._sums[-1])}, "
                f"too little to bring every part to its minimum"
            )

    def heaviest_vertex(self) -> Iterator[str]:
        label, weight = self._problem.graph.labels[self.vertices[0]], self.weights[0]
        vertex = f"vertex {quoted(label)} weighs {self._text(weight)}"
        if weight > self._rooms.max():
            yield f"{vertex}, and no part has room for more than {self._text(self._rooms.max())}"
        if self._sums[-1] - weight < _sum(self._needs) - self._needs.max():
            yield f"{vertex}, which leaves too little for the minimum weights of the other parts"

    def too_few_vertices(self) -> Iterator[str]:
        needed = int(np.searchsorted(self._sums, self._needs).sum())
        if needed > len(self.weights):
            yield (
                f"the minimum weights take at least {needed:,} {self._vertices} of positive "
                f"weight, but the graph has only {len(self.weights):,}"
            )

    def too_many_heavy_vertices(self) -> Iterator[str]:
        """Of the k heaviest, a part takes no more than it can of the lightest among them."""
        rooms, repeats = np.unique(self._rooms, return_counts=True)
        sums = self._sums[: _MAX_COUNTED // len(rooms) + 1]
        counts, places = np.arange(len(sums)), np.zeros(len(sums), dtype=np.int64)
        for room, repeat in zip(rooms, repeats, strict=True):
            places += repeat * (counts - np.searchsorted(sums, sums - room))
        for count in np.flatnonzero(places < counts).tolist():
            yield (
                f"{count:,} {self._vertices} weigh {self._text(self.weights[count - 1])} or more "
                f"each, and the parts have room for only {places[count]:,} of them"
            )

    def common_divisors(self) -> Iterator[str]:
        divisors = np.gcd.accumulate(self.weights)
        for last in np.flatnonzero(np.diff(divisors, append=0)).tolist():
            step, load = divisors[last], self._sums[last + 1]
            if (usable := _sum(self._rooms // step * step)) < load:
                yield (
                    f"{last + 1:,} {self._vertices} weigh {self._text(load)} in "
                    f"multiples of {self._text(step)}, of which the parts hold only "
                    f"{self._text(usable)}"
                )
        needs = -(-self._needs // divisors[-1]) * divisors[-1]
        if (needs > self._rooms).any() or _sum(needs) > self._sums[-1]:
            yield (
                f"the {self._vertices} weigh multiples of {self._text(divisors[-1])}, "
                f"which cannot keep every part between its limits"
            )

    def every_way(self) -> Iterator[str]:
        """A short search, in which parts with the same room and need count as one."""
        if len(self.weights) > _MAX_SEARCHED_VERTICES:
            return
        weights, left = self.weights.tolist(), (self._sums[-1] - self._sums).tolist()
        first = tuple(sorted(zip(self._rooms.tolist(), self._needs.tolist(), strict=True)))
        stack, seen, work = [(0, first)], set(), 0
        while stack:
            placed, parts = stack.pop()
            choices = dict(zip(parts, range(len(parts)), strict=True))
            work += len(choices) * len(parts)
            if placed == len(weights) or work > _MAX_SEARCH_WORK:
                return
            weight = weights[placed]
            for (room, need), at in choices.items():
                filled = (room - weight, max(0, need - weight))
                after = (placed + 1, tuple(sorted((*parts[:at], filled, *parts[at + 1 :]))))
                needed = sum(need for _, need in after[1])
                if weight <= room and needed <= left[placed + 1] and after not in seen:
                    seen.add(after)
                    stack.append(after)
        yield f"no way to share out the {self._vertices} keeps the weight limits of the parts"

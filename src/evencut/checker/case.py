"""A case of a proof, and the steps that need no more than weights and neighbours.

A case stands for the solutions of value at most `limit` that remove nothing of one set, and put
each vertex into a part that it allows. Fixed vertices count only through what is allowed. A step
closes a case, if it is empty, or returns cases that are all empty only if it is.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from .exact import Integers, Mask, require, sum_by
from .graph import Graph
from .problem import SEPARATOR, Problem
from .stream import Stream


@dataclass(frozen=True, eq=False)
class Units:
    """The case's numbers, rounded and scaled so that every solution of the case keeps them."""

    costs: Integers
    weights: Integers
    limit: int
    least: list[int]
    most: list[int]


@dataclass(frozen=True, eq=False)
class Case:
    problem: Problem
    group: Integers  # of each of the problem's vertices
    graph: Graph  # of the groups; split, for a separator
    limit: int
    least: list[int]
    most: list[int]
    allowed: Mask  # for each vertex and part
    units: Units | None = None

    @property
    def parts(self) -> int:
        return len(self.most)

    @cached_property
    def placed(self) -> Integers:
        """The part of each vertex that allows just one, and else -1."""
        return np.where(self.allowed.sum(axis=1) == 1, self.allowed.argmax(axis=1), -1)

    @property
    def loads(self) -> list[int]:
        held = self.placed >= 0
        return list(sum_by(self.placed[held], self.graph.weights[held], self.parts).tolist())

    def pairs(self, stream: Stream) -> Iterator[tuple[int, int]]:
        """Of a vertex and a part."""
        codes = stream.array(self.allowed.size, 0, self.allowed.size)
        return (divmod(int(code), self.parts) for code in codes)


def branch(case: Case, stream: Stream) -> list[Case]:
    """The vertex is in the first of some interchangeable parts, or else in none of them."""
    (vertex,) = stream.numbers(1, 0, case.graph.size)
    parts = stream.array(case.parts, 0, case.parts).tolist()
    require(parts and case.allowed[vertex, parts].all(), "the vertex does not allow those parts")
    for other in parts[1:]:
        if case.problem.separator:  # swapping A and B takes a vertex out of B
            alike = bool(case.allowed.all()) and vertex % 2 == 0 and parts[0] == 0
        else:
            alike = interchangeable(case, parts[0], other)
        require(alike, "the parts are not interchangeable")
    return divided(case, vertex, parts)


def interchangeable(case: Case, one: int, other: int) -> bool:
    same_range = (case.least[one], case.most[one]) == (case.least[other], case.most[other])
    return same_range and bool((case.allowed[:, one] == case.allowed[:, other]).all())


def divided(case: Case, vertex: int, parts: list[int]) -> list[Case]:
    inside, outside = case.allowed.copy(), case.allowed.copy()
    inside[vertex] = np.arange(case.parts) == parts[0]
    outside[vertex, parts] = False
    return [replace(case, allowed=each) for each in (inside, outside) if each[vertex].any()]


def keep(case: Case, stream: Stream) -> list[Case]:
    """Forgets all but some placed vertices, which can only add solutions."""
    allowed = np.ones_like(case.allowed)
    for vertex, part in case.pairs(stream):
        require(case.placed[vertex] == part, "a vertex that is kept is not placed in that part")
        allowed[vertex] = case.allowed[vertex]
    return [replace(case, allowed=allowed)]


def force(case: Case, stream: Stream) -> list[Case]:
    """Keeps vertices out of parts in which they do not fit, or would cut too costly an arc."""
    graph, allowed, loads = case.graph, case.allowed.copy(), case.loads
    for vertex, part in case.pairs(stream):
        is_free = allowed[vertex, part] and allowed[vertex].sum() > 1
        require(is_free, "a forced vertex is placed already, or does not allow that part")
        weight = int(graph.weights[vertex])
        if loads[part] + weight <= case.most[part]:
            arcs = slice(graph.first[vertex], graph.first[vertex + 1])
            costs = graph.costs[arcs if part == 0 else graph.reverse[arcs]]
            is_cut = ~allowed[graph.heads[arcs], part]
            require((costs[is_cut] > case.limit).any(), "a vertex is forced without a reason")
        allowed[vertex, part] = False
        if allowed[vertex].sum() == 1:
            loads[int(allowed[vertex].argmax())] += weight
    return [replace(case, allowed=allowed)]


def reach(case: Case, stream: Stream) -> list[Case]:
    """A connected part stays within reach of a vertex that is placed in it."""
    (vertex,) = stream.numbers(1, 0, case.graph.size)
    require(case.problem.connected, "the parts need not be connected")
    require(case.placed[vertex] >= 0, "the vertex is not placed")
    return [within_reach(case, vertex)]


def within_reach(case: Case, vertex: int) -> Case:
    graph, allowed, part = case.graph, case.allowed.copy(), case.placed[vertex]
    piece = graph.components(allowed[graph.tails, part] & allowed[graph.heads, part])
    allowed[:, part] &= piece == piece[vertex]
    return replace(case, allowed=allowed)


def weights(case: Case, stream: Stream) -> list[Case]:
    require(not weights_may_fit(case), "the weights may still fit the parts")
    return []


def weights_may_fit(case: Case) -> bool:
    """The free vertices add a multiple of their common divisor to each part."""
    if not case.allowed.any(axis=1).all():
        return False
    free = np.where(case.placed < 0, case.graph.weights, 0)
    step = int(np.gcd.reduce(free)) or 1
    low, high = [], []
    for part, (load, within) in enumerate(zip(case.loads, free @ case.allowed, strict=True)):
        low.append(max(0, -((load - case.least[part]) // step)))
        high.append(min(int(within), case.most[part] - load) // step)
    fits = all(a <= b for a, b in zip(low, high, strict=True))
    return fits and sum(low) <= int(free.sum()) // step <= sum(high)


def recount(case: Case, stream: Stream) -> list[Case]:
    """Every vertex is placed, and that is no solution within the limit."""
    placed, problem = case.placed, case.problem
    require((placed >= 0).all(), "a vertex is not yet placed")
    if problem.separator:
        placed = np.where(placed[0::2] == 1, 1, SEPARATOR * placed[1::2])
    part = placed[case.group]
    require(problem.value(part) > case.limit or problem.fault(part), "it is a better solution")
    return []

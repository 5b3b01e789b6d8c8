"""A node of the semidefinite search: decisions about vertices, and the relaxation they leave.

The relaxation cannot tell parts apart, so those without a fixed vertex are numbered in the order in
which they get one, and take the user's numbers only in `named`.
"""

import math
from fractions import Fraction

import numpy as np

from evencut.arrays import Floats, Indices, Integers, sum_by_group
from evencut.bounds.loads import load_ranges
from evencut.bounds.semidefinite import Relaxation
from evencut.bounds.spectral import max_square_sum
from evencut.engine.subproblems import Decisions
from evencut.problem import Problem
from evencut.problem.part_numbers import FREE

# Of the total weight in a cut's factors, which must not overflow when they are hashed or merged.
_COARSE_BITS = 24


class Grouping:
    """The vertices decided for one part share a variable. Two parts share one, up to its sign."""

    def __init__(self, problem: Problem, decisions: Decisions) -> None:
        count, parts = problem.graph.vertex_count, problem.parts
        self.decisions = decisions
        self.part = np.full(count, FREE)
        self.barred = np.zeros((count, parts), dtype=bool)
        for vertex, part in decisions:
            if part >= 0 or parts == 2:
                self.part[vertex] = part if part >= 0 else 1 - ~part
            else:
                self.barred[vertex, ~part] = True
        self.free = np.flatnonzero(self.part == FREE)
        self.used = np.unique(self.part[self.part != FREE])
        label = np.where(self.part == FREE, parts + np.arange(count), self.part * (parts > 2))
        self.members, self.variable = np.unique(label, return_index=True, return_inverse=True)[1:]
        self.sign = np.where((self.part == 1) & (parts == 2), -1, 1)
        # A vertex of each part that is used.
        self.anchors = (self.part == self.used[:, None]).argmax(axis=1)

    def options(self, vertex: int) -> list[int]:
        """The parts that a free vertex may join. One stands for all that are still empty."""
        used, barred = self.used.tolist(), self.barred[vertex]
        empty = [part for part in range(len(barred)) if part not in used]
        return [part for part in used if not barred[part]] + empty[:1]

    def children(self, vertex: int, part: int | None) -> list[Decisions]:
        """The vertex is in the part, or it is not. Without a part, a child for each option."""
        choices = self.options(vertex)
        if part is not None and len(choices) > 2:
            choices = [part, ~part]
        return [(*self.decisions, (vertex, choice)) for choice in choices]

    def closeness(self, matrix: Floats) -> Floats:
        """The matrix's entry for each vertex and each part that is used."""
        entries = matrix[np.ix_(self.variable, self.variable[self.anchors])]
        return np.asarray(entries * np.outer(self.sign, self.sign[self.anchors]))


class Model:
    """The problem in the relaxation's terms. Pins are decisions, and connectedness is left out."""

    def __init__(self, problem: Problem) -> None:
        self._problem, graph, parts = problem, problem.graph, problem.parts
        scale = self.cost_scale = float(graph.arc_weights.units.mean()) or 1.0
        self._arc_costs = graph.arc_weights.units / scale
        self.degrees = np.bincount(graph.tails, self._arc_costs, graph.vertex_count)
        # The cut is this times <L, X>, for the scaled Laplacian L.
        self._unit = Fraction(scale) * (parts - 1) / (2 * parts)
        self._least, self._most = load_ranges(problem)
        self.weight_norm = (
            float(np.linalg.norm(graph.vertex_weights.units.astype(np.float64))) or 1.0
        )

    def root(self) -> Decisions:
        if (pinned := self._problem.pinned) is None:
            return ((int(self.degrees.argmax()), 0),)
        vertices = np.flatnonzero(pinned != FREE)
        return tuple(zip(vertices.tolist(), pinned[vertices].tolist(), strict=True))

    def to_units(self, bound: float) -> int:
        return math.ceil(Fraction(max(0.0, bound)) * self._unit)

    def from_units(self, units: int) -> float:
        return float(units / self._unit)

    def is_overloaded(self, grouping: Grouping) -> bool:
        return bool(self._loads(grouping.part).max() > self._most.max())

    def relaxation(self, grouping: Grouping) -> Relaxation:
        graph, parts = self._problem.graph, self._problem.parts
        variable, sign, size = grouping.variable, grouping.sign, len(grouping.members)
        cells = variable[graph.tails] * size + variable[graph.heads]
        signed = self._arc_costs * sign[graph.tails] * sign[graph.heads]
        costs = np.diag(np.bincount(variable, self.degrees)).astype(np.float64)
        costs -= np.bincount(cells, signed, size**2).reshape(size, size)
        apart = np.zeros((size, size), dtype=bool)
        if parts > 2:
            anchors, free = variable[grouping.anchors], grouping.free
            apart[np.ix_(anchors, anchors)] = ~np.eye(len(anchors), dtype=bool)
            apart[np.ix_(anchors, variable[free])] = grouping.barred[free][:, grouping.used].T
        # A vertex in a part of load s has (Xw) = (k·s - W)/(k - 1). With two parts that range is
        # symmetric, as signs require.
        total, divisor = graph.vertex_weights.total, (parts - 1) * self.weight_norm
        high = parts * int(self._most.max()) - total
        low = parts * int(self._least.min()) - total if parts > 2 else -high
        square = parts * max_square_sum(total, self._least, self._most) - total**2
        weights = sum_by_group(sign * graph.vertex_weights.units, variable, size)
        shift = max(0, total.bit_length() - _COARSE_BITS)
        return Relaxation(
            parts,
            costs,
            # A merged entry is a longer sum than the relaxation's size allows for.
            2 * float(self.degrees.sum()) * (1 + (len(cells) + len(variable)) / (size**2 + 32)),
            apart,
            weights / self.weight_norm,
            low / divisor,
            high / divisor,
            square / (divisor * self.weight_norm),
            weights >> shift,
            int(self._most.max()) >> shift,
        )

    def rounded(self, grouping: Grouping, matrix: Floats) -> Integers:
        """Groups around vertices that are far apart. The surest vertices choose first, each the
        closest group that has room."""
        problem, variable, sign = self._problem, grouping.variable, grouping.sign
        closeness = grouping.closeness(matrix)
        while closeness.shape[1] < problem.parts:
            far = closeness.max(axis=1).argmin()
            column = matrix[variable, variable[far]] * sign * sign[far]
            closeness = np.column_stack([closeness, column])
        groups = np.where(
            grouping.part == FREE, FREE, np.searchsorted(grouping.used, grouping.part)
        )
        room, weights = self._most.max() - self._loads(groups), problem.graph.vertex_weights.units
        for vertex in grouping.free[np.argsort(-closeness[grouping.free].max(axis=1))]:
            groups[vertex] = np.where(room >= weights[vertex], closeness[vertex], -np.inf).argmax()
            room[groups[vertex]] -= weights[vertex]
        return groups

    def named(self, groups: Integers) -> Indices | None:
        """Gives each group a part whose limits and pins it keeps, if that can be done."""
        from scipy.sparse import csr_array
        from scipy.sparse.csgraph import maximum_bipartite_matching

        problem, loads = self._problem, self._loads(groups)[:, None]
        fits = (problem.minimums <= loads) & (loads <= problem.capacities)
        if (pinned := problem.pinned) is not None:
            for vertex in np.flatnonzero(pinned != FREE):
                fits[groups[vertex]] &= np.arange(problem.parts) == pinned[vertex]
        names = maximum_bipartite_matching(csr_array(fits), perm_type="column")
        return None if (names < 0).any() else np.asarray(names[groups], dtype=np.int32)

    def _loads(self, groups: Integers) -> Integers:
        weights, decided = self._problem.graph.vertex_weights.units, groups != FREE
        return sum_by_group(weights[decided], groups[decided], self._problem.parts)

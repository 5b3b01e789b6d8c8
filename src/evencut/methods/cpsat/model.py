"""A problem as a CP-SAT model. Only the process that runs CP-SAT imports this."""

import math
from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import Any, TypeAlias

import numpy as np
from ortools.sat.python import cp_model

from evencut.arrays import Assignment, sum_by_group
from evencut.methods.cpsat.messages import Task
from evencut.problem import SEPARATOR
from evencut.problem.part_numbers import FREE

_Literal: TypeAlias = Any  # a Boolean variable or its negation

# CP-SAT reports doubles and is least reliable on large numbers, so no sum in a model exceeds this
# by much. Larger ones are written in digits.
_MAX_SUM, _DIGIT = 2**31, 2**16


class Model:
    """The constraints are exact. With large weights the objective is rounded down.

    Attributes:
        cp: The model.
        scale: The objective times this is at most the value.
    """

    def __init__(self, task: Task) -> None:
        self.cp = cp_model.CpModel()
        self._task = task
        self._size = task.vertex_weights.shape[1]
        self._edges = list(zip(task.tails.tolist(), task.heads.tolist(), strict=True))
        self._parts = sorted(part for group in task.groups for part in group)
        # Symmetry is broken on the first vertices, and does most where their edges weigh most.
        strengths = sum(
            sum_by_group(task.edge_weights, ends, self._size) for ends in (task.tails, task.heads)
        )
        self._order: list[int] = np.argsort(-strengths, kind="stable").tolist()
        self._inside = self._assign_vertices()
        self._earlier: dict[int, list[_Literal]] = {}
        self._costs, self._removed = (
            self._cut_edges()
            if task.max_difference is None
            else self._separate(task.max_difference)
        )
        self._break_symmetry()
        if task.connected or task.components is not None:
            self._count_pieces()
        if task.vertex_sizes is not None:
            self._costs, self._removed = self._count_messages(task.vertex_sizes.tolist())
        step = math.gcd(*self._costs) or 1
        self.scale = step * (sum(self._costs) // step // _MAX_SUM + 1)
        self.cp.minimize(_weighted([cost // self.scale for cost in self._costs], self._removed))

    def require_below(self, cutoff: int) -> None:
        self._add_at_most(self._costs, self._removed, cutoff - 1)

    def suggest(self, assignment: Assignment) -> None:
        """With interchangeable parts renamed as the model orders them."""
        met = dict.fromkeys(assignment[self._order].tolist())
        names = {part: part for part in met}
        for group in self._task.groups:
            members = set(group)
            names.update(zip((part for part in met if part in members), group, strict=False))
        self.cp.clear_hints()  # type: ignore[no-untyped-call]
        for part in self._parts[len(self._parts) == 2 :]:
            for literal, own in zip(self._inside[part], assignment.tolist(), strict=True):
                self.cp.add_hint(literal, names[own] == part)

    def assignment(self, holds: Callable[[_Literal], bool]) -> Assignment:
        assignment = np.full(self._size, self._parts[0], dtype=np.int32)
        for part in self._parts[1:]:
            assignment[np.fromiter(map(holds, self._inside[part]), bool, self._size)] = part
        return assignment

    def _booleans(self, count: int) -> list[_Literal]:
        return [self.cp.new_bool_var("") for _ in range(count)]

    def _assign_vertices(self) -> dict[int, list[_Literal]]:
        """For each part, whether each vertex is in it."""
        if len(self._parts) == 2:
            second = self._booleans(self._size)
            inside = dict(zip(self._parts, ([~x for x in second], second), strict=True))
        else:
            inside = {part: self._booleans(self._size) for part in self._parts}
            for choices in zip(*inside.values(), strict=True):
                self.cp.add_exactly_one(choices)
        if (pinned := self._task.pinned) is not None:
            self.cp.add_bool_and([inside[p][v] for v, p in enumerate(pinned.tolist()) if p != FREE])
        if (together := self._task.together) is not None:
            first = np.unique(together, return_index=True)[1][together]
            for vertex in np.flatnonzero(first != np.arange(self._size)).tolist():
                for literals in inside.values():
                    self.cp.add(literals[vertex] == literals[first[vertex]])
        return inside

    def _cut_edges(self) -> tuple[list[int], list[_Literal]]:
        task = self._task
        limits = list(
            zip(task.vertex_weights.tolist(), task.minimums, task.capacities, strict=True)
        )
        cut = self._booleans(len(self._edges))
        for part, inside in self._inside.items():
            for weights, minimums, capacities in limits:
                # The limits of the other parts imply a minimum, which helps to prune.
                others = sum(capacities[self._parts].tolist()) - int(capacities[part])
                least = max(int(minimums[part]), sum(weights) - others)
                self._add_at_most(weights, inside, int(capacities[part]))
                self._add_at_most([-weight for weight in weights], inside, -least)
            for (u, v), is_cut in zip(self._edges, cut, strict=True):
                self.cp.add_bool_or([~inside[u], inside[v], is_cut])
                self.cp.add_bool_or([inside[u], ~inside[v], is_cut])
                self.cp.add_bool_or([~inside[u], ~inside[v], ~is_cut])
        return task.edge_weights.tolist(), cut

    def _count_messages(self, sizes: list[int]) -> tuple[list[int], list[_Literal]]:
        """A vertex is sent to each other part that has one of its neighbours."""
        around: list[list[tuple[int, _Literal]]] = [[] for _ in sizes]
        for (u, v), is_cut in zip(self._edges, self._removed, strict=True):
            around[u].append((v, is_cut))
            around[v].append((u, is_cut))
        costs: list[int] = []
        messages: list[_Literal] = []
        for v, (size, edges) in enumerate(zip(sizes, around, strict=True)):
            if not (size and edges):
                continue
            # As many literals as parts can be reached, so that the costs add up to no overflow.
            counted = self._booleans(min(len(edges), len(self._parts) - 1))
            costs += [size] * len(counted)
            messages += counted
            for more, fewer in pairwise(reversed(counted)):
                self.cp.add_implication(more, fewer)
            for _, is_cut in edges:
                self.cp.add_bool_or([~is_cut, *counted[:1]])
            if len(counted) > 1:
                sent = self._booleans(len(self._parts))
                for inside, is_sent in zip(self._inside.values(), sent, strict=True):
                    for u, _ in edges:
                        self.cp.add_bool_or([~inside[u], inside[v], is_sent])
                self.cp.add(cp_model.LinearExpr.sum(sent) <= cp_model.LinearExpr.sum(counted))
        return costs, messages

    def _separate(self, max_difference: int) -> tuple[list[int], list[_Literal]]:
        weights = self._task.vertex_weights[0].tolist()
        signed = weights + [-weight for weight in weights]
        for one, other in ((self._inside[0], self._inside[1]), (self._inside[1], self._inside[0])):
            self._add_at_most(signed, one + other, max_difference)
            for u, v in self._edges:
                self.cp.add_bool_or([~one[u], ~other[v]])
        return weights, self._inside[SEPARATOR]

    def _break_symmetry(self) -> None:
        """Interchangeable parts get their first vertices in the order of their numbers."""
        for group in self._task.groups:
            if len(self._parts) == len(group) == 2:
                self.cp.add_bool_and([self._inside[group[0]][v] for v in self._order[:1]])
                continue
            for before, part in pairwise(group):
                for inside, earlier in zip(self._inside[part], self._begun(before), strict=True):
                    self.cp.add_implication(inside, earlier)

    def _begun(self, part: int) -> list[_Literal]:
        """For each vertex, whether the part has one that comes earlier in the order."""
        if part not in self._earlier:
            begun = self._earlier[part] = self._booleans(self._size)
            self.cp.add_bool_and([~begun[v] for v in self._order[:1]])
            for u, v in pairwise(self._order):
                self._equate_with_any(begun[v], [begun[u], self._inside[part][u]])
        return self._earlier[part]

    def _equate_with_any(self, literal: _Literal, causes: Sequence[_Literal]) -> None:
        self.cp.add_bool_or([~literal, *causes])
        for cause in causes:
            self.cp.add_implication(cause, literal)

    def _count_pieces(self) -> None:
        """The first vertex of each piece is its root, and sends a unit of flow to every other."""
        task, cp, roots = self._task, self.cp, self._booleans(self._size)
        gone: list[list[_Literal]] = [[] for _ in roots]
        broken = self._removed
        if task.max_difference is not None:
            gone, broken = [[x] for x in self._removed], self._booleans(len(self._edges))
            for (u, v), is_broken in zip(self._edges, broken, strict=True):
                self._equate_with_any(is_broken, gone[u] + gone[v])
        inflows: list[list[cp_model.LinearExpr]] = [[] for _ in roots]
        for (u, v), is_broken in zip(self._edges, broken, strict=True):
            flow = cp.new_int_var(-self._size, self._size, "")
            cp.add(flow == 0).only_enforce_if(is_broken)
            inflows[u].append(-flow)
            inflows[v].append(flow)
        for root, inflow, excuses in zip(roots, inflows, gone, strict=True):
            is_served = [~root, *(~x for x in excuses)]
            cp.add(cp_model.LinearExpr.sum(inflow) == 1).only_enforce_if(is_served)
            cp.add_at_most_one([root, *excuses])
        if task.connected:
            self._root_each_part(roots)
        else:
            self._root_each_piece(roots, broken)
        if task.components is not None:
            cp.add(cp_model.LinearExpr.sum(roots) == min(task.components, self._size + 1))

    def _root_each_part(self, roots: list[_Literal]) -> None:
        for part, insides in self._inside.items():
            for root, inside, begun in zip(roots, insides, self._begun(part), strict=True):
                self.cp.add_bool_or([~inside, begun, root])
                self.cp.add_bool_or([~inside, ~begun, ~root])

    def _root_each_piece(self, roots: list[_Literal], broken: list[_Literal]) -> None:
        """A piece has one name, that of its root, and so no second root."""
        cp, names = self.cp, {}
        for place, vertex in enumerate(self._order):
            names[vertex] = cp.new_int_var(0, place, "")
            cp.add(names[vertex] == place).only_enforce_if(roots[vertex])
        for (u, v), is_broken in zip(self._edges, broken, strict=True):
            cp.add(names[u] == names[v]).only_enforce_if(~is_broken)

    def _add_at_most(self, weights: list[int], terms: list[Any], limit: int) -> None:
        """Exact for any integers: the last digits are added up apart, and pass on a carry."""
        step = math.gcd(*weights) or 1
        weights, limit = [weight // step for weight in weights], limit // step
        reach = sum(map(abs, weights))
        limit = max(-reach - 1, min(reach, limit))
        carries: list[cp_model.IntVar] = []
        while sum(map(abs, weights)) > _MAX_SUM:
            carry = self.cp.new_int_var(0, len(terms) + 1, "")
            digits = _weighted([weight % _DIGIT for weight in weights], terms) + sum(carries)
            self.cp.add(digits <= limit % _DIGIT + _DIGIT * carry)
            weights, limit = [weight // _DIGIT for weight in weights], limit // _DIGIT
            carries = [carry]
        self.cp.add(_weighted(weights, terms) + sum(carries) <= limit)


def _weighted(weights: list[int], terms: list[Any]) -> cp_model.LinearExpr:
    return cp_model.LinearExpr.weighted_sum(terms, weights)

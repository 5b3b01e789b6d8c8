"""The one place where an assignment is counted against its problem."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field
from fractions import Fraction
from typing import TypeAlias

import numpy as np

from evencut.arrays import Assignment, Indices, Integers, Mask
from evencut.errors import counted, quoted
from evencut.graph import Graph
from evencut.problem import SEPARATOR, Problem
from evencut.problem.part_numbers import FREE
from evencut.problem.volume import other_parts, volume_units
from evencut.weights import Number, Weights

Rows: TypeAlias = tuple[tuple[Number, ...], ...]


@dataclass(frozen=True, kw_only=True)
class Verification:
    """The recount of a partition.

    Attributes:
        value: The weight of the cut edges or of the separator, or else the volume.
        part_weights: The weight of each part.
        max_part_weight: The most that a part may weigh; the largest limit, if they differ.
        part_limits: The most that each part, or each side of a separator, may weigh.
        all_part_weights: A row for each part with each of its weights, where a vertex has several.
            The three attributes above speak of the first.
        all_part_limits: Likewise their limits.
        separator: Whether part 2 was counted as a separator.
        violations: A sentence for each constraint that is broken.
        valid: Whether there is none.
    """

    value: Number
    part_weights: tuple[Number, ...]
    max_part_weight: Number
    separator: bool
    violations: tuple[str, ...]
    part_limits: tuple[Number, ...] = ()
    all_part_weights: Rows = field(default=(), repr=False, compare=False)
    all_part_limits: Rows = field(default=(), repr=False, compare=False)

    @property
    def valid(self) -> bool:
        return not self.violations


def removed(problem: Problem, assignment: Assignment) -> Mask | Integers:
    """What a value counts: the separator's vertices, one arc of each cut edge, or each vertex as
    often as it is sent."""
    graph = problem.graph
    if problem.counts_volume:
        others = other_parts(graph, assignment, problem.parts)
        return np.repeat(np.arange(graph.vertex_count), others)
    if problem.separator:
        return np.asarray(assignment == SEPARATOR)
    return np.asarray(assignment[graph.tails] < assignment[graph.heads])


def value_units(problem: Problem, assignment: Assignment) -> int:
    if problem.separator:
        return int(part_units(problem, assignment)[SEPARATOR])
    if problem.counts_volume:
        others = other_parts(problem.graph, assignment, problem.parts)
        return volume_units(problem.value_weights, others)
    return problem.graph.view.cut(assignment)


def exceeds_at_most(problem: Problem, assignment: Assignment) -> bool:
    """By the true weights, which can say more than the units that they were rounded down to."""
    if problem.at_most is None:
        return False
    weights = problem.value_weights
    lost = 0 if weights.remainders is None else weights.rounding_loss(removed(problem, assignment))
    if math.isinf(lost):
        return True
    return value_units(problem, assignment) * weights.unit + Fraction(lost) > problem.value_limit


def part_units(problem: Problem, assignment: Assignment) -> Integers:
    return problem.graph.view.loads(assignment, problem.part_numbers)


def pieces(graph: Graph, assignment: Assignment) -> Indices:
    """Numbers the connected pieces of the parts, from 0."""
    inside = assignment[graph.tails] == assignment[graph.heads]
    return graph.native.groups_joined_by(np.flatnonzero(inside).astype(np.int32))


def component_count(problem: Problem, assignment: Assignment) -> int:
    piece = pieces(problem.graph, assignment)
    return len(np.unique(piece[assignment != SEPARATOR] if problem.separator else piece))


def broken_constraints(problem: Problem, assignment: Assignment) -> Iterator[str]:
    """All but `at_most`, which limits the value and not the shape."""
    graph, loads = problem.graph, part_units(problem, assignment)
    number = graph.vertex_weights.to_number
    if problem.separator:
        if (difference := abs(int(loads[0]) - int(loads[1]))) > problem.max_difference:
            yield (
                f"the sides differ by {number(difference):,}, "
                f"over the limit of {number(problem.max_difference):,}"
            )
        joining = np.flatnonzero((assignment[graph.tails] == 0) & (assignment[graph.heads] == 1))
        if len(joining):
            u, v = (quoted(graph.labels[ends[joining[0]]]) for ends in (graph.tails, graph.heads))
            yield f"the sides are joined by {counted(len(joining), 'edge')}, such as {u}-{v}"
    else:
        for weight, each in enumerate(problem.projections):
            which = f" in weight {weight + 1}" * bool(graph.further_weights)
            loads = part_units(each, assignment) if weight else loads
            yield from _broken_limits(each, loads, which)
        yield from _broken_pins(problem, assignment)
        yield from _broken_parts(problem, assignment)
        yield from _broken_groups(problem, assignment)
    wanted = problem.components
    if wanted is not None and (count := component_count(problem, assignment)) != wanted:
        yield f"what remains has {counted(count, 'component')}, not {wanted:,}"


def _broken_limits(problem: Problem, loads: Integers, which: str) -> Iterator[str]:
    number = problem.graph.vertex_weights.to_number
    for part in np.flatnonzero(loads > problem.capacities).tolist():
        load, most = number(int(loads[part])), number(int(problem.capacities[part]))
        yield f"part {part} weighs {load:,}{which}, over the limit of {most:,}"
    for part in np.flatnonzero(loads < problem.minimums).tolist():
        load = number(int(loads[part]))
        least = problem.min_weight_text(part)
        yield f"part {part} weighs {load:,}{which}, under the minimum of {least}"


def _broken_pins(problem: Problem, assignment: Assignment) -> Iterator[str]:
    if (pinned := problem.pinned) is None:
        return
    for vertex in np.flatnonzero((pinned != FREE) & (pinned != assignment)).tolist():
        yield (
            f"vertex {quoted(problem.graph.labels[vertex])} is in part {assignment[vertex]}, "
            f"but is fixed to part {pinned[vertex]}"
        )


def _broken_parts(problem: Problem, assignment: Assignment) -> Iterator[str]:
    if not problem.connected:
        return
    one_of_each = np.unique(pieces(problem.graph, assignment), return_index=True)[1]
    counts = np.bincount(assignment[one_of_each])
    for part in np.flatnonzero(counts > 1).tolist():
        yield f"part {part} is in {counts[part]:,} pieces, not one"


def _broken_groups(problem: Problem, assignment: Assignment) -> Iterator[str]:
    if (groups := problem.groups) is None:
        return
    first = np.unique(groups, return_index=True)[1][groups]
    for vertex in np.flatnonzero(assignment != assignment[first]).tolist():
        u, v = (quoted(problem.graph.labels[each]) for each in (first[vertex], vertex))
        yield f"vertices {u} and {v} must stay together, but are in different parts"


def weight_rows(problem: Problem, assignment: Assignment) -> Rows:
    columns = (_part_weights(each, assignment).to_numbers() for each in problem.projections)
    return tuple(zip(*columns, strict=True))


def _part_weights(problem: Problem, assignment: Assignment) -> Weights:
    weights = problem.graph.vertex_weights
    if weights.remainders is not None:
        return weights.add_up(assignment, problem.part_numbers)
    return Weights(part_units(problem, assignment), weights.unit)


def _limit_rows(problem: Problem) -> Rows:
    columns = (
        map(each.graph.vertex_weights.to_number, each.capacities.tolist())
        for each in problem.projections
    )
    return tuple(zip(*columns, strict=True))


def recount(problem: Problem, assignment: Assignment) -> Verification:
    weights = problem.value_weights
    value = weights.to_number(value_units(problem, assignment))
    if weights.remainders is not None:
        value += weights.rounding_loss(removed(problem, assignment))
    violations = list(broken_constraints(problem, assignment))
    if exceeds_at_most(problem, assignment):
        what = f"{problem.value_name} {'is' if problem.counts_volume else 'weighs'}"
        violations.append(f"the {what} {value:,}, over the limit of {problem.at_most}")
    loads, limits = weight_rows(problem, assignment), _limit_rows(problem)
    return Verification(
        value=value,
        part_weights=tuple(row[0] for row in loads),
        max_part_weight=problem.max_part_weight,
        part_limits=tuple(row[0] for row in limits),
        all_part_weights=loads,
        all_part_limits=limits,
        separator=problem.separator,
        violations=tuple(violations),
    )

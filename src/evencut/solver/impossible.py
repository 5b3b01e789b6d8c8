"""Quick proofs that no partition keeps the constraints, each as a sentence."""

from collections.abc import Iterator

import numpy as np

from evencut.arrays import Integers, sum_by_group
from evencut.errors import quoted
from evencut.part_numbers import FREE
from evencut.problem import Problem


def why_impossible(problem: Problem) -> str | None:
    """None says nothing: the question is as hard as bin packing."""
    arguments = (_by_limits, _by_fixed_weight)
    return next((reason for argue in arguments for reason in argue(problem)), None)


def _weight(problem: Problem, units: int | np.integer) -> str:
    return f"{problem.graph.vertex_weights.to_number(int(units)):,}"


def _sum(units: Integers) -> int:
    """Without overflow."""
    return sum(units.tolist())


def _by_limits(problem: Problem) -> Iterator[str]:
    weights, most, least = problem.graph.vertex_weights, problem.capacities, problem.minimums
    whole = f"the graph weighs {_weight(problem, weights.total)}"
    if _sum(most) < weights.total:
        yield f"{whole}, but the parts hold only {_weight(problem, _sum(most))} in all"
    if _sum(least) > weights.total:
        yield f"{whole}, which is less than the minimum weights add up to"
    for part in np.flatnonzero(least > most).tolist():
        yield (
            f"part {part} must weigh at least {problem.min_weight_text(part)}, "
            f"but may weigh at most {_weight(problem, most[part])}"
        )
    for vertex in np.flatnonzero(weights.units > problem.capacity).tolist():
        yield (
            f"vertex {quoted(problem.graph.labels[vertex])} weighs "
            f"{_weight(problem, weights.units[vertex])}, which is more than any part may"
        )


def _by_fixed_weight(problem: Problem) -> Iterator[str]:
    if (pinned := problem.pinned) is None:
        return
    held = pinned != FREE
    loads = sum_by_group(problem.graph.vertex_weights.units[held], pinned[held], problem.parts)
    for part in np.flatnonzero(loads > problem.capacities).tolist():
        yield (
            f"the vertices fixed to part {part} weigh {_weight(problem, loads[part])}, "
            f"over its limit of {_weight(problem, problem.capacities[part])}"
        )

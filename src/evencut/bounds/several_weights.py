"""Problems with one weight that relax a problem with several. See docs/several-weights.md."""

from dataclasses import replace

import numpy as np

from evencut._native import MAX_TOTAL_WEIGHT
from evencut.problem import Problem
from evencut.weights import Weights


def one_weight_relaxations(problem: Problem) -> list[Problem]:
    """The sum of the weights, and then each alone: first those that the most vertices have."""
    binding = [each for each in problem.projections if _can_bind(each)]
    binding.sort(key=lambda each: -np.count_nonzero(each.graph.vertex_weights.units))
    if len(binding) > 1 and (summed := _surrogate(binding)) is not None:
        return [summed, *binding]
    return binding or [problem.projections[0]]


def _can_bind(problem: Problem) -> bool:
    total = problem.graph.vertex_weights.total
    return total > 0 and bool(problem.minimums.any() or problem.capacities.min() < total)


def _surrogate(projections: list[Problem]) -> Problem | None:
    """Weights and limits are added with the same factors. None if that would overflow.

    The factors make typical weights alike, so classes add up to one for each vertex.
    """
    columns = [each.graph.vertex_weights for each in projections]
    means = [column.total / np.count_nonzero(column.units) for column in columns]
    factors = [round(max(means) / mean) for mean in means]
    pairs = list(zip(factors, projections, strict=True))
    # A minimum may be one above the total.
    if sum(k * (each.graph.vertex_weights.total + 1) for k, each in pairs) > MAX_TOTAL_WEIGHT:
        return None
    units = np.sum([k * each.graph.vertex_weights.units for k, each in pairs], axis=0)
    first = projections[0]
    return replace(
        first,
        graph=first.graph.with_weights([Weights(units)]),
        imbalance=0,
        shares=None,
        even=False,
        min_weight=np.sum([k * each.minimums for k, each in pairs], axis=0).tolist(),
        max_weight=np.sum([k * each.capacities for k, each in pairs], axis=0).tolist(),
    )

"""METIS's balance, in which a part may weigh a ratio times its share, in evencut's terms."""

import math
from collections.abc import Iterator, Sequence
from fractions import Fraction

import numpy as np

from evencut.arrays import Assignment, Floats, Integers, sum_by_group
from evencut.compat.request import Request
from evencut.graph import Graph
from evencut.weights import Weights


def limits(total: int, shares: Sequence[Fraction], ratio: Fraction) -> list[int]:
    """Never below the share rounded up, which some part has to reach."""
    return [max(math.ceil(share * total), math.floor(ratio * share * total)) for share in shares]


def imbalance_within(total: int, shares: Sequence[Fraction], ratio: Fraction) -> Fraction:
    """The largest that keeps the limits. It is below ratio - 1, as evencut rounds shares up."""
    if not total:
        return Fraction(0)
    distinct = list(set(shares))
    pairs = zip(distinct, limits(total, distinct, ratio), strict=True)
    stretch = min(Fraction(2 * most + 1, 2 * math.ceil(share * total)) for share, most in pairs)
    return min(stretch, ratio) - 1


def clipped(weights: Weights, shares: Sequence[Fraction], ratio: Fraction) -> Weights:
    """A vertex too heavy for any part is made to fill one, so that the others stay balanced."""
    share = max(shares)
    if weights.heaviest <= limits(weights.total, [share], ratio)[0]:
        return weights
    rest, most = weights.total, 1
    for giants, weight in enumerate(np.sort(weights.units)[::-1].tolist(), start=1):
        rest -= weight
        if giants * share >= 1:
            break
        most = max(1, math.floor(share * rest / (1 - giants * share)))
        if most >= weights.units[weights.units < weight].max(initial=0):
            break
    return Weights(np.minimum(weights.units, most), weights.unit)


def loads_and_targets(
    graph: Graph, request: Request, assignment: Assignment
) -> Iterator[tuple[Integers, Floats]]:
    """For each weight, in its units."""
    for column, weights in enumerate(graph.all_weights):
        shares = request.share_of_each_part(column)
        yield sum_by_group(weights.units, assignment, request.parts), shares * weights.total


def reached_ratio(loads: Integers, targets: Floats) -> float:
    return float((loads / targets).max()) if targets.any() else 1.0


def missed_limits(graph: Graph, request: Request, assignment: Assignment) -> Iterator[str]:
    ratios = request.ratios(len(graph.all_weights))
    for column, (loads, targets) in enumerate(loads_and_targets(graph, request, assignment)):
        most = limits(graph.all_weights[column].total, request.shares_of(column), ratios[column])
        if (loads > np.array(most, dtype=object)).any():
            which = f" in constraint {column}" * (len(ratios) > 1)
            yield (
                f"the balance{which} is {reached_ratio(loads, targets):.3f}, "
                f"above the limit of {float(ratios[column]):.3f}"
            )

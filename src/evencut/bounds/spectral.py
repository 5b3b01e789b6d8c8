"""From the Laplacian's eigenvalues to a bound on the cut, for parts with ranges of weight."""

from fractions import Fraction
from itertools import accumulate, pairwise

import numpy as np

from evencut.arrays import Integers
from evencut.bounds.laplacian import eigenvalues_from_below


def max_square_sum(total: int, least: Integers, most: Integers) -> int:
    """No loads within the ranges have a greater sum of squares.

    The heaviest j parts hold no more than their limits, nor than what the others' minimums leave.
    The loads that reach this for every j majorise all others.
    """
    spare = total - sum(least.tolist())
    room, given = (accumulate(sorted(each.tolist(), reverse=True)) for each in (most, least))
    held = [0, *(min(r, spare + g) for r, g in zip(room, given, strict=True))]
    return sum((b - a) ** 2 for a, b in pairwise(held))


def second_eigenvalue_factor(total: int, least: Integers, most: Integers) -> Fraction:
    """The cut is at least this times λ(2), as a part of weight s has a boundary of at least
    λ(2)·s·(W - s)/W."""
    return Fraction(max(0, total**2 - max_square_sum(total, least, most)), 2 * total or 1)


def bound_from_spectrum(
    values: list[Fraction], total: int, least: Integers, most: Integers
) -> Fraction:
    """From lower bounds on the least eigenvalues, two or more."""
    boundaries = max(_donath_hoffman(values, total, least, most), _projected(values, least))
    return max(boundaries / 2, values[1] * second_eigenvalue_factor(total, least, most))


def _donath_hoffman(
    values: list[Fraction], total: int, least: Integers, most: Integers
) -> Fraction:
    """The boundaries add up to at least Σ λ(i)·w(i), with the heaviest part first. Each rise from
    one eigenvalue to the next is thus paid by all weight outside that many parts."""
    room = accumulate(sorted(most.tolist(), reverse=True))
    given = accumulate(sorted(least.tolist(), reverse=True))
    owed = sum(least.tolist())
    terms = zip(pairwise(values), room, given, strict=False)
    return sum(((b - a) * max(0, total - r, owed - g) for (a, b), r, g in terms), Fraction())


def _projected(values: list[Fraction], least: Integers) -> Fraction:
    """Rendl and Wolkowicz: the first eigenvector is known, so Σ λ(i+1)·μ(i) is a bound, where the
    μ are the eigenvalues of Diag(w) - ww'/Σw, from the greatest. They only grow with w."""
    weights = np.sort(least[least > 0])[-len(values) :].astype(np.float64)
    if len(weights) < 2:
        return Fraction()
    matrix = np.diag(weights) - np.outer(weights, weights) / weights.sum()
    sizes = eigenvalues_from_below(matrix, 2 * float(weights[-1]))
    return sum((a * b for a, b in zip(values[1:], sizes[::-1], strict=False)), Fraction())

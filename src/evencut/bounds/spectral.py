"""Eigenvalue bounds. They are tight on complete graphs and hypercubes, where flows are weak.

With Laplacian L and the vertex weights on the diagonal of M, the eigenvalues are those of
M^-½ L M^-½, from the least.
"""

import math
from fractions import Fraction
from itertools import accumulate, pairwise

import numpy as np

from evencut.arrays import Floats, Integers
from evencut.graph import Graph

# A dense eigenvalue computation cannot be stopped, so it has to be short.
_MAX_VERTICES = 1024


def spectral_bound(graph: Graph, capacity: int) -> int:
    """A lower bound, in units, on a cut whose two sides each weigh at most the capacity.

    A cut between sides of weight a and b weighs at least a·b/(a+b) times the second eigenvalue.
    """
    total = graph.vertex_weights.total
    if capacity >= total or not (values := _laplacian_eigenvalues(graph)):
        return 0
    return math.ceil(values[1] * capacity * (total - capacity) / total)


def spectral_bound_for_parts(graph: Graph, least: Integers, most: Integers) -> int:
    """The same for any number of parts, each with a range of weight."""
    if not (values := _laplacian_eigenvalues(graph)):
        return 0
    total = graph.vertex_weights.total
    return math.ceil(
        max(_donath_hoffman(values, total, least, most), _projected(values, least)) / 2
    )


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
    sizes = _eigenvalues_from_below(matrix, 2 * float(weights[-1]))
    return sum((a * b for a, b in zip(values[1:], sizes[::-1], strict=False)), Fraction())


def _laplacian_eigenvalues(graph: Graph) -> list[Fraction]:
    """Empty if there are too many, or a vertex weighs 0."""
    weights, count = graph.vertex_weights.units, graph.vertex_count
    if not 2 <= count <= _MAX_VERTICES or not weights.all():
        return []
    laplacian = np.zeros((count, count))
    laplacian[graph.tails, graph.heads] = -graph.arc_weights.units
    np.fill_diagonal(laplacian, -laplacian.sum(axis=1))
    laplacian /= np.outer(np.sqrt(weights), np.sqrt(weights))
    return _eigenvalues_from_below(laplacian, float(np.abs(laplacian).sum(axis=1).max()))


def _eigenvalues_from_below(semidefinite: Floats, size: float) -> list[Fraction]:
    """`size` bounds the norms of the terms that the matrix was formed from."""
    # Forming the matrix and LAPACK's backward-stable solver each move an eigenvalue by a modest
    # multiple of n·2^-53 times that size. The margin is 8,192 such multiples.
    margin = len(semidefinite) * 2.0**-40 * size
    return [Fraction(max(0.0, x - margin)) for x in np.linalg.eigvalsh(semidefinite).tolist()]

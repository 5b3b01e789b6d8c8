"""Proofs that a symmetric matrix is nearly positive semidefinite, in floating point.

If Cholesky's method completes on A, in any order of summation, its factor has RR' = A + E with
|E| <= g·|R||R'|, where g is about (n + 1)·2^-53. The norm of |R||R'| is at most the trace of RR',
which is positive semidefinite. So no eigenvalue of A is below about -g·trace(A).
"""

import math
from collections.abc import Callable, Generator

import numpy as np

from evencut.arrays import Floats


def rounding_margin(size: int, trace: float) -> float:
    """Eight times the above, for libraries that multiply by reciprocals, and more for underflow."""
    return (size + 2) * 2.0**-50 * trace + 2.0**-500


def least_eigenvalue_from_below(matrix: Floats) -> float:
    size = len(matrix)
    shift = float(np.linalg.eigvalsh(matrix)[0] - size * 2.0**-44 * np.linalg.norm(matrix))
    shifted = matrix - (shift := shift - 2.0**-100) * np.eye(size)
    try:
        np.linalg.cholesky(shifted)
    except np.linalg.LinAlgError:
        return -math.inf
    return shift - rounding_margin(size, float(shifted.trace()) + abs(shift))


def factorise(
    rows: Callable[[int, int], Floats], size: int, block: int
) -> Generator[int, None, bool]:
    """Whether Cholesky's method completes. Yields the multiplications of each short step.

    `rows(first, end)` gives those rows of the matrix up to column `end`, so only the factor's
    triangle is ever held.
    """
    from scipy.linalg import solve_triangular

    factor: list[Floats] = []
    for first in range(0, size, block):
        panel = rows(first, min(size, first + block))
        for earlier in factor:
            end = earlier.shape[1]
            start = end - block
            rest = panel[:, start:end] - panel[:, :start] @ earlier[:, :start].T
            panel[:, start:end] = solve_triangular(
                earlier[:, start:], rest.T, lower=True, check_finite=False
            ).T
            yield len(panel) * block * (end + block)
        done = panel[:, :first]
        try:
            panel[:, first:] = np.linalg.cholesky(panel[:, first:] - done @ done.T)
        except np.linalg.LinAlgError:
            return False
        if not np.isfinite(panel).all():
            return False
        factor.append(panel)
        yield len(panel) * panel.size
    return True

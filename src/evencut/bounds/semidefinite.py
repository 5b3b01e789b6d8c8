"""The semidefinite bound with triangle inequalities, for x'Cx over x in {-1, 1}^n with |w'x| <= t.

Take any y, any μ >= 0, and any z >= 0 for inequalities T(x) >= -1 on triples. With
M = C - Diag(y) + μww' - Σ z T, every such x has x'Cx >= Σy - μt² - Σz + n·λmin(M). So the
multipliers decide only how strong the bound is. They come from L-BFGS-B on a smoothed dual, as in
Krislock, Malick and Roupin's BiqCrunch.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from evencut.arrays import Floats, Integers

_FIRST_SMOOTHING, _LAST_SMOOTHING = 0.2, 2e-4
_STEPS_PER_ROUND = 40
_NEW_TRIANGLES_PER_VERTEX = 4
_MIN_VIOLATION = 0.02
_PAIRS = ((0, 1), (0, 2), (1, 2))


@dataclass(frozen=True, eq=False)
class Relaxation:
    """A problem and its multipliers. A triangle says that its signed corners are not all apart."""

    costs: Floats
    weights: Floats  # of norm about 1
    slack: float
    diagonal: Floats
    balance: float
    corners: Integers  # a row for each triangle
    signs: Floats
    triangles: Floats
    smoothing: float = _FIRST_SMOOTHING

    @classmethod
    def of(cls, costs: Floats, weights: Floats, slack: float) -> "Relaxation":
        norm = float(np.linalg.norm(weights)) or 1.0
        none = np.zeros((0, 3))
        # The slack gains what rounding the weights could add to a balanced x.
        slack = (slack + 2.0**-40 * float(np.abs(weights).sum())) / norm
        return cls(
            costs,
            weights / norm,
            slack,
            costs.diagonal().copy(),
            0.0,
            none.astype(np.int64),
            none,
            np.zeros(0),
        )

    def merged(self, kept: int, dropped: int, sign: int) -> "Relaxation":
        """The problem with x[dropped] = sign * x[kept], started from these multipliers."""
        index = np.arange(len(self.weights)) - (np.arange(len(self.weights)) > dropped)
        index[dropped] = index[kept]
        factor = np.where(np.arange(len(index)) == dropped, float(sign), 1.0)
        substitution = np.zeros((len(index), len(index) - 1))
        substitution[np.arange(len(index)), index] = factor
        proper = (self.corners == kept).sum(axis=1) + (self.corners == dropped).sum(axis=1) < 2
        return replace(
            self,
            costs=substitution.T @ self.costs @ substitution,
            weights=self.weights @ substitution,
            diagonal=self.diagonal @ np.abs(substitution),
            corners=index[self.corners[proper]],
            signs=(self.signs * factor[self.corners])[proper],
            triangles=self.triangles[proper],
            smoothing=min(_FIRST_SMOOTHING, 16 * self.smoothing),
        )


@dataclass(frozen=True, eq=False)
class Outcome:
    relaxation: Relaxation
    bound: float
    products: Floats  # the relaxation's estimate of x x'
    evaluations: int
    converged: bool


class _DoneError(Exception):
    """Leaves the optimiser early."""


class _Dual:
    def __init__(self, relaxation: Relaxation, enough: float, stopped: Callable[[], bool]) -> None:
        self._problem, self._enough, self._stopped = relaxation, enough, stopped
        count, corners, signs = len(relaxation.weights), relaxation.corners, relaxation.signs
        self._cells = np.array([corners[:, a] * count + corners[:, b] for a, b in _PAIRS])
        self._signs = np.array([signs[:, a] * signs[:, b] for a, b in _PAIRS])
        self._balance = np.outer(relaxation.weights, relaxation.weights)
        self._cost_size = float(np.abs(relaxation.costs).sum())
        self.bound, self.evaluations = -math.inf, 0
        self.products = np.eye(count)

    def negated(self, point: Floats) -> tuple[float, Floats]:
        """The smoothed dual and its gradient, with the sign that a minimiser wants."""
        problem, count = self._problem, len(self._problem.weights)
        diagonal, (balance,), triangles = np.split(point, [count, count + 1])
        balance, triangles = max(balance, 0.0), np.maximum(triangles, 0)
        halves = np.bincount(
            self._cells.ravel(), (self._signs * triangles / 2).ravel(), count**2
        ).reshape(count, count)
        matrix = problem.costs - np.diag(diagonal) + balance * self._balance - halves - halves.T
        values, vectors = np.linalg.eigh(matrix)
        linear = diagonal.sum() - balance * problem.slack**2 - triangles.sum()
        # Every rounding error is a modest multiple of n·2^-53 times the size of what went in.
        size = self._cost_size + np.abs(diagonal).sum() + 3 * triangles.sum()
        size += balance * (np.abs(problem.weights).sum() ** 2 + problem.slack**2 + count)
        self.bound = max(self.bound, float(linear + count * values[0] - count**2 * 2.0**-46 * size))
        self.evaluations += 1
        negative, vectors = values[values < 0], vectors[:, values < 0]
        products = self.products = (vectors * (-negative / problem.smoothing)) @ vectors.T
        if self.bound > self._enough or self._stopped():
            raise _DoneError
        gradient = [
            products.diagonal() - 1,
            [problem.slack**2 - problem.weights @ products @ problem.weights],
            1 + (self._signs * products.ravel()[self._cells]).sum(axis=0),
        ]
        return negative @ negative / (2 * problem.smoothing) - linear, np.concatenate(gradient)


def improve(relaxation: Relaxation, enough: float, stopped: Callable[[], bool]) -> Outcome:
    """One round: optimise the multipliers, then renew the triangles or sharpen the smoothing."""
    from scipy.optimize import Bounds, minimize

    count, dual = len(relaxation.weights), _Dual(relaxation, enough, stopped)
    point = np.concatenate([relaxation.diagonal, [relaxation.balance], relaxation.triangles])
    lower = np.where(np.arange(len(point)) < count, -np.inf, 0)
    try:
        options = {"maxiter": _STEPS_PER_ROUND, "maxcor": 6, "gtol": 0.01, "ftol": 0}
        point = minimize(
            dual.negated, point, jac=True, method="L-BFGS-B", bounds=Bounds(lower), options=options
        ).x
    except _DoneError:
        return Outcome(relaxation, dual.bound, dual.products, dual.evaluations, converged=True)
    active = point[count + 1 :] > 0
    corners, signs = _violated_triangles(dual.products)
    known = {
        (*c, *s)
        for c, s in zip(
            relaxation.corners[active].tolist(), relaxation.signs[active].tolist(), strict=True
        )
    }
    fresh = np.array(
        [(*c, *s) not in known for c, s in zip(corners.tolist(), signs.tolist(), strict=True)],
        dtype=bool,
    )
    improved = replace(
        relaxation,
        diagonal=point[:count],
        balance=point[count],
        corners=np.concatenate([relaxation.corners[active], corners[fresh]]),
        signs=np.concatenate([relaxation.signs[active], signs[fresh]]),
        triangles=np.concatenate([point[count + 1 :][active], np.zeros(np.count_nonzero(fresh))]),
        smoothing=relaxation.smoothing * (0.5 if np.count_nonzero(fresh) < count else 0.8),
    )
    return Outcome(
        improved, dual.bound, dual.products, dual.evaluations, improved.smoothing < _LAST_SMOOTHING
    )


def _violated_triangles(products: Floats) -> tuple[Integers, Floats]:
    """The most violated of those with each vertex as their first corner."""
    count = len(products)
    found = [np.zeros((0, 6))]
    for first in range(count - 2):
        row, rest = products[first, first + 1 :], products[first + 1 :, first + 1 :]
        # The sum for signs (1, a, b) is least for one of two choices, by whether a equals b.
        alike, unlike = rest - np.abs(row[:, None] + row), -rest - np.abs(row[:, None] - row)
        sums = np.minimum(alike, unlike)
        j, k = np.nonzero(np.triu(sums < -1 - _MIN_VIOLATION, 1))
        worst = np.argsort(sums[j, k])[: 4 * _NEW_TRIANGLES_PER_VERTEX]
        j, k = j[worst], k[worst]
        same = np.where(alike[j, k] <= unlike[j, k], 1.0, -1.0)
        sign = np.where(row[j] + same * row[k] > 0, -1.0, 1.0)
        found.append(
            np.column_stack(
                [sums[j, k], 0 * j + first, j + first + 1, k + first + 1, sign, sign * same]
            )
        )
    table = np.concatenate(found)
    table = table[np.argsort(table[:, 0])[: _NEW_TRIANGLES_PER_VERTEX * count]]
    return table[:, 1:4].astype(np.int64), np.column_stack([np.ones(len(table)), table[:, 4:]])

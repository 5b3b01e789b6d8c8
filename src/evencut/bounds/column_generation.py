"""Finds good prizes for the enumeration of parts, by column generation in a trust region.

The linear program only suggests prizes. The bound at them comes from exact pricing, in integers.
"""

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import linprog
from scipy.sparse import csc_array, eye_array, hstack

from evencut import _native
from evencut.arrays import Floats
from evencut.bounds import enumeration_parameters as parameters
from evencut.bounds.enumeration import EnumerationModel

_Pricing = _native.PartEnumerator


class ColumnGeneration:
    def __init__(self, model: EnumerationModel) -> None:
        self._model, self._count = model, model.exact.vertex_count
        # The best prizes, the cost of the cheapest part at them, and the bound that they give.
        self.prizes = np.zeros(self._count, dtype=np.int32)
        self.floor = self.bound = 0
        self.is_done = self.gave_up = False
        self._radius = parameters.FIRST_RADIUS * model.mean_cost
        self._rounds = 0
        # Every part seen so far, with its boundary.
        self._pool: NDArray[np.float32] = np.zeros((0, self._count), dtype=np.float32)
        self._boundaries: Floats = np.zeros(0)
        self._last = self.prizes

    def improve(self, control: _native.Control) -> int:
        """One round. Returns the work."""
        model, prizes, promised, work = self._model, self.prizes, np.inf, 0
        if len(self._pool):
            prizes, promised, work = self._suggest()
        self._rounds += 1
        gain = promised - self.bound
        if gain < parameters.TOLERANCE * model.mean_cost or self._rounds > parameters.MAX_ROUNDS:
            self.is_done = True
            return work
        work += model.pricing.set_prizes(prizes)
        # A part that costs more than one of the pool teaches nothing.
        known = self._reduced_costs(prizes).min(initial=_Pricing.MAX_COST)
        limit = int(known) if self._rounds > 1 else _Pricing.MAX_COST
        found = model.pricing.cheapest(
            limit, parameters.PRICED_PARTS, parameters.MAX_PRICING_WORK, control
        )
        if found.complete_below == -_Pricing.MAX_COST:
            self.is_done, self.gave_up = True, self._rounds == 1
            return work + found.work
        floor = int(found.costs().min(initial=found.complete_below))
        self._keep(found, prizes)
        bound = int(prizes.sum(dtype=np.int64)) + model.parts * floor
        if bound - self.bound > gain / 2:
            self._radius *= parameters.RADIUS_GROWTH
        elif bound < self.bound:
            self._radius *= parameters.RADIUS_DECAY
        if bound > self.bound:
            self.prizes, self.floor, self.bound = prizes, floor, bound
        self._last = prizes
        return work + found.work

    def _reduced_costs(self, prizes: NDArray[np.int32]) -> Floats:
        return self._boundaries - self._pool @ prizes.astype(np.float64)

    def _keep(self, found: _native.PartList, prizes: NDArray[np.int32]) -> None:
        members = found.members(self._count).reshape(-1, self._count).astype(np.float32)
        boundaries: Floats = found.costs() + members.astype(np.float64) @ prizes
        self._pool = np.concatenate([self._pool, members])[-parameters.POOL_SIZE :]
        self._boundaries = np.concatenate([self._boundaries, boundaries])[-parameters.POOL_SIZE :]

    def _suggest(self) -> tuple[NDArray[np.int32], float, int]:
        """The best prizes near the centre for the parts known, their promise, and the work."""
        model, count = self._model, self._count
        most = parameters.COLUMNS_PER_VERTEX * count // 2
        chosen = np.union1d(
            *(np.argsort(self._reduced_costs(each))[:most] for each in (self.prizes, self._last))
        )
        columns = csc_array(np.vstack([self._pool[chosen].T, np.ones(len(chosen))]))
        slack = eye_array(count + 1, count)
        high = np.minimum(self.prizes + self._radius, _Pricing.MAX_PRIZE)
        low = np.maximum(self.prizes - self._radius, -_Pricing.MAX_PRIZE)
        solved = linprog(
            np.concatenate([self._boundaries[chosen], high, -low]) / model.mean_cost,
            A_eq=hstack([columns, slack, -slack]),
            b_eq=np.append(np.ones(count), model.parts),
            method="highs-ds",
            options={"presolve": False},
        )
        work = parameters.LP_WORK_PER_ENTRY * columns.nnz
        if not solved.success:
            return self.prizes, 0.0, work
        prizes = np.clip(solved.eqlin.marginals[:count] * model.mean_cost, low, high)
        return np.rint(prizes).astype(np.int32), solved.fun * model.mean_cost, work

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
        # A row for each known part, and its boundary.
        self._members: Floats = np.zeros((0, self._count))
        self._boundaries: Floats = np.zeros(0)

    def improve(self, control: _native.Control) -> int:
        """One round. Returns the work."""
        model, prizes, promised = self._model, self.prizes, np.inf
        work = parameters.LP_WORK_PER_ENTRY * int(self._members.sum())
        if len(self._members):
            prizes, promised = self._suggest()
        self._rounds += 1
        gain = promised - self.bound
        if gain < parameters.TOLERANCE * model.mean_cost or self._rounds > parameters.MAX_ROUNDS:
            self.is_done = True
            return work
        work += model.pricing.set_prizes(prizes)
        known = (self._boundaries - self._members @ prizes).min(initial=_Pricing.MAX_COST)
        limit = int(known + parameters.PRICING_MARGIN * model.mean_cost)
        found = model.pricing.cheapest_by_first_vertex(
            limit, parameters.PRICED_PARTS, parameters.MAX_PRICING_WORK, control
        )
        if found.complete_below == -_Pricing.MAX_COST:
            self.is_done, self.gave_up = True, self._rounds == 1
            return work + found.work
        members = found.members(self._count).reshape(-1, self._count).astype(np.float64)
        self._add(members, found.costs() + members @ prizes)
        floor = int(found.costs().min(initial=found.complete_below))
        bound = int(prizes.sum(dtype=np.int64)) + model.parts * floor
        if bound - self.bound > gain / 2:
            self._radius *= parameters.RADIUS_GROWTH
        elif bound < self.bound:
            self._radius *= parameters.RADIUS_DECAY
        if bound > self.bound:
            self.prizes, self.floor, self.bound = prizes, floor, bound
        return work + found.work

    def _add(self, members: Floats, boundaries: Floats) -> None:
        members = np.concatenate([self._members, members])
        distinct = np.unique(np.packbits(members > 0, axis=1), axis=0, return_index=True)[1]
        self._members = members[distinct]
        self._boundaries = np.concatenate([self._boundaries, boundaries])[distinct]

    def _suggest(self) -> tuple[NDArray[np.int32], float]:
        """The best prizes near the centre for the known parts, and the bound that they promise."""
        model, count, known = self._model, self._count, len(self._members)
        columns = csc_array(np.vstack([self._members.T, np.ones(known)]))
        slack = eye_array(count + 1, count)
        high = np.minimum(self.prizes + self._radius, _Pricing.MAX_PRIZE)
        low = np.maximum(self.prizes - self._radius, -_Pricing.MAX_PRIZE)
        solved = linprog(
            np.concatenate([self._boundaries, high, -low]) / model.mean_cost,
            A_eq=hstack([columns, slack, -slack]),
            b_eq=np.append(np.ones(count), model.parts),
            method="highs-ds",
            options={"presolve": False},
        )
        if not solved.success:
            return self.prizes, 0.0
        uselessness = (solved.lower.marginals - solved.x)[:known]
        kept = np.argsort(uselessness, kind="stable")[: parameters.COLUMNS_PER_VERTEX * count]
        self._members, self._boundaries = self._members[kept], self._boundaries[kept]
        prizes = np.clip(solved.eqlin.marginals[:count] * model.mean_cost, low, high)
        return np.rint(prizes).astype(np.int32), solved.fun * model.mean_cost

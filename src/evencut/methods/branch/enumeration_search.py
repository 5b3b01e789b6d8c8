"""Closes the gap of set partitioning: lists every part that fits in it, and solves the exact cover.

Targets rise from the bound, so the first partition found is close to the best, or is the best.
See docs/districts.md.
"""

import math
from functools import partial

from evencut import _native
from evencut.bounds import enumeration_parameters as parameters
from evencut.bounds.blas import one_blas_thread
from evencut.bounds.column_generation import ColumnGeneration
from evencut.bounds.enumeration import EnumerationModel
from evencut.engine.state import SharedState


class EnumerationSearch:
    def __init__(self, state: SharedState, method: str, model: EnumerationModel) -> None:
        self._state, self._method, self._model = state, method, model
        self._generation = ColumnGeneration(model)
        self._cover: _native.ExactCover | None = None
        # In the model's terms.
        self._target, self._step = 0, int(2 * parameters.TARGET_STEP * model.mean_cost)
        self._last_length = 0
        self._next_branch, self._batch = 0, 1
        self.bound = 0
        self.can_go_on = True

    def advance(self, budget: int) -> int:
        work = 0
        while work < budget and self.can_go_on and not self._state.stopped:
            if not self._generation.is_done:
                work += self._improve_prizes()
            elif self._cover is None:
                work += self._list_parts()
            else:
                work += self._search(self._cover, budget - work)
        return work

    def _improve_prizes(self) -> int:
        with one_blas_thread():
            work = self._generation.improve(self._state.control)
        self._prove(self._generation.bound)
        self.can_go_on &= not self._generation.gave_up
        return work

    def _list_parts(self) -> int:
        state, model, generation = self._state, self._model, self._generation
        next_value = max(self.bound, state.lower_bound)
        aim = max(next_value, model.units(model.enough(next_value + 1) + self._step) - 1)
        self._target = model.enough(min(state.cutoff, aim + 1))
        allowance = self._target - generation.bound
        limit = min(generation.floor + allowance, model.pricing.MAX_COST) + 1
        most = min(parameters.MAX_LISTED_PARTS, state.memory_limit // parameters.LISTED_PART_BYTES)
        work = model.pricing.set_prizes(generation.prizes)
        parts = model.pricing.cheapest(limit, most, parameters.MAX_LISTING_WORK, state.control)
        work += parts.work + 20 * len(parts)
        if 0 < len(parts) < parameters.SLOW_GROWTH * self._last_length:
            self._step = min(2 * self._step, model.pricing.MAX_COST)
        self._last_length = len(parts)
        if parts.complete_below < limit:
            self.can_go_on = False
        else:
            self._cover = _native.ExactCover(
                model.pricing, model.exact, parts, model.parts, generation.floor, allowance
            )
            self._next_branch, self._batch = 0, 1
        return work

    def _search(self, cover: _native.ExactCover, budget: int) -> int:
        state, first = self._state, self._next_branch
        self._next_branch += self._batch * state.threads
        search = partial(self._search_branches, cover, self._next_branch)
        work = sum(state.in_parallel(search, range(first, first + state.threads))) + 1000
        self._batch = max(1, min(2 * self._batch, math.ceil(self._batch * budget / work)))
        if self._next_branch >= cover.branch_count and not state.stopped:
            self._cover = None
            self._prove(self._target + 1)
        return work

    def _search_branches(self, cover: _native.ExactCover, end: int, first: int) -> int:
        state = self._state
        assignment, work = cover.search(first, end, state.threads, state.control)
        if len(assignment):
            state.offer(assignment[self._model.rank])
        return work

    def _prove(self, bound: int) -> None:
        self.bound = min(self._model.units(bound), self._state.cutoff)
        self._state.prove(self.bound, self._method)
        self.can_go_on = self.bound < self._state.cutoff

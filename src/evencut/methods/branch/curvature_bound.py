"""The eigenvalue bound by way of Ricci curvature, in integers. See docs/spectral.md."""

import math
from fractions import Fraction
from functools import cached_property

import numpy as np

from evencut import _native
from evencut.engine.state import SharedState

_STEPS_PER_WORK = 2


class CurvatureBound:
    """Most graphs fail at their first edge, so it looks there before it does anything else."""

    def __init__(self, state: SharedState, method: str) -> None:
        self._state, self._method, self._graph = state, method, state.problem.graph
        self._least, self._vertex = 2 * state.problem.worst_value, 0
        # On a dense graph, a factorisation is the cheaper proof.
        self._work_left = 10**6 + self._graph.vertex_count**3 // 600
        self.bound, self.can_go_on = 0, self._least > 0 and self._graph.vertex_weights.total > 0
        if self.can_go_on:
            self.advance(0)

    def advance(self, budget: int) -> int:
        state, graph = self._state, self._graph
        self._least, self._vertex, steps = _native.least_curvature(
            graph.native, self._vertex, self._least, _STEPS_PER_WORK * budget, state.control
        )
        self._work_left -= (work := 1 + steps // _STEPS_PER_WORK)
        bound = math.ceil(self._least * self._factor) if self._least > 0 else 0
        is_done = self._vertex == graph.vertex_count
        self.can_go_on = bound > state.lower_bound and not is_done and self._work_left > 0
        if bound > state.lower_bound and is_done and self._is_connected():
            self.bound = min(bound, state.cutoff)
            state.prove(self.bound, self._method)
        return work

    @cached_property
    def _factor(self) -> Fraction:
        from evencut.bounds.loads import load_ranges
        from evencut.bounds.spectral import second_eigenvalue_factor

        weights = self._graph.vertex_weights
        factor = second_eigenvalue_factor(weights.total, *load_ranges(self._state.problem))
        return factor / int(weights.units.max())

    def _is_connected(self) -> bool:
        arcs = np.arange(len(self._graph.heads), dtype=np.int32)
        return not self._graph.native.groups_joined_by(arcs).any()

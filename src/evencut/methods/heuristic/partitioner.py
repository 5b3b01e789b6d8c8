"""Calls the native multilevel partitioner, with the tuning that suits the graph."""

from typing import NamedTuple

import numpy as np

from evencut import _native
from evencut.arrays import Indices, Integers
from evencut.methods.heuristic import parameters

_ABSENT = np.empty(0, dtype=np.int32)


class Pass(NamedTuple):
    parts: Indices  # they keep the pins
    is_balanced: bool
    work: int


class Partitioner(NamedTuple):
    graph: _native.GraphView
    minimums: Integers
    capacities: Integers
    pinned: Indices | None = None

    def run(
        self,
        seed: int,
        control: _native.Control,
        *,
        threads: int = 1,
        effort: float = 1,
        start: Indices | None = None,
    ) -> Pass:
        """From nothing, or by a V-cycle from the start. That may end worse than it began."""
        pinned, start = (_ABSENT if each is None else each for each in (self.pinned, start))
        request = self.graph, self.minimums, self.capacities, pinned, start, self._tuning(effort)
        return Pass(*_native.multilevel_partition(*request, seed, threads, control))

    def _tuning(self, effort: float) -> parameters.Multilevel:
        has_hubs = self.graph.degree_variation(parameters.MAX_COUNTED_DEGREE) > 1
        tuning = parameters.WITH_HUBS if has_hubs else parameters.WITHOUT_HUBS
        initial, refinement = tuning.initial, tuning.refinement
        return tuning._replace(
            initial=initial._replace(effort=effort * initial.effort),
            refinement=refinement._replace(
                effort=effort * refinement.effort,
                block_effort=effort * refinement.block_effort,
                max_sweeps=max(refinement.min_sweeps, int(effort * refinement.max_sweeps)),
            ),
        )

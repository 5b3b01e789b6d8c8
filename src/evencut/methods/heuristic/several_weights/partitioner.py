"""Calls the native partitioner for several weights, on the parts that an answer can need."""

from collections import defaultdict

import numpy as np

from evencut import _native
from evencut.arrays import Assignment, Indices
from evencut.methods.heuristic.parameters import MAX_COUNTED_DEGREE
from evencut.methods.heuristic.partitioner import Pass
from evencut.methods.heuristic.several_weights import parameters
from evencut.problem import Problem
from evencut.problem.part_numbers import FREE


class Partitioner:
    def __init__(self, problem: Problem) -> None:
        graph, pins = problem.graph, problem.pinned
        self._view, self._connected, self._pins = graph.view, problem.connected, pins
        self._weights = np.column_stack([weights.units for weights in graph.all_weights])
        minimums = np.column_stack([each.minimums for each in problem.projections])
        capacities = np.column_stack([each.capacities for each in problem.projections])
        # Of more parts than vertices, the roomiest will do, with those that must hold something.
        useful = minimums.max(axis=1) > 0
        room = (capacities / np.maximum(1, capacities.max(axis=0))).sum(axis=1)
        useful[np.argsort(-room, kind="stable")[: graph.vertex_count]] = True
        if pins is not None:
            useful[pins[pins != FREE]] = True
        self._minimums, self._capacities = minimums[useful], capacities[useful]
        self._outer = np.flatnonzero(useful).astype(np.int32)
        # A part that is left out counts as the next. The last entry is that of FREE.
        inner = np.searchsorted(self._outer, np.arange(problem.parts)).clip(max=useful.sum() - 1)
        self._inner = np.append(inner, FREE).astype(np.int32)
        has_hubs = graph.view.degree_variation(MAX_COUNTED_DEGREE) > 1
        self._tuning = parameters.WITH_HUBS if has_hubs else parameters.WITHOUT_HUBS

    def run(
        self,
        seed: int,
        control: _native.Control,
        *,
        threads: int = 1,
        effort: float = 1,
        persistence: float = 1,
        start: Assignment | None = None,
        mate: Assignment | None = None,
        keeps_pins: bool = True,
    ) -> Pass:
        """From nothing, or by a V-cycle from the start that may also cut where its mate does.

        The persistence multiplies the work after which it gives up on the balance.
        """
        pinned, begun, other = (
            np.empty(0, np.int32) if each is None else self._inner[each]
            for each in (self._pins if keeps_pins else None, start, mate)
        )
        parts, is_balanced, work = _native.multiweight_partition(
            self._view, self._weights.shape[1], self._weights.ravel(),
            self._minimums.ravel(), self._capacities.ravel(), pinned, begun, other,
            self._connected, self._scaled(effort, persistence), seed, threads, control,
        )  # fmt: skip
        return Pass(self._outer[parts], is_balanced, work)

    def renamed_for_pins(self, parts: Indices) -> Indices:
        """Parts of the same limits change names, so that most pins lie in their own."""
        assert self._pins is not None
        held = self._pins != FREE
        pairs = np.column_stack([self._inner[parts[held]], self._inner[self._pins[held]]])
        distinct, counts = np.unique(pairs, axis=0, return_counts=True)
        limits = list(map(tuple, np.hstack([self._minimums, self._capacities]).tolist()))
        unused: dict[tuple[int, ...], dict[int, None]] = defaultdict(dict)
        for part, key in enumerate(limits):
            unused[key][part] = None
        names = np.full(len(limits), FREE)
        for old, new in distinct[np.argsort(-counts, kind="stable")].tolist():
            if names[old] == FREE and new in unused[limits[old]]:
                names[old] = new
                del unused[limits[old]][new]
        for old in np.flatnonzero(names == FREE).tolist():
            names[old] = unused[limits[old]].popitem()[0]
        renamed: Indices = self._outer[names][self._inner[parts]]
        return renamed

    def _scaled(self, effort: float, persistence: float) -> parameters.Tuning:
        bisection, annealing, balancing = self._tuning[-3:]
        min_work = min(balancing.min_work, parameters.TINY_WORK * len(self._weights) ** 2)
        return self._tuning._replace(
            bisection=bisection._replace(effort=effort * bisection.effort),
            annealing=annealing._replace(
                effort=effort * annealing.effort, max_sweeps=int(effort * annealing.max_sweeps)
            ),
            balancing=balancing._replace(
                effort=persistence * balancing.effort, min_work=persistence * min_work
            ),
        )

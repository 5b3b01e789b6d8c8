"""Starting partitions from KaHIP, which holds the GIL, has no time limit, prints and can crash."""

import numpy as np

from evencut.arrays import Indices, Integers
from evencut.engine.state import SharedState
from evencut.methods.heuristic import parameters
from evencut.runtime.libraries import LAUNCH_WORK, Worker

_ECO, _STRONG = 1, 2


class Kahip:
    def __init__(self, state: SharedState) -> None:
        self.work = 0
        self._state = state
        self._worker = Worker(self._arrays, state.control)
        self._failures = 0

    def cost(self, strong: bool) -> int:
        problem = self._state.problem
        per_call, per_arc = parameters.KAHIP_STRONG_WORK if strong else parameters.KAHIP_ECO_WORK
        levels = (problem.parts - 1).bit_length()
        launch = 0 if self._worker.running else LAUNCH_WORK
        return launch + levels * (per_call + per_arc * len(problem.graph.heads))

    def partition(self, seed: int, strong: bool) -> Indices | None:
        """A nearly balanced partition; None after a stop or a failure."""
        problem = self._state.problem
        if (
            2 * problem.parts > problem.graph.vertex_count
            or self._failures >= parameters.MAX_KAHIP_FAILURES
        ):
            return None
        slack = problem.capacity / max(1, problem.even_share) - 1
        extra = parameters.KAHIP_SLACKS[seed % len(parameters.KAHIP_SLACKS)]
        self.work += self.cost(strong)
        parts = self._worker.call(
            "kahip_partition",
            problem.graph.vertex_count,
            parts=problem.parts,
            imbalance=min(max(slack, 0) + extra, 0.9),
            seed=seed,
            mode=_STRONG if strong else _ECO,
        )
        if parts is not None and 0 <= parts.min() <= parts.max() < problem.parts:
            return parts
        self._failures += not self._state.stopped
        note = "KaHIP kept failing, so starting partitions were made without it"
        if self._failures == parameters.MAX_KAHIP_FAILURES and note not in self._state.notes:
            self._state.notes.append(note)
        return None

    def close(self) -> None:
        self._worker.close()

    def _arrays(self) -> list[Indices]:
        problem, graph = self._state.problem, self._state.problem.graph
        edges = (
            np.ones_like(graph.heads)
            if problem.separator
            else _fit_32_bits(graph.arc_weights.units)
        )
        return [_fit_32_bits(graph.vertex_weights.units), graph.first_arcs, edges, graph.heads]


def _fit_32_bits(weights: Integers) -> Indices:
    """KaHIP adds weights up in 32 bits, and needs them positive."""
    shift = max(0, int(weights.sum()).bit_length() - 28)
    return np.asarray(np.maximum(weights >> shift, 1), dtype=np.int32)

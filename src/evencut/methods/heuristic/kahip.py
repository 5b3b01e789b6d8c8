"""Starting partitions from KaHIP, which holds the GIL, has no time limit, prints and can crash."""

import numpy as np

from evencut.arrays import Indices, Integers
from evencut.engine.state import SharedState
from evencut.runtime.libraries import LAUNCH_WORK, Worker

_ECO, _STRONG = 1, 2
# Measured times of each mode, in units of work: for a call, and for an arc.
_MODE_WORK = {_ECO: (1_000_000, 35), _STRONG: (15_000_000, 300)}
# At imbalance 0 KaHIP crashes on some vertex weights, and a little slack gives better starts.
_SLACKS = (0.002, 0.01, 0.03)
_MAX_FAILURES = 3


class Kahip:
    def __init__(self, state: SharedState) -> None:
        self.work = 0
        self._state = state
        self._worker = Worker(self._arrays, state.control)
        self._failures = 0

    def cost(self, strong: bool) -> int:
        problem = self._state.problem
        per_call, per_arc = _MODE_WORK[_STRONG if strong else _ECO]
        levels = (problem.parts - 1).bit_length()
        launch = 0 if self._worker.running else LAUNCH_WORK
        return launch + levels * (per_call + per_arc * len(problem.graph.heads))

    def partition(self, seed: int, strong: bool) -> Indices | None:
        """A nearly balanced partition; None after a stop or a failure."""
        problem = self._state.problem
        if 2 * problem.parts > problem.graph.vertex_count or self._failures >= _MAX_FAILURES:
            return None
        slack = problem.capacity / max(1, problem.even_share) - 1
        self.work += self.cost(strong)
        parts = self._worker.call(
            "kahip_partition",
            problem.graph.vertex_count,
            parts=problem.parts,
            imbalance=min(max(slack, 0) + _SLACKS[seed % len(_SLACKS)], 0.9),
            seed=seed,
            mode=_STRONG if strong else _ECO,
        )
        if parts is not None and 0 <= parts.min() <= parts.max() < problem.parts:
            return parts
        self._failures += not self._state.stopped
        note = "KaHIP kept failing, so starting partitions were grown without it"
        if self._failures == _MAX_FAILURES and note not in self._state.notes:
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

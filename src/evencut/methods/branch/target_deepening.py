"""Raises the lower bound by refuting targets below the best cut, each a few times harder."""

from evencut.methods.branch.decomposition_race import BOUND, DecompositionRace
from evencut.methods.branch.workspace import Workspace

# A rung that takes this many times all earlier work was set too high.
_TOO_HARD = 4
# The first rung is at most the weight around this many typical vertices, so its tree is small.
_FIRST_RUNG_VERTICES = 2


class TargetDeepening:
    def __init__(self, space: Workspace) -> None:
        self._space = space
        self._least_stride = space.state.problem.value_step
        typical_item = int(space.item_weights.mean()) if len(space.item_weights) else 1
        degree = -(-space.graph.arc_count // max(1, space.graph.vertex_count))
        first = min(space.state.cutoff // 8, _FIRST_RUNG_VERTICES * degree * max(1, typical_item))
        self._stride = typical_item if space.state.best is None else first
        self._rung: DecompositionRace | None = None
        self._earlier_work = 2 * space.node_work
        checkpoint, bound = space.state.checkpoint, space.state.lower_bound
        if checkpoint is not None and checkpoint.saved(BOUND):
            self._rung = DecompositionRace(space, bound + 1, BOUND)
            self._stride = self._rung.target - bound
            self._earlier_work += self._rung.work

    def has_rung(self) -> bool:
        """Whether there is a target between the bound and the cutoff."""
        state = self._space.state
        return state.lower_bound + self._least_stride < state.cutoff

    def advance(self, budget: int) -> int:
        self._leave_rung_if_due()
        if self._rung is None:
            state = self._space.state
            stride = min(self._stride, (state.cutoff - state.lower_bound) // 2)
            self._stride = max(stride - stride % self._least_stride, self._least_stride)
            self._rung = DecompositionRace(self._space, state.lower_bound + self._stride, BOUND)
        return self._rung.advance(budget)

    def _leave_rung_if_due(self) -> None:
        rung, state = self._rung, self._space.state
        if rung is None:
            return
        if rung.target <= state.lower_bound:
            if rung.work < self._earlier_work / 2:
                self._stride *= 2
            elif rung.work > 2 * self._earlier_work:
                self._stride //= 2
        elif rung.target >= state.cutoff or self._is_too_hard(rung):
            self._stride //= 2
        else:
            return
        self._earlier_work += rung.work
        self._rung = None

    def _is_too_hard(self, rung: DecompositionRace) -> bool:
        can_be_lower = rung.target - self._space.state.lower_bound > self._least_stride
        overdue = rung.work > _TOO_HARD * self._earlier_work
        return can_be_lower and overdue and rung.work_left > 2 * rung.work

"""Raises the lower bound by refuting targets below the best cut, each a few times harder."""

from evencut.methods.branch import parameters
from evencut.methods.branch.decomposition_race import BOUND, DecompositionRace
from evencut.methods.branch.workspace import Workspace


class TargetDeepening:
    def __init__(self, space: Workspace) -> None:
        self._space = space
        self._least_stride = space.state.problem.value_step
        typical_item = int(space.item_weights.mean()) if len(space.item_weights) else 1
        degree = -(-space.graph.arc_count // max(1, space.graph.vertex_count))
        first = min(
            space.state.cutoff // 8,
            parameters.FIRST_TARGET_VERTICES * degree * max(1, typical_item),
        )
        self._stride = typical_item if space.state.best is None else first
        self._race: DecompositionRace | None = None
        self._earlier_work = 2 * space.node_work
        checkpoint, bound = space.state.checkpoint, space.state.lower_bound
        if checkpoint is not None and checkpoint.saved(BOUND):
            self._race = DecompositionRace(space, bound + 1, BOUND)
            self._stride = self._race.target - bound
            self._earlier_work += self._race.work

    def has_target(self) -> bool:
        """Whether there is a target between the bound and the goal."""
        state = self._space.state
        return state.lower_bound + self._least_stride < state.goal

    def advance(self, budget: int) -> int:
        self._move_on_if_due()
        if self._race is None:
            state = self._space.state
            stride = min(self._stride, (state.goal - state.lower_bound) // 2)
            self._stride = max(stride - stride % self._least_stride, self._least_stride)
            self._race = DecompositionRace(self._space, state.lower_bound + self._stride, BOUND)
        return self._race.advance(budget)

    def _move_on_if_due(self) -> None:
        race, state = self._race, self._space.state
        if race is None:
            return
        if race.target <= state.lower_bound:
            if race.work < self._earlier_work / 2:
                self._stride *= 2
            elif race.work > 2 * self._earlier_work:
                self._stride //= 2
        elif race.target >= state.goal or self._is_too_hard(race):
            self._stride //= 2
        else:
            return
        self._earlier_work += race.work
        self._race = None

    def _is_too_hard(self, race: DecompositionRace) -> bool:
        can_be_lower = race.target - self._space.state.lower_bound > self._least_stride
        overdue = race.work > parameters.TOO_HARD_RATIO * self._earlier_work
        return can_be_lower and overdue and race.work_left > 2 * race.work

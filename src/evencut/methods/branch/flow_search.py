"""The search with flows: a proof, and lower targets that raise the bound in the meantime.

The proof looks for an answer below the best one, and says little until it ends.
"""

from evencut.engine.scheduler import Scheduler
from evencut.methods.branch import parameters
from evencut.methods.branch.decomposition_race import DecompositionRace
from evencut.methods.branch.target_deepening import TargetDeepening
from evencut.methods.branch.workspace import Workspace, is_two_way

_PROOF, _DEEPENING = "proof", "deepening"


class FlowSearch:
    can_go_on = True

    def __init__(self, space: Workspace) -> None:
        self._space, self._state = space, space.state
        self._proof = DecompositionRace(space, space.state.goal)
        self._deepening = TargetDeepening(space)
        self._scheduler: Scheduler[str] = Scheduler()
        self.work = self.bound = 0
        self.min_turn = 2 * space.state.threads * space.node_work

    @property
    def is_promising(self) -> bool:
        """For many parts, whose estimates say little."""
        is_small = self._space.search_arcs <= parameters.PROMISING_ARCS
        return is_small and self._state.problem.parts <= parameters.PROMISING_PARTS

    @property
    def is_warm(self) -> bool:
        """Whether its estimates mean anything."""
        return self.work > self._space.warm_up_work

    @property
    def work_left(self) -> float:
        """Estimates of a large tree are wild, so another method has to do better than a cap."""
        if self._is_unguided or not self.is_warm:
            return self.work
        return min(self._proof.work_left, parameters.HOPELESS_RATIO * self.work)

    @property
    def is_far(self) -> bool:
        tried = self.work > parameters.MIN_TRIAL_WORK and self.needs(parameters.HOPELESS_RATIO)
        return tried and self._proof.work_left > parameters.FAR_WORK

    def needs(self, ratio: float) -> bool:
        """Whether the proof is known to need that many times the work so far."""
        return self.is_warm and self._proof.work_left > ratio * max(self.work, self._proof.work)

    def advance(self, budget: int) -> int:
        state, bound = self._state, self._state.lower_bound
        if state.goal < parameters.REPLAN_FRACTION * self._proof.target:
            self._proof = DecompositionRace(self._space, state.goal)
        task = self._scheduler.choose({_PROOF: 1, _DEEPENING: self._deepening_priority()})
        budget = max(self.min_turn, budget)
        if task == _PROOF:
            work = self._proof.advance(budget)
        else:
            portion = min(1, 2 * self._scheduler.portion(task))
            work = self._deepening.advance(max(self.min_turn // 2, int(portion * budget)))
        self._scheduler.charge(task, work)
        self.work += work
        if state.lower_bound > bound:
            self.bound = state.lower_bound
        return work

    def _deepening_priority(self) -> float:
        if not self._deepening.has_target():
            return 0
        is_hard = self._proof.has_hard_sets
        ratio = parameters.HARD_SETS_HOPELESS_RATIO if is_hard else parameters.HOPELESS_RATIO
        if self._is_unguided:
            return parameters.HOPELESS_DEEPENING_PRIORITY
        if self.needs(ratio):
            if is_two_way(self._state):
                return parameters.HOPELESS_DEEPENING_PRIORITY
            return parameters.MANY_PART_DEEPENING_PRIORITY
        return 0 if self._proof.raises_the_bound else parameters.DEEPENING_PRIORITY

    @property
    def _is_unguided(self) -> bool:
        """Without an answer to beat, it is a lower target that is likely to settle the problem."""
        return self._state.best is None and self._state.problem.at_most is None

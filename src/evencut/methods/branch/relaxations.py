"""Bounds a problem that the search cannot state, by searching relaxations of it that it can."""

from collections.abc import Callable, Sequence
from contextlib import ExitStack, closing

from evencut.arrays import Assignment
from evencut.engine.nested import stopping_with
from evencut.engine.protocol import GaveUp, Reach, Step, Steps
from evencut.engine.scheduler import Scheduler
from evencut.engine.state import SharedState
from evencut.methods.branch.nested_solve import settings_within
from evencut.problem import Problem

# One ends once its work has grown fourfold for a gain of under 1 %, but not before a fair trial.
_PATIENCE, _GAIN = 4, 1.01
_TRIAL_WORK, _TRIAL_EFFORT = 100_000_000, 5000
_LEADER_PRIORITY = 4  # of the one with the best bound, where each other has 1


class _Relaxation(SharedState):
    """No partition of the parent's has a cut here above its own value times the scale."""

    def __init__(self, parent: SharedState, relaxed: Problem, scale: int) -> None:
        super().__init__(relaxed, settings_within(parent, parent.threads))
        self._parent, self._scale = parent, scale
        self._seen: object = None
        self._work = self._bound_at_gain = 0
        self._max_work = max(_TRIAL_WORK, _TRIAL_EFFORT * len(relaxed.graph.heads))

    def offer(self, assignment: Assignment) -> None:
        self._parent.offer(assignment)
        super().offer(assignment)

    def prove(self, bound: int, method: str, proof: object = None) -> None:
        super().prove(bound, method)
        self._parent.prove(self._for_parent(self.lower_bound), method)

    @property
    def leads(self) -> bool:
        return self._for_parent(self.lower_bound) >= self._parent.lower_bound

    def advance(self, steps: Steps) -> Step | None:
        """None once it has no more to give."""
        parent = self._parent
        if (best := parent.best) is not None and best is not self._seen:
            self._seen = best
            super().offer(best.assignment)
        self.control.lower_cutoff(min(self.cutoff, parent.cutoff * self._scale))
        is_beaten = self._for_parent(self.cutoff) <= parent.lower_bound
        if self.stopped or is_beaten or self._work >= self._max_work:
            return None
        try:
            step = next(steps)
        except (StopIteration, GaveUp):
            return None
        self._work += step.work
        if self.lower_bound > _GAIN * self._bound_at_gain:
            self._bound_at_gain = self.lower_bound
            self._max_work = max(self._max_work, _PATIENCE * self._work)
        return step

    def _for_parent(self, bound: int) -> int:
        if bound > self.problem.worst_value:  # there is no partition
            return self._parent.cutoff
        return min(-(-bound // self._scale), self._parent.cutoff)


def search_relaxations(
    state: SharedState,
    problems: Sequence[Problem],
    search: Callable[[SharedState], Steps],
    scale: int = 1,
) -> Steps:
    """They take turns for as long as they gain. `search` proves bounds for each."""
    with ExitStack() as stack:
        inner = [stack.enter_context(closing(_Relaxation(state, each, scale))) for each in problems]
        stack.enter_context(stopping_with(state, inner))
        going = {each: stack.enter_context(closing(search(each))) for each in inner}
        scheduler: Scheduler[_Relaxation] = Scheduler()
        while going:
            chosen = scheduler.choose({one: _LEADER_PRIORITY if one.leads else 1 for one in going})
            if (step := chosen.advance(going[chosen])) is None:
                going.pop(chosen).close()
                continue
            scheduler.charge(chosen, step.work)
            yield Step(step.work, reach=Reach.FAR)

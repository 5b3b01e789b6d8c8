"""Tries each exact method for a moment, to learn what it would cost."""

import math
import time
from contextlib import closing
from dataclasses import dataclass
from functools import partial
from itertools import islice

from evencut.engine.hints import Hints
from evencut.engine.protocol import GaveUp, Method
from evencut.engine.settings import Settings
from evencut.engine.state import SharedState, Solution
from evencut.methods import HEURISTIC, PROVERS
from evencut.problem import Problem
from evencut.solver.supervisor import supervise

_WORK_PER_SECOND = 10**8
_HEURISTIC_FRACTION, _HEURISTIC_STEPS = 0.15, 6
# `auto` starts with the first method, and looks no further if that ends this soon.
_INSTANT = 0.05


@dataclass(frozen=True, kw_only=True)
class CostEstimate:
    applies: bool
    reason: str | None = None
    seconds: float | None = None


def survey(problem: Problem, hints: Hints, deadline: float) -> tuple[dict[str, CostEstimate], str]:
    """The estimate of each method, and the name of the one that `auto` would rely on."""
    start = _Trial(problem, hints, _HEURISTIC_FRACTION * (deadline - time.monotonic()))
    start.run(HEURISTIC, most_steps=_HEURISTIC_STEPS)
    reasons = {method.name: method.refusal(problem) for method in PROVERS}
    estimates = {
        name: CostEstimate(applies=False, reason=reason) for name, reason in reasons.items()
    }
    # Methods that need structure come last in the list, and most often leave their time unused.
    waiting = [method for method in PROVERS if reasons[method.name] is None]
    while waiting:
        # One that has no estimate yet may go on beyond its allowance.
        left, count = deadline - time.monotonic(), len(waiting)
        trial = _Trial(problem, hints, left / min(2, count), start.state.best)
        method = waiting.pop()
        estimates[method.name] = trial.run(method, allowance=left / count)
    costs = {name: seen.seconds or math.inf for name, seen in estimates.items() if seen.applies}
    if start.state.settled or not costs:
        return estimates, HEURISTIC.name
    return estimates, min(costs, key=lambda name: max(costs[name], _INSTANT))


class _Trial:
    def __init__(
        self, problem: Problem, hints: Hints, seconds: float, known: Solution | None = None
    ) -> None:
        self._settings = Settings(time_limit=max(0.0, seconds), threads=1)
        self.state = SharedState(problem, self._settings, hints)
        self._estimate = CostEstimate(applies=True)
        if known is not None and seconds > 0:
            self.state.offer(known.assignment)

    def run(
        self, method: Method, allowance: float = math.inf, most_steps: int | None = None
    ) -> CostEstimate:
        follow = partial(self._follow, method, allowance, most_steps)
        if self._settings.time_limit and supervise(follow, self.state, self._settings):
            raise KeyboardInterrupt
        return self._estimate

    def _follow(self, method: Method, allowance: float, most_steps: int | None) -> None:
        state = self.state
        try:
            with closing(method.steps(state)) as steps:
                for step in islice(steps, most_steps):
                    if state.stopped:
                        break
                    self._expect(step.work_left / _WORK_PER_SECOND or math.inf)
                    if 0 < step.work_left < math.inf and self._elapsed > allowance:
                        break
        except GaveUp as reason:
            if not state.stopped:
                self._estimate = CostEstimate(applies=False, reason=str(reason))
        if state.settled:
            self._expect(0)

    @property
    def _elapsed(self) -> float:
        return time.monotonic() - self._settings.started

    def _expect(self, seconds_left: float) -> None:
        seconds = self._elapsed + seconds_left
        rough = float(f"{max(seconds, 0.001):.2g}") if math.isfinite(seconds) else None
        self._estimate = CostEstimate(applies=True, seconds=rough)

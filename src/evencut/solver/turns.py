"""Lets the heuristic and the provers take turns."""

import math
from contextlib import ExitStack, closing

from evencut.engine.protocol import GaveUp, Method, Reach, Step, Steps
from evencut.engine.scheduler import Scheduler
from evencut.engine.state import SharedState
from evencut.methods import HEURISTIC
from evencut.problem import features
from evencut.solver import parameters

_PROBING = "probing"  # all probes are one task, with one allowance


class _Run:
    def __init__(self, method: Method, steps: Steps, state: SharedState) -> None:
        self.name = method.name
        self._steps, self._state = steps, state
        self.work = 0
        self.step = Step(0)
        self.ended = False
        self.excuse: str | None = None

    def advance(self) -> int:
        self._state.activity.switch_to(self.name)
        try:
            self.step = next(self._steps)
        except (StopIteration, GaveUp) as end:
            self.ended = True
            self.excuse = f"method {self.name} {end}" if isinstance(end, GaveUp) else None
            return 0
        self.work += self.step.work
        return self.step.work

    @property
    def work_left(self) -> float:
        """A method that has long promised to be nearly done is no longer believed."""
        return max(self.step.work_left, self.work / 2)

    @property
    def probe_work(self) -> float:
        return self.step.next_probe or 0.0


class _Patience:
    def __init__(self, state: SharedState) -> None:
        self._state, self._best, self._found_at = state, state.best, 0
        edges = state.problem.graph.edge_count
        self._least = min(parameters.MAX_PATIENCE, parameters.PATIENCE_PER_EDGE * edges)

    def left(self, heuristic_work: int) -> float:
        """1 while it lasts, and then falling towards 0."""
        if self._state.best is not self._best:
            self._best, self._found_at = self._state.best, heuristic_work
        lasting = max(self._least, parameters.PATIENCE_RATIO * self._found_at)
        return min(1.0, lasting / max(1, heuristic_work)) ** 2


def take_turns(state: SharedState, provers: list[Method]) -> None:
    """Run until the problem is settled, the state is stopped or the methods give up."""
    with ExitStack() as stack:
        heuristic, *runs = (
            _Run(method, stack.enter_context(closing(method.steps(state))), state)
            for method in (HEURISTIC, *provers)
        )
        # Beside a prover it may ignore the components: what happens to have them counts.
        heuristic.ended = bool(
            state.problem.features.keys() - HEURISTIC.supports - {features.COMPONENTS}
        )
        turns = _Turns(state, heuristic, runs)
        while not state.stopped and not all(run.ended for run in (heuristic, *runs)):
            turns.advance()
        if not state.settled and all(run.ended for run in runs):
            state.notes += [run.excuse for run in runs if run.excuse]


class _Turns:
    def __init__(self, state: SharedState, heuristic: _Run, runs: list[_Run]) -> None:
        self._state, self._heuristic, self._runs = state, heuristic, runs
        self._scheduler: Scheduler[_Run | str] = Scheduler()
        # The first step comes before any stop counts, so that there is always an answer.
        first_work = 0 if heuristic.ended else heuristic.advance()
        state.has_first_answer = True
        self._scheduler.charge(heuristic, first_work)
        for run in runs:
            if not state.stopped:
                run.advance()
        self._patience = _Patience(state)

    def advance(self) -> None:
        state, heuristic = self._state, self._heuristic
        going = [run for run in self._runs if not run.ended]
        working = [run for run in going if run.step.next_probe is None]
        leader = min(working, key=lambda run: (run.work_left, run.work), default=None)
        prober = min(
            (run for run in going if run not in working),
            key=lambda run: run.probe_work,
            default=None,
        )
        if len(self._runs) == 1:  # a named method's probes are not rationed
            leader, prober = leader or prober, None

        priorities: dict[_Run | str, float] = {heuristic: self._heuristic_priority(leader)}
        if leader is not None:
            if self._runs[0] in working:
                priorities[self._runs[0]] = parameters.FALLBACK_PRIORITY
            priorities[leader] = 1
        probing = parameters.PROBE_FRACTION * self._rising_factor(leader)
        priorities[_PROBING] = probing * (sum(priorities.values()) or 1)
        task = self._scheduler.choose(priorities, {_PROBING: self._price(prober, leader)})

        run, best = task if isinstance(task, _Run) else prober, state.best
        assert run is not None
        # The other threads wait for a probe.
        self._scheduler.charge(task, run.advance() * (state.threads if run is prober else 1))
        if run is not heuristic and state.best is not best:
            state.doubt = 1.0  # where the heuristic missed one answer, it may have missed more

    def _heuristic_priority(self, leader: _Run | None) -> float:
        if self._heuristic.ended:
            return 0
        state, patience = self._state, self._patience.left(self._heuristic.work)
        priority = max(parameters.CONFIDENT_PRIORITY, parameters.DOUBTFUL_PRIORITY * state.doubt**2)
        if leader is None or state.hints.method != "auto":
            return priority
        if leader.step.reach is Reach.RISING:
            return min(priority, parameters.RISING_PRIORITY * self._rising_factor(leader))
        return max(priority, parameters.PRIORITY_BY_REACH[leader.step.reach] * patience)

    def _rising_factor(self, leader: _Run | None) -> float:
        """The wider the gap that a rising bound is closing, the less other methods can do."""
        if leader is None or leader.step.reach is not Reach.RISING:
            return 1
        reached = self._state.lower_bound / max(1, self._state.cutoff)
        return max(parameters.MIN_RISING_FACTOR, reached**parameters.RISING_POWER)

    def _price(self, prober: _Run | None, leader: _Run | None) -> float:
        if prober is None:
            return math.inf
        if leader is None:
            return prober.probe_work
        if leader.work_left <= parameters.PROBE_PAYOFF * prober.probe_work:
            return math.inf
        return prober.probe_work + parameters.FIRST_PROBE_WORK * (leader is self._runs[0])

"""Chooses the methods for a problem and lets them take turns.

Turns are counted in work, never in seconds, so one thread gives the same answer in every run.
"""

import math
from contextlib import ExitStack, closing

from evencut.engine.hints import Hints
from evencut.engine.protocol import GaveUp, Method, Steps
from evencut.engine.state import SharedState
from evencut.errors import InputError, quoted
from evencut.methods import HEURISTIC, PROVERS
from evencut.problem import Problem

# The heuristic's work for each unit of the provers': more while a better answer seems likely.
_MIN_SHARE, _DOUBTFUL_SHARE = 0.03, 0.6
# With no proof in sight, the answer matters more than the bound. That fades once the heuristic has
# found nothing for several times its earlier work, and for this much: for each edge, or in all.
_OUT_OF_REACH_SHARE = 7  # less in seconds, as the work of flows is slower
_PATIENCE_RATIO, _PATIENCE_PER_EDGE, _MAX_PATIENCE = 4, 150_000, 1_500_000_000
# What all looks for structure may take of the solve so far, while some method can work without.
_LOOK_SHARE = 0.07
# A first look also pays for imports, which a quick search should not have to wait for.
_FIRST_LOOK_WORK = 1_500_000
_FALLBACK_SHARE = 0.15


def choose_provers(problem: Problem, name: str, hints: Hints) -> list[Method]:
    """The methods that may prove the answer; none if the heuristic is to run alone."""
    methods = {method.name: method for method in (HEURISTIC, *PROVERS)}
    if name == "auto":
        chosen = [method for method in PROVERS if method.refusal(problem) is None]
    elif not isinstance(name, str) or name not in methods:
        raise InputError(f"there is no method {quoted(name)}; use auto, {', '.join(methods)}")
    elif reason := methods[name].refusal(problem):
        raise InputError(f"method {name} {reason}")
    else:
        chosen = [methods[name]]
    for hint in sorted(hints.given.difference(*(method.hints for method in chosen))):
        who = (
            "no method that can solve this problem uses"
            if name == "auto"
            else f"method {name} has no use for"
        )
        raise InputError(f"{who} the {hint.replace('_', ' ')} that was given")
    return [method for method in chosen if method is not HEURISTIC]


class _Run:
    def __init__(self, method: Method, steps: Steps) -> None:
        self.name = method.name
        self.steps = steps
        self.work = 0
        self.work_left = math.inf
        self.next_probe: float | None = None
        self.out_of_reach = False
        self.ended = False
        self.excuse: str | None = None

    def advance(self) -> int:
        try:
            step = next(self.steps)
        except (StopIteration, GaveUp) as end:
            self.ended = True
            self.excuse = f"method {self.name} {end}" if isinstance(end, GaveUp) else None
            return 0
        self.work += step.work
        self.work_left, self.next_probe = step.work_left, step.next_probe
        self.out_of_reach = step.out_of_reach
        return step.work

    @property
    def outlook(self) -> float:
        """A method that has long promised to be nearly done is no longer believed."""
        return max(self.work_left, self.work / 2)


class _Patience:
    def __init__(self, state: SharedState) -> None:
        self._state, self._best, self._found_at = state, state.best, 0
        self._least = min(_MAX_PATIENCE, _PATIENCE_PER_EDGE * state.problem.graph.edge_count)

    def left(self, heuristic_work: int) -> float:
        """1 while it lasts, and then falling towards 0."""
        if self._state.best is not self._best:
            self._best, self._found_at = self._state.best, heuristic_work
        lasting = max(self._least, _PATIENCE_RATIO * self._found_at)
        return min(1.0, lasting / max(1, heuristic_work)) ** 2


def take_turns(state: SharedState, provers: list[Method]) -> None:
    """Run until the problem is settled, the state is stopped or the methods give up."""
    with ExitStack() as stack:
        heuristic, *runs = (
            _Run(method, stack.enter_context(closing(method.steps(state))))
            for method in (HEURISTIC, *provers)
        )
        # The first step comes before any stop counts, so that there is always an answer.
        credit = 1.0 - heuristic.advance()
        state.has_first_answer = True
        for run in runs:
            if not state.stopped:
                run.advance()
        looked = 0
        patience = _Patience(state)
        while not state.stopped:
            going = [run for run in runs if not run.ended]
            if not heuristic.ended and (credit > 0 or not going):
                credit -= heuristic.advance()
                continue
            if not going:
                break
            allowance = _LOOK_SHARE * (heuristic.work + sum(run.work for run in runs)) - looked
            run, best = _next_prover(going, allowance), state.best
            looking = run.next_probe is not None
            if len(runs) > 1 and not heuristic.ended and _look(run) > max(0, allowance):
                credit -= heuristic.advance()  # no prover can work yet, but the heuristic can
                continue
            work = run.advance()
            looked += state.threads * work if looking else 0  # the other threads wait
            if state.best is not best:
                state.doubt = 1.0  # where the heuristic missed one answer, it may have missed more
            share = max(_MIN_SHARE, _DOUBTFUL_SHARE * state.doubt**2)
            left = patience.left(heuristic.work)
            if state.hints.method == "auto" and _none_in_reach(going):
                share = max(share, _OUT_OF_REACH_SHARE * left)
            credit += work * share
        if not state.settled and all(run.ended for run in runs):
            state.notes += [run.excuse for run in runs if run.excuse]


def _next_prover(runs: list[_Run], allowance: float) -> _Run:
    """The cheapest look if it can be afforded, or else the prover with the least work left."""
    ranked = sorted((run for run in runs if run.next_probe is None), key=_promise)
    working = ranked[0] if ranked else None
    # Estimates can be wrong, and a long job may say nothing until it ends. So the method that
    # began the solve, and raises the bound as it goes, keeps a share.
    if working and runs[0] in ranked and runs[0].work < _FALLBACK_SHARE * working.work:
        working = runs[0]
    looking = min((r for r in runs if r.next_probe is not None), key=_look, default=None)
    if looking is None or working is None:
        return looking or working or runs[0]
    allowance -= _FIRST_LOOK_WORK if working is runs[0] else 0
    worthwhile = _look(looking) <= allowance and working.outlook > 15 * _look(looking)
    return looking if worthwhile else working


def _none_in_reach(runs: list[_Run]) -> bool:
    leader = min((run for run in runs if run.next_probe is None), key=_promise, default=None)
    return leader is not None and leader.out_of_reach


def _promise(run: _Run) -> tuple[float, int]:
    return run.outlook, run.work


def _look(run: _Run) -> float:
    return run.next_probe or 0.0

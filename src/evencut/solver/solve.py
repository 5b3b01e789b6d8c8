"""From a problem to its result."""

from dataclasses import replace

from evencut.hints import Hints
from evencut.problem import Problem
from evencut.result import Progress, Result
from evencut.solver.history import History
from evencut.solver.opening import open_solve
from evencut.solver.outcome import describe
from evencut.solver.schedule import choose_provers, take_turns
from evencut.solver.settings import Settings
from evencut.solver.state import SharedState
from evencut.solver.supervisor import supervise


def solve(problem: Problem, settings: Settings, hints: Hints) -> Result:
    provers = choose_provers(problem, settings.method, hints)
    history = History()
    state = SharedState(problem, settings, hints)

    def work() -> None:
        if open_solve(state):
            take_turns(state, provers)

    interrupted = supervise(work, state, settings, history)
    result = describe(state, settings, interrupted)
    end = Progress(
        value=result.value, lower_bound=result.lower_bound, gap=result.gap, seconds=result.seconds
    )
    if settings.on_progress is not None:
        settings.on_progress(end)
    return replace(result, history=(*history.points, end))

"""From a problem to its result."""

import os
from contextlib import ExitStack
from dataclasses import replace

from evencut.engine.hints import Hints
from evencut.engine.settings import Settings
from evencut.engine.state import SharedState
from evencut.problem import Problem
from evencut.result import Progress, Result
from evencut.solver.choice import choose_provers
from evencut.solver.history import History
from evencut.solver.log import SolverLog
from evencut.solver.outcome import describe
from evencut.solver.presolve import presolve
from evencut.solver.supervisor import stopping_on_sigterm, supervise
from evencut.solver.turns import take_turns


def solve(problem: Problem, settings: Settings, hints: Hints) -> Result:
    if certifies := settings.certificate is not None:
        from evencut.solver import certificate

        certificate.check_can_certify(problem, settings)
    provers = choose_provers(problem, settings, hints)
    state = SharedState(problem, settings, hints)
    state.certifies = certifies

    history, log = History(), SolverLog(state)

    def work() -> None:
        if presolve(state) and not was_finished:
            take_turns(state, provers)
        elif certifies:
            from evencut.methods.branch.case_search import certify_infeasible

            certify_infeasible(state, provers[0].name)

    with ExitStack() as stack:
        stack.enter_context(log.running(provers))
        signals = _prepare_for_a_long_run(stack, state, settings)
        was_finished = state.settled and state.answer is not None
        interrupted = supervise(work, state, settings, history, log) or bool(signals)
    proof = certificate.best_proof(state) if certifies else None
    result = describe(state, settings, interrupted)
    if proof is not None:
        result = certificate.certify(result, state, *proof)
    end = Progress(
        value=result.value, lower_bound=result.lower_bound, gap=result.gap, seconds=result.seconds
    )
    if settings.on_progress is not None:
        settings.on_progress(end)
    return replace(result, history=(*history.points, end))


def _prepare_for_a_long_run(stack: ExitStack, state: SharedState, settings: Settings) -> list[int]:
    """Resume and connect, as far as that is asked for. Returns the list that SIGTERM goes to."""
    signals: list[int] = []
    checkpoint = None
    if settings.checkpoint is not None:
        from evencut.solver.checkpoint import Checkpoint

        state.checkpoint = checkpoint = Checkpoint(os.fspath(settings.checkpoint), state)
    if settings.uses_cluster and not state.settled:
        from evencut.solver.cluster import Cluster

        state.cluster = cluster = Cluster(settings, state)
        stack.enter_context(cluster.serving())
    if checkpoint is not None:
        signals = stack.enter_context(stopping_on_sigterm(state))
        stack.enter_context(checkpoint.saving())
    return signals

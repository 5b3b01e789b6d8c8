"""The balance where the user gave no imbalance, and advice where exact balance is dear."""

from dataclasses import replace

from evencut.engine.hints import Hints
from evencut.engine.settings import Settings
from evencut.graph import Graph
from evencut.methods import HEURISTIC
from evencut.problem import Problem
from evencut.result import Result
from evencut.solver.solve import solve

# Weights that had to be rounded are measurements, and their last digits are noise.
ROUNDED_IMBALANCE = 0.0001
ROUNDED_NOTE = (
    "the vertex weights have too many digits to balance exactly, so the imbalance is 0.0001 "
    "(0.01 %); --imbalance sets another"
)
# A quick answer with this much slack is worth a note if its value is at most that fraction.
_TRIAL_IMBALANCE, _FAR_LIGHTER = 0.01, 0.75
# Larger graphs have so many light vertices that exact balance costs little.
_MAX_TRIAL_EDGES = 50_000


def default_imbalance(graph: Graph, has_own_limit: bool) -> float:
    """Beside `max_weight` alone, an imbalance would add a limit that nobody asked for."""
    are_exact = all(weights.remainders is None for weights in graph.all_weights)
    return 0 if are_exact or has_own_limit else ROUNDED_IMBALANCE


def value_with_slack(problem: Problem, settings: Settings) -> float | None:
    """Of a quick answer with a little slack. None where that is not worth a try."""
    graph, weights = problem.graph, problem.graph.vertex_weights.units
    is_uneven = len(weights) > 0 and weights.min() != weights.max()
    if not is_uneven or problem.max_weight is not None or problem.at_most is not None:
        return None
    if settings.quick or graph.edge_count > _MAX_TRIAL_EDGES or HEURISTIC.refusal(problem):
        return None
    trial = Settings(
        quick=True, threads=1, time_limit=settings.time_limit, started=settings.started
    )
    return solve(replace(problem, imbalance=_TRIAL_IMBALANCE), trial, Hints()).value


def advice(result: Result, with_slack: float | None) -> list[str]:
    if with_slack is None or not result.value or with_slack > _FAR_LIGHTER * result.value:
        return []
    what = result.problem.value_name
    allowed = f"--imbalance {_TRIAL_IMBALANCE} allows a {what} of {with_slack:,}"
    return [f"exact balance is costly here: {allowed}"]

"""Describes the end of a solve as a result."""

import time
from decimal import ROUND_CEILING, Context

import numpy as np

from evencut.arrays import read_only
from evencut.engine.settings import DEFAULT_TIME_LIMIT, Settings
from evencut.engine.state import SharedState
from evencut.errors import counted
from evencut.methods import HEURISTIC
from evencut.problem import Problem, features
from evencut.problem.recount import exceeds_at_most, recount, removed
from evencut.result import Result, Status
from evencut.solver.empty_parts import fill_empty_parts

# The fraction of an optimal value that rounding may have hidden.
_MAX_TOLERANCE = 1e-9


def describe(state: SharedState, settings: Settings, interrupted: bool) -> Result:
    answer = state.answer
    if answer is not None and exceeds_at_most(state.problem, answer.assignment):
        state.notes.append("the weights span too wide a range to decide this; narrow it")
        answer = None
    ran_out = not (state.settled or interrupted) and time.monotonic() >= settings.deadline
    if ran_out and settings.time_limit == DEFAULT_TIME_LIMIT:
        state.notes.append(
            f"the default time limit of {DEFAULT_TIME_LIMIT} s ended the solve; --quick answers at "
            "once, and --gap G stops at a proven gap of G (quick and gap in Python)"
        )
    return (_without_answer if answer is None else _with_answer)(state, settings, interrupted)


def _method_name(state: SharedState, settings: Settings) -> str:
    if settings.quick:
        return HEURISTIC.name
    return settings.method if settings.method != "auto" else state.prover or HEURISTIC.name


def _with_answer(state: SharedState, settings: Settings, interrupted: bool) -> Result:
    problem, graph, answer = state.problem, state.problem.graph, state.answer
    assert answer is not None
    assignment = fill_empty_parts(problem, answer.assignment.astype(np.int64))
    verification = recount(problem, assignment)
    notes = [*graph.notes, *state.notes]
    empty = np.flatnonzero(np.bincount(assignment, minlength=problem.parts)[: problem.parts] == 0)
    if len(empty):
        which = f"part {empty[0]} is" if len(empty) == 1 else f"{len(empty):,} parts are"
        can_fill = not (problem.separator or problem.even) and problem.parts <= graph.vertex_count
        notes.append(f"{which} empty" + "; --even (even=True) uses every part" * can_fill)
    weights = problem.value_weights
    is_exact = weights.remainders is None  # which saves a pass over the arcs after the time is up
    if tolerance := 0.0 if is_exact else weights.rounding_loss(removed(problem, assignment)):
        notes.append(f"weights were rounded down: the value's tolerance is {tolerance:.2g}")
    is_precise = tolerance <= _MAX_TOLERANCE * verification.value
    rounded = [each for each in problem.projections if each.units_lost]
    if rounded:
        excess = max(
            each.graph.vertex_weights.to_number(2 * each.units_lost + 2) for each in rounded
        )
        notes.append(f"vertex weights were rounded down: the balance holds to within {excess:.2g}")
    return Result(
        problem=problem,
        status=Status.OPTIMAL
        if state.lower_bound == answer.value and is_precise
        else Status.FEASIBLE,
        value=verification.value,
        lower_bound=problem.value_weights.to_number(state.lower_bound),
        method=_method_name(state, settings),
        seconds=time.monotonic() - settings.started,
        part_weights=verification.part_weights,
        assignment=read_only(assignment),
        tolerance=tolerance,
        interrupted=interrupted,
        notes=tuple(notes),
    )


def _without_answer(state: SharedState, settings: Settings, interrupted: bool) -> Result:
    problem, graph = state.problem, state.problem.graph
    proved = state.lower_bound >= problem.cutoff
    notes = [*graph.notes, *state.notes]
    limits = [] if problem.separator else _part_limits(problem)
    if problem.components is not None:
        limits.append(counted(problem.components, "component"))
    if problem.at_most is not None and state.lower_bound <= problem.worst_value:
        name = "weight" if problem.separator else problem.objective
        limits.append(f"a {name} of at most {problem.at_most}")
    what = "balanced separator" if problem.separator else "partition"
    verdict = f"there is no {what}" if proved else f"no {what} was found"
    notes.append(f"{verdict} with {' and '.join(limits)}" if limits else verdict)
    feasible_imbalance = None
    if (load := _least_load(state)) > problem.capacity:
        feasible_imbalance = _imbalance_for(load, problem)
        notes.append(f"the smallest imbalance known to work is {feasible_imbalance}")
    return Result(
        problem=problem,
        status=Status.INFEASIBLE if proved else Status.UNKNOWN,
        value=None,
        lower_bound=problem.value_weights.to_number(
            min(state.lower_bound, problem.worst_value + 1)
        ),
        method=_method_name(state, settings),
        seconds=time.monotonic() - settings.started,
        part_weights=None,
        assignment=None,
        feasible_imbalance=feasible_imbalance,
        interrupted=interrupted,
        notes=tuple(notes),
    )


def _least_load(state: SharedState) -> int:
    """Of the heaviest part, in a partition that breaks nothing but the balance; 0 if unknown."""
    problem = state.problem
    allowed = {features.CUT, features.VOLUME, features.CONNECTED, features.AT_MOST}
    if set(problem.constraint_names) - {"connected"} or problem.features.keys() - allowed:
        return 0
    if not problem.connected:
        return state.least_load
    from evencut.solver.connected_load import least_connected_load

    return least_connected_load(problem.graph, problem.parts) or 0


def _part_limits(problem: Problem) -> list[str]:
    kind = "connected parts" if problem.connected else "parts"
    if problem.graph.further_weights:
        limits = [f"{kind} within the limits of every weight"]
    elif problem.minimums.any() or (problem.capacities != problem.capacity).any():
        limits = [f"{kind} of the weights asked for"]
    else:
        limits = [f"{kind} of weight at most {problem.max_part_weight:,}"]
    return limits + ["the fixed vertices in their parts"] * (problem.pinned is not None)


def _imbalance_for(load: int, problem: Problem) -> float:
    """Rounded up to six digits, so that it works as printed."""
    context = Context(prec=6, rounding=ROUND_CEILING)
    return float(context.divide(load - problem.even_share, problem.even_share))

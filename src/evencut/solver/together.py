"""Keeps vertices together by contracting them, so that every method can solve what is left.

An edge that outweighs all lighter ones together, such as one of 1e30, is contracted too: any answer
that leaves it uncut beats any that does not. The others then need not be rounded beside it.
"""

from contextlib import suppress
from dataclasses import replace

import numpy as np

from evencut.arrays import Indices, Mask, read_only
from evencut.engine.hints import Hints
from evencut.engine.settings import Settings
from evencut.errors import InputError, counted
from evencut.graph.contraction import contracted_graph, true_weights, was_rounded
from evencut.problem import Problem
from evencut.problem.groups import joined_groups, pins_of_groups
from evencut.problem.recount import broken_constraints, pieces
from evencut.result import Result, Status
from evencut.solver.presolve.groups import group_faults
from evencut.solver.solve import solve
from evencut.weights import Weights

# Any ratio above 1 would be right. A large one leaves ordinary weights alone.
_HEAVY_RATIO = 1000


def solve_together(problem: Problem, settings: Settings, hints: Hints) -> Result:
    if not hints.given and (heavy := _heavy_arcs(problem.graph.arc_weights)) is not None:
        # A method, or a checkpoint, that refuses the contracted graph may still take the whole.
        with suppress(InputError):
            groups = joined_groups(problem.graph, problem.groups, heavy)
            assert groups is not None
            result = _solve_grouped(problem, groups, settings, hints)
            lightest = true_weights(problem.graph.arc_weights)[heavy].min()
            may_be_cut = problem.at_most is None or problem.at_most >= lightest
            if result.status is not Status.INFEASIBLE or not may_be_cut:
                return result
            settings = replace(settings, checkpoint=None)
    if problem.groups is None:
        return solve(problem, settings, hints)
    for hint in sorted(hints.given):
        raise InputError(f"a {hint.replace('_', ' ')} cannot be used where vertices stay together")
    return _solve_grouped(problem, problem.groups, settings, hints)


def _solve_grouped(problem: Problem, groups: Indices, settings: Settings, hints: Hints) -> Result:
    grouped = replace(problem, together=groups)
    if any(group_faults(grouped)):  # presolve will say so, whichever method was asked for
        at_once = Settings(verbose=settings.verbose, started=settings.started)
        return replace(solve(grouped, at_once, Hints()), problem=problem)
    joined = pieces(problem.graph, groups)
    if not (problem.connected or problem.components is not None) or joined.max() == groups.max():
        return solve_contracted(problem, groups, settings, hints)
    # Contracting a group that is in several pieces would join them. For connected parts that is a
    # relaxation, whose answer often holds anyway.
    relaxed = None
    is_free_to_try = settings.method == "auto" and settings.checkpoint is None
    if problem.components is None and is_free_to_try:
        relaxed = solve_contracted(problem, groups, settings, hints, is_relaxed=True)
        if relaxed.assignment is None or not any(broken_constraints(problem, relaxed.assignment)):
            return relaxed
        if relaxed.interrupted or settings.quick or settings.uses_cluster:
            return _without_answer(relaxed)
    result = solve_contracted(problem, joined, settings, hints, scattered=groups)
    if relaxed is not None and result.status is not Status.INFEASIBLE:
        result = replace(result, lower_bound=max(result.lower_bound, relaxed.lower_bound))
    return replace(result, status=Status.OPTIMAL) if result.gap == 0 else result


def solve_contracted(
    problem: Problem,
    groups: Indices,
    settings: Settings,
    hints: Hints,
    *,
    scattered: Indices | None = None,
    is_relaxed: bool = False,
    explain: bool = True,
) -> Result:
    """`scattered` are the larger groups that must still be kept together."""
    first = np.unique(groups, return_index=True)[1].astype(np.int32)
    contracted = replace(
        problem,
        graph=contracted_graph(problem.graph, groups, first),
        fixed=None if problem.pinned is None else pins_of_groups(problem.pinned, groups),
        together=None if scattered is None else scattered[first],
    )
    hints = replace(hints, start=None if hints.start is None else hints.start[first])
    result = (solve_together if scattered is None else solve)(contracted, settings, hints)
    assignment = None if result.assignment is None else read_only(result.assignment[groups])
    if assignment is not None and not is_relaxed and any(broken_constraints(problem, assignment)):
        raise RuntimeError("the answer for the contracted graph does not hold for the whole")
    merged = counted(problem.graph.vertex_count - len(first), "vertex was", "vertices were")
    explanation = [f"{merged} merged into others, to stay together"] * explain
    notes = (*problem.graph.notes, *explanation, *result.notes)
    return replace(result, problem=problem, assignment=assignment, notes=notes)


def _heavy_arcs(weights: Weights) -> Mask | None:
    if not was_rounded(weights):
        return None
    true = true_weights(weights)
    rising = np.sort(true[np.isfinite(true) & (true > 0)])
    with np.errstate(over="ignore"):
        steps = np.flatnonzero(rising[1:] / _HEAVY_RATIO > np.cumsum(rising)[:-1])
    return true >= rising[steps[-1] + 1] if len(steps) else None


def _without_answer(result: Result) -> Result:
    notes = (*result.notes, "no partition was found whose groups are connected within their parts")
    return replace(
        result, status=Status.UNKNOWN, value=None, part_weights=None, assignment=None, notes=notes
    )

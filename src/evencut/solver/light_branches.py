"""Contracts what hangs on one vertex and is too light to hold a connected part.

A connected part that reaches into such a branch cannot lie wholly in it, so it holds that vertex.
Then the whole branch is in the vertex's part, and the smaller graph has the very same answers.
"""

from dataclasses import replace

from evencut.bounds.loads import load_ranges
from evencut.engine.hints import Hints
from evencut.engine.settings import Settings
from evencut.graph import cut_vertices
from evencut.problem import Problem, features
from evencut.result import Result
from evencut.solver.presolve.connectivity import why_impossible
from evencut.solver.presolve.groups import group_faults
from evencut.solver.together import solve_contracted

_EXPLANATION = "what hangs on one vertex, and is too light for a part, was counted with that vertex"


def solve_without_light_branches(
    problem: Problem, settings: Settings, hints: Hints
) -> Result | None:
    """None where that does not apply."""
    graph = problem.graph
    # These speak of the user's own graph, or want no time spent.
    if hints.given or hints.start is not None or settings.checkpoint is not None or settings.quick:
        return None
    if not (problem.connected and problem.features.keys() <= features.CONSTRAINED_CUT):
        return None
    if len(graph.heads) > cut_vertices.MAX_ARCS or graph.arc_weights.remainders is not None:
        return None
    groups = cut_vertices.light_branch_groups(graph, int(load_ranges(problem)[0].min()))
    if int(groups.max(initial=-1)) + 1 == graph.vertex_count:
        return None
    # Presolve gives the clearer reason in the user's own graph.
    if why_impossible(problem) or any(group_faults(replace(problem, together=groups))):
        return None
    result = solve_contracted(problem, groups, settings, hints, explain=False)
    if result.assignment is not None:
        return result
    return replace(result, notes=(_EXPLANATION, *result.notes))

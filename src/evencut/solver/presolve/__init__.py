"""What is settled before any method runs: the user's start, and requests that cannot be met."""

from contextlib import closing

from evencut.engine.state import SharedState
from evencut.methods import HEURISTIC
from evencut.problem import Problem, features
from evencut.problem.recount import broken_constraints

# No argument here looks at the objective.
_SUPPORTED = features.CONSTRAINED_CUT | {
    *features.VOLUME_WITH_GROUPS,
    features.TOGETHER,
    features.SEVERAL_WEIGHTS,
}


def presolve(state: SharedState) -> bool:
    """Returns whether the methods are to run. If so, the limits of the parts leave room for W."""
    problem, start = state.problem, state.hints.start
    if problem.max_weight is not None and any(
        (each.capacities < each.stated_capacities).any() for each in problem.projections
    ):
        cause = "the imbalance allows" if problem.shares is None else "the shares allow"
        state.notes.append(f"{cause} a part less than max_weight does, and both limits hold")
    if start is not None:
        if fault := next(broken_constraints(problem, start), None):
            state.notes.append(f"the start breaks a constraint: {fault}")
        state.offer(start)
    if state.best is not None or _is_surely_possible(problem):
        return True
    if not problem.features.keys() <= _SUPPORTED:
        return True
    if (reason := _why_impossible(problem)) is None:
        return True
    is_simple = not (problem.constraint_names or problem.graph.further_weights)
    if is_simple and HEURISTIC.refusal(problem) is None:
        with closing(HEURISTIC.steps(state)) as steps:
            next(steps)  # its best attempt shows an imbalance that would work
    state.notes.append(reason)
    state.prove(problem.worst_value + 1, HEURISTIC.name)
    return False


def _why_impossible(problem: Problem) -> str | None:
    from evencut.solver.presolve.connectivity import why_impossible

    for number, each in enumerate(problem.projections, start=1):
        if (reason := why_impossible(each)) is not None:
            return reason if each is problem else f"for weight {number} alone: {reason}"
    return None


def _is_surely_possible(problem: Problem) -> bool:
    """Whether the parts can be filled one by one. Each then wastes less than a vertex's weight."""
    if not problem.features.keys() <= features.PLAIN - {features.COMPONENTS} | {features.VOLUME}:
        return False
    weights = problem.graph.vertex_weights
    waste = (problem.parts - 1) * (max(1, weights.heaviest) - 1)
    return problem.parts * problem.capacity - waste >= weights.total

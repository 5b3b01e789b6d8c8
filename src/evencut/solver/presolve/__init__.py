"""What is settled before any method runs: the user's start, and requests that cannot be met."""

from contextlib import closing

from evencut.engine.state import SharedState
from evencut.methods import HEURISTIC
from evencut.problem import Problem, features
from evencut.problem.recount import broken_constraints

_SUPPORTED = features.CONSTRAINED_CUT | {features.TOGETHER}


def presolve(state: SharedState) -> bool:
    """Returns whether the methods are to run. If so, the limits of the parts leave room for W."""
    problem, start = state.problem, state.hints.start
    if problem.max_weight is not None and (problem.capacities < problem.stated_capacities).any():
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
    from evencut.solver.presolve.connectivity import why_impossible

    if (reason := why_impossible(problem)) is None:
        return True
    if not problem.constraint_names and HEURISTIC.refusal(problem) is None:
        with closing(HEURISTIC.steps(state)) as steps:
            next(steps)  # its best attempt shows an imbalance that would work
    state.notes.append(reason)
    state.prove(problem.worst_value + 1, HEURISTIC.name)
    return False


def _is_surely_possible(problem: Problem) -> bool:
    """Whether the parts can be filled one by one. Each then wastes less than a vertex's weight."""
    if not problem.is_plain or problem.components is not None:
        return False
    weights = problem.graph.vertex_weights
    waste = (problem.parts - 1) * (max(1, weights.heaviest) - 1)
    return problem.parts * problem.capacity - waste >= weights.total

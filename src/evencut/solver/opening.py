"""What is settled before any method runs: the user's start, and requests that cannot be met."""

from evencut.methods import HEURISTIC
from evencut.recount import broken_constraints
from evencut.solver.state import SharedState


def open_solve(state: SharedState) -> bool:
    """Returns whether the methods are to run. If so, the limits of the parts leave room for W."""
    problem, start = state.problem, state.hints.start
    if start is not None:
        if fault := next(broken_constraints(problem, start), None):
            state.notes.append(f"the start breaks a constraint: {fault}")
        state.offer(start)
    if state.best is None and problem.constraint_names:
        from evencut.solver.impossible import why_impossible

        if reason := why_impossible(problem):
            state.notes.append(reason)
            state.prove(problem.worst_value + 1, HEURISTIC.name)
            return False
    return True

"""One round of CP-SAT on a model."""

import math
from collections.abc import Callable

from ortools.sat.python import cp_model

from evencut.methods.cpsat.messages import Report, Round
from evencut.methods.cpsat.model import Model

# With fewer threads, CP-SAT's own choice of searches has none that raises the bound.
_FULL_PORTFOLIO = 8


def search(model: Model, request: Round, send: Callable[[Report], None]) -> None:
    model.require_below(request.cutoff)
    if request.hint is not None:
        model.suggest(request.hint)

    def in_units(bound: float) -> int:
        # The objective is a whole number, far below where a double loses digits.
        return min(request.cutoff, round(bound) * model.scale) if math.isfinite(bound) else 0

    class Answers(cp_model.CpSolverSolutionCallback):
        def on_solution_callback(self) -> None:
            send(Report(assignment=model.assignment(self.boolean_value)))

    solver = _solver(request)
    solver.best_bound_callback = lambda bound: send(Report(bound=in_units(bound)))
    status = solver.solve(model.cp, Answers())
    if status == cp_model.MODEL_INVALID:
        raise ValueError(model.cp.validate() or solver.solution_info())
    assignment, bound = None, 0
    if status == cp_model.INFEASIBLE:
        bound = request.cutoff
    elif status in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        assignment = model.assignment(solver.boolean_value)
        bound = in_units(solver.best_objective_bound)
    send(Report(assignment=assignment, bound=bound, effort=solver.deterministic_time))


def _solver(request: Round) -> cp_model.CpSolver:
    solver = cp_model.CpSolver()
    parameters = solver.parameters
    parameters.num_workers = request.threads
    parameters.random_seed = request.seed
    parameters.max_deterministic_time = request.effort
    parameters.catch_sigint_signal = False
    if request.threads == 1:
        parameters.linearization_level = 2
    elif request.threads < _FULL_PORTFOLIO:
        searches = ["max_lp", "core", "quick_restart_no_lp"][: max(2, request.threads - 1)]
        parameters.subsolvers.extend(searches)
        parameters.num_full_subsolvers = len(searches)
    return solver

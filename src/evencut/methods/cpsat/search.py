"""One round of CP-SAT on a model."""

import math
from collections.abc import Callable

from ortools.sat.python import cp_model

from evencut.methods.cpsat.messages import Report, Round
from evencut.methods.cpsat.model import Model

# For few threads, CP-SAT's own choice has no search that raises the bound. For many, it has
# searches that presolve, and was reported to answer INFEASIBLE wrongly (OR-Tools issue 5295).
_SEARCHES = (
    "max_lp",
    "core",
    "quick_restart_no_lp",
    "default_lp",
    "no_lp",
    "quick_restart",
    "reduced_costs",
)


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
    parameters.num_workers = min(request.threads, len(_SEARCHES) + 1)
    parameters.random_seed = request.seed
    parameters.max_deterministic_time = request.effort
    parameters.catch_sigint_signal = False
    # Presolve can lose solutions (OR-Tools issue 5274), which would make any bound a false proof.
    # Large neighbourhood search presolves too, and on a small model its verdict ends the round.
    parameters.cp_model_presolve = False
    parameters.use_lns = False
    if request.threads == 1:
        parameters.linearization_level = 2
    else:
        searches = _SEARCHES[: max(2, request.threads - 1)]
        parameters.subsolvers.extend(searches)
        parameters.num_full_subsolvers = len(searches)
    return solver

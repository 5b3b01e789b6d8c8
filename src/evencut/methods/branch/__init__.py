"""Branch and bound for two parts, after Delling, Goldberg, Razenshteyn and Werneck (2012)."""

from evencut._native import MAX_TOTAL_WEIGHT
from evencut.methods.branch.searches import Searches
from evencut.methods.branch.workspace import workspace_for
from evencut.methods.protocol import Step, Steps
from evencut.problem import Problem
from evencut.solver.state import SharedState


class Branch:
    name = "branch"
    hints: tuple[str, ...] = ()

    def refusal(self, problem: Problem) -> str | None:
        if problem.parts != 2:
            return "handles two parts only"
        if problem.connected:
            return "cannot keep the parts connected"
        if problem.separator and problem.worst_value > MAX_TOTAL_WEIGHT // 2:
            return "needs the vertex weights of a separator to add up to less than 2^61"
        if problem.components is None or problem.value_weights.units.all() or problem.separator:
            return None
        return "cannot count components where an edge weighs 0"

    def steps(self, state: SharedState) -> Steps:
        yield Step(0, work_left=0)  # it starts at once, and finds out how hard the problem is
        searches = Searches(workspace_for(state, self.name), self.name)
        while not state.stopped:
            yield Step(searches.advance(), searches.work_left)

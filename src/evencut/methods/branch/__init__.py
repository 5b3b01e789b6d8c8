"""Branch and bound, for two parts after Delling, Goldberg, Razenshteyn and Werneck (2012)."""

from evencut._native import MAX_TOTAL_WEIGHT
from evencut.engine.protocol import Method, Step, Steps
from evencut.engine.state import SharedState
from evencut.methods.branch.searches import Searches
from evencut.methods.branch.workspace import is_two_way, workspace_for
from evencut.problem import Problem, features


class Branch(Method):
    name = "branch"
    supports = features.CONSTRAINED_CUT | {features.SEPARATOR}

    def objection(self, problem: Problem) -> str | None:
        if problem.separator and problem.worst_value > MAX_TOTAL_WEIGHT // 2:
            return "needs the vertex weights of a separator to add up to less than 2^61"
        return None

    def steps(self, state: SharedState) -> Steps:
        yield Step(0, work_left=0)  # it starts at once, and finds out how hard the problem is
        if not is_two_way(state.problem):
            from evencut.methods.branch.portfolio import Portfolio

            yield from Portfolio(state, self.name).steps()
            return
        searches = Searches(workspace_for(state, self.name), self.name)
        while not state.stopped:
            work = searches.advance()
            yield Step(work, searches.work_left, out_of_reach=searches.is_out_of_reach)

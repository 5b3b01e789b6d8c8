"""Branch and bound, for two parts after Delling, Goldberg, Razenshteyn and Werneck (2012)."""

from contextlib import closing

from evencut._native import MAX_TOTAL_WEIGHT
from evencut.engine.protocol import GaveUp, Method, Step, Steps
from evencut.engine.state import SharedState
from evencut.methods.branch.bounds import BOUNDS
from evencut.methods.branch.portfolio import Portfolio
from evencut.methods.branch.workspace import Workspace, is_two_way, workspace_for
from evencut.problem import Problem, features


class Branch(Method):
    name = "branch"
    supports = features.CONSTRAINED_CUT | {
        *features.VOLUME_WITH_GROUPS,
        features.SEPARATOR,
        features.SEVERAL_WEIGHTS,
    }

    def objection(self, problem: Problem) -> str | None:
        if problem.separator and problem.worst_value > MAX_TOTAL_WEIGHT // 2:
            return "needs the vertex weights of a separator to add up to less than 2^61"
        return None

    def steps(self, state: SharedState) -> Steps:
        yield Step(0, work_left=0)  # it starts at once, and finds out how hard the problem is
        if state.problem.counts_volume:
            from evencut.methods.branch.volume_bound import bound_volume

            yield from bound_volume(state, self.name, self.steps)
            return
        if state.problem.graph.further_weights:
            from evencut.methods.branch.several_weights_bound import bound_several_weights

            yield from bound_several_weights(state, self.steps)
            return
        bounds = BOUNDS
        if state.certifies:
            from evencut.methods.branch.certifying import CERTIFYING_BOUNDS as bounds
        with closing(
            Portfolio(state, self.name, _workspace(state, self.name), bounds)
        ) as portfolio:
            while not state.stopped:
                if state.uncertified_bound > state.problem.worst_value:
                    from evencut.methods.branch.case_search import certify_infeasible

                    certify_infeasible(state, self.name)
                    state.control.stop()
                    return
                if not portfolio.can_go_on:
                    raise GaveUp(
                        "needs too much memory to search so many parts, and has only a bound"
                    )
                yield portfolio.step(portfolio.advance())


def _workspace(state: SharedState, method: str) -> Workspace | None:
    if not is_two_way(state):
        from evencut.methods.branch.kway_workspace import search_fits

        if state.certifies or not search_fits(state):
            return None
    return workspace_for(state, method)

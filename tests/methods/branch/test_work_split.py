"""Who gets the work while no proof is in sight."""

from types import SimpleNamespace

import networkx as nx

import evencut
from evencut.methods.branch import decomposition_race
from evencut.methods.branch.subproblem_pool import SubproblemPool
from evencut.solver import turns as solver_turns


def test_the_bound_rises_although_no_set_of_the_proof_is_ever_refuted(monkeypatch):
    """Estimates promise an end, so only the cost of the sets calls for lower targets."""
    width, advance, turns = 24, SubproblemPool.advance, []

    def stuck_at_the_top(self, budget):
        if self.target < width:
            return advance(self, budget)
        turns.append(budget)
        if len(turns) > 200 or self._space.state.lower_bound >= width - 1:
            self._space.state.control.stop()
        self.work += budget
        return budget

    def work_left(self):
        return 20 * self.work if self.target >= width else estimate(self)

    estimate = SubproblemPool.work_left.fget
    monkeypatch.setattr(SubproblemPool, "advance", stuck_at_the_top)
    monkeypatch.setattr(SubproblemPool, "work_left", property(work_left))
    monkeypatch.setattr(
        decomposition_race.DecompositionRace, "_priorities", lambda self: {"divided": 1}
    )
    graph = nx.grid_2d_graph(width, 2 * width)
    result = evencut.bisect(graph, method="branch", threads=1, time_limit=None)
    assert (result.status, result.lower_bound, result.value) == ("feasible", width - 1, width)


def test_patience_fades_without_a_gain_and_returns_with_one():
    state = SimpleNamespace(best=object(), problem=evencut.Problem(evencut.load_graph([(0, 1)])))
    patience = solver_turns._Patience(state)
    left = [patience.left(10**exponent) for exponent in range(12)]
    assert left == sorted(left, reverse=True)
    assert left[0] == 1 > 0.01 > left[-1]
    state.best = object()
    assert patience.left(10**11) == 1

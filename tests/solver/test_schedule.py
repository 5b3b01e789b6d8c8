from contextlib import closing

import networkx as nx
import pytest

import evencut
from evencut.engine.hints import Hints
from evencut.engine.protocol import Reach, Step
from evencut.methods import HEURISTIC
from evencut.solver.turns import take_turns
from support import state_of

TURN = 100_000


class Endless:
    """Counts its turns, and stops the solve after a thousand."""

    name = "endless"

    def __init__(self, **outlook):
        self.outlook, self.turns = outlook, 0

    def steps(self, state):
        while self.turns < 1000:
            self.turns += 1
            yield Step(TURN, **self.outlook)
        state.control.stop()
        yield Step(0)


def heuristic_share(monkeypatch, provers, edges=1000, method="auto"):
    heuristic = Endless()
    monkeypatch.setattr(HEURISTIC, "steps", heuristic.steps)
    with closing(state_of(evencut.Problem(evencut.load_graph(nx.path_graph(edges + 1))))) as state:
        state.doubt, state.hints = 0, Hints(method=method)
        take_turns(state, provers)
    return heuristic.turns / (heuristic.turns + sum(prover.turns for prover in provers))


def hopeless():
    return Endless(work_left=10**9, reach=Reach.FAR)


def test_with_no_proof_in_reach_the_heuristic_gets_most_of_the_work(monkeypatch):
    assert heuristic_share(monkeypatch, [hopeless(), Endless()]) == pytest.approx(0.875, abs=0.02)


def test_a_proof_within_reach_keeps_the_work(monkeypatch):
    assert heuristic_share(monkeypatch, [hopeless(), Endless(work_left=10**8)]) < 0.05


def test_a_named_method_keeps_the_work(monkeypatch):
    assert heuristic_share(monkeypatch, [hopeless()], method="endless") < 0.05


def test_a_heuristic_that_has_long_found_nothing_hands_the_work_back(monkeypatch):
    assert heuristic_share(monkeypatch, [hopeless(), Endless()], edges=3) < 0.1

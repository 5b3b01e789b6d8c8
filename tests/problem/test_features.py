"""A feature that nobody has thought about is refused everywhere."""

from contextlib import closing
from dataclasses import dataclass
from functools import cached_property

import networkx as nx
import pytest

import evencut
from evencut.engine.hints import Hints
from evencut.engine.settings import Settings
from evencut.methods import HEURISTIC, PROVERS
from evencut.methods.branch.bounds import BOUNDS
from evencut.methods.branch.portfolio import Portfolio
from evencut.solver.checkpoint.fingerprint import problem_fingerprint
from evencut.solver.solve import solve
from support import state_of

GRAPH = evencut.load_graph(nx.cycle_graph(6))
METHODS = [HEURISTIC, *PROVERS]


@dataclass(frozen=True, eq=False)
class Colourful(evencut.Problem):
    colours: int = 3

    @cached_property
    def features(self):
        return {**evencut.Problem.features.func(self), "colours": self.colours}


@pytest.mark.parametrize("method", METHODS, ids=lambda method: method.name)
def test_each_method_refuses_it(method):
    assert method.refusal(evencut.Problem(GRAPH)) is None
    assert method.refusal(Colourful(GRAPH)) == "cannot honour colours"


@pytest.mark.parametrize("name", ["auto", *(method.name for method in METHODS)])
def test_a_solve_refuses_it(name):
    with pytest.raises(evencut.InputError, match="cannot honour colours"):
        solve(Colourful(GRAPH), Settings(method=name), Hints(method=name))


@pytest.mark.parametrize("bound", BOUNDS, ids=lambda bound: bound.name)
def test_no_bound_is_started_on_it(bound):
    for kind, starts in ((evencut.Problem, True), (Colourful, False)):
        with closing(state_of(kind(GRAPH, parts=3))) as state:
            assert Portfolio(state, "branch", None, [bound]).can_go_on == starts


def test_it_is_part_of_the_fingerprint():
    problems = evencut.Problem(GRAPH), Colourful(GRAPH), Colourful(GRAPH, colours=4)
    assert len(set(map(problem_fingerprint, problems))) == 3

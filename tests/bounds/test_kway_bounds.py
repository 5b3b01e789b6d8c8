import math
import random
import threading
from contextlib import closing
from dataclasses import replace
from fractions import Fraction

import networkx as nx
import numpy as np
import pytest

import evencut
from evencut.bounds.counting import degree_bound, pieces_bound
from evencut.bounds.set_partitioning import SetPartitioningModel
from evencut.methods.branch import parameters, portfolio
from evencut.methods.branch.bounds import BOUNDS
from evencut.methods.branch.kway_workspace import KwayWorkspace
from evencut.methods.branch.set_partitioning import SetPartitioningSearch
from evencut.methods.branch.two_way_bound import TwoWayBound, groupings
from oracle import assert_solved, best_cut
from support import Instance, Request, hard_graph, random_request, state_of


@pytest.fixture(scope="module")
def solved():
    """Requests that have an answer, with its value."""
    requests = [random_request(seed, [] if seed % 3 == 0 else None) for seed in range(300)]
    pairs = [(each, best_cut(each)) for each in requests if each.parts > 1 and each.instance.size]
    return [(request, optimum) for request, optimum in pairs if optimum is not None]


def problem_of(graph, parts, **options):
    return evencut.Problem(evencut.load_graph(graph), parts=parts, **options)


@pytest.mark.parametrize("bound", [pieces_bound, degree_bound])
def test_a_bound_without_search_is_valid(solved, bound):
    bounds = [(bound(request.problem), optimum) for request, optimum in solved]
    assert all(found <= optimum for found, optimum in bounds)
    assert any(0 < found == optimum for found, optimum in bounds)


def test_bounds_without_search_are_tight_where_they_should_be():
    assert pieces_bound(problem_of(nx.path_graph(40), 8)) == 7
    assert degree_bound(problem_of(nx.petersen_graph(), 5)) == 10


def test_two_way_problems_give_valid_bounds(solved):
    tight = 0
    for request, optimum in solved:
        for grouping in groupings(request.problem):
            with closing(state_of(request.problem)) as state:
                with closing(TwoWayBound(state, "branch", grouping, BOUNDS)) as bound:
                    while bound.can_go_on and not state.stopped:
                        bound.advance(10**6)
                assert state.lower_bound <= optimum
                tight += 0 < state.lower_bound == optimum
    assert tight > 20


def test_a_two_way_problem_stops_with_its_parent():
    problem = problem_of(hard_graph(), 4)
    with (
        closing(state_of(problem)) as state,
        closing(TwoWayBound(state, "branch", groupings(problem)[-1], BOUNDS)) as bound,
    ):
        threading.Timer(0.05, state.control.stop).start()
        bound.advance(2**62)
        assert not bound.can_go_on


def test_the_columns_alone_are_valid_and_settle_most_problems(solved):
    settled = 0
    for request, optimum in solved:
        problem = request.problem
        with closing(state_of(problem)) as state:
            space = KwayWorkspace(state, "branch")
            pins = None if problem.pinned is None else problem.pinned[np.argsort(space.rank)]
            search = SetPartitioningSearch(space, SetPartitioningModel(problem, space.graph, pins))
            for _ in range(30):
                search.advance(1)
            assert state.lower_bound <= optimum
            settled += state.settled
    assert settled > 0.7 * len(solved)


def sparse_connected_request(seed):
    """A tree and a few more edges, whose best parts are seldom connected by themselves."""
    chance, size = random.Random(seed), 8
    pairs = {(chance.randrange(v), v) for v in range(1, size)}
    pairs |= {tuple(sorted(chance.sample(range(size), 2))) for _ in range(chance.randint(2, 5))}
    edges = [(u, v, chance.choice([1, 1, 5, 9, 0 if seed % 7 == 0 else 2])) for u, v in pairs]
    instance = Instance([chance.randint(0, 6) for _ in range(size)], edges, Fraction(1, 10))
    return Request(instance, 3, shares=chance.choice([None, None, [2, 3, 3]]), connected=True)


def test_attaching_strays_loses_no_connected_partition(monkeypatch):
    # With no answer known, only the branches can lift the bound.
    monkeypatch.setattr(SetPartitioningSearch, "_offer_rounding", lambda *_: 0)
    lifted = 0
    for request in map(sparse_connected_request, range(250)):
        if (optimum := best_cut(request)) is None:
            continue
        with closing(state_of(request.problem)) as state:
            space = KwayWorkspace(state, "branch")
            model = SetPartitioningModel(request.problem, space.graph, None)
            search = SetPartitioningSearch(space, model)
            for _ in range(300):
                search.advance(1)
            assert state.lower_bound <= optimum
            lifted += state.lower_bound > best_cut(replace(request, connected=False))
    assert lifted > 20


@pytest.mark.usefixtures("without_heuristic")
def test_all_provers_together_find_the_optimum(monkeypatch, delay_bounds):
    delay_bounds(0)
    monkeypatch.setattr(parameters, "MIN_TURN", 1)
    monkeypatch.setattr(portfolio.Portfolio, "_is_closing", False)
    monkeypatch.setattr(parameters, "FLOW_PRIORITIES", (math.ulp(1), 1))
    for seed in range(60):
        request = random_request(seed)
        assert_solved(request.solve(method="branch", threads=1 + seed % 2), request)

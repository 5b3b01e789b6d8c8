"""The semidefinite relaxation, its cuts and the search on it, for any number of parts."""

import itertools
import random
from contextlib import closing
from dataclasses import replace

import networkx as nx
import numpy as np
import pytest

import evencut
from evencut import _native
from evencut.bounds import semidefinite
from evencut.bounds.sdp_cuts import Cuts
from evencut.bounds.semidefinite import Iterate, improve
from evencut.bounds.spectral_parameters import SDP
from evencut.methods.branch import sdp_search
from evencut.methods.branch.sdp_search import SdpSearch
from evencut.methods.branch.sdp_subproblem import Grouping, Model
from oracle import best_cut, cuts_of, feasible_rows, set_partitions
from support import CONSTRAINTS, random_request, state_of

CONTROL = _native.Control()


def requests(count, most):
    for seed in range(count):
        names = [[], None, None, [CONSTRAINTS[seed % 5]], ["components"]][seed // 5 % 5]
        request = random_request(seed, names, parts=2 + seed % 4, most=most)
        if SdpSearch.suits(request.problem):
            yield request


def assert_search_is_exact(request, parameters=SDP):
    optimum = best_cut(request)
    with closing(state_of(request.problem)) as state:
        search = SdpSearch(state, "branch", parameters)
        while not state.settled:
            assert search.can_go_on
            search.advance()
            assert optimum is None or search.bound <= state.lower_bound <= optimum
        assert (state.best and state.best.value) == optimum


def matrices(rows, parts):
    """(k - 1)·X for each assignment, flat."""
    return (parts * (rows[:, :, None] == rows[:, None, :]) - 1).reshape(len(rows), -1)


@pytest.mark.parametrize("parts", [2, 3, 4, 5])
def test_every_partition_keeps_the_cuts_and_keeps_them_after_a_merge(parts):
    size, rng, long_cuts = 8, np.random.default_rng(parts), 0
    rows = set_partitions(size, parts)
    for seed in range(25):
        weights = rng.integers(0, 5, size)
        capacity = int(weights.sum() // parts + rng.integers(1, 5))
        loads = np.array([(rows == part) @ weights for part in range(parts)])
        if not len(kept := rows[loads.max(axis=0) <= capacity]):
            continue
        point = np.triu(rng.uniform(-1 / (parts - 1), rng.random(), (size, size)), 1)
        point += point.T + np.eye(size)
        found = _native.violated_cuts(
            point, parts, 0, [4, 5, 6, 7], 9, 99, seed, weights, capacity, CONTROL
        )
        cuts = Cuts.of_rows(size, *found)
        assert ((parts - 1) * (cuts.factors @ point.ravel()) < cuts.limits).all()
        assert (matrices(kept, parts) @ cuts.factors.T >= cuts.limits).all()
        long_cuts += np.count_nonzero(np.diff(cuts.factors.indptr) > 3)
        sign = np.array([1] * (size - 1) + [-1 if parts == 2 else 1])
        merged = cuts.merged(np.array([*range(size - 1), 2]), sign, parts)[0]
        if len(kept := kept[(kept[:, -1] == kept[:, 2]) == (parts > 2), :-1]):
            assert (matrices(kept, parts) @ merged.factors.T >= merged.limits).all()
    assert long_cuts > 50


def test_a_node_s_bound_holds_for_any_multipliers():
    tight = 0
    for seed, request in enumerate(requests(100, most=8)):
        problem, chance, rng = request.problem, random.Random(seed), np.random.default_rng(seed)
        model = Model(problem)
        grouping = Grouping(problem, model.root())
        for _ in range(min(len(grouping.free), chance.randint(0, 4))):
            vertex = int(chance.choice(grouping.free))
            children = grouping.children(vertex, chance.choice(grouping.options(vertex)[:-1]))
            grouping = Grouping(problem, chance.choice(children))
        rows = feasible_rows(request)
        for (u, p), (v, q) in itertools.permutations(grouping.decisions, 2):
            if p >= 0 and (q >= 0 or q == ~p):
                rows = rows[(rows[:, u] == rows[:, v]) == (p == q)]
        if not len(rows):
            continue
        optimum, relaxation = cuts_of(request.instance, rows).min(), model.relaxation(grouping)
        iterate = Iterate.first(len(grouping.members))
        for _ in range(3):
            outcome = improve(relaxation, iterate, SDP, seed, CONTROL, adapt_penalty=True)
            iterate = outcome.iterate
            assert model.to_units(outcome.bound) <= optimum, seed
        tight += 0 < model.to_units(outcome.bound) == optimum
        for noise in (1e-9, 1e-3, 1.0):
            shaken = {
                name: value + noise * rng.standard_normal(np.shape(value))
                for name, value in vars(iterate).items()
                if name.startswith("on_")
            }
            bound = semidefinite._dual_bound(relaxation, replace(iterate, **shaken))[0]
            assert model.to_units(bound) <= optimum, seed
    assert tight > 10


def test_the_search_alone_settles_any_request():
    for request in requests(50, most=5):
        assert_search_is_exact(request, replace(SDP, max_rounds=3, steps=10))


def test_the_branches_alone_miss_no_partition(monkeypatch):
    def no_bound(relaxation, iterate, *_, **__):
        return semidefinite.Outcome(iterate, 0.0, 0.0, 1)

    monkeypatch.setattr(sdp_search, "improve", no_bound)
    for seed, request in enumerate(requests(50, most=5)):
        assert_search_is_exact(request, replace(SDP, min_rounds=1, max_rounds=1, opening=seed % 2))


@pytest.mark.parametrize(("parts", "imbalance"), [(3, 0), (4, 0), (3, 0.2)])
def test_the_search_agrees_with_the_flows_on_mid_sized_graphs(parts, imbalance):
    graph = evencut.load_graph(nx.gnp_random_graph(17, 0.35, seed=parts))
    with closing(state_of(evencut.Problem(graph, parts=parts, imbalance=imbalance))) as state:
        search = SdpSearch(state, "branch")
        while not state.settled:
            search.advance(10**6)
    result = evencut.partition(graph, parts, imbalance=imbalance, method="branch", threads=1)
    assert state.lower_bound == state.best.value == result.value

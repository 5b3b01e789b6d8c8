"""Requests that cannot be met are proved so, with a reason, before any method runs."""

import random
from dataclasses import replace

import networkx as nx
import pytest

import evencut
from evencut.solver.presolve import bin_packing
from evencut.solver.presolve.connectivity import why_impossible
from oracle import best_cut
from support import CONSTRAINTS, Instance, plain_instance, random_request


def path(*weights):
    return Instance(list(weights), [(v, v + 1, 1) for v in range(len(weights) - 1)]).graph


def paths(*sizes):
    return nx.disjoint_union_all(map(nx.path_graph, sizes))


CASES = [
    (path(1, 1, 1, 1, 1), 2, {"max_weight": 2}, "weighs 5, but the parts hold only 4"),
    (path(1, 1, 1), 2, {"min_weight": 2}, "less than the minimum weights add up to"),
    (path(1, 1), 2, {"min_weight": 10**30}, "less than the minimum weights add up to"),
    (path(1, 1, 1, 1), 2, {"min_weight": [3, 0]}, "at least 3, but may weigh at most 2"),
    (path(1, 1, 1, 1), 2, {"fixed": [1, 1, 1, -1]}, "fixed to part 1 weigh 3, over its limit of 2"),
    (path(1, 1, 1), 2, {"fixed": [0, 0, 0], "max_weight": 3, "min_weight": 1}, "not fixed weigh 0"),
    (path(1, 9, 1, 1), 3, {}, "vertex 1 weighs 9, and no part has room for more than 4"),
    (path(9, 1, 1, 1), 3, {"max_weight": 9, "min_weight": 2}, "leaves too little"),
    (path(5, 5, 5, 0), 4, {"min_weight": 1, "max_weight": 9}, "at least 4 vertices"),
    (path(60, 61, 62, 63, *[1] * 54), 3, {}, "4 vertices weigh 60 or more each"),
    (path(*[2] * 50, *[4] * 50, 1), 4, {"max_weight": [77, 75, 75, 75]}, "multiples of 2"),
    (path(2, 2, 2, 2, 4), 2, {"min_weight": [3, 0], "max_weight": [3, 12]}, "multiples of 2"),
    (path(8, 8, 5, 5, 5, 3), 2, {}, "no way to share out"),
    (paths(2, 2, 2), 2, {"connected": True}, "3 components, too many for 2 parts"),
    (paths(2, 2), 2, {"connected": True, "fixed": {0: 1, 3: 1}}, "no path joins them"),
    (paths(5, 1), 2, {"connected": True}, "need 3 connected parts"),
    (paths(5, 1), 2, {"connected": True, "min_weight": 2, "max_weight": 5}, "weighs 1, too little"),
    (paths(3, 3), 3, {"connected": True, "min_weight": 2, "max_weight": 5}, "only 2 connected"),
    (nx.star_graph(99), 4, {"connected": True}, "at least 75 vertices do not fit"),
    (paths(2, 2), 2, {"components": 1}, "2 components before any edge is cut"),
    (paths(4), 2, {"components": 5}, "only 4 vertices"),
    (paths(4), 2, {"components": 3, "connected": True}, "cannot make 3 components"),
]


@pytest.mark.parametrize(("graph", "parts", "options", "reason"), CASES)
def test_the_reason_is_given_under_every_method_and_without_time(graph, parts, options, reason):
    for method in ["auto", "cpsat"] + ["heuristic"] * ("components" not in options):
        result = evencut.partition(graph, parts, method=method, time_limit=0, **options)
        assert (result.status, result.assignment) == ("infeasible", None)
        assert reason in result.notes[0]


@pytest.mark.parametrize("search", [True, False])
def test_what_is_possible_is_never_refused(search, monkeypatch):
    if not search:
        monkeypatch.setattr(bin_packing, "_MAX_SEARCHED_VERTICES", 0)
    refused = 0
    for seed in range(300):
        chance = random.Random(seed)
        names = [name for name in (*CONSTRAINTS, "components") if chance.random() < 0.35]
        request = random_request(seed, names, most=6)
        if why_impossible(request.problem):
            refused += 1
            assert best_cut(request) is None, seed
        elif search and not request.connected and request.components is None:
            assert best_cut(request) is not None, seed
    assert refused > 60


def test_connected_forests_that_are_possible_are_never_refused():
    refused = 0
    for seed in range(300):
        chance = random.Random(seed)
        request = random_request(seed, ["connected", chance.choice(CONSTRAINTS)], most=7)
        size = request.instance.size
        edges = [(chance.randrange(v) // 2, v) for v in range(1, size) if chance.random() < 0.85]
        forest = replace(request.instance, edges=plain_instance(size, edges).edges)
        request = replace(request, instance=forest)
        if why_impossible(request.problem):
            refused += 1
            assert best_cut(request) is None, seed
    assert refused > 50


def test_an_imbalance_that_works_is_still_suggested():
    graph = path(1, 9, 1, 1)
    imbalance = evencut.partition(graph, 3).feasible_imbalance
    assert evencut.partition(graph, 3, imbalance=imbalance).status == "optimal"
    assert evencut.partition(graph, 3, max_weight=4).feasible_imbalance is None

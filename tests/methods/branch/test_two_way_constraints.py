import random
from contextlib import closing
from fractions import Fraction

import numpy as np
import pytest

from evencut.bounds.loads import load_ranges
from evencut.methods.branch.contracted_graph import ContractedGraph
from evencut.methods.branch.sdp_search import SdpSearch
from evencut.methods.branch.workspace import workspace_for
from evencut.structure import chains
from oracle import assert_solved, best_cut, feasible_rows, loads
from support import Instance, Request, plain_instance, random_request, state_of

pytestmark = pytest.mark.usefixtures("without_heuristic")

MIXES = [["shares"], ["min_weight"], ["max_weight"], ["fixed"], ["shares", "min_weight", "fixed"]]


def two_way_requests(count, most=11):
    return [random_request(seed, MIXES[seed % len(MIXES)], 2, most) for seed in range(count)]


def test_every_partition_is_within_the_load_ranges():
    for request in map(random_request, range(100)):
        rows, (least, most) = feasible_rows(request), load_ranges(request.problem)
        for part in range(request.parts):
            load = loads(request.instance, rows, part)
            assert ((least[part] <= load) & (load <= most[part])).all()


def test_the_search_keeps_limits_and_pins():
    for request in two_way_requests(200):
        assert_solved(request.solve(method="branch"), request)


@pytest.mark.usefixtures("always_decomposing")
def test_pins_survive_contraction_and_shared_branches():
    for request in two_way_requests(80):
        assert_solved(request.solve(method="branch", threads=2), request)


def test_short_chains_are_used_with_shares_and_not_with_pins(monkeypatch):
    monkeypatch.setattr(chains, "_MAX_SHIFT", 0.9)
    shortened = 0
    for seed in range(30):
        chance = random.Random(seed)
        ring = [(v, (v + 1) % 13) for v in range(13)]
        instance = plain_instance(13, [*ring, (0, chance.randint(2, 11))])
        fixed = [chance.choice([-1, -1, -1, 0, 1]) for _ in range(13)] if seed % 2 else None
        request = Request(instance, 2, shares=[1, chance.randint(1, 4)], fixed=fixed)
        assert_solved(request.solve(method="branch"), request)
        space = workspace_for(state_of(request.problem), "branch")
        shortened += ContractedGraph.of(space, np.zeros(0, dtype=np.int32), 3).chains is not None
    assert shortened == 15


def test_the_semidefinite_search_tries_both_namings_of_the_sides():
    for request in two_way_requests(12, most=5):
        if (optimum := best_cut(request)) is None or not request.problem.worst_value:
            continue
        with closing(state_of(request.problem)) as state:
            search = SdpSearch(state, "branch")
            while not state.settled:
                search.advance()
            assert state.best.value == state.lower_bound == optimum


@pytest.mark.usefixtures("without_heuristic")
@pytest.mark.parametrize("decomposes", [False, True])
def test_connected_sides_agree_with_brute_force(decomposes, request):
    if decomposes:
        request.getfixturevalue("always_decomposing")
    costlier = 0
    for seed in range(120):
        chance, size = random.Random(seed), 12
        pairs = {(chance.randrange(v), v) for v in range(1, size)}
        pairs |= {tuple(sorted(chance.sample(range(size), 2))) for _ in range(chance.randint(3, 9))}
        weights = [chance.randint(seed % 2, 5) for _ in range(size)]
        edges = [(u, v, chance.randint(1, 4)) for u, v in sorted(pairs)]
        instance = Instance(weights, edges, Fraction(seed % 3, 20))
        fixed = [chance.randrange(2) if chance.random() < 0.05 else -1 for _ in weights]
        problem = Request(instance, 2, fixed=fixed, connected=True)
        result = problem.solve(method="branch")
        assert_solved(result, problem)
        costlier += result.value != instance.optimum()
    assert costlier >= 30

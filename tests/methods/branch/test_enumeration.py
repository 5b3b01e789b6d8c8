"""The enumeration of parts, alone and against brute force."""

import random
from dataclasses import replace

import networkx as nx
import pytest

import evencut
from evencut.bounds import enumeration_parameters as parameters
from evencut.bounds.enumeration import enumeration_model
from evencut.engine.settings import Settings
from evencut.engine.state import SharedState
from evencut.methods.branch.enumeration_search import EnumerationSearch
from evencut.solver.presolve.lone_vertices import lone_vertex_faults
from oracle import best_cut
from support import Instance, Request, random_instance, state_of


def tight_request(seed):
    chance = random.Random(f"tight {seed}")
    parts, size = chance.choice([(2, 12), (3, 9), (3, 8), (4, 7)])
    instance = replace(random_instance(seed, least=size - 1, most=size), imbalance=0)
    share = sum(instance.vertex_weights) // parts
    below, above = chance.choice([(0, 5), (10, 10), (30, 30), (60, 20), (20, 90)])
    return Request(
        instance,
        parts,
        min_weight=max(1, share * (100 - below) // 100),
        max_weight=1 + share * (100 + above) // 100,
        connected=chance.random() < 0.5,
    )


def bounds_on_the_way(state):
    """Runs the enumeration to its end, in the shortest steps."""
    model = enumeration_model(state.problem, state.memory_limit)
    if model is None:
        return None
    search, bounds = EnumerationSearch(state, "branch", model), []
    while search.can_go_on and not state.stopped:
        search.advance(1)
        bounds.append(state.lower_bound)
    return bounds


@pytest.mark.parametrize("block", range(4))
def test_it_settles_small_problems_as_brute_force_does(block, monkeypatch):
    if block % 2:
        monkeypatch.setattr(parameters, "MAX_BUCKETS", block)
        monkeypatch.setattr(parameters, "MAX_ROUNDS", block)
    solved = refuted = 0
    for seed in range(40 * block, 40 * block + 40):
        request = tight_request(seed)
        state = SharedState(request.problem, Settings(threads=1 + seed % 3))
        optimum, bounds = best_cut(request), bounds_on_the_way(state)
        state.close()
        if bounds is None:
            assert optimum is None
        elif optimum is None:
            assert (state.settled, state.best) == (True, None)
            refuted += 1
        else:
            assert max(bounds) == state.best.value == optimum
            solved += 1
    assert solved >= 10
    assert refuted >= 2


@pytest.mark.parametrize("limit", ["MAX_LISTED_PARTS", "MAX_LISTING_WORK", "MAX_PRICING_WORK"])
def test_a_list_that_is_cut_short_proves_nothing(limit, monkeypatch):
    monkeypatch.setattr(parameters, limit, 1 if limit == "MAX_LISTED_PARTS" else 150)
    unsettled = 0
    for seed in range(15):
        request = tight_request(seed)
        state, optimum = state_of(request.problem), best_cut(request)
        if bounds_on_the_way(state) is not None and optimum is not None:
            assert state.lower_bound <= optimum
            unsettled += not state.settled
    assert unsettled


def test_it_agrees_with_the_other_searches_beyond_one_machine_word():
    chance = random.Random(1)
    ladder = nx.convert_node_labels_to_integers(nx.grid_2d_graph(3, 45))
    instance = Instance([chance.randint(50, 900) for _ in ladder], [(*e, 1) for e in ladder.edges])
    share = sum(instance.vertex_weights) // 3
    request = Request(instance, 3, min_weight=share - 150, max_weight=share + 150, connected=True)
    state = state_of(request.problem)
    assert bounds_on_the_way(state)
    # A fixed vertex changes nothing but keeps the enumeration out.
    other = request.solve(fixed={0: 0}, time_limit=None)
    assert (other.status, other.value) == ("optimal", state.lower_bound)


def test_a_vertex_without_a_part_is_only_reported_where_nothing_is_feasible():
    reported = 0
    for seed in range(300):
        request = replace(tight_request(seed), connected=True)
        if any(lone_vertex_faults(request.problem)):
            assert best_cut(request) is None
            reported += 1
    assert reported >= 20


def test_a_city_among_large_suburbs_is_named():
    county = nx.wheel_graph(4)
    nx.add_path(county, [1, *range(4, 40), 2])
    weights = {v: 60 if v == 0 else 50 if v < 4 else 5 for v in county}
    limits = {"min_weight": 95, "max_weight": 100, "connected": True}
    result = evencut.partition(county, 4, vertex_weight=weights, **limits)
    assert result.status == "infeasible"
    assert "no connected part with vertex 0 weighs from 95 to 100" in result.notes

"""What `method="heuristic"` answers."""

import random

import networkx as nx
import numpy as np
import pytest

import evencut
import oracle
from evencut.engine.settings import Settings
from evencut.engine.state import SharedState
from evencut.methods.heuristic import Heuristic, parameters
from support import Request, plain_instance, random_request

GRID = nx.convert_node_labels_to_integers(nx.grid_2d_graph(24, 24))


@pytest.fixture
def brief(monkeypatch):
    """Ends the search after a few attempts without a gain."""
    monkeypatch.setattr(parameters, "MIN_IDLE_ATTEMPTS", 6)
    monkeypatch.setattr(parameters, "MAX_IDLE_EFFORT", 0)


def solve(graph, parts, **options):
    options = {"threads": 1, "time_limit": float("inf")} | options
    return evencut.partition(graph, parts, method="heuristic", **options)


def assert_connected(graph, result):
    assert all(nx.is_connected(graph.subgraph(part)) for part in result.parts)


def test_tiny_requests_reach_the_optimum_under_any_mix_of_constraints():
    solvable = reached = 0
    for seed in range(120):
        request = random_request(seed)
        if request.components is None:
            result = request.solve(method="heuristic")
            optimum = oracle.assert_sound(result, request)
            solvable += optimum is not None
            reached += optimum is not None and result.value == optimum
    assert reached == solvable > 40


@pytest.mark.parametrize("parts", [1, 7, 8, 5000])
def test_one_part_or_a_part_for_each_vertex(parts):
    result = solve(nx.cycle_graph(7), parts, start=[0] * 6 + [parts - 1])
    assert result.value == (0 if parts == 1 else 7)
    assert max(result.part_weights) == -(-7 // parts)


@pytest.mark.parametrize("threads", [1, 2])
def test_a_grid_falls_into_nearly_square_parts(brief, threads):
    result = solve(GRID, 9, threads=threads)
    assert set(result.part_weights) == {64}
    assert result.value <= 1.15 * 96


def test_a_thousand_parts_are_balanced_at_the_first_attempt():
    graph = nx.grid_2d_graph(60, 100)
    result = solve(graph, 1000, at_most=5500, connected=True)  # blocks of 2 by 3 cut 4,840
    assert set(result.part_weights) == {6}
    assert_connected(graph, result)


@pytest.mark.parametrize("edge_weights", [[1], [0, 0, 3]])
def test_all_constraints_at_once(brief, edge_weights):
    rng, graph = random.Random(0), GRID.copy()
    nx.set_edge_attributes(graph, {e: rng.choice(edge_weights) for e in graph.edges}, "weight")
    fixed = {0: 0, 300: 0, 23: 1, 575: 2, 556: 2}
    result = solve(graph, 4, shares=[3, 1, 2, 2], min_weight=70, fixed=fixed, connected=True)
    assert result.part_weights == (216, 72, 144, 144)
    assert all(result.assignment[vertex] == part for vertex, part in fixed.items())
    assert_connected(graph, result)


def test_connected_parts_are_shared_out_among_components(brief):
    graph = nx.disjoint_union_all(nx.grid_2d_graph(5, length) for length in (30, 10, 20, 10))
    result = solve(graph, 7, connected=True)
    assert set(result.part_weights) == {50}
    assert_connected(graph, result)


def test_branches_move_with_the_vertex_that_holds_them(brief):
    # Six random trees of one size, joined in a row: only the joining edges can be cut.
    trees = [nx.barabasi_albert_graph(60, 1, seed=seed) for seed in range(6)]
    graph = nx.disjoint_union_all(trees)
    graph.add_edges_from((60 * i + 59, 60 * i + 110) for i in range(5))
    assert solve(graph, 6, connected=True, at_most=5).value == 5


@pytest.mark.parametrize("choices", [range(1, 10**5), [0, 0, 1, 1, 1, 1, 1, 40]])
def test_uneven_weights_are_balanced_exactly_near_a_good_cut(brief, choices):
    weights = random.Random(0).choices(choices, k=len(GRID))
    result = solve(evencut.load_graph(GRID, vertex_weight=weights), 4)
    assert max(result.part_weights) == -(-sum(weights) // 4)
    assert result.value <= 2.5 * 48


@pytest.mark.parametrize("parts", [2, 4])
def test_a_start_is_repaired_in_place(parts):
    # All ways to number the stretches of a path are as good, so this one stems from the start.
    order = np.array([2, 0, 3, 1] if parts == 4 else [1, 0])
    sizes = np.full(parts, 200 // parts)
    sizes[:2] += [7, -7]
    result = solve(nx.path_graph(200), parts, start=np.repeat(order, sizes), min_weight=1)
    assert result.assignment.tolist() == np.repeat(order, 200 // parts).tolist()


def test_the_same_seed_gives_the_same_answer(brief):
    request = Request(plain_instance(120, nx.random_regular_graph(3, 120, seed=1).edges), 5)
    first, second = (request.solve(method="heuristic", seed=3).assignment for _ in range(2))
    assert first.tolist() == second.tolist()


@pytest.mark.parametrize(("time_limit", "ends"), [(float("inf"), True), (3600, False)])
def test_only_without_a_time_limit_does_an_idle_search_end(brief, time_limit, ends):
    problem = evencut.Problem(evencut.load_graph(nx.path_graph(900)), parts=3)
    steps = Heuristic().steps(SharedState(problem, Settings(threads=1, time_limit=time_limit)))
    assert (sum(1 for _ in zip(range(25), steps, strict=False)) < 25) == ends
    steps.close()

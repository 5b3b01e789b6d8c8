"""What `quick=True` answers, and the multilevel partitioner behind it."""

import random

import networkx as nx
import numpy as np
import pytest

import evencut
import oracle
from evencut import _native
from evencut.methods.heuristic import parameters
from evencut.methods.heuristic.whole import Whole
from support import random_request


def grid(rows, columns, **weights):
    """Vertex r * columns + c."""
    graph = evencut.load_graph(nx.convert_node_labels_to_integers(nx.grid_2d_graph(rows, columns)))
    return evencut.Graph.from_csr(graph.first_arcs, graph.heads, **weights)


GRID = grid(120, 120)
SOCIAL = evencut.load_graph(nx.powerlaw_cluster_graph(6000, 4, 0.5, seed=0))


def quick(graph, parts, **options):
    result = evencut.partition(graph, parts, quick=True, **{"threads": 1} | options)
    graph, assignment = result.problem.graph, result.assignment
    cut = graph.arc_weights.units[assignment[graph.tails] < assignment[graph.heads]]
    assert result.value == sum(cut.tolist())
    return result


def test_tiny_requests_are_sound_and_nearly_always_answered():
    solvable = answered = 0
    for seed in range(150):
        request = random_request(seed)
        if request.components is None:
            result = request.solve(quick=True)
            solvable += oracle.assert_sound(result, request) is not None
            answered += result.value is not None
    assert answered >= 0.97 * solvable > 50


@pytest.mark.parametrize("stopped", [False, True])
def test_one_pass_meets_any_limits_that_unit_weights_can_meet(stopped, monkeypatch):
    control = _native.Control()
    if stopped:
        control.stop()
    for seed in range(60):
        rng = random.Random(seed)
        size, parts = rng.randint(1, 400), rng.choice([1, 2, 3, 7, 30, 500])
        graph = nx.gnm_random_graph(size, rng.randint(0, 3 * size), seed=seed)
        planted = np.array(rng.choices(range(parts), [rng.random() for _ in range(parts)], k=size))
        weights = np.array(rng.choices([0, 1], [seed % 2, 3], k=size))
        loads = np.bincount(planted, weights, parts).astype(int)
        problem = evencut.Problem(
            evencut.load_graph(graph, vertex_weight=weights),
            parts=parts,
            min_weight=(loads * rng.choice([0, 1])).tolist(),
            max_weight=(loads + rng.choice([0, 5])).tolist(),
            fixed=[part if rng.random() < seed % 3 / 10 else -1 for part in planted.tolist()],
        )
        hurried = parameters.Multilevel(max_hurried_size=rng.choice([0, 500, 10**6]))
        monkeypatch.setattr(parameters, "WITHOUT_HUBS", hurried)
        whole = Whole(problem)
        fresh = whole.partitioner.run(seed, control)
        cycled = whole.partitioner.run(seed, control, start=np.zeros(size, dtype=np.int32))
        for found in (fresh, cycled):
            parts_found = whole.outward(found.parts)
            reached = np.bincount(parts_found, weights, parts)
            assert found.is_balanced
            assert ((problem.minimums <= reached) & (reached <= problem.capacities)).all()
            assert ((problem.fixed == -1) | (problem.fixed == parts_found)).all()


@pytest.mark.parametrize(("graph", "parts"), [(GRID, 2), (GRID, 64), (SOCIAL, 8)])
def test_the_threads_do_not_change_the_answer_but_the_seed_does(graph, parts):
    one, three, other = (
        quick(graph, parts, imbalance=0.03, threads=threads, seed=seed).assignment
        for threads, seed in [(1, 5), (3, 5), (1, 6)]
    )
    assert one.tolist() == three.tolist() != other.tolist()


@pytest.mark.parametrize("side", [2, 3, 4, 12])
def test_a_grid_falls_into_nearly_square_parts_at_exact_balance(side):
    result = quick(GRID, side**2)
    assert set(result.part_weights) == {(120 // side) ** 2}
    assert result.value <= 1.25 * 240 * (side - 1)


def test_communities_are_found():
    graph = nx.planted_partition_graph(8, 150, 0.08, 0.002, seed=0)
    assert quick(graph, 8).value <= sum(u // 150 != v // 150 for u, v in graph.edges)


@pytest.mark.parametrize(("light", "heavy"), [(0, 1), (1, 50), (1, 2**46), (2**40, 2**46)])
def test_light_edges_are_cut_whatever_their_scale(light, heavy):
    # The light edges lie along a staircase that halves the grid.
    row, column = np.divmod(np.arange(GRID.vertex_count), 120)
    side = column < np.where(row < 60, 30, 90)
    weights = np.where(side[GRID.tails] != side[GRID.heads], light, heavy)
    graph = evencut.Graph.from_csr(GRID.first_arcs, GRID.heads, edge_weights=weights)
    assert quick(graph, 2, imbalance=0.03).value == 180 * light


@pytest.mark.parametrize(
    ("choices", "imbalance"),
    [(range(1, 100), 0), (range(10**6), 0.03), ([0, 0, 1, 40], 0), ([2**50 - 1, 2**49], 0.01)],
)
def test_uneven_weights_keep_their_limits_near_a_good_cut(choices, imbalance):
    weights = random.Random(0).choices(choices, k=3600)
    result = quick(grid(60, 60, vertex_weights=weights), 4, imbalance=imbalance)
    assert max(result.part_weights) <= (1 + imbalance) * -(-sum(weights) // 4)
    assert result.value <= 2.5 * 120


def test_parts_form_around_their_fixed_vertices():
    centres = [(20 + 40 * row) * 120 + 20 + 40 * column for row in range(3) for column in range(3)]
    fixed = dict(zip(centres, [4, 7, 0, 2, 8, 5, 6, 1, 3], strict=True))
    result = quick(GRID, 9, fixed=fixed, imbalance=0.03)
    assert result.value <= 1.3 * 480
    assert all(result.assignment[vertex] == part for vertex, part in fixed.items())
    # To cut one vertex off costs only four edges, so a few may be.
    assert sum(result.assignment[vertex + 1] == part for vertex, part in fixed.items()) >= 6


def test_all_constraints_at_once():
    fixed = {0: 0, 39: 1, 1599: 2}
    result = quick(
        grid(40, 40), 4, shares=[3, 1, 2, 2], min_weight=200, fixed=fixed, connected=True
    )
    assert result.part_weights == (600, 200, 400, 400)
    assert all(result.assignment[vertex] == part for vertex, part in fixed.items())
    graph = nx.convert_node_labels_to_integers(nx.grid_2d_graph(40, 40))
    assert all(nx.is_connected(graph.subgraph(part)) for part in result.parts)


def test_components_that_fit_are_not_cut():
    graph = nx.disjoint_union_all(nx.path_graph(size) for size in [70, 30, 55, 45, *[1] * 100])
    assert quick(graph, 3).status == "optimal"


def test_a_start_is_improved():
    strips = np.arange(GRID.vertex_count) // 7200
    assert quick(GRID, 2, start=strips).value == 120


def test_further_passes_follow_when_there_is_time():
    first = quick(SOCIAL, 8, imbalance=0.03).value
    later = evencut.partition(SOCIAL, 8, imbalance=0.03, at_most=first - 1, threads=1)
    assert later.value < first


def test_a_stopped_pass_still_refines():
    control = _native.Control()
    control.stop()
    partitioner = Whole(evencut.Problem(GRID, parts=16, imbalance=0.03)).partitioner
    assert GRID.view.cut(partitioner.run(0, control).parts) <= 1.3 * 720


def test_no_part_is_drained_to_save_its_boundary():
    # 61 of the parts have room for everything.
    assert min(quick(SOCIAL, 64, imbalance=0.05).part_weights) > 0.25 * 6000 / 64


def test_parts_smaller_than_a_coarse_vertex_are_not_lost():
    assert min(quick(GRID, 12, shares=[1] * 6 + [500] * 6, imbalance=0.03).part_weights) > 0


def test_many_fixed_vertices_lead_back_to_their_partition():
    row, column = np.divmod(np.arange(GRID.vertex_count), 120)
    rng = np.random.default_rng(0)
    squares = rng.permutation(36)[row // 20 * 6 + column // 20]
    fixed = np.where(rng.random(len(squares)) < 0.02, squares, -1)
    assert quick(GRID, 36, fixed=fixed, imbalance=0.03).value <= 1.2 * 1200


@pytest.mark.parametrize("seed", range(12))
def test_any_mix_of_constraints_that_can_be_met_is_met_on_a_mesh(seed):
    rng = np.random.default_rng(seed)
    parts, weights = int(rng.integers(2, 9)), rng.integers(seed % 2, 20, 1600)
    borders = np.sort(rng.choice(np.arange(4, 40, 4), parts - 1, replace=False))
    strips = np.searchsorted(borders, np.arange(1600) // 40, side="right")
    loads = np.bincount(strips, weights).astype(int)
    drawn = {
        "min_weight": (0.9 * loads).astype(int).tolist(),
        "fixed": np.where(rng.random(1600) < 0.005, strips, -1),
        "connected": True,
    }
    asked = {name: value for name, value in drawn.items() if rng.random() < 0.6}
    graph = grid(40, 40, vertex_weights=weights)
    found = quick(graph, parts, shares=loads.tolist(), imbalance=0.03, **asked).assignment
    reached = np.bincount(found, weights, parts)
    assert (reached <= 1.03 * loads).all()
    assert (reached >= asked.get("min_weight", 0)).all()
    assert "fixed" not in asked or (found == strips)[asked["fixed"] >= 0].all()
    if "connected" in asked:
        assert count_pieces(found.reshape(40, 40)) == parts


def count_pieces(parts):
    graph = nx.grid_2d_graph(*parts.shape)
    graph.remove_edges_from([(u, v) for u, v in graph.edges if parts[u] != parts[v]])
    return nx.number_connected_components(graph)

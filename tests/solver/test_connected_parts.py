"""What is said when connected parts are impossible."""

import random
from dataclasses import replace

import networkx as nx
import pytest

import evencut
from evencut.graph.cut_vertices import branch_weights
from evencut.solver.connected_load import least_connected_load
from evencut.solver.presolve.connectivity import why_impossible
from oracle import best_cut, feasible_rows, loads
from support import Instance, Request, random_instance


def sparse_instance(seed, extra_edges):
    rng = random.Random(seed)
    size = rng.randint(2, 8)
    edges = {(rng.randrange(v), v) for v in range(1, size) if rng.random() < 0.93}
    edges |= {tuple(sorted(rng.sample(range(size), 2))) for _ in range(extra_edges)}
    return Instance([rng.randint(0, 5) for _ in range(size)], [(u, v, 1) for u, v in edges])


def test_a_feeder_gets_its_reason_and_the_imbalance_that_works():
    feeder = [("hub", leg) for leg in "abc"] + [(leg, leg * 2) for leg in "abc"]
    result = evencut.bisect(feeder, connected=True)
    assert (result.status, result.feasible_imbalance) == ("infeasible", 0.25)
    assert "without vertex 'hub'" in result.notes[0]
    assert evencut.bisect(feeder, connected=True, imbalance=0.25).status == "optimal"


def test_the_argument_from_cut_vertices_against_brute_force():
    used = 0
    for seed in range(500):
        request = Request(sparse_instance(seed, seed % 3), 2 + seed % 2, connected=True)
        if reason := why_impossible(request.problem):
            assert best_cut(request) is None
            used += "branches" in reason
    assert used > 20


def test_branches_against_networkx():
    for seed in range(200):
        instance = sparse_instance(seed, seed % 4) if seed % 2 else random_instance(seed)
        graph, expected = instance.networkx(), {}
        for vertex in nx.articulation_points(graph):
            rest = graph.subgraph(nx.node_connected_component(graph, vertex) - {vertex})
            pieces = nx.connected_components(rest)
            expected[vertex] = sorted(sum(instance.vertex_weights[v] for v in p) for p in pieces)
        assert {v: sorted(w) for v, w in branch_weights(instance.graph).items()} == expected


@pytest.mark.parametrize("extra_edges", [0, 2])
def test_the_load_can_be_reached_and_is_the_least_on_forests(extra_edges):
    for seed in range(40):
        instance, parts = sparse_instance(seed, extra_edges), 2 + seed % 2
        rows = feasible_rows(replace(Request(instance, parts, connected=True), max_weight=99))
        heaviest = set(map(max, *(loads(instance, rows, part) for part in range(parts))))
        load = least_connected_load(instance.graph, parts)
        assert load in (heaviest or {None})
        assert extra_edges or load == min(heaviest, default=None)

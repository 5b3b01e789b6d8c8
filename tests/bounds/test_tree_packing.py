import math
import random
import threading
from collections import Counter
from contextlib import closing
from fractions import Fraction

import networkx as nx
import numpy as np
import pytest

import evencut
from evencut import _native
from evencut.bounds.loads import load_ranges
from evencut.bounds.tree_packing import PackingFlows, tree_packing
from evencut.methods.branch.tree_packing_bound import TreePackingBound
from oracle import best_cut, best_cuts
from support import CONSTRAINTS, WEIGHT_DRAWS, Instance, random_request, state_of


def problem_of(graph, parts, **options):
    return evencut.Problem(evencut.load_graph(graph), parts=parts, **options)


def packed(problem, work, threads=1, seed=0):
    packing = tree_packing(problem, seed)
    packing.run(work, _native.Control(), threads)
    return packing


def bounds_over_time(problem, seed):
    packing = tree_packing(problem, seed)
    for work in (1, 2_000, 20_000, 200_000):
        packing.run(work, _native.Control(), 2 if seed % 10 == 0 else 1)
        yield packing.bound


def weighted(graph, edge=1, vertex=1):
    nx.set_edge_attributes(graph, edge, "weight")
    nx.set_node_attributes(graph, vertex, "weight")
    return graph


@pytest.mark.parametrize("constraints", [[], *([name] for name in CONSTRAINTS), None], ids=str)
def test_it_is_valid_whenever_it_stops(constraints):
    tight = 0
    for seed in range(120):
        request = random_request(seed, constraints)
        optimum = best_cut(request)
        bounds = list(bounds_over_time(request.problem, seed))
        assert bounds == sorted(bounds)
        assert optimum is None or bounds[-1] <= optimum, seed
        tight += 0 < bounds[-1] == optimum
    assert tight >= 3


def test_it_is_valid_on_sparse_graphs_where_edges_carry_the_whole_excess():
    tight = 0
    for seed in range(150):
        rng = random.Random(seed)
        size, parts = 9, rng.choice([2, 3, 4])
        pairs = {(rng.randrange(max(0, v - 3), v), v) for v in range(1, size) if rng.random() < 0.9}
        pairs |= {tuple(sorted(rng.sample(range(size), 2))) for _ in range(rng.randrange(3))}
        draw_vertex, draw_edge = rng.choices(list(WEIGHT_DRAWS.values()), k=2)
        instance = Instance(
            [draw_vertex(rng) for _ in range(size)],
            [(u, v, draw_edge(rng)) for u, v in sorted(pairs)],
            Fraction(rng.choice([0, 20, 50]), 100),
        )
        problem = evencut.Problem(instance.graph, parts=parts, imbalance=instance.imbalance)
        bound, optimum = packed(problem, 300_000).bound, best_cuts(instance, parts).get(None)
        assert optimum is None or bound <= optimum, seed
        tight += 0 < bound == optimum
    assert tight > 25


@pytest.mark.parametrize(
    ("graph", "parts", "optimum"),
    [
        (nx.path_graph(40), 8, 7),
        (nx.cycle_graph(60), 6, 6),
        (nx.star_graph(19), 4, 15),
        (nx.complete_graph(12), 3, 48),
        (nx.ring_of_cliques(8, 6), 8, 8),
        (nx.disjoint_union_all([nx.cycle_graph(20), nx.cycle_graph(20), nx.path_graph(10)]), 5, 4),
    ],
)
def test_it_is_tight_where_it_should_be(graph, parts, optimum):
    assert packed(problem_of(graph, parts), 3 * 10**6).bound == optimum


@pytest.mark.parametrize("threads", [1, 3])
@pytest.mark.parametrize(("edge", "vertex"), [(1, 1), (2**51 + 1, 1), (1, 2**52 + 1)])
def test_a_grid_is_bounded_closely_at_any_scale_of_weights(edge, vertex, threads):
    graph = weighted(nx.grid_2d_graph(24, 24), edge, vertex)
    bound = packed(problem_of(graph, 16), 10**7, threads).bound
    assert 0.8 * 144 * edge <= bound <= 144 * edge


def test_a_few_very_heavy_or_very_light_edges_do_not_hold_it_back():
    graph = weighted(nx.grid_2d_graph(24, 24), edge=10**6)
    for row in range(0, 24, 3):
        graph.edges[(row, 0), (row, 1)]["weight"] = 2**58
        graph.edges[(row, 8), (row, 9)]["weight"] = 1
    assert 0.75 * 144e6 <= packed(problem_of(graph, 16), 10**7).bound <= 144e6


def test_fixed_vertices_and_their_parts_limits_raise_it():
    path = nx.path_graph(30)
    assert packed(problem_of(path, 2, shares=[5, 1]), 10**6).bound == 1
    fixed = [1 if v == 15 else -1 for v in path]
    assert packed(problem_of(path, 2, shares=[5, 1], fixed=fixed), 10**6).bound == 2


def test_a_seed_gives_one_packing():
    problem = problem_of(nx.grid_2d_graph(12, 12), 5)
    first, again, other = (packed(problem, 10**6, seed=seed) for seed in (1, 1, 2))
    assert first.fractional_bound == again.fractional_bound != other.fractional_bound
    assert np.array_equal(first.lengths(), again.lengths())


def test_it_obeys_the_stop_flag():
    packing, control = tree_packing(problem_of(nx.grid_2d_graph(20, 20), 4), 0), _native.Control()
    threading.Timer(0.05, control.stop).start()
    assert packing.run(2**62, control, 2) < 2**62
    assert packing.bound <= 40


def test_it_ends_by_itself_and_leaves_the_longest_edges_on_the_best_cut():
    problem = problem_of(nx.ring_of_cliques(6, 5), 6)
    with closing(state_of(problem)) as state:
        prover = TreePackingBound(state, "branch")
        while prover.can_go_on:
            prover.advance(10**5)
    between = problem.graph.tails // 5 != problem.graph.heads // 5
    assert state.lower_bound == prover.bound == 6
    assert state.edge_lengths[between].min() > state.edge_lengths[~between].max()


def recounted(problem, flows):
    """The bound that the flows prove, by the inequality alone and in exact arithmetic."""
    graph, capacity = problem.graph, max(0, int(load_ranges(problem)[1].max()))
    weights = [min(w, capacity) >> flows.weight_shift for w in graph.vertex_weights.units.tolist()]
    tails, heads, costs = graph.tails.tolist(), graph.heads.tolist(), graph.arc_weights.units
    total, loads, cost = 0, Counter(), {}
    for i, (root, price) in enumerate(
        zip(flows.roots.tolist(), flows.prices.tolist(), strict=True)
    ):
        span = slice(flows.first[i], flows.first[i + 1])
        sent, inflow = (
            dict(zip(flows.arcs[span].tolist(), flows.amounts[span].tolist(), strict=True)),
            Counter(),
        )
        for arc, amount in sent.items():
            inflow[heads[arc]] += amount
            inflow[tails[arc]] -= amount
        excess = sum(min(net, price * weights[v]) for v, net in inflow.items() if v != root)
        excess += price * (weights[root] - (capacity >> flows.weight_shift))
        assert excess > 0
        total += excess
        for arc, amount in sent.items():
            edge = frozenset((tails[arc], heads[arc]))
            loads[edge] += min(amount, excess)
            cost[edge] = int(costs[arc])
    bound = Fraction(0)
    for edge in sorted(loads, key=lambda edge: Fraction(cost[edge], loads[edge])):
        taken = min(total, loads[edge])
        bound, total = bound + Fraction(cost[edge] * taken, loads[edge]), total - taken
    return math.ceil(bound)


def flows_of(problem, packing, work, amounts=10**7, threads=1):
    graph = problem.graph.native
    return PackingFlows(*packing.flows(graph, work, amounts, _native.Control(), threads))


def test_its_flows_prove_what_they_claim_and_no_more_than_the_optimum():
    reached = 0
    for seed in range(150):
        request = random_request(seed, None)
        problem, optimum = request.problem, best_cut(request)
        packing = tree_packing(problem, seed, ignores_fixed=True)
        packing.run([1, 50_000][seed % 4 > 0], _native.Control(), 1)
        flows = flows_of(problem, packing, 100_000, threads=2 if seed % 10 == 0 else 1)
        reached += 0 < packing.bound <= flows.bound
        packing.run(20_000, _native.Control(), 1)
        proved = recounted(problem, flows)
        assert flows.bound <= proved * (1 + 1e-6), seed  # very heavy edges lose their low bits
        assert optimum is None or max(proved, flows.bound, packing.bound) <= optimum, seed
    assert reached > 20


@pytest.mark.parametrize(
    "graph",
    [
        nx.grid_2d_graph(16, 16),
        weighted(nx.grid_2d_graph(16, 16), 2**40 + 1, 2**50 + 1),
        nx.connected_watts_strogatz_graph(250, 2, 0.5, seed=1),
    ],
    ids=["mesh", "heavy", "sparse"],
)
def test_its_flows_prove_nearly_its_bound(graph):
    with closing(state_of(problem_of(graph, 8))) as state:
        prover = TreePackingBound(state, "branch")
        prover.advance(3 * 10**6)
        assert recounted(state.problem, prover.flows(_native.Control())) >= 0.98 * prover.bound > 0


def test_its_flows_keep_near_their_limit_of_size():
    problem = problem_of(nx.grid_2d_graph(16, 16), 8)
    flows = flows_of(problem, packed(problem, 10**6), 3 * 10**6, amounts=5_000)
    assert len(flows.amounts) < 10_000
    assert flows.bound > 0


def test_a_checkpoint_keeps_its_bound(tmp_path):
    graph, path = nx.grid_2d_graph(24, 24), tmp_path / "checkpoint"
    first = evencut.partition(graph, 16, gap=0.25, threads=1, checkpoint=path)
    resumed = evencut.partition(graph, 16, quick=True, checkpoint=path)
    assert resumed.lower_bound == first.lower_bound >= 108


def test_it_is_rising_only_until_it_nears_the_best_value():
    with closing(state_of(problem_of(nx.grid_2d_graph(32, 32), 4))) as state:
        prover = TreePackingBound(state, "branch")
        prover.advance(1)
        assert not prover.is_rising  # the heuristic has yet to find an answer
        rows, columns = np.divmod(np.arange(32 * 32, dtype=np.int32), 32)
        state.offer(rows // 16 * 2 + columns // 16)
        assert prover.is_rising
        prover.advance(3 * 10**7)
        assert not prover.is_rising

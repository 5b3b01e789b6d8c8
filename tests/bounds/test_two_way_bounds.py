"""Each bound and pruning rule on its own, against brute force."""

import random

import networkx as nx
import numpy as np
import pytest
from scipy.optimize import linprog

import evencut
from evencut import _native
from evencut.methods.branch import contraction_sets
from evencut.methods.branch.sdp_search import SdpSearch
from evencut.methods.branch.workspace import EdgeWorkspace
from support import Instance, random_instance, state_of


def random_node(seed):
    """An instance, a partial assignment, and capacities that need not be equal."""
    instance, chance = random_instance(seed, least=2, most=12), random.Random(-seed)
    fixed = chance.sample(range(instance.size), chance.randint(0, instance.size * 2 // 3))
    capacity = min(instance.capacity, sum(instance.vertex_weights))
    shift = chance.choice([0, 0, capacity // 3])
    return (
        instance,
        [(v, chance.randint(0, 1)) for v in fixed],
        (capacity + shift, capacity - shift),
    )


def bound_at(instance, decisions, capacities):
    bound = _native.PackingBound(instance.graph.native, capacities)
    for decision in decisions:
        bound.fix(*decision)
    return bound


def test_the_bound_at_a_random_node_never_exceeds_its_best_completion():
    tight = 0
    for seed in range(2000):
        instance, decisions, capacities = random_node(seed)
        if (best := instance.optimum(decisions, capacities)) is not None:
            bound = bound_at(instance, decisions, capacities)
            tight += best > 0 and bound.refutes(best, _native.Control())
            assert not bound.refutes(best + 1, _native.Control()), seed
    assert tight > 100


def test_a_forced_vertex_has_that_side_in_every_completion_below_the_cutoff():
    forced_count = 0
    for seed in range(2000):
        instance, decisions, capacities = random_node(seed)
        sides, cuts = instance.completions(decisions, capacities)
        if not len(cuts):
            continue
        cutoff = int(cuts.min()) + 1 + seed % 3
        bound = bound_at(instance, decisions, capacities)
        assert not bound.refutes(cutoff, _native.Control())
        forced = bound.forced_sides(cutoff)
        assert (sides[cuts < cutoff] == forced)[:, forced != 2].all(), seed
        forced_count += np.count_nonzero(forced != 2) - len(decisions)
    assert forced_count > 300


def test_the_bound_is_as_strong_as_the_linear_relaxation():
    compared = 0
    for seed in range(150):
        chance, size = random.Random(seed), 30
        pairs = [(u, v) for v in range(size) for u in range(v) if chance.random() < 0.2]
        instance = Instance([1] * size, [(u, v, chance.randint(1, 3)) for u, v in pairs])
        decisions = [(v, int(chance.random() < 0.2)) for v in range(chance.randint(1, 8))]
        rows = np.zeros((2 * len(pairs), size + len(pairs)))
        for index, (u, v) in enumerate(pairs):
            rows[2 * index, [u, v, size + index]] = 1, -1, -1
            rows[2 * index + 1, [u, v, size + index]] = -1, 1, -1
        limits = [(side, side) for _, side in decisions]
        relaxed = linprog(
            [0] * size + [weight for *_, weight in instance.edges],
            A_ub=rows,
            b_ub=np.zeros(len(rows)),
            A_eq=[[1] * size + [0] * len(pairs)],
            b_eq=[size // 2],
            bounds=limits + [(0, 1)] * (rows.shape[1] - len(limits)),
        ).fun
        reachable = int(np.ceil(relaxed - 0.01))
        bound = bound_at(instance, decisions, (size // 2, size // 2))
        assert bound.refutes(reachable, _native.Control()), seed
        assert not bound.refutes(int(np.ceil(relaxed + 1e-6)) + 1, _native.Control()), seed
        compared += reachable > 0
    assert compared > 100


def test_a_search_and_the_branches_that_it_gives_away_cover_its_node():
    given_away = 0
    for seed in range(600):
        instance, decisions, capacities = random_node(seed)
        target = sum(weight for *_, weight in instance.edges) + 1
        pending, cuts = [decisions], []
        while pending:
            search = _native.BisectionSearch(
                instance.graph.native, capacities, target, pending.pop(), -1
            )
            while not search.finished:
                if (sides := search.run(1, _native.Control())) is not None:
                    cuts.append(instance.cut_of(sides))
                if search.nodes % 3 == 0 and (branch := search.split()) is not None:
                    pending.append(branch)
                    given_away += 1
        assert min(cuts, default=None) == instance.optimum(decisions, capacities), seed
    assert given_away > 100


def test_a_cut_meets_no_more_edge_sets_than_its_weight_allows(monkeypatch):
    monkeypatch.setattr("evencut.methods.branch.parameters.MIN_REACH", 0)
    filled = halved = 0
    for seed in range(300):
        instance = random_instance(seed, least=5, most=10)
        space = EdgeWorkspace(state_of(evencut.Problem(instance.graph), seed), "branch")
        target = int(random.Random(seed).choice(instance.bisections[1])) + 1
        if (plan := contraction_sets.plan_paths(space, target)) is None:
            continue
        sets = plan.build(space)
        tails = np.repeat(np.arange(instance.size), np.diff(space.graph.first_arcs()))
        sides = instance.bisections[0]
        crosses = sides[:, tails] != sides[:, space.graph.heads()]
        cuts = (
            crosses[:, tails < space.graph.heads()]
            @ space.item_weights[tails < space.graph.heads()]
        )
        met = sum(crosses[:, sets.items(i)].any(axis=1) for i in range(len(sets.sets)))
        for cut, count in set(zip(cuts.tolist(), met.tolist(), strict=True)):
            assert sets.bound(count) <= cut, seed
            assert cut >= target or count < sets.sets_needed(cut + 1), seed
        filled += any(map(len, sets.sets))
        halved += len(sets.sets) < plan.set_count
    assert filled > 100
    assert 30 < halved < filled


@pytest.mark.parametrize("decisions", [[(3, 0)], [(-1, 0)], [(0, 2)], [(0, 0), (0, 1)]])
def test_a_bad_decision_is_an_error_and_no_crash(decisions):
    graph = evencut.load_graph([(0, 1), (1, 2)])
    with pytest.raises(ValueError, match="decision"):
        _native.BisectionSearch(graph.native, (2, 2), 5, decisions, -1)


def test_the_semidefinite_search_alone_is_valid_at_every_round_and_finds_the_optimum():
    bounded = 0
    for seed in range(30):
        instance = random_instance(seed, least=2, most=8)
        if not instance.edges or (optimum := instance.optimum()) is None:
            continue
        state = state_of(evencut.Problem(instance.graph, imbalance=instance.imbalance))
        search = SdpSearch(state, "branch")
        while not state.stopped:
            search.advance()
            assert state.lower_bound <= optimum, seed
            bounded += 0 < state.lower_bound < state.cutoff
        assert state.lower_bound == state.best.value == optimum, seed
    assert bounded > 10


def test_the_semidefinite_search_agrees_with_the_flows_on_mid_sized_graphs():
    for seed in range(4):
        graph = evencut.load_graph(nx.gnp_random_graph(30 + seed, 0.3, seed=seed))
        state = state_of(evencut.Problem(graph))
        search = SdpSearch(state, "branch")
        while not state.stopped:
            search.advance()
        assert state.lower_bound == state.best.value == evencut.bisect(graph, method="branch").value

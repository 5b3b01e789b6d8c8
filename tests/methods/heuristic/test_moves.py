"""Each move on its own, against a recount that shares no code with it."""

import random

import networkx as nx
import numpy as np
import pytest

import evencut
import oracle
from evencut import _native
from evencut.methods.heuristic import multilevel, pairs
from evencut.methods.heuristic.attempt import Attempt
from evencut.methods.heuristic.balance import finish, run_annealing
from evencut.methods.heuristic.population import Population
from evencut.methods.heuristic.task import Split
from evencut.methods.heuristic.whole import Whole
from support import Request, plain_instance, random_instance


def attempt_for(seed, effort=30):
    return Attempt(_native.Control(), random.Random(seed), effort)


def task_for(graph, parts, **constraints):
    return Whole(evencut.Problem(evencut.load_graph(graph), parts=parts, **constraints)).task


def random_case(seed, parts=None):
    """A request of up to 22 vertices, its task, and parts that keep only the pins."""
    rng = random.Random(seed)
    instance = random_instance(seed, least=6, most=22)
    parts = parts or rng.randint(2, 6)
    start = np.array([rng.randrange(parts) for _ in range(instance.size)], dtype=np.int32)
    drawn = {
        "shares": [rng.randint(2, 3) for _ in range(parts)],
        "min_weight": sum(instance.vertex_weights) // (3 * parts),
        "fixed": [part if rng.random() < 0.15 else -1 for part in start.tolist()],
        "connected": True,
    }
    request = Request(instance, parts, **{k: v for k, v in drawn.items() if rng.random() < 0.4})
    return request, Whole(request.problem).task, start


def assert_counted(split, request):
    instance, parts = request.instance, split.parts
    limits = zip(request.minimums, request.capacities, strict=True)
    loads = instance.loads_of(parts, request.parts)
    excess = sum(
        max(0, w - most, least - w) for w, (least, most) in zip(loads, limits, strict=True)
    )
    strays = oracle.component_counts(instance, parts[None])[0] - len(set(parts.tolist()))
    assert split.rank == (strays if request.connected else 0, excess, instance.cut_of(parts))
    assert all(pin in (-1, part) for pin, part in zip(request.fixed or (), parts, strict=False))


@pytest.mark.parametrize("move", [finish, multilevel.polish])
def test_finishing_and_polishing_are_never_worse(move):
    for seed in range(80):
        request, task, start = random_case(seed)
        before = task.measure(start)
        after = move(attempt_for(seed), task, task.partition(start), 2000)
        assert_counted(after, request)
        assert after.rank <= before.rank


def test_multilevel_moves_keep_the_pins_and_count_right():
    for seed in range(60):
        request, task, start = random_case(seed)
        attempt = attempt_for(seed)
        first = multilevel.fresh(attempt, task)
        second = multilevel.adopt(attempt, task, np.roll(start, 1))
        guided = multilevel.fresh(attempt, task, [first.parts, second.parts])
        mutant = multilevel.mutate(attempt, task, first.parts)
        child = multilevel.recombine(attempt, task, first.parts, second.parts)
        for split in (first, second, guided, mutant, child):
            assert_counted(split, request)
        assert first.strays or not (mutant.strays or child.strays)


@pytest.mark.parametrize("move", [pairs.refine_by_flows, pairs.solve_corridor])
def test_recutting_a_pair_is_never_worse_and_often_better(move):
    gains = 0
    for seed in range(80):
        request, task, start = random_case(seed, parts=2)
        before = task.measure(start)
        after = move(attempt_for(seed), task, before)
        assert_counted(after, request)
        assert after.rank <= before.rank
        gains += after.rank < before.rank
    assert gains > 20


def test_the_exact_search_straightens_a_ragged_cut():
    task = task_for(nx.grid_2d_graph(6, 12), 2)
    ragged = np.array([c >= 5 + 2 * (r % 2) for r in range(6) for c in range(12)], np.int32)
    assert pairs.solve_corridor(attempt_for(0), task, task.measure(ragged)).rank == (0, 0, 6)


def test_a_cycle_gains_where_no_swap_between_two_parts_does():
    # Three heavy edges, each with a vertex in its part that belongs with the next.
    edges = [(0, 1, 9), (2, 3, 9), (4, 5, 9), (6, 2, 1), (7, 4, 1), (8, 0, 1)]
    task = task_for(evencut.Graph.from_edges(edges, vertices=range(9)), 3)
    partition = task.partition(np.array([0, 0, 1, 1, 2, 2, 0, 1, 2], dtype=np.int32))
    partition.improve_along_cycles(_native.Control())
    assert partition.parts().tolist() == [0, 0, 1, 1, 2, 2, 1, 2, 0]


def test_weight_passes_through_full_parts_to_one_with_room():
    task = task_for(nx.path_graph(20), 4, connected=True)
    partition = task.partition(np.repeat(np.arange(4, dtype=np.int32), [8, 5, 5, 2]))
    partition.balance_along_paths(_native.Control())
    assert partition.parts().tolist() == np.repeat(np.arange(4), 5).tolist()


def test_a_region_is_put_back_only_if_its_parts_are_as_they_were():
    request = Request(plain_instance(8, nx.path_graph(8).edges), 4)
    task = Whole(request.problem).task
    population = Population(task)
    population.add(task.measure(np.array([0, 1, 0, 1, 2, 3, 2, 3], dtype=np.int32)), room=2)
    member = population.choose(random.Random(0))
    regions = [(c, *task.region(member.split.parts, c)) for c in ([0, 1], [1, 2], [3, 2])]
    cuts = []
    for chosen, region, vertices, parts in regions:
        new = region.measure(np.array([0, 0, 1, 1], dtype=np.int32))
        population.replace_region(member, chosen, vertices, region.measure(parts), new)
        assert_counted(member.split, request)
        cuts.append(member.split.cut)
    assert cuts == [5, 5, 3]


def test_a_full_population_keeps_its_best():
    population = Population(task_for(nx.path_graph(2), 2))
    for cut in (5, 3, 9, 4, 8):
        population.add(Split(np.zeros(2, dtype=np.int32), 0, 0, cut), room=2)
    assert (len(population), population.best.cut) == (2, 3)


def test_annealing_a_dense_graph_stays_near_its_budget():
    graph, budget = nx.gnp_random_graph(600, 0.8, seed=0), 5_000_000
    partition = task_for(graph, 2).partition(np.arange(600, dtype=np.int32) % 2)
    run_annealing(attempt_for(0), partition, budget, (0.2, 0.05), (10, 1))
    assert partition.work < 25 * budget
    assert partition.cut == nx.cut_size(graph, np.flatnonzero(partition.parts()).tolist())

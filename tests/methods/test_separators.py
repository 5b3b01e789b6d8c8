"""Every method on separators, component counts and d parts, against brute force."""

import dataclasses
import random
from functools import partial

import networkx as nx
import pytest

import evencut
from oracle import assert_answer, best_cuts, best_separators
from support import Instance, all_graphs, plain_instance, random_instance

TABLE_METHODS = ["treewidth", "trimmer"]
BATCHES = 4  # so that the test processes end together


def separate(instance, **options):
    return evencut.separate(instance.graph, imbalance=instance.imbalance, threads=1, **options)


def partition(instance, parts, **options):
    return evencut.partition(
        instance.graph, parts, imbalance=instance.imbalance, threads=1, **options
    )


def within_the_trimmers_reach(instance, separator):
    if separator:
        return dataclasses.replace(instance, vertex_weights=[1] * instance.size)
    return dataclasses.replace(instance, edges=[(u, v, w or 1) for u, v, w in instance.edges])


def component_counts(instance, turn):
    """All that could be asked for. The many graphs of six vertices take turns with them."""
    counts = [None, *range(instance.size + 2)]
    return counts if instance.size < 6 else [None, 1 + turn % 5]


def check_all_c_and_k(solve, instance, best, counts):
    """An optimum decides every k. The decision form itself is run where its answer changes."""
    for components in counts:
        optimum = best.get(components)
        assert_answer(solve(components=components), instance, optimum)
        if optimum is None or instance.size > 5:
            continue
        for at_most in range(max(0, optimum - 1), optimum + 1):
            assert_answer(solve(components=components, at_most=at_most), instance, optimum)


@pytest.mark.usefixtures("without_heuristic")
@pytest.mark.parametrize("method", [*TABLE_METHODS, "branch"])
@pytest.mark.parametrize("batch", range(BATCHES))
def test_separators_of_all_graphs_of_up_to_six_vertices(method, batch):
    for turn, instance in enumerate(all_graphs(6)[batch::BATCHES]):
        solve, counts = partial(separate, instance, method=method), component_counts(instance, turn)
        check_all_c_and_k(solve, instance, best_separators(instance), counts)


@pytest.mark.usefixtures("without_heuristic")
@pytest.mark.parametrize("method", [*TABLE_METHODS, "branch"])
@pytest.mark.parametrize("batch", range(BATCHES))
def test_bisections_of_all_graphs_of_up_to_six_vertices(method, batch):
    for turn, instance in enumerate(all_graphs(6)[batch::BATCHES]):
        solve = partial(partition, instance, 2, method=method)
        check_all_c_and_k(solve, instance, best_cuts(instance, 2), component_counts(instance, turn))


@pytest.mark.usefixtures("without_heuristic")
@pytest.mark.parametrize("method", TABLE_METHODS)
def test_larger_and_weighted_instances(method):
    for seed in range(120 if method == "treewidth" else 50):
        cut = separated = random_instance(seed, least=3, most=9 if method == "treewidth" else 7)
        if method == "trimmer":
            cut, separated = (within_the_trimmers_reach(cut, flag) for flag in (False, True))
        parts = random.Random(seed).choice([1, 2, 2, 3, 3, 4, cut.size, cut.size + 1])
        cuts, separators = best_cuts(cut, parts), best_separators(separated)
        for components in (None, 2 + seed % 3):
            options = {"method": method, "components": components}
            assert_answer(partition(cut, parts, **options), cut, cuts.get(components))
            assert_answer(separate(separated, **options), separated, separators.get(components))


@pytest.mark.usefixtures("without_heuristic")
def test_guessing_terminals_agrees_with_the_tables_on_clustered_graphs(monkeypatch):
    monkeypatch.setattr("evencut.methods.trimmer.parameters.NARROW_WIDTH", -1)
    answered = 0
    for seed in range(25):
        graph = nx.random_partition_graph([4, 5, 4, 3], 0.85, 0.04, seed=seed)
        instance = plain_instance(len(graph), graph.edges)
        for solve in (partial(separate, instance), partial(partition, instance, 2 + seed % 2)):
            options = {"components": 2 + seed % 3, "at_most": 3}
            trimmed, tables = (
                solve(method=method, **options) for method in ("trimmer", "treewidth")
            )
            assert (trimmed.value is None) == (tables.value is None), seed
            answered += trimmed.value is not None
    assert answered > 10


@pytest.mark.usefixtures("without_heuristic")
@pytest.mark.parametrize("decomposing", [False, True])
@pytest.mark.parametrize("threads", [1, 2])
def test_the_search_finds_the_lightest_separator(threads, decomposing, request):
    if decomposing:
        request.getfixturevalue("always_decomposing")
    for seed in range(threads - 1, 150, 2):
        instance = random_instance(seed, most=9)
        solve = partial(evencut.separate, instance.graph, imbalance=instance.imbalance)
        optimum = best_separators(instance)[None]
        for at_most in (None, optimum):
            result = solve(method="branch", threads=threads, at_most=at_most, seed=seed)
            assert_answer(result, instance, optimum)
        result = solve(method="branch", threads=threads, components=2 + seed % 2)
        assert_answer(result, instance, best_separators(instance).get(2 + seed % 2))


@pytest.mark.usefixtures("always_decomposing")
def test_the_search_and_the_tables_agree_on_mid_sized_graphs():
    for seed in range(12):
        chance, graph = (
            random.Random(seed),
            nx.connected_watts_strogatz_graph(60, 4, 0.06, seed=seed),
        )
        weights = [chance.randint(1, 1 + seed % 3) for _ in graph]
        instance = Instance(weights, [(u, v, chance.randint(1, 3)) for u, v in graph.edges])
        for solve in (partial(separate, instance), partial(partition, instance, 2)):
            assert_answer(solve(method="branch"), instance, solve(method="treewidth").value)


def test_auto_finds_a_method_for_every_problem():
    for seed in range(120):
        instance, parts = random_instance(seed, most=8), 2 + seed % 3
        cuts, separators = best_cuts(instance, parts), best_separators(instance)
        for components in (None, seed % 5):
            assert_answer(
                separate(instance, components=components), instance, separators.get(components)
            )
            assert_answer(
                partition(instance, parts, components=components), instance, cuts.get(components)
            )


def test_the_separator_heuristic_is_balanced_and_claims_nothing_false(monkeypatch):
    monkeypatch.setattr("evencut.methods.heuristic.parameters.RESTART_PATIENCE", 3)
    for seed in range(150):
        instance = random_instance(seed, most=9)
        result = separate(instance, method="heuristic")
        assert result.lower_bound <= best_separators(instance)[None] <= result.value
        checked = evencut.verify(
            instance.graph, result.assignment, separator=True, imbalance=instance.imbalance
        )
        assert (checked.valid, checked.value) == (True, result.value)
    assert evencut.separate(nx.grid_2d_graph(12, 31), method="heuristic").value == 12


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"method": "heuristic", "components": 2}, "components"),
        ({"method": "trimmer", "vertex_weight": [1, 2, 1]}, "weigh 1"),
        ({"components": -1}, "components"),
        ({"memory_limit": 500}, "500M"),
        ({"memory_limit": "lots"}, "memory limit"),
    ],
)
def test_what_a_method_cannot_honour_is_refused(options, message):
    with pytest.raises(evencut.InputError, match=message):
        evencut.separate([(0, 1), (1, 2)], **options)


def test_pieces_that_hang_on_nothing_fill_empty_parts():
    result = evencut.partition([(0, 1), (2, 3), (4, 5)], 3, imbalance=2, method="treewidth")
    assert (result.value, result.part_weights) == (0, (2, 2, 2))

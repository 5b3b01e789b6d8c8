import pytest

import evencut
from support import all_graphs, assert_exact, random_instance


def solve(instance, **options):
    return evencut.bisect(instance.graph, imbalance=instance.imbalance, **options)


@pytest.mark.parametrize("threads", [1, 2])
def test_the_result_is_the_optimum(threads):
    for seed in range(400):
        instance = random_instance(seed)
        assert_exact(solve(instance, threads=threads, seed=seed), instance)


@pytest.mark.usefixtures("without_heuristic")
@pytest.mark.parametrize("threads", [1, 2])
def test_the_search_finds_the_optimum_by_itself(threads):
    for seed in range(400, 900):
        instance = random_instance(seed)
        assert_exact(solve(instance, threads=threads, method="branch"), instance)


@pytest.mark.usefixtures("without_heuristic", "always_decomposing")
@pytest.mark.parametrize("threads", [1, 3])
def test_a_decomposed_search_finds_the_optimum_and_decides_at_most(threads):
    for seed in range(150):
        instance = random_instance(seed, least=8)
        assert_exact(solve(instance, threads=threads, seed=seed, method="branch"), instance)
        if (optimum := instance.optimum()) is not None:
            assert (
                solve(instance, threads=threads, seed=seed, method="branch", at_most=optimum).value
                == optimum
            )


def test_every_graph_of_up_to_six_vertices():
    for instance in all_graphs(6):
        assert_exact(solve(instance), instance)


def test_at_most_is_answered_at_the_optimum_and_refuted_below_it():
    for seed in range(200):
        instance = random_instance(seed, least=4)
        optimum = instance.optimum()
        if not optimum:
            continue
        assert solve(instance, at_most=optimum).value == optimum
        assert optimum <= solve(instance, at_most=2 * optimum).value <= 2 * optimum
        refuted = solve(instance, at_most=optimum - 1)
        assert (refuted.status, refuted.value, refuted.lower_bound) == ("infeasible", None, optimum)


def test_the_heuristic_alone_claims_nothing_false(monkeypatch):
    monkeypatch.setattr("evencut.methods.heuristic.parameters.OPENING_RESTARTS", (3, 10**6))
    monkeypatch.setattr("evencut.methods.heuristic.parameters.MIN_IDLE_ATTEMPTS", 3)
    for seed in range(200):
        instance = random_instance(seed)
        result, optimum = solve(instance, method="heuristic"), instance.optimum()
        assert result.method == "heuristic"
        if result.status == "feasible":
            assert result.lower_bound <= optimum <= result.value
            assert result.value == instance.cut_of(result.assignment)
            assert max(instance.loads_of(result.assignment)) <= instance.capacity
        else:
            assert_exact(result, instance)


def test_an_infeasible_problem_names_the_smallest_imbalance_that_works():
    infeasible = [i for i in map(random_instance, range(300)) if i.optimum() is None]
    assert len(infeasible) > 20
    for instance in infeasible:
        named = solve(instance).feasible_imbalance
        assert evencut.bisect(instance.graph, imbalance=named).status == "optimal"
        assert evencut.bisect(instance.graph, imbalance=named * 0.9999).status == "infeasible"

import dataclasses
import math
import pickle
import random
import subprocess
import sys
from fractions import Fraction

import networkx as nx
import numpy as np
import pytest

import evencut
from support import random_instance, state_of

PATH = [(0, 1), (1, 2), (2, 3)]


def test_parts_hold_the_users_labels():
    graph = nx.Graph([("a", (1, 2)), ((1, 2), frozenset()), (frozenset(), 7.5)])
    result = evencut.bisect(graph)
    assert result.status is evencut.Status.OPTIMAL
    assert sorted(result.parts, key=lambda part: 7.5 in part) == [{"a", (1, 2)}, {frozenset(), 7.5}]
    assert (result.value, result.gap, result.tolerance, result.notes) == (1, 0, 0, ())


@pytest.mark.parametrize(("size", "weights"), [(0, (0, 0)), (1, (1, 0)), (2, (1, 1)), (5, (3, 2))])
def test_graphs_without_edges(size, weights):
    result = evencut.bisect(nx.empty_graph(size))
    assert (result.status, result.value, result.gap) == ("optimal", 0, 0)
    assert sorted(result.part_weights, reverse=True) == list(weights)
    assert any("empty" in note for note in result.notes) == (size < 2)


def test_a_part_is_empty_only_if_that_is_better():
    assert evencut.bisect(PATH, imbalance=1).notes == (
        "part 1 is empty; --even (even=True) uses every part",
    )
    assert evencut.bisect([(0, 1), (2, 3)], imbalance=1).part_weights == (2, 2)
    assert all(evencut.bisect([(0, 1), (2, 3)], vertex_weight=[0] * 4).parts)


def test_the_capacity_has_no_float_rounding():
    graph = evencut.load_graph(nx.empty_graph(200))
    assert math.floor((1 + 0.13) * 100) == 112
    assert evencut.Problem(graph, imbalance=0.13).max_part_weight == 113
    assert evencut.Problem(graph, imbalance=Fraction(1, 3)).max_part_weight == 133


def test_a_heavy_vertex_makes_the_problem_infeasible():
    result = evencut.bisect(PATH, vertex_weight=[9, 1, 1, 1])
    assert (result.status, result.feasible_imbalance) == ("infeasible", 0.5)
    assert "the smallest imbalance known to work is 0.5" in result.notes


def test_decimal_weights_are_scaled_exactly():
    edges = [(0, 1, 0.1), (1, 2, 5), (2, 3, 0.2), (3, 0, 5)]
    result = evencut.bisect(edges, vertex_weight=[0.1, 0.25, 0.25, 0.4])
    assert (result.value, result.lower_bound, result.tolerance) == (0.3, 0.3, 0)
    assert result.part_weights == (0.5, 0.5)
    assert evencut.bisect(edges, at_most=0.3).value == 0.3
    assert evencut.bisect(edges, at_most=0.299).status == "infeasible"


def test_rounded_weights_keep_the_bound_valid_and_state_the_tolerance():
    for seed in range(60):
        chance, shape = random.Random(seed), random_instance(seed, least=4, most=8)
        edges = [(u, v, chance.random() * 10 ** chance.randint(-9, 9)) for u, v, _ in shape.edges]
        instance = dataclasses.replace(shape, vertex_weights=[1] * shape.size, imbalance=0)
        true = dataclasses.replace(instance, edges=[(u, v, Fraction(w)) for u, v, w in edges])
        optimum = min(map(true.cut_of, instance.completions()[0]))
        result = evencut.bisect(dataclasses.replace(instance, edges=edges).networkx())
        assert (result.status == "optimal") == (result.tolerance <= 1e-9 * result.value)
        assert result.lower_bound <= optimum * (1 + Fraction(1, 2**52))
        assert result.value == pytest.approx(float(true.cut_of(result.assignment)), rel=1e-14)
        assert result.value == pytest.approx(result.lower_bound + result.tolerance, rel=1e-14)
        assert result.tolerance <= 1e-12 * sum(weight for *_, weight in edges)


def test_a_reported_value_is_within_itself_as_a_limit():
    for seed in range(60):
        weights = np.random.default_rng(seed).random(6).astype(np.float32).tolist()
        cycle = [
            (v, (v + 1) % 6, weight * math.pi ** (seed % 2)) for v, weight in enumerate(weights)
        ]
        value = evencut.bisect(cycle).value
        assert evencut.bisect(cycle, at_most=value).value == value


def test_weights_that_rounding_wipes_out_give_no_false_claim():
    # They rise too gently for any to count as infinite.
    weights = [0.5 * 100.0 ** abs(step) for step in range(-15, 16)]
    edges = [(v, v + 1, weight) for v, weight in enumerate(weights)]
    result = evencut.bisect(edges)
    assert (result.status, result.value, result.lower_bound, result.gap) == ("feasible", 0.5, 0, 1)
    assert evencut.bisect(edges, at_most=0).status == "unknown"
    assert not evencut.verify(edges, [0] * 16 + [1] * 16, at_most=0).valid
    assert evencut.bisect([(0, 1, 1e15), (1, 2, 0.5), (2, 3, 1e15)]).lower_bound == 0.5


def test_a_large_integer_is_not_rounded_for_the_sake_of_a_float():
    large = 2**53 + 3
    assert evencut.bisect([(0, 1, 1.0), (1, 2, large), (0, 2, large)]).value == large + 1
    with pytest.raises(evencut.InputError, match="too many digits"):
        evencut.bisect([(0, 1, 0.5), (1, 2, large)])


def test_rounded_vertex_weights_lose_no_balanced_partition():
    third, seventh = 1 / 3, 1 / 7
    result = evencut.bisect(PATH, vertex_weight=[third, third, 2 * third - seventh, seventh])
    assert result.value == 1
    assert any("rounded" in note for note in result.notes)


def test_weights_are_exact_up_to_the_limit_and_refused_past_it():
    assert evencut.bisect([(0, 1, 2**62 - 1)]).value == 2**62 - 1
    for edges in ([(0, 1, 2**62 - 1), (1, 2, 1)], [(0, 1, 2**64)], [(0, 1, 2**63)]):
        with pytest.raises(evencut.InputError, match="overflow"):
            evencut.bisect(edges)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"imbalance": -0.1}, "imbalance"),
        ({"imbalance": math.nan}, "imbalance"),
        ({"imbalance": "0.1"}, "imbalance"),
        ({"at_most": -1}, "at_most"),
        ({"threads": 0}, "threads"),
        ({"threads": 1.5}, "threads"),
        ({"seed": -1}, "seed"),
        ({"time_limit": -1}, "time limit"),
        ({"time_limit": math.nan}, "time limit"),
        ({"method": "magic"}, "no method 'magic'"),
        ({"method": "heuristic", "components": 2}, "components"),
        ({"on_progress": 3}, "on_progress"),
        ({"format": "metis"}, "only to files"),
        ({"vertex_weight": [1, 2]}, "each of the 4 vertices"),
        ({"vertex_weight": {0: 1}}, "no weight for vertex 1"),
        ({"vertex_weight": [1, 1, -1, 1]}, "vertex 2: weight -1 is negative"),
    ],
)
def test_a_bad_option_is_an_error_that_names_it(options, message):
    with pytest.raises(evencut.InputError, match=message):
        evencut.bisect(PATH, **options)


def test_results_are_frozen_and_can_be_pickled():
    result = evencut.bisect(PATH)
    with pytest.raises(dataclasses.FrozenInstanceError):
        result.value = 0
    with pytest.raises(ValueError, match="read-only"):
        result.assignment[0] = 1
    copy = pickle.loads(pickle.dumps(result))
    assert (copy.value, copy.parts) == (result.value, result.parts)
    assert evencut.bisect(copy.problem.graph).value == 1


def test_the_state_believes_only_what_it_recounts():
    state = state_of(evencut.Problem(evencut.load_graph(PATH)))
    state.offer(np.array([0, 0, 0, 1], dtype=np.int8))
    assert state.best is None
    state.offer(np.array([0, 1, 1, 0], dtype=np.int8))
    assert state.best.value == 2
    with pytest.raises(RuntimeError, match="above a value"):
        state.prove(3, "faulty")


def test_verify_takes_sequences_and_mappings_with_any_number_of_parts():
    assert evencut.verify(PATH, {0: 0, 1: 0, 2: 1, 3: 1}).value == 1
    three = evencut.verify(PATH, [0, 1, 2, 2])
    assert (three.valid, three.value, three.part_weights) == (True, 2, (1, 1, 2))
    assert not evencut.verify(PATH, [0, 1, 2, 2], parts=4).valid
    assert not evencut.verify(PATH, [0, 1, 1, 0], at_most=1).valid
    for partition in ([0, 1], [0, 0, 1, -1], [0, 0, 1, 0.5], {0: 0}):
        with pytest.raises(evencut.InputError):
            evencut.verify(PATH, partition)


def test_the_library_prints_nothing_and_imports_nothing_heavy():
    code = (
        "import sys, evencut; evencut.bisect([(0, 1), (1, 2)]); "
        "assert not {'scipy', 'networkx', 'typer', 'kahip'} & set(sys.modules)"
    )
    finished = subprocess.run([sys.executable, "-c", code], capture_output=True, check=False)
    assert (finished.returncode, finished.stdout, finished.stderr) == (0, b"", b"")


@pytest.mark.parametrize("parts", [2, 3, 4, "separator"])
def test_the_sets_of_a_result_can_be_verified_and_started_from(parts):
    graph = nx.grid_2d_graph(3, 3)
    result = evencut.separate(graph) if parts == "separator" else evencut.partition(graph, parts)
    checked = evencut.verify(graph, result.parts)
    assert (checked.valid, checked.value) == (True, result.value)
    assert checked.part_weights == result.part_weights
    if parts != "separator":
        again = evencut.partition(graph, parts, start=list(result.parts), time_limit=0)
        assert again.value == result.value


@pytest.mark.parametrize(
    ("sets", "cause"),
    [([{0, 1}, {1, 2}], "vertex 1 twice"), ([{0}, {1}], "no part for vertex 2"), ([{9}], "9")],
)
def test_sets_that_are_no_partition(sets, cause):
    with pytest.raises(evencut.InputError, match=cause):
        evencut.verify([(0, 1), (1, 2)], sets)

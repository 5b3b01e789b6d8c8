"""What the balance is where no imbalance is given."""

import random

import networkx as nx
import pytest

import evencut


def two_towns(draw):
    """Two cliques of six and a bridge. One weighs 0.002 % more than the other."""
    graph, weights = nx.barbell_graph(6, 0), [draw() for _ in range(6)]
    return graph, weights + [weight * 1.00002 for weight in weights]


@pytest.fixture
def raw():
    return two_towns(random.Random(0).random)


def test_raw_floats_are_balanced_to_a_precision_that_means_something(raw):
    graph, weights = raw
    result = evencut.bisect(graph, vertex_weight=weights)
    assert (result.status, result.value, result.problem.imbalance) == ("optimal", 1, 0.0001)
    assert any("0.01 %" in note for note in result.notes)
    assert evencut.verify(graph, result.assignment, vertex_weight=weights).valid
    assert not evencut.verify(graph, result.assignment, vertex_weight=weights, imbalance=0).valid


def test_an_explicit_zero_stays_exact(raw):
    graph, weights = raw
    assert evencut.bisect(graph, vertex_weight=weights, imbalance=0).status == "infeasible"


def test_max_weight_alone_gains_no_second_limit(raw):
    graph, weights = raw
    assert evencut.bisect(graph, vertex_weight=weights, max_weight=100).value == 0


def test_a_checkpoint_of_the_exact_problem_resumes_without_the_flag(raw, tmp_path):
    graph, weights = raw
    options = {"vertex_weight": weights, "checkpoint": tmp_path / "towns.ckpt"}
    evencut.bisect(graph, imbalance=0, **options)
    assert evencut.bisect(graph, **options).status == "infeasible"
    with pytest.raises(evencut.InputError, match="another problem"):
        evencut.partition(graph, 3, **options)


def test_exact_weights_stay_exact_and_a_note_names_the_slack_that_helps():
    graph, weights = nx.barbell_graph(6, 0), [1000] * 4 + [1001] * 2 + [1000] * 6
    result = evencut.bisect(graph, vertex_weight=weights)
    assert result.part_weights == (6001, 6001)
    assert result.notes == ("exact balance is costly here: --imbalance 0.01 allows a cut of 1",)
    assert not evencut.bisect(graph, vertex_weight=weights, imbalance=0).notes

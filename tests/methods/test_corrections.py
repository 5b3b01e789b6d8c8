"""The smallest graphs on which the paper's section 2.3, read literally, goes wrong."""

import networkx as nx
import numpy as np
import pytest

import evencut
from evencut.methods.trimmer.separators import pad_to_balance
from oracle import assert_answer
from support import plain_instance

pytestmark = pytest.mark.usefixtures("without_heuristic")
both_methods = pytest.mark.parametrize("method", ["treewidth", "trimmer"])


@both_methods
@pytest.mark.parametrize(("size", "edges", "k"), [(4, "0-1 1-2 2-3 0-3", 1), (3, "0-1 0-2", 0)])
def test_a_separator_of_k_plus_one_vertices_is_not_accepted(method, size, edges, k):
    graph = plain_instance(size, edges).graph
    assert evencut.separate(graph, components=2, at_most=k, method=method).status == "infeasible"
    assert evencut.separate(graph, components=2, at_most=k + 1, method=method).value == k + 1


@both_methods
def test_padding_a_star_moves_a_leaf_across_and_keeps_its_components(method):
    star = plain_instance(5, "0-4 1-4 2-4 3-4")
    assert_answer(evencut.separate(star.graph, components=4, at_most=2, method=method), star, 1)
    problem = evencut.Problem(star.graph, separator=True, components=4)
    assert np.bincount(pad_to_balance(problem, np.array([1, 0, 0, 0, 2]))).tolist() == [2, 2, 1]


@both_methods
def test_no_component_and_one_component(method):
    path = plain_instance(4, "0-1 1-2 2-3")
    for components, optimum in ((0, 4), (1, 3)):
        assert_answer(
            evencut.separate(path.graph, components=components, method=method), path, optimum
        )


def test_a_join_counts_the_weight_of_its_bag_once():
    joined = evencut.TreeDecomposition([{1}, {0, 1}, {1, 2}], [(0, 1), (0, 2)])
    profile = evencut.separator_profile(
        plain_instance(3, "0-1").graph, components=2, decomposition=joined
    )
    assert dict(profile) == {0: 0, 1: 0, 2: 0, 3: 0}


def test_the_torso_of_a_union_can_be_wider_than_the_sum_of_the_torsos():
    triangle = nx.complete_graph(3)
    widths = [evencut.tree_decomposition(evencut.torso(triangle, [v])).width for v in triangle]
    union = evencut.tree_decomposition(evencut.torso(triangle, triangle)).width
    assert 1 + sum(widths) < union == (3 - 1) + sum(widths)


@both_methods
def test_spare_budget_buys_no_extra_component_of_a_bisection(method):
    graph = plain_instance(4, "0-1 2-3").graph
    assert evencut.bisect(graph, components=3, at_most=1, method=method).status == "infeasible"
    assert evencut.bisect(graph, components=2, at_most=1, method=method).value == 0


@both_methods
@pytest.mark.parametrize("components", [None, 2])
def test_there_can_be_fewer_components_than_parts(method, components):
    result = evencut.partition(
        plain_instance(4, "0-1 2-3").graph, 3, components=components, method=method
    )
    assert (result.status, result.value, sorted(result.part_weights)) == ("optimal", 0, [0, 2, 2])

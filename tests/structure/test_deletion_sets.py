import itertools
import random
import re

import networkx as nx
import pytest

import evencut
from evencut import DeletionSet, InputError
from structured_support import add_vertices, random_graph, shuffled

KINDS = ("vertex-cover", "cluster", "cograph", "feedback-vertex-set")


def obstructions(graph, kind):
    if kind == "feedback-vertex-set":
        return list(map(set, nx.chordless_cycles(graph)))
    size = KINDS.index(kind) + 2
    path = sorted([1, 1] + [2] * (size - 2))
    return [
        some
        for some in map(set, itertools.combinations(graph, size))
        if sorted(len(some.intersection(graph[v])) for v in some) == path
    ]


@pytest.mark.parametrize("kind", KINDS)
def test_small_sets_are_minimum(kind):
    for seed in range(150):
        graph = random_graph(seed, 11, least=seed % 11)
        found = evencut.deletion_set(graph, kind, time_limit=None)
        left = obstructions(graph, kind)
        assert found.minimum
        assert all(some & found.vertices for some in left)
        for smaller in itertools.combinations(graph, max(0, len(found.vertices) - 1)):
            assert not found.vertices or any(some.isdisjoint(smaller) for some in left)


@pytest.mark.parametrize("kind", KINDS)
def test_a_wrong_set_gets_a_true_witness(kind):
    for seed in range(150):
        graph = random_graph(seed, 9)
        claim = DeletionSet(list(graph)[: seed % 3], kind)
        left = [some for some in obstructions(graph, kind) if not some & claim.vertices]
        if not left:
            claim.validate(graph)
            continue
        with pytest.raises(InputError, match="it leaves the") as error:
            claim.validate(graph)
        walk = list(map(int, re.findall(r"\d+", str(error.value))))
        assert nx.is_path(graph, walk)
        assert claim.vertices.isdisjoint(walk)
        if kind == "feedback-vertex-set":
            assert walk[0] == walk[-1]
            assert len(set(walk)) == len(walk) - 1 >= 3
        else:
            assert set(walk) in left


@pytest.mark.parametrize("density", [0.02, 0.5])
def test_planted_sets_are_found(density):
    chance = random.Random(0)
    bases = [
        nx.empty_graph(250),
        nx.disjoint_union_all(nx.complete_graph(size) for size in range(3, 23)),
        nx.random_cograph(8, seed=3),
        nx.random_labeled_tree(250, seed=0),
    ]
    for kind, base in zip(KINDS, bases, strict=True):
        graph = shuffled(chance, add_vertices(chance, base, "abcdef", density))
        found = evencut.deletion_set(graph, kind, time_limit=None)
        found.validate(graph)
        assert len(found.vertices) <= 6


def test_treewidth_deletion_leaves_that_width():
    for seed in range(60):
        graph = random_graph(seed, 16)
        found = evencut.deletion_set(graph, "treewidth-2", time_limit=None)
        graph.remove_nodes_from(found.vertices)
        assert evencut.tree_decomposition(graph, time_limit=0).width <= 2
    ladder = add_vertices(random.Random(0), nx.ladder_graph(60), "ab")
    assert evencut.deletion_set(ladder, "treewidth-2", time_limit=None).vertices == {"a", "b"}


@pytest.mark.parametrize("kind", KINDS)
def test_without_time_the_set_is_valid_and_claims_nothing(kind):
    graph = nx.gnp_random_graph(150, 0.1, seed=1)
    found = evencut.deletion_set(graph, kind, time_limit=0)
    found.validate(graph)
    assert not found.minimum


def test_bad_arguments_are_refused():
    with pytest.raises(InputError, match="no kind of deletion set 'planar'; use vertex-cover"):
        evencut.deletion_set([(0, 1)], "planar")
    with pytest.raises(InputError, match="time limit"):
        evencut.deletion_set([(0, 1)], "cluster", time_limit=-1)

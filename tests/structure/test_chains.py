import random

import networkx as nx
import numpy as np
import pytest

import evencut
from evencut.structure import chains
from support import Instance, assert_exact


def subdivided(seed, junctions, longest):
    """A random graph whose edges are chains, some of them with uneven weights."""
    chance, size, edges = random.Random(seed), junctions, []
    for u, v in nx.gnm_random_graph(junctions, junctions * 3 // 2 - seed % 3, seed=seed).edges:
        inner = range(size, size := size + chance.randint(0, longest))
        weight = chance.randint(1, 1 + seed % 2)
        edges += [
            (a, b, weight + (chance.random() < 0.1)) for a, b in nx.utils.pairwise([u, *inner, v])
        ]
    return Instance([chance.randint(1, 1 + seed % 3 // 2) for _ in range(size)], edges)


@pytest.fixture
def always_shortening(monkeypatch):
    def with_shift(share):
        monkeypatch.setattr(chains, "_MAX_SHIFT", share)
        monkeypatch.setattr(chains, "_MAX_REMAINING", 2)

    return with_shift


def test_rounding_to_the_groups_keeps_the_cut_and_shifts_little_weight(always_shortening):
    always_shortening(0.7)
    merged = 0
    for seed in range(150):
        instance, target = subdivided(seed, junctions=3, longest=4), 2 + seed % 3
        short = chains.shorten_chains(instance.graph.native, target)
        sides, cuts, loads = instance.bisections
        below = cuts < target
        rounded = sides[below][:, short.first_vertex[short.group]] @ (1 << np.arange(instance.size))
        assert (cuts[rounded] <= cuts[below]).all(), seed
        assert (abs(loads[rounded] - loads[below]) <= short.shift).all(), seed
        merged += instance.size - short.graph.vertex_count
    assert merged > 150


@pytest.mark.usefixtures("without_heuristic", "always_decomposing")
def test_a_search_through_short_chains_is_exact(always_shortening):
    always_shortening(1.0)
    for seed in range(100):
        instance = subdivided(seed, junctions=3, longest=4)
        assert_exact(
            evencut.bisect(instance.graph, method="branch", threads=1 + seed % 3), instance
        )


@pytest.mark.usefixtures("always_decomposing")
def test_it_agrees_with_the_tables_on_mid_sized_road_networks(always_shortening):
    always_shortening(0.05)
    for seed in range(12):
        graph = subdivided(seed, junctions=14, longest=30).graph
        searched, tables = (
            evencut.bisect(graph, method=m, threads=3) for m in ("branch", "treewidth")
        )
        assert searched.status == tables.status == "optimal"
        assert searched.value == tables.value

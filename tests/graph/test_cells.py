"""The dual and nodal graphs, against their definitions."""

import itertools
import random

import numpy as np
import pytest

from evencut import InputError
from evencut.graph.cells import Cells, dual_graph, nodal_graph


def cells_of(lists, node_count):
    return Cells.from_blocks([np.array([nodes]) for nodes in lists], node_count)


def edges_of(graph):
    assert (np.diff(graph.tails.astype(int) * graph.vertex_count + graph.heads) > 0).all()
    edges = [(u, v) for u, v, _ in graph.edges()]
    assert len(edges) == graph.edge_count
    return edges


def overlapping(lists, common, all_but_one):
    return [
        (i, j)
        for (i, one), (j, other) in itertools.combinations(enumerate(map(set, lists)), 2)
        if (shared := len(one & other))
        and (shared >= common or (all_but_one and shared + 1 >= min(len(one), len(other))))
    ]


@pytest.mark.parametrize("all_but_one", [False, True])
def test_random_cells(all_but_one):
    rng = random.Random(1)
    for _ in range(150):
        count = rng.choice([5, 12, 200])
        lists = [rng.choices(range(count), k=rng.randint(1, 6)) for _ in range(rng.randint(1, 20))]
        cells, common = cells_of(lists, count), rng.randint(1, 4)
        dual, nodal = dual_graph(cells, common, all_but_one=all_but_one), nodal_graph(cells)
        assert (dual.vertex_count, nodal.vertex_count) == (len(lists), count)
        assert edges_of(dual) == overlapping(lists, common, all_but_one)
        pairs = {pair for nodes in lists for pair in itertools.combinations(sorted(set(nodes)), 2)}
        assert edges_of(nodal) == sorted(pairs)


@pytest.mark.parametrize(("common", "all_but_one"), [(2, False), (3, False), (4, True)])
def test_nodes_that_are_in_most_cells(common, all_but_one):
    rng = random.Random(common)
    lists = [rng.sample(range(3), 2) + rng.sample(range(3, 60), 2) for _ in range(450)]
    lists.insert(430, [0, 7])
    dual = dual_graph(cells_of(lists, 60), common, all_but_one=all_but_one)
    assert edges_of(dual) == overlapping(lists, common, all_but_one)


def test_a_fan_has_a_path_as_its_dual_or_too_many_edges():
    rim = np.arange(1, 200_001)
    fan = Cells.from_blocks([np.column_stack([0 * rim, rim, rim + 1])], 200_002)
    assert dual_graph(fan, 2).edge_count == len(rim) - 1
    with pytest.raises(InputError, match="dual graph of this mesh would have over"):
        dual_graph(fan, 1)

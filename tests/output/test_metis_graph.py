import networkx as nx
import pytest

import evencut
from evencut.output.metis_graph import format_metis
from support import edges_by_label, random_instance


def test_the_text():
    graph = nx.Graph([(0, 2)])
    graph.add_node(1)
    assert format_metis(evencut.load_graph(graph)) == b"3 1\n2\n1\n\n"
    weighted = evencut.load_graph([(0, 1, 10), (1, 2, 0)], vertex_weight=[0, 205, 1])
    assert format_metis(weighted) == b"3 2 011\n0 2 10\n205 1 10 3 0\n1 2 0\n"


def assert_survives(graph, write):
    read = evencut.load_graph(write(format_metis(graph)))
    assert {(u - 1, v - 1): w for (u, v), w in edges_by_label(read).items()} == edges_by_label(
        graph
    )
    assert read.vertex_weights.to_numbers() == graph.vertex_weights.to_numbers()
    assert read.notes == ()


def test_random_graphs_survive_writing_and_reading(write):
    for seed in range(100):
        assert_survives(random_instance(seed).graph, write)


def test_a_graph_of_several_chunks_survives(write):
    assert_survives(evencut.load_graph(nx.gnm_random_graph(30_000, 30_000, seed=1)), write)


def test_decimal_weights_are_refused():
    with pytest.raises(evencut.InputError, match="only whole weights"):
        format_metis(evencut.load_graph([(0, 1, 0.5)]))

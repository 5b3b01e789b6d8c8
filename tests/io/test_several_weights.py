"""Every way to give a vertex several weights."""

import io

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import evencut

PATH = [(0, 1), (1, 2)]
ROWS = [[1, 0.5], [2, 0], [3, 4]]
METIS = "3 2 010 2\n1 7 2\n2 0 1 3\n3 4 2\n"


def _rows(graph):
    return [list(row) for row in zip(*(w.to_numbers() for w in graph.all_weights), strict=True)]


@pytest.mark.parametrize(
    "given", [ROWS, np.array(ROWS), pd.DataFrame(ROWS), dict(enumerate(map(tuple, ROWS)))]
)
def test_a_row_for_each_vertex(given):
    assert _rows(evencut.load_graph(PATH, vertex_weight=given)) == ROWS


def test_rows_beside_compressed_arrays():
    assert _rows(evencut.Graph.from_csr([0, 1, 3, 4], [1, 0, 2, 1], vertex_weights=ROWS)) == ROWS


@pytest.mark.parametrize("names", ["a,b", "a, b", ["a", "b"], pd.Index(["a", "b"])])
def test_names_of_attributes_and_of_columns(names, write):
    graph = nx.Graph(PATH)
    nx.set_node_attributes(graph, {v: {"a": a, "b": b} for v, (a, b) in enumerate(ROWS)})
    assert _rows(evencut.load_graph(graph, vertex_weight=names)) == ROWS
    stream = io.BytesIO("\n".join(nx.generate_graphml(graph)).encode())
    assert _rows(evencut.load_graph(stream, vertex_weight=names)) == ROWS
    table = write("id,b,a\n0,0.5,1\n1,0,2\n2,4,3\n", "v.csv")
    joined = evencut.load_graph(iter(PATH), vertices=table, vertex_weight=names)
    assert _rows(joined) == ROWS
    assert dict(joined.origin.columns)["vertex weight"] == "a, b"


def test_a_name_may_have_a_comma_and_none_counts_the_vertices():
    graph = nx.Graph(PATH)
    nx.set_node_attributes(graph, 5, "a,b")
    assert _rows(evencut.load_graph(graph, vertex_weight="a,b")) == [[5]] * 3
    assert _rows(evencut.load_graph(graph, vertex_weight=[None, "a,b"])) == [[1, 5]] * 3


@pytest.mark.parametrize("text", [METIS, METIS.replace("\n", "\r\n"), METIS.replace("7", "7.0")])
def test_a_metis_file_gives_all_unless_one_is_chosen(text, write):
    path = write(text)
    assert _rows(graph := evencut.load_graph(path)) == [[1, 7], [2, 0], [3, 4]]
    assert _rows(evencut.load_graph(path, vertex_weight="2,1")) == [[7, 1], [0, 2], [4, 3]]
    assert _rows(evencut.load_graph(path, weight_column=2)) == [[7], [0], [4]]
    assert _rows(evencut.load_graph(graph, vertex_weight=None)) == [[1]] * 3
    assert _rows(evencut.load_graph(graph, vertex_weight=[4, 5, 6])) == [[4], [5], [6]]


@pytest.mark.parametrize(
    ("given", "cause"),
    [
        ([[1, 2], [1], [1, 2]], "vertex 1 must have 2 weights"),
        ([[1, 2], [1, -2], [1, 2]], "vertex 1: weight -2 is negative"),
        (np.ones((2, 3)), "a row for each vertex"),
        (np.ones((3, 0)), "at least one weight"),
        ("a,b", "no vertex has an attribute 'a'"),
        ("a,", "as A,B"),
    ],
)
def test_bad_weights_get_their_cause(given, cause):
    with pytest.raises(evencut.InputError, match=cause):
        evencut.load_graph(nx.Graph(PATH), vertex_weight=given)

import io

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest
import rustworkx
import scipy.sparse

import evencut
from support import edges_by_label


def test_networkx_weights_are_used_unless_switched_off():
    graph = nx.karate_club_graph()
    assert evencut.bisect(graph, edge_weight=None).value == 10
    weighted = evencut.bisect(graph)
    assert weighted.value == nx.cut_size(graph, *weighted.parts, weight="weight") > 10


def test_attributes_are_chosen_by_name_and_default_to_one():
    graph = nx.Graph([(0, 1, {"mw": 5}), (1, 2, {})])
    graph.nodes[2]["load"] = 2
    counted = evencut.verify(graph, [0, 1, 0], edge_weight="mw", vertex_weight="load")
    assert (counted.value, counted.part_weights) == (6, (3, 1))
    with pytest.raises(evencut.InputError, match="no edge has an attribute 'typo'"):
        evencut.load_graph(graph, edge_weight="typo")


def test_parallel_edges_each_count_and_directions_do_not():
    arcs = [(0, 1), (1, 0), (1, 2)]
    assert edges_by_label(evencut.load_graph(nx.MultiGraph(arcs))) == {(0, 1): 2, (1, 2): 1}
    assert edges_by_label(evencut.load_graph(nx.DiGraph(arcs))) == {(0, 1): 1, (1, 2): 1}


@pytest.mark.parametrize("kind", ["csr_array", "csc_matrix", "coo_array", "lil_array", "dok_array"])
@pytest.mark.parametrize("shape", [np.asarray, np.triu, np.tril])
@pytest.mark.parametrize("dtype", [np.float32, np.float64])
def test_a_sparse_matrix_may_be_symmetric_or_one_triangle(kind, shape, dtype):
    dense = shape(np.array([[-9, 0.1, 0], [0.1, 0, 2], [0, 2, 0]], dtype=dtype))
    graph = evencut.load_graph(getattr(scipy.sparse, kind)(dense))
    assert edges_by_label(graph) == {(0, 1): 0.1, (1, 2): 2}


def test_a_matrix_with_negative_entries_can_be_read_as_its_pattern():
    laplacian = nx.laplacian_matrix(nx.path_graph(4))
    with pytest.raises(evencut.InputError, match="negative; pass edge_weight=None"):
        evencut.bisect(laplacian)
    assert evencut.bisect(laplacian, edge_weight=None).value == 1


@pytest.mark.parametrize(
    ("source", "cause"),
    [
        (scipy.sparse.csr_array((2, 3)), "square"),
        (nx.Graph([("a", "b", {"weight": "3"})]), "edge 'a'-'b': weight '3' is not a number"),
        (nx.Graph([(0, 1, {"weight": None})]), "not a number"),
        ([(0, 1, float("nan"))], "not finite"),
        ([(0,)], "tuple"),
        (42, "cannot read a graph"),
        ("no/such/file", "cannot be read"),
    ],
)
def test_a_bad_source_is_refused(source, cause):
    with pytest.raises(evencut.InputError, match=cause):
        evencut.load_graph(source)


WEIGHTED = [[0, 2, 0, 0], [2, 0, 3, 0], [0, 3, 0, 4], [0, 0, 4, 0]]
TRIPLES = [(0, 1, 2), (1, 2, 3), (2, 3, 4)]


@pytest.mark.parametrize(
    "source",
    [
        WEIGHTED,
        np.array(WEIGHTED),
        np.triu(WEIGHTED).astype(float),
        pd.DataFrame(WEIGHTED),
        np.array([*TRIPLES, (3, 3, 1)], dtype=float),
        [list(edge) for edge in [*TRIPLES, (3, 3, 1)]],
        [(u, v, {"weight": w}) for u, v, w in TRIPLES],
        {(u, v): w for u, v, w in TRIPLES},
        {0: {1: 2}, 1: {2: {"weight": 3}}, 2: {3: 4}},
        pd.DataFrame([(w, u, v) for u, v, w in TRIPLES], columns=["Weight", "from", "to"]),
        igraph.Graph([edge[:2] for edge in TRIPLES], edge_attrs={"weight": [2, 3, 4]}),
        evencut.Graph.from_edges(np.array(TRIPLES)),
        evencut.Graph.from_csr(
            [0, 1, 3, 5, 6], [1, 0, 2, 1, 3, 2], edge_weights=[2, 2, 3, 3, 4, 4]
        ),
    ],
)
def test_weighted_shapes(source):
    assert list(evencut.load_graph(source).edges()) == TRIPLES


@pytest.mark.parametrize(
    "source",
    [
        [[1], [0, 2], [1, 3], [2]],
        [np.array(row) for row in ([1], [0, 2], [1, 3], [2])],
        [[0, 1], [1, 2], [2, 3]],
        np.array([[0, 1], [1, 2], [2, 3]], dtype=np.uint8),
        np.array(WEIGHTED) > 0,
        {0: [1], 1: {2}, 2: (3,)},
        nx.path_graph(4).edges,
        nx.path_graph(4).adj,
        zip(range(3), range(1, 4), strict=True),
        io.StringIO("0 1\n1 2\n2 3\n"),
        rustworkx.generators.directed_path_graph(4, bidirectional=True),
        igraph.Graph.Ring(4, circular=False, directed=True),
    ],
)
def test_unweighted_shapes(source):
    assert list(evencut.load_graph(source).edges()) == [(0, 1, 1), (1, 2, 1), (2, 3, 1)]


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph])
@pytest.mark.parametrize("convert", ["networkx", "igraph", "rustworkx"])
def test_libraries_keep_labels_and_weights(kind, convert):
    source = kind([("a", (1, 2), {"mw": 5}), ((1, 2), 7.5, {"mw": 0.5})])
    source.add_node("alone")
    source = {
        "networkx": kind,
        "igraph": igraph.Graph.from_networkx,
        "rustworkx": rustworkx.networkx_converter,
    }[convert](source)
    graph = evencut.load_graph(source, edge_weight="mw")
    assert graph.labels == ("a", (1, 2), 7.5, "alone")
    assert edges_by_label(graph) == {("a", (1, 2)): 5, ((1, 2), 7.5): 0.5}


def test_rustworkx_indices_may_have_gaps():
    source = rustworkx.PyGraph()
    source.add_nodes_from([{"weight": 4}, {}, {}])
    source.add_edge(0, 2, 1.5)
    source.remove_node(1)
    graph = evencut.load_graph(source)
    assert (edges_by_label(graph), graph.vertex_weights.to_numbers()) == ({(0, 2): 1.5}, [4, 1])


def test_an_ambiguous_shape_names_the_constructors():
    triangle = [[1, 2], [0, 2], [0, 1]]
    with pytest.raises(evencut.InputError, match=r"from_edges or evencut\.Graph\.from_adjacency"):
        evencut.load_graph(triangle)
    with pytest.raises(evencut.InputError, match=r"from_edges or evencut\.Graph\.from_matrix"):
        evencut.load_graph(np.array(TRIPLES))
    assert evencut.Graph.from_adjacency(triangle).edge_count == 3
    assert evencut.Graph.from_matrix([[0, 1], [0, 0]]).edge_count == 1
    assert evencut.Graph.from_edges([[1, 2]], vertices=[3, 2, 1]).labels == (3, 2, 1)


@pytest.mark.parametrize(
    ("xadj", "adjncy", "options", "cause"),
    [
        ([0, 1, 3], [1, 0], {}, "xadj must rise"),
        ([0, 2, 1, 2], [1, 0], {}, "xadj must rise"),
        ([0, 1, 2], [1, 2], {}, "neighbour 2 is out of range"),
        ([0, 1, 2], [1.5, 0], {}, "integers"),
        ([0, 1, 2], [1, 0], {"edge_weights": [1]}, "must hold 2 weights"),
        ([0, 1, 2], [1, 0], {"vertex_weights": [1, -1]}, "negative"),
    ],
)
def test_bad_csr_arrays_are_refused(xadj, adjncy, options, cause):
    with pytest.raises(evencut.InputError, match=cause):
        evencut.Graph.from_csr(xadj, adjncy, **options)


def test_the_keys_of_a_multigraph_are_no_weights():
    source = nx.MultiGraph([(0, 1), (0, 1), (1, 2)])
    for view in (source.edges, source.edges(), source.edges(keys=True, data=True), source.adj):
        assert edges_by_label(evencut.load_graph(view)) == {(0, 1): 2, (1, 2): 1}
    with pytest.raises(evencut.InputError, match="keys of a multigraph"):
        evencut.load_graph(list(source.edges))
    nx.set_edge_attributes(source, 5, "weight")
    for view in (source.edges(keys=True, data="weight"), nx.to_dict_of_dicts(source)):
        assert edges_by_label(evencut.load_graph(view)) == {(0, 1): 10, (1, 2): 5}


def test_an_edge_index_has_a_column_for_each_edge():
    index = np.array([[0, 1, 1, 2], [1, 0, 2, 1]])
    for source in (index, index.tolist(), tuple(index)):
        assert edges_by_label(evencut.load_graph(source)) == {(0, 1): 1, (1, 2): 1}
    for source in (index[:, :3], pd.DataFrame(index)):
        with pytest.raises(evencut.InputError, match="edge_index"):
            evencut.load_graph(source)


def test_a_data_frame_may_hold_its_ends_in_the_index_or_in_two_types():
    frame = pd.DataFrame({"u": [1, 2], "v": ["2", "2b"], "key": 0, "length": [1.5, 2]})
    graph = evencut.load_graph(frame.set_index(["u", "v", "key"]), edge_weight="length")
    assert edges_by_label(graph) == {("1", "2"): 1.5, ("2", "2b"): 2}


def test_rows_and_foreign_frames_do_not_lose_their_header_unnoticed():
    class Frame:
        def __init__(self):
            self.columns = ["id", "source", "target"]

        def __array__(self, dtype=None, copy=None):
            return np.array([[7, 0, 1], [8, 1, 2]])

    with pytest.raises(evencut.InputError, match="to_pandas"):
        evencut.load_graph(Frame())
    with pytest.raises(evencut.InputError, match="looks like a header"):
        evencut.load_graph([["source", "target"], ["a", "b"], ["b", "c"]])
    assert evencut.load_graph([("source", "target"), ("source", "a")]).edge_count == 2

"""METIS's mesh files, which evencut reads itself."""

import gzip
import io

import pytest

import evencut

STRIP = "6\n1 2 5\n2 6 5\n2 3 6\n3 7 6\n3 4 7\n4 8 7\n"
PATH = [(v, v + 1) for v in range(1, 6)]


def pairs(graph):
    return [(u, v) for u, v, _ in graph.edges()]


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("g.mesh", STRIP),
        ("g.txt", STRIP),
        ("g.MESH.gz", gzip.compress(STRIP.encode())),
        ("g.mesh", "% a strip\n\n" + STRIP.replace("\n", " \r\n\r\n").replace(" ", "\t")),
        ("g.mesh", STRIP.strip().encode("utf-16")),
        ("g.mesh", STRIP.replace("6\n", "6 1\n", 1)),
        ("g.mesh", STRIP.replace("6\n", "6 0\n", 1)),
        ("g.mesh", STRIP.replace("1", "0")),
        ("g.mesh", STRIP.replace("8", "999999999")),
    ],
)
def test_a_strip_of_triangles_is_a_path(name, content, write):
    graph = evencut.load_graph(write(content, name))
    assert (pairs(graph), graph.origin.format) == (PATH, "METIS mesh")


def test_a_stream_takes_a_format():
    assert pairs(evencut.load_graph(io.StringIO(STRIP), format="metis-mesh")) == PATH


def test_common_nodes_and_the_nodal_graph(write):
    path = write(STRIP, "g.mesh")
    assert evencut.load_graph(path, common=1).edge_count == 9
    assert pairs(evencut.load_graph(path, common=3)) == PATH  # all but one are enough, as in METIS
    nodal = evencut.load_graph(path, mesh_graph="nodal")
    assert (list(nodal.labels), nodal.edge_count) == (list(range(1, 9)), 13)


def test_element_weights(write):
    path = write("3 2\n5 1 1 2 3 4\n2 1 2 3 4 5\n3 7 3 4 5 6\n", "g.mesh")

    def weights(**options):
        return [each.to_numbers() for each in evencut.load_graph(path, **options).all_weights]

    assert weights() == [[5, 2, 3], [1, 1, 7]]
    assert weights(weight_column=2) == weights(vertex_weight="2") == [[1, 1, 7]]
    assert weights(vertex_weight=None) == [[1, 1, 1]]
    assert weights(mesh_graph="nodal") == [[1] * 6]
    with pytest.raises(evencut.InputError, match="has 2 weights"):
        weights(weight_column=3)
    with pytest.raises(evencut.InputError, match="belong to its cells"):
        weights(weight_column=1, mesh_graph="nodal")


def test_weighted_bars_are_not_the_triangles_of_metis_4(write):
    graph = evencut.load_graph(write("3 1\n9 1 2\n7 2 3\n9 3 4\n", "g.mesh"))
    assert (pairs(graph), graph.vertex_weights.to_numbers()) == (PATH[:2], [9, 7, 9])


def test_a_part_file_has_a_line_for_an_unused_node(write, tmp_path):
    path, parts = write("2\n1 2 4\n5 6 7\n", "g.mesh"), tmp_path / "g.part"
    result = evencut.bisect(path, mesh_graph="nodal", connected=True, threads=1)
    result.save(parts)
    assert " ".join(parts.read_text().split()) in ("0 0 -1 0 1 1 1", "1 1 -1 1 0 0 0")
    assert evencut.verify(path, parts, mesh_graph="nodal", connected=True).valid
    with pytest.raises(evencut.InputError, match="has no points"):
        result.save(tmp_path / "g.vtu")


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("", "empty"),
        ("0\n", "no cells"),
        ("3\n1 2 3\n2 3 4\n", "line 3: .* truncated"),
        ("1\n1 2 3\n2 3 4\n", "line 3: .* one more"),
        ("2\n1 2 3\n2 x 4\n", "line 3: node 'x' is not a number"),
        ("2\n1 2 3\n2 -3 4\n", "line 3: node -3 is out of range"),
        ("2\n1 2 3\n2 3.5 4\n", "line 3: .* whole number"),
        ("2 1\n1 2 3\n2\n", "line 3: element 2 has no nodes"),
        ("2 1\n1 1 2 3\n-2 2 3 4\n", "line 3: element 2: .*negative"),
        ("1 2 3\n", "header"),
    ],
)
def test_faults_are_named(content, cause, write):
    with pytest.raises(evencut.InputError, match=cause):
        evencut.load_graph(write(content, "g.mesh"))


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"mesh_graph": "primal"}, "dual or nodal"),
        ({"common": 0}, "common nodes"),
        ({"common": 2, "mesh_graph": "nodal"}, "this one is nodal"),
        ({"edge_weight": "area"}, "no edge weight"),
        ({"vertex_weight": "area"}, "no vertex weight"),
        ({"ends": "1,2"}, "this is a mesh"),
    ],
)
def test_options_that_do_not_suit_a_mesh(options, cause, write):
    with pytest.raises(evencut.InputError, match=cause):
        evencut.load_graph(write(STRIP, "g.mesh"), **options)


def test_a_graph_takes_no_options_of_meshes(write):
    for source in ([(1, 2)], write("a b\n", "g.edges"), evencut.load_graph(write(STRIP, "g.mesh"))):
        with pytest.raises(evencut.InputError, match="apply only to a mesh"):
            evencut.load_graph(source, common=2)

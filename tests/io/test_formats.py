"""Every format against writers of its own here and in other libraries, and against damage."""

import bz2
import contextlib
import csv
import gzip
import io
import json
import lzma
import math
import random
from dataclasses import replace

import igraph
import networkx as nx
import numpy as np
import pytest
import scipy.io
import scipy.sparse

import evencut
from support import SHARED, edges_by_label, needs_shared, random_instance


def lines(*rows):
    return "".join(" ".join(map(str, row)) + "\n" for row in rows)


def neighbours(instance):
    rows = [[] for _ in range(instance.size)]
    for u, v, weight in instance.edges:
        rows[u].append((v + 1, weight))
        rows[v].append((u + 1, weight))
    return zip(instance.vertex_weights, rows, strict=True)


def numbered(instance, *prefix):
    return [(*prefix, u + 1, v + 1, weight) for u, v, weight in instance.edges]


def as_metis(instance):
    rows = [(load, *(n for arc in row for n in arc)) for load, row in neighbours(instance)]
    return lines((instance.size, len(instance.edges), "011", 1), *rows)


def as_scotch(instance):
    rows = [
        (load, len(row), *(n for arc in row for n in arc[::-1]))
        for load, row in neighbours(instance)
    ]
    return lines([0], (instance.size, 2 * len(instance.edges)), (1, "011"), *rows)


def as_dimacs(instance):
    loads = [("n", v + 1, load) for v, load in enumerate(instance.vertex_weights)]
    problem = ("p edge", instance.size, len(instance.edges))
    return lines(["c made 1 2"], problem, *loads, *numbered(instance, "e"))


def as_matrix_market(instance):
    size = (instance.size, instance.size, len(instance.edges))
    return lines(["%%MatrixMarket matrix coordinate integer symmetric"], size, *numbered(instance))


def as_pajek(instance):
    return lines(
        ("*Vertices", instance.size), (1, '"1"', 0.5, 0.5), ["*Edges"], *numbered(instance)
    )


def as_csv(instance):
    return "source,target,weight\n" + lines(*numbered(instance)).replace(" ", ",")


def as_dot(instance):
    vertices = [(v + 1, f"[weight={load}];") for v, load in enumerate(instance.vertex_weights)]
    edges = [(u, "--", v, f'[weight="{weight}"]') for u, v, weight in numbered(instance)]
    return lines(["graph {"], *vertices, *edges, "}")


def as_lgl(instance):
    rows = []
    for u, (_, row) in enumerate(neighbours(instance), 1):
        rows += [("#", u), *(arc for arc in row if arc[0] > u)]
    return lines(*rows)


def as_sif(instance):
    rows = [(u, "pp", v) for u, v, _ in numbered(instance)]
    return lines(*([v + 1] for v in range(instance.size)), *rows)


def as_epanet(instance):
    vertices = [(v + 1, 0, load) for v, load in enumerate(instance.vertex_weights)]
    return lines(["[JUNCTIONS]"], *vertices, ["[PIPES]"], *numbered(instance, "p"), ["[END]"])


def as_tntp(instance):
    counts = [("<NUMBER OF NODES>", instance.size), ("<NUMBER OF LINKS>", len(instance.edges))]
    return lines(*counts, ["<END OF METADATA>"], *((*row, ";") for row in numbered(instance)))


def as_matpower(instance):
    buses = [(v + 1, 1, load, ";") for v, load in enumerate(instance.vertex_weights)]
    branches = [(u, v, 0, 0, 0, w, 0, 0, 0, 0, 1) for u, v, w in numbered(instance)]
    return lines(["mpc.bus = ["], *buses, ["];"], ["mpc.branch = ["], *branches, ["];"])


def as_json(layout):
    return lambda instance: json.dumps(layout(from_one(instance)))


def from_one(instance):
    return nx.relabel_nodes(instance.networkx(), lambda v: v + 1)


# The writer, whether it keeps vertex weights, and whether it keeps isolated vertices.
WRITERS = {
    "g.graph": (as_metis, True, True),
    "g.grf": (as_scotch, True, True),
    "g.col": (as_dimacs, True, True),
    "g.mtx": (as_matrix_market, False, True),
    "g.net": (as_pajek, False, True),
    "g.gml": (lambda instance: "\n".join(nx.generate_gml(from_one(instance))), True, True),
    "g.graphml": (lambda instance: "\n".join(nx.generate_graphml(from_one(instance))), True, True),
    "g.gexf": (lambda instance: "\n".join(nx.generate_gexf(from_one(instance))), True, True),
    "g.json": (as_json(nx.node_link_data), True, True),
    "adjacency.json": (as_json(nx.adjacency_data), True, True),
    "g.cyjs": (as_json(nx.cytoscape_data), True, True),
    "g.dot": (as_dot, True, True),
    "g.inp": (as_epanet, True, True),
    "g.tntp": (as_tntp, False, True),
    "g.m": (as_matpower, True, True),
    "g.csv": (as_csv, False, False),
    "g.edges": (lambda instance: lines(*numbered(instance)), False, False),
}
SAVINGS = [
    str.encode,
    lambda text: text.replace("\n", "\r\n").encode("utf-8-sig"),
    lambda text: text.encode("utf-16"),
    lambda text: gzip.compress(text.encode()),
    lambda text: bz2.compress(text.encode()),
    lambda text: lzma.compress(text.encode(), preset=0),
]


def options_for(name):
    return {
        "g.mtx": {"edge_weight": "value"},
        "g.inp": {"edge_weight": "length", "vertex_weight": "demand"},
        "g.tntp": {"edge_weight": "capacity"},
        "g.m": {"edge_weight": "rateA", "vertex_weight": "Pd"},
    }.get(name, {})


@pytest.mark.parametrize("name", WRITERS)
def test_a_graph_reads_back_however_it_was_saved_and_named(name, write):
    writer, keeps_loads, keeps_isolated = WRITERS[name]
    for seed in range(48):
        instance = random_instance(seed, least=3)
        if not instance.edges:
            continue
        path = write(SAVINGS[seed % 6](writer(instance)), [name, name.upper(), "g"][seed // 16])
        graph = evencut.load_graph(path, **options_for(name))
        assert edges_by_label(graph) == {(u + 1, v + 1): w for u, v, w in instance.edges}
        assert graph.native.arc_count == 2 * len(instance.edges)
        if keeps_isolated:
            assert list(graph.labels) == list(range(1, instance.size + 1))
        if keeps_loads:
            assert graph.vertex_weights.to_numbers() == instance.vertex_weights


@pytest.mark.parametrize(("name", "writer"), [("g.lgl", as_lgl), ("g.sif", as_sif)])
def test_a_format_without_a_mark_is_read_by_its_name(name, writer, write):
    for seed in range(24):
        instance = random_instance(seed, least=3)
        if instance.edges:
            graph = evencut.load_graph(write(SAVINGS[seed % 6](writer(instance)), name))
            assert sorted(graph.labels) == list(range(1, instance.size + 1))
            assert {(min(u, v), max(u, v)): w for u, v, w in graph.edges()} == {
                (u, v): w if writer is as_lgl else 1 for u, v, w in numbered(instance)
            }


@pytest.mark.parametrize("heavy", [1e30, math.inf])
@pytest.mark.parametrize("name", sorted({*WRITERS, "g.lgl"} - {"g.graph", "g.grf"}))
def test_a_very_heavy_edge_is_not_cut(name, heavy, write):
    edges = [(0, 1, 9), (1, 2, heavy), (2, 3, 9), (0, 3, 1)]
    instance = replace(random_instance(0, 4, 4), edges=edges, vertex_weights=[1] * 4)
    path = write((WRITERS | UNMARKED)[name][0](instance), name)
    result = evencut.bisect(evencut.load_graph(path, **options_for(name)), threads=1)
    assert (result.value, result.status) == (18, "optimal")


@pytest.mark.parametrize("name", sorted(WRITERS.keys() - {"g.net", "g.csv", "g.edges", "g.inp"}))
def test_a_truncated_file_never_loses_an_edge_unnoticed(name):
    instances = (random_instance(seed, 5, 5) for seed in range(99))
    instance = next(each for each in instances if len(each.edges) > 4)
    text, whole = WRITERS[name][0](instance), {(u + 1, v + 1) for u, v, _ in instance.edges}
    for length in range(0, len(text), 1 + len(text) // 150):
        stream = io.StringIO(text[:length])
        stream.name = name
        with contextlib.suppress(evencut.InputError):
            assert set(edges_by_label(evencut.load_graph(stream))) == whole


UNMARKED = {"g.lgl": (as_lgl,), "g.sif": (as_sif,)}
PIECES = [
    *(bytes([byte]) for byte in b'019 \n\r\t-.e%#,;"[]<>/*{&\0\xff'),
    *(b"", b"", b"99999999999", b"9" * 400, b"1e999", b"nan", b" 0 ", b"\n\n", b"-1"),
]


def damaged(data, chance):
    data = bytearray(data)
    for _ in range(chance.randint(1, 3)):
        at = chance.randrange(len(data) + 1)
        copied = data[chance.randrange(len(data) + 1) :][:20]
        length = chance.choice([0, 1, 1, 2, 10, len(data)])
        data[at : at + length] = chance.choice([*PIECES, copied, copied])
    return bytes(data)


@pytest.mark.parametrize("name", WRITERS | UNMARKED)
def test_a_damaged_file_is_a_graph_or_a_clear_error(name):
    writer = (WRITERS | UNMARKED)[name][0]
    samples = [writer(random_instance(seed, 3, 5)).encode() for seed in range(12)]
    graphs, causes = 0, set()
    for seed in range(600):
        chance = random.Random(seed)
        stream = io.BytesIO(damaged(chance.choice(samples), chance))
        stream.name = chance.choice([name, "g"])
        try:
            graphs += evencut.load_graph(stream, **options_for(name)).native.vertex_count >= 0
        except evencut.InputError as error:
            causes.add(str(error))
    assert graphs > 5
    assert len(causes) > 10
    assert not [cause for cause in causes if len(cause) > 600 or not cause.isprintable()]


@pytest.mark.parametrize("suffix", ["part", "csv", "json", "graphml"])
def test_a_damaged_partition_is_counted_or_a_clear_error(suffix, tmp_path):
    graph, path = evencut.load_graph(nx.path_graph("abcde")), tmp_path / f"p.{suffix}"
    evencut.separate(graph).save(path)
    sample, errors = path.read_bytes(), 0
    for seed in range(300):
        path.write_bytes(damaged(sample, random.Random(seed)))
        try:
            assert sum(evencut.verify(graph, path).part_weights) == 5
        except evencut.InputError:
            errors += 1
    assert errors > 50


@needs_shared
def test_public_files_have_their_counts():
    with (SHARED / "formats" / "index.tsv").open() as index:
        rows = [row for row in csv.DictReader(index, delimiter="\t") if row["edges"]]
    assert len(rows) > 20
    for row in rows:
        path = SHARED / "formats" / row["file"]
        options = {"vertex_weight": "2"} if path.suffix == ".mgraph" else {}
        for source in (path, io.BytesIO(path.read_bytes())):  # with its name, and without
            graph = evencut.load_graph(source, **options)
            assert graph.origin.format
            assert (graph.vertex_count, graph.edge_count) == (
                int(row["vertices"]),
                int(row["edges"]),
            )


@pytest.mark.parametrize("kind", ["gml", "graphml", "pajek", "ncol", "lgl", "dot"])
def test_igraph_files(kind, tmp_path):
    source = igraph.Graph.TupleList([("a", "b", 1.5), ("b", "c", 2)], weights=True)
    source.write(str(tmp_path / "g"), format=kind)
    assert list(edges_by_label(evencut.load_graph(tmp_path / "g")).values()) == [1.5, 2]


@pytest.mark.parametrize(
    "write_file", [nx.write_pajek, nx.write_gml, nx.write_graphml, nx.write_gexf]
)
def test_networkx_files_keep_their_labels(write_file, tmp_path):
    write_file(nx.Graph([("Zürich HB", "R&D", {"weight": 2.5})]), tmp_path / "g")
    assert edges_by_label(evencut.load_graph(tmp_path / "g")) == {("Zürich HB", "R&D"): 2.5}


@pytest.mark.parametrize("layout", [np.asarray, scipy.sparse.coo_array])
@pytest.mark.parametrize("lower", [1, -1, 0, 1j])
def test_scipy_matrices_are_patterns_unless_asked(layout, lower, tmp_path):
    upper = np.array([[0, 3.0, 0], [0, 0, -4], [0, 0, 0]]) * (1j if lower == 1j else 1)
    matrix = upper + (upper.conj().T if lower == 1j else lower * upper.T)
    scipy.io.mmwrite(path := tmp_path / "m.mtx", layout(matrix))
    assert edges_by_label(evencut.load_graph(path)) == {(1, 2): 1, (2, 3): 1}
    assert edges_by_label(evencut.load_graph(path, edge_weight="abs")) == {(1, 2): 3, (2, 3): 4}
    with pytest.raises(evencut.InputError, match="--edge-weight abs"):
        evencut.load_graph(path, edge_weight="value")


@pytest.mark.parametrize(
    "content",
    [
        "p tw 3 2\nc between\n1 2\n\n2 3\n",
        "p edge 3 4\ne 1 2\ne 2 3\n",
        "p sp 3 4\na 1 2 1\na 2 1 1\na 2 3 1\na 3 2 1\n",
        "p max 3 2\nn 1 s\nn 3 t\na 1 2 1\na 2 3 1\n",
        "%MatrixMarket matrix coordinate pattern symmetric\n3 3 3\n2 1\n3 2\n3 3\n",
        "*Network x\n*Vertices 3\n*Edgeslist\n2 1 3\n*Partition p\n*Vertices 3\n1\n1\n2\n",
        "*vertices 3\n*matrix\n0 1 0\n1 0 1\n0 1 0\n",
        '*Vertices 3\n*Arcs :1 "x"\n1 2 c Red\n*Edges\n2: 2 3\n',
        "0\n3 4\n0 100\n1 1 2 2 2 1 3\n3 1 2\n",
        '# c\nCreator "x"\ngraph[node[id 1]node[id 2]node[id 3]edge[source 1 target 2]\n'
        "edge[source 2 target 3 graphics[width 2]]edge[source 2 target 3]]",
        '<graphml><graph><edge source="1" target="2"/><node id="1"><graph><node id="2"/>'
        '</graph></node><node id="3"/><edge source="2" target="3"/></graph></graphml>',
    ],
)
def test_dialects(content, write):
    assert edges_by_label(evencut.load_graph(write(content, "g"))) == {(1, 2): 1, (2, 3): 1}


@pytest.mark.parametrize(
    "content",
    [
        "3 2\n1\n0 2\n1\n",
        "p tw 3 2\n0 1\n1 2\n",
        "%%MatrixMarket matrix coordinate pattern general\n3 3 2\n0 1\n1 2\n",
        "*Vertices 3\n*Edges\n0 1\n1 2\n",
    ],
)
def test_a_file_may_count_from_zero(content, write):
    graph = evencut.load_graph(write(content, "g"))
    assert (list(graph.labels), edges_by_label(graph)) == ([0, 1, 2], {(0, 1): 1, (1, 2): 1})


def test_graphml_attributes_defaults_and_a_declared_encoding(write):
    text = """<?xml version="1.0" encoding="windows-1251"?><graphml>
    <key id="a" for="edge" attr.name="MW"><default>7</default></key>
    <key id="b" for="node" attr.name="load"/><graph edgedefault="directed">
    <node id="Омск"><data key="b"> 2.5 </data></node><node id="b"/><node id="c"/>
    <edge source="Омск" target="b"/><edge source="b" target="c"><data key="a">3</data></edge>
    </graph></graphml>"""
    path = write(text.encode("cp1251"), "g.xml")
    graph = evencut.load_graph(path, edge_weight="mw", vertex_weight="load")
    assert edges_by_label(graph) == {("Омск", "b"): 7, ("b", "c"): 3}
    assert graph.vertex_weights.to_numbers() == [2.5, 1, 1]
    assert "directions were ignored" in graph.notes
    with pytest.raises(evencut.InputError, match="no edge has an attribute 'km'; there are: 'MW'"):
        evencut.load_graph(path, edge_weight="km")


def test_vertices_that_share_a_label_stay_apart(write):
    graph = evencut.load_graph(write('*Vertices 3\n1 "a"\n2 "b"\n3 "a"\n', "g.net"))
    assert graph.labels == ("a (1)", "b", "a (3)")


@pytest.mark.parametrize(
    ("content", "line", "cause"),
    [
        ("p edge 3 5\ne 1 2\n", 1, "truncated"),
        ("p edge 3 1\ne 1 4\n", 2, "vertex 4 is out of range"),
        ("p edge 3 1\ne 1 2\nq\n", 3, "not with 'q'"),
        ("p cnf 3 1\n1 2 0\n", 1, "holds no graph"),
        ("%%MatrixMarket matrix coordinate real general\n2 3 0\n", 2, "square"),
        ("%%MatrixMarket matrix coordinate real general\n2 2 2\n1 2 1\n", 2, "truncated"),
        ("*Vertices 2\n*Edges\n1 3\n", 3, "no vertex '3'"),
        ("*Vertices 2\n*Edges\n1 2 -1\n", 3, "negative"),
        ("0\n2 2\n0 000\n1 1\n1 5\n", 5, "no vertex 5"),
        ("graph [\nnode [ id 1 ]\nnode [ id 1 ] ]", 3, "comes twice"),
        ("graph [\nnode [ id 1 ]\n", 2, "truncated"),
        ("<graphml><graph>\n<node id='a'>\n</graph>", 3, "not well-formed"),
        ("<graphml><graph>\n<hyperedge/></graph></graphml>", 2, "hyperedges"),
        ("<?xml version='1.0'?><!DOCTYPE g [<!ENTITY a 'b'>]><graphml/>", 1, "entities"),
        ('*Vertices 3\n1 "a"\n2 "b"\n', 3, "truncated"),
        ('*Vertices 2\n1 "a"\n2 "b', 3, "truncated"),
        ("*Vertices 4\n*Edges 3\n1 2\n2 3\n", 2, "truncated"),
        ("*Vertices 44\n*Edges\n1 2 5\n2 3 5\n3 4", 5, "truncated"),
        ("p htd 3 1\n1 2 3\n", 1, "hypergraph"),
        ("<?xml version='1.0'?>\n<svg/>", 2, "'svg', not GraphML"),
        ("s td 1 1 1\nb 1 1\n", 1, "tree decomposition"),
        ("# nothing\n\n", 1, "empty"),
    ],
)
def test_a_bad_file_gets_its_line_and_cause(content, line, cause, write):
    with pytest.raises(evencut.InputError, match=cause) as caught:
        evencut.load_graph(write(content, "g"))
    assert caught.value.line == line

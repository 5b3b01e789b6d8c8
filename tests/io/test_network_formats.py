"""The dialects of the formats that have attributes, and the files that must be refused."""

import csv
import io
import itertools
import json
import random
import zipfile

import networkx as nx
import numpy as np
import pytest
import scipy.sparse

import evencut
from support import SHARED, needs_shared


def read(content, name="g", **options):
    stream = io.BytesIO(content if isinstance(content, bytes) else content.encode())
    stream.name = name
    return evencut.load_graph(stream, **options)


def edges(graph):
    """Such as {"ab": 2}, for labels of one character."""
    return {"".join(sorted(map(str, ends))): weight for *ends, weight in graph.edges()}


def two_rings():
    """Two heavy squares, joined by edges that weigh 2 and 4."""
    graph = nx.Graph()
    for ring in ("abcd", "efgh"):
        nx.add_cycle(graph, ring, weight=8)
    graph.add_weighted_edges_from([("a", "e", 2), ("c", "g", 4)])
    return graph


def npz(matrix=None, **arrays):
    stream = io.BytesIO()
    if matrix is None:
        np.savez(stream, **arrays)
    else:
        scipy.sparse.save_npz(stream, matrix)
    return stream.getvalue()


def zipped(files):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return stream.getvalue()


def listing(template):
    return "".join(template.format(u, v, w) for u, v, w in two_rings().edges(data="weight"))


def with_numpy_weights():
    graph = two_rings()
    for *_, attributes in graph.edges(data=True):
        attributes["weight"] = np.float64(attributes["weight"])
    return "\n".join(nx.generate_gml(graph))


@pytest.mark.parametrize(
    ("content", "title", "cut"),
    [
        (json.dumps(nx.node_link_data(two_rings())), "node-link JSON", 6),
        (json.dumps(nx.adjacency_data(two_rings())), "adjacency JSON", 6),
        (json.dumps(nx.to_dict_of_dicts(two_rings())), "adjacency JSON", 6),
        ("\n".join(nx.generate_gexf(two_rings())), "GEXF", 6),
        (with_numpy_weights(), "GML", 6),
        ("graph {" + listing("{} -- {} [weight={}];") + "}", "DOT", 6),
        (listing("{}\tpp\t{}\n"), "SIF", 2),
        (listing("# {}\n{} {}\n"), "LGL", 6),
        (npz(nx.to_scipy_sparse_array(two_rings())), "SciPy matrix", 6),
        (zipped({"d/g.sif": listing("{} x {}\n"), "README": "", "__MACOSX/._g": ""}), "SIF", 2),
        (zipped({"g.lgl": listing("# {}\n{} {}\n"), "g.txt": "Two of a kind.\n"}), "LGL", 6),
        (json.dumps(list(two_rings().edges(data="weight"))), "node-link JSON", 6),
        ("[JUNCTIONS]\n" + "\n".join("abcdefgh") + listing("\n[PIPES]\np {} {} {}"), "EPANET", 2),
        ("c a remark\n" * 20_000 + "p tw 8 4\n1 2\n2 3\n3 4\n4 5\n", "DIMACS", 1),
    ],
    ids=lambda value: value if len(str(value)) < 20 else "",
)
def test_the_bisection_of_each_format(content, title, cut):
    graph = read(content)
    assert (graph.origin.format, graph.vertex_count) == (title, 8)
    assert evencut.bisect(graph, threads=1).value == cut


PATH = {"ab": 2, "bc": 3}


@pytest.mark.parametrize(
    "content",
    [
        '{"nodes": [{"name": "a"}, {"name": "b"}, {"name": "c"}], "links":'
        '[{"source": 0, "target": 1, "value": 2}, {"source": 1, "target": 2, "value": "3"}]}',
        '{"nodes": [{"id": "c"}, {"id": "b"}, {"id": "a"}], "links":'
        '[{"source": 2, "target": 1, "weight": 2}, {"source": 1, "target": 0, "weight": 3}]}',
        '{"nodes": ["a", "b", "c"], "edges": [["a", "b", 2], ["b", "c", {"weight": 3}]]}',
        '[{"from": "a", "to": "b", "weight": 2}, {"from": "c", "to": "b", "weight": 3}]',
        '{"graph": {"nodes": {"a": {}, "b": {}, "c": {}}, "edges":'
        '[{"source": "a", "target": "b", "metadata": {"weight": 2}},'
        '{"source": "b", "target": "c", "metadata": {"weight": 3}}]}}',
        '{"elements": [{"data": {"id": "box"}}, {"data": {"id": "a", "parent": "box"}},'
        '{"data": {"id": "b"}}, {"data": {"source": "a", "target": "b", "weight": 2}},'
        '{"data": {"id": "c"}}, {"data": {"source": "b", "target": "c", "weight": 3}}]}',
        '{"nodes": [{"id": "a"}, {"id": "b"}, {"id": "c"}], "links":'
        '[{"source": {"id": "a"}, "target": {"id": "b"}, "weight": 2},'
        '{"source": {"id": "b"}, "target": {"id": "c"}, "weight": 3}]}',
        '{"nodes": [{"node": 1, "name": "a"}, {"node": 2, "name": "b"}, {"node": 0, "name": "c"}],'
        '"links": [[1, 2, 2], [2, 0, 3]]}',
        '{"data": {"nodes": [{"uid": "a"}, {"uid": "b"}, {"uid": "c"}], "edges":'
        '[{"sourceId": "a", "targetId": "b", "weight": 2},'
        '{"sourceId": "b", "targetId": "c", "weight": 3}]}}',
        '{"Nodes": ["a", "b", "c"], "Edges": [["a", "b", 2], ["b", "c", 3]]}',
        '{"nodes": ["a", "b", "c"], "adjacency": [[{"id": "b", "weight": 2}],'
        '[{"id": "a", "weight": 2}, {"id": "c", "weight": 3}], []]}',
        'graph {\nedge [weight=3]\n"a" -- b [\n weight=2\n]\nb\n-- c\nc [label="x]"]; }',
        '<graphml><key id="d" for="node" attr.name="name"/><key id="d" for="edge" '
        'attr.name="weight"/><graph><node id="a"><data key="d">7</data></node><node id="b"/>'
        '<node id="c"/><edge source="a" target="b"><data key="d">2</data></edge>'
        '<edge source="b" target="c"><data key="d">3</data></edge></graph></graphml>',
        '/* x */ strict digraph "a b" { rankdir=LR; a:n -> b [weight=7]\n# 1 "cpp"\n'
        'a -> b [label=<<b>x</b>>, weight=2] // y\n edge [weight=3]; b -> "" + "c" }',
        "graph { {edge [weight=2] a -- b} subgraph s {b} subgraph s {} -- c [weight=3][a=b] }",
        "GRAPH g { node [shape=box] {a c} -- b [weight=2]; c -- b }",
        '<graphml><key id="w" for="edge" attr.name="weight"><default>3</default></key><graph>'
        '<!-- <node id="z"/> --><node id="g" yfiles.foldertype="group"><graph><node id="&#97;"/>'
        "<node id='b'><data key='d'><node id='y'/></data></node></graph></node><node id='c'/>"
        '<edge source="a" target="b"><data key="w"> <![CDATA[2]]> </data></edge>'
        '<edge source = "b"\ntarget="c"><data key="w"/></edge></graph></graphml>',
        'graph [ node [ id 0 label "box" isGroup 1 ] node [ id 1 label "a" gid 0 ]\n'
        'node [ id 2 label "b" ] node [ id 3 label "c" ]\n'
        "edge [ source 1 target 2 weight NP.INT64(2) ] edge [ source 2 target 3 weight 3 ] ]",
        '<gexf><graph><attributes class="edge"><attribute id="0" title="Weight"/></attributes>'
        '<nodes><node id="g"><nodes><node id="1" label="a"/></nodes></node><node id="h"/>'
        '<node id="b" pid="h"/><node id="c"/></nodes><edges>'
        '<edge source="1" target="b"><attvalues><attvalue for="0" value="2"/></attvalues></edge>'
        '<edge source="c" target="b"><attvalues><attvalue for="0" value="3"/></attvalues></edge>'
        "</edges></graph></gexf>",
        '*Vertices 3\n1 "a"\n2 b\n3 "c" 0.1\n*Arcs\n1 2 2 c Red\n*Matrix\n0 0 0 0 0 3 0 0 0\n',
    ],
    ids=itertools.count(),
)
def test_dialects_of_one_path(content):
    graph = read(content)
    assert (sorted(graph.labels), edges(graph)) == (["a", "b", "c"], PATH)
    assert graph.vertex_weights.total == 3


def test_dot_is_the_same_by_statements_and_by_tokens():
    pieces = ["a", "b", '"c d"', "7", "node", "edge", "--", "--", ";", "\n", "\n", "[weight=2]"]
    pieces += ["{", "}", ",", ":", "=", '[label="x" weight=3]']

    def outcome(words, gap):
        try:
            graph = read(f"graph {{ {gap.join(words)} }}")
        except evencut.InputError as error:
            return error.cause
        return graph.labels, edges(graph), graph.vertex_weights.to_numbers()

    graphs = 0
    for seed in range(1500):
        words = random.Random(seed).choices(pieces, k=3 + seed % 5)
        whole = outcome(words, " ")
        assert whole == outcome(words, " /**/ ")
        graphs += not isinstance(whole, str)
    assert graphs > 100


@pytest.mark.parametrize(
    "fault",
    [
        '<node id="a"></edge>',
        '<node id="a" id="b"/>',
        "<node id=a/>",
        '<node id="a/><node id="b"/>',
        '<node id="a"<node id="b"/>',
        '<node id="a & b"/>',
        '<node id="&#99999999999;"/>',
        '<node id="a"/ >',
        "</graph></graphml><graphml><graph>",
        "</graph>",
        "<!-- ",
    ],
)
def test_xml_that_is_not_well_formed_is_refused(fault):
    with pytest.raises(evencut.InputError, match="not well-formed"):
        read(f"<graphml><graph>{fault}</graph></graphml>")


def test_a_count_of_nodes_adds_the_isolated_ones():
    assert read('{"n": 4, "edges": [[0, 1], [1, 2]]}').labels == (0, 1, 2, 3)


@pytest.mark.parametrize(
    ("table", "labels"),
    [
        ("label,people\nb,5\na,7\n", ("a", "b")),
        ("Id,people\n1,5\n0,7\n", (0, 1)),
        (",geoid,people\n0,g2,5\n1,g1,7\n", ("g1", "g2")),
    ],
)
def test_a_table_of_vertices_joins_by_label_id_or_attribute(table, labels):
    content = "\n".join(nx.generate_gml(named_pair("ab")))
    graph = read(content, vertices=io.StringIO(table), vertex_weight="people")
    assert (graph.labels, graph.vertex_weights.to_numbers()) == (labels, [7, 5])


def test_an_attribute_joins_before_row_numbers_do():
    table = io.StringIO(",GEOID,people\n0,g2,5\n1,g1,7\n")
    content = json.dumps(nx.adjacency_data(named_pair([0, 1])))
    graph = read(content, vertices=table, vertex_weight="people")
    assert graph.vertex_weights.to_numbers() == [7, 5]


def named_pair(labels):
    graph = nx.path_graph(labels)
    nx.set_node_attributes(graph, dict(zip(labels, ["g1", "g2"], strict=True)), "GEOID")
    return graph


def test_integer_ids_in_json_are_ids_and_not_places():
    source = nx.Graph([(2, 0), (0, 1)])
    assert edges(read(json.dumps(nx.node_link_data(source)))) == {"02": 1, "01": 1}


def test_districts_have_populations_and_places():
    source = nx.path_graph(3)
    for vertex, values in source.nodes.items():
        values.update(TOTPOP=10 * vertex, INTPTLON20=f"-10{vertex}.5", INTPTLAT20="+35.25")
    graph = read(json.dumps(nx.adjacency_data(source)), vertex_weight="totpop")
    assert graph.vertex_weights.to_numbers() == [0, 10, 20]
    assert evencut.bisect(graph, imbalance=0.4, threads=1).value == 1
    assert graph.coordinates.tolist() == [[-100.5, 35.25], [-101.5, 35.25], [-102.5, 35.25]]
    assert graph.origin.columns == (
        ("vertex weight", "TOTPOP"),
        ("places", "INTPTLON20, INTPTLAT20"),
    )


@pytest.mark.parametrize(
    "content",
    [
        'graph { a [pos="1,2!"]; b [pos="3,4"] }',
        '{"nodes": [{"id": "a", "pos": [1, 2]}, {"id": "b", "pos": [3, 4]}], "links": []}',
        '<gexf xmlns:viz="v"><graph><nodes><node id="a"><viz:position x="1" y="2"/></node>'
        '<node id="b"><viz:position x="3" y="4"/></node></nodes></graph></gexf>',
        '<graphml><graph><node id="a"><data><y:N><y:Geometry x="1" y="2"/></y:N></data></node>'
        '<node id="b"><data><y:Geometry x="3" y="4"/></data></node></graph></graphml>',
        "graph [ node [ id 1 graphics [ x 1 y 2 ] ] node [ id 2 graphics [ x 3 y 4 ] ] ]",
        "[TANKS]\na\nb\n[PUMPS]\np a b HEAD 1\n[COORDINATES]\nb 3 4\na 1 2\n",
    ],
    ids=range(6),
)
def test_places(content):
    assert read(content).coordinates.tolist() == [[1, 2], [3, 4]]


@pytest.mark.parametrize("write_lines", [nx.generate_gml, nx.generate_graphml, nx.generate_gexf])
def test_an_edge_may_weigh_infinity(write_lines):
    source = nx.Graph([("a", "b", {"weight": np.inf}), ("b", "c", {"weight": 0.5})])
    assert edges(read("\n".join(write_lines(source)))) == {"ab": np.inf, "bc": 0.5}


def test_large_integer_weights_stay_exact():
    assert edges(read(f"graph {{ a -- b [weight={2**60 + 1}] }}")) == {"ab": 2**60 + 1}
    assert edges(read(f"graph {{ a -- b [weight={10**30}] }}")) == {"ab": 1e30}


def test_a_junction_that_feeds_in_has_no_load():
    content = "[JUNCTIONS]\na 0 -3\nb 0 4\n[PIPES]\n1 a b\n[END]\n"
    assert read(content, vertex_weight="load").vertex_weights.to_numbers() == [0, 4]
    with pytest.raises(evencut.InputError, match=r"line 2: .* --vertex-weight load"):
        read(content, vertex_weight="demand")


@pytest.mark.parametrize("content", ["*Vertices 2\n*Edges\n", "*Vertices 12\n*Edges\n2 1"])
def test_a_pajek_file_that_may_be_whole_gets_a_note(content):
    assert "may be truncated" in read(content).notes[0]


@needs_shared
def test_sample_files_have_their_bisection_or_are_refused():
    folder = SHARED / "cases" / "inputs"
    rows = csv.DictReader((folder / "index.tsv").read_text().splitlines(), delimiter="\t")
    for row in (row for row in rows if not row["file"].endswith((".csv", ".tsv", ".xlsx"))):
        if row["refusal"] != "no" and not row["file"].endswith(".mesh"):
            with pytest.raises(evencut.InputError, match=r"hypergraph|truncated"):
                evencut.load_graph(folder / row["file"])
            continue
        weight = row["flags"].removeprefix("--vertex-weight ") or "weight"
        graph = evencut.load_graph(folder / row["file"], vertex_weight=weight)
        result, cut = evencut.bisect(graph, threads=1), int(row["bisection"])
        assert graph.vertex_count == int(row["vertices"])
        assert (result.value, result.lower_bound) == (cut, cut)


def test_water_networks_have_lengths_and_demands():
    graph = read(
        "; made by hand\n[Junctions]\na 5 1 ;first\nb 5 9\n[RESERVOIRS]\nc 80\n"
        "[PIPES]\n1 a b 1.5 6 100 0 Closed\n2 b a 1.5\n[VALVES]\n3 b c 6 PRV 1\n"
        "[DEMANDS]\nb 0.1\nb 0.2 day\n[END]\n[PIPES]\n4 a c",
        edge_weight="length",
        vertex_weight="demand",
    )
    assert edges(graph) == {"ab": 3, "bc": 1}
    assert graph.vertex_weights.to_numbers() == [1, 0.3, 0]


@pytest.mark.parametrize(("last", "labels"), [(3, (1, 2, 3, 4)), (9, (1, 2, 9))])
def test_road_links_count_once_for_both_directions(last, labels):
    links = [(1, 2, 70), (2, 1, 70), (2, last, 80), (last, 2, 80)]
    graph = read(
        "<NUMBER OF NODES> 4\n<NUMBER OF LINKS> 4\n<END OF METADATA>\n\n"
        "~ \tInit node \tTerm node \tCapacity (veh/h)\tFree Flow Time\t;\n"
        + "".join(f"\t{u}\t{v}\t5\t{time};\n" for u, v, time in links),
        edge_weight="free_flow_time",
    )
    assert (graph.labels, edges(graph)) == (labels, {"12": 70, f"2{last}": 80})


CASE = """function mpc = tiny
%{
mpc.bus = [9 1 0];
%}
mpc.bus = [ % number, type, load
    1 3 -5; 2, 1, 2.5
    7 1 ...
      10;
    8 4 0;
];
mpc.branch = [
    1 2 0 0 0 30 0 0 0 0 1;
    2 1 0 0 0 30 0 0 0 0 1;
%   1 7 0 0 0 30 0 0 0 0 1;
    1 7 0 0 0 30 0 0 0 0 0;
    2 7 0 1/3 0 40 0 0 0 0 1;
    7 8 0 0 0 40 0 0 0 0 1;
];
mpc.bus(:, [PD, QD]) = mpc.bus(:, [PD, QD]) / 1e3;
"""


def test_a_power_grid_has_its_branches_in_service():
    graph = read(CASE)
    assert (graph.labels, edges(graph)) == ((1, 2, 7, 8), {"12": 1, "27": 1})
    assert graph.vertex_weights.total == 4
    graph = read(CASE, edge_weight="rateA", vertex_weight="load")
    assert edges(graph) == {"12": 60, "27": 40}
    assert graph.vertex_weights.to_numbers() == [0, 2.5, 10, 0]
    assert "was not run" in graph.notes[-1]


@pytest.mark.parametrize("layout", ["csr", "csc", "coo", "bsr", "dia"])
def test_every_layout_of_a_scipy_matrix(layout):
    content = npz(scipy.sparse.coo_array([[5, -2, 0], [-2, 5, 3], [0, 3, 5]]).asformat(layout))
    assert edges(read(content, edge_weight="abs")) == {"01": 2, "12": 3}
    assert edges(read(content, edge_weight=None)) == {"01": 1, "12": 1}
    with pytest.raises(evencut.InputError, match="--edge-weight abs"):
        read(content)


CSR = {"format": "csr", "shape": [2, 2], "data": [1], "indices": [1], "indptr": [0, 1, 1]}


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (npz(**CSR | {"data": np.array([{}])}), "pickled"),
        (npz(**CSR | {"indices": [7]}), "damaged"),
        (npz(**CSR | {"shape": [2, 3]}), "square"),
        (npz(**CSR | {"shape": [10**8, 10**8]}), "promises"),
        (npz(x=[1]), "the arrays 'x'"),
        (zipped({"a.csv": "1,2", "b.csv": "1,2"}), "'a.csv', 'b.csv'"),
        (zipped({"a.csv": "1,2"})[:-9], "truncated"),
        ('{"type": "FeatureCollection", "features": []}', "no graph"),
        ("[[0, 1], [1, 0]]", "no graph"),
        ('{"incidences": [], "edges": []}', "hypergraph"),
        ('{"nodes": [{"id": 1}], "links": [', "not valid JSON"),
        ('{"nodes": [{"id": 1}, {"id": 2}], "links": [[0, 1]]}', "no vertex '0'"),
        ('{"nodes": [{"name": 1}, {"name": 0}], "links": [[0, 1]]}', "give each node an id"),
        ('{"nodes": [{"id": 1}, {"id": 2}], "adjacency": [[{"id": 2}]]}', "for each node"),
        ('{"nodes": [{"id": "1"}, {"id": "0"}], "links": [[0, 1]]}', "of the same type"),
        ('{"n": 2, "edges": [[0, 1], [1, 2]]}', "other nodes"),
        ("[[1, 2, 3], [0, 2, 3], [0, 1, 3], [0, 1, 2]]", "no graph"),
        (
            '{"nodes": [1, 2], "adjacency": [[{"id": 2, "weight": 4}], [{"id": 1, "weight": 5}]]}',
            "two weights",
        ),
        (zipped({"nodes.csv": "1\n2\n", "edges.txt": "1 2\n"}), "holds 2 files"),
        (b"\x93NUMPY\x01\x00", "NumPy array"),
        ('*Vertices 3\n1 "a"\n2 "b"\n', "after 2 of 3 vertices"),
        ('*Vertices 2\n1 "a"\n2 "b', "truncated"),
        ("*Vertices 3\n*Edges\n1 2 5\n2 3 5\n1 3", "truncated"),
        ("[JUNCTIONS]\na\nb\nc\n[PIPES]\n1 a b\n", "1 node without a link"),
        (CASE + "if 1, mpc.branch(2, 11) = 0; end", "code is not run"),
        (CASE + "mpc.bus3p = [1 3];", "three-phase"),
        ("graph { n-1 -- n-2 }", "needs quotes"),
        ("graph { a -- b", "truncated"),
        ("graph { a -- b } graph { c }", "more than one graph"),
        ("[TITLE]\n[JUNCTIONS]\na\nb\n", "truncated"),
        ("[TITLE]\n[JUNCTIONS]\na\nb\n[CONDUITS]\n1 a b\n[PUMPS]\n2 a b\n", "SWMM"),
        ("[JUNCTIONS]\na\n[PIPES]\n1 a b\n", "line 4: there is no vertex 'b'"),
        ("<NUMBER OF ZONES> 2\n<END OF METADATA>\nOrigin 1\n2 : 5.0;\n", "trips"),
        ("Node\tX\tY\t;\n1\t5\t6\t;\n", "without links"),
        (CASE + "mpc.branch(2, BR_STATUS) = 0;", "line 20: this code changes the branch"),
        (CASE + "mpc.branch(2, :) = [];", "code is not run"),
        (CASE + "mpc.branch = [mpc.branch; 1 8];", "code is not run"),
        (CASE[: CASE.index("7 8")], "truncated"),
        (
            '<gexf><graph><attributes class="edge"><attribute id="weight"/></attributes>'
            '<nodes><node id="a"/></nodes><edges><edge source="a" target="a"><attvalues>'
            '<attvalue for="weight" value="1" end="2"/><attvalue for="weight" value="5"/>'
            "</attvalues></edge></edges></graph></gexf>",
            "changes in time",
        ),
    ],
    ids=itertools.count(),
)
def test_refusals(content, cause):
    with pytest.raises(evencut.InputError, match=cause):
        read(content)

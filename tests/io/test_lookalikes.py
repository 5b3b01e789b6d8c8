"""No other format passes for an edge list, and no edge list for another format."""

import random

import networkx as nx
import pytest

import evencut

NETS = "7 5 1\n4 1 2\n4 2 3\n4 3 4\n1 4 5\n4 5 1\n2 1 3\n2 2 4\n"


def pairs(graph):
    return {frozenset(ends) for *ends, _ in graph.edges()}


@pytest.mark.parametrize(
    ("name", "content", "cause"),
    [
        ("g", "3\n1 2 70 2001\n2 3 80 2002\n3 4 90 2003\n", "--format metis-mesh"),
        ("g.txt", NETS, "hMETIS hypergraph"),
        ("g.graph", NETS, "hMETIS hypergraph"),
        ("g", "3 5\n1 2 3\n3 4 5\n1 3 5\n", "hMETIS hypergraph"),
        ("g", "2 3 10\n1 2\n1 2 3\n5\n5\n5\n", "hMETIS hypergraph"),
        ("g.edges", NETS, "hMETIS hypergraph"),
        ("g", "3 4 1\n9 1 2\n9 2 3\n8 3 4\n", "hMETIS hypergraph"),
        ("g", "4 9\n1 2\n1 7 5 6\n5 6 4\n2 3 4\n", "hMETIS hypergraph"),
        ("g", "1 Ann\n2 Bo\n3 Cy\n#\n1 2\n2 3\n", "Trivial Graph Format"),
        ("g", "nodedef>name\na\nb\nedgedef>node1,node2\na,b\n", "GDF"),
        ("g", "*Node data\nID x\na 1\n*Tie data\nfrom to\na b\n", "VNA"),
        ("g", "a 2\nb {}\nc {}\nb 0\nc 0\n", "adjacency lists"),
        ("g.adjlist", "1 2 3\n2 3 4\n", "adjacency lists"),
        ("g.gal", "2\n1 1\n2\n2 1\n1\n", "GAL"),
        ("g", "node,x,y\n1,5,6\n2,7,8\n", "without links"),
        ("g.sif", "a pp b red\nb pp c red\n", "score or class"),
        ("g", "1 4 2 5\n1 2\n2 3 4\n", "PaToH hypergraph"),
        ("g.hgr.gz", "1 2\n1 2\n", "a hypergraph"),
        ("g", "e1(a,b,c),\ne2(c,d).\n", "a hypergraph"),
        ("g.mesh", "MFEM mesh v1.0\n\ndimension\n2\n", "an MFEM mesh"),
        ("g", "# 1\n2 5\n3 4\n# 2\n3 1\n", "--format lgl"),
        ("g", "1 road 2\n2 road 3\n3 road 1\n", "--format sif"),
        ("g.sif", "a pp b 0.5\nb pp c 0.25\n", "a score"),
        ("g.sif", "a pp b\nb c\n", "--format edges"),
    ],
)
def test_other_formats_are_named(name, content, cause, write):
    with pytest.raises(evencut.InputError, match=cause):
        evencut.load_graph(write(content, name))


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("g.txt", "b pp a c\n"),
        ("g.tsv", "a\tbinds\tb\nb\tbinds\tc\n"),
        ("g.sif", "source interaction target\na 1 b\nb -1 c\n"),
        ("g.sif", "a b 1\nb c 1\n"),
        ("g.txt", "# b\na\nc\n"),
        ("g.txt", "# a\nb 2\n# b\nc 3\n"),
        ("g.txt", "# edges\na b\nb c\n"),
        ("g.sif", "a,pp,b\nb,pp,c\n"),
        ("g.sif", "a pp b\nb\tpp\tc\n"),
        ("g.sif", "a interacts with b\nb interacts with c\n"),
        ("g.sif", "Gene1 Interaction_Kind Gene2\na pp b\nb pp c\n"),
        ("g.txt", "a -> b\nb -> c\n"),
        ("g.txt", "#a\nb 2\n#b\nc 3\n"),
        ("g.txt", "a b\n#\nb c\n"),
        ("g.adjlist", "a b\nb c\n"),
        ("g.inp", "a b\nb c\n"),
    ],
)
def test_the_content_decides(name, content, write):
    graph = evencut.load_graph(write(content, name))
    assert (graph.vertex_count, pairs(graph)) == (3, {frozenset("ab"), frozenset("bc")})


def test_names_in_sif_may_hold_spaces_between_tabs(write):
    graph = evencut.load_graph(write("New York\tflies to\tSan Juan\nLas Vegas\n", "g.sif"))
    assert (graph.labels, graph.edge_count) == (("New York", "San Juan", "Las Vegas"), 1)


def test_the_flag_overrules_the_look(write):
    assert evencut.load_graph(write(NETS, "g.hgr"), format="edges").vertex_count == 6


@pytest.mark.parametrize("save", [nx.write_adjlist, nx.write_multiline_adjlist, nx.write_graph6])
def test_networkx_lists_of_neighbours_are_refused(save, tmp_path):
    save(nx.petersen_graph(), tmp_path / "g.txt")
    with pytest.raises(evencut.InputError, match=r"adjacency lists|graph6"):
        evencut.load_graph(tmp_path / "g.txt")


@pytest.mark.parametrize(
    "content",
    [
        "9 10\n10 1\n" + "".join(f"{v} {v + 1}\n" for v in range(1, 9)),
        "5 2 1\n4 2 1\n3 2 1\n5 1 1\n4 1 1\n3 1 1\n",
    ],
)
def test_a_first_edge_may_count_the_others_by_chance(content, write):
    assert evencut.load_graph(write(content, "g.edges")).edge_count == content.count("\n")


def test_edge_lists_with_counts_or_comments_stay_edge_lists(write):
    for seed in range(200):
        chance = random.Random(seed)
        size = chance.randint(12, 40)
        ends = [(u, v) for v in range(1, size + 1) for u in range(1, v)]
        ends = chance.sample(ends, chance.randint(size + 1, 3 * size))
        most = chance.choice([0, 3, 9, size])
        rows = [f"{u} {v}" + f" {chance.randint(1, most or 1)}" * bool(most) for u, v in ends]
        if seed % 2:
            rows.insert(len(rows) // 2, "# later")
        head = chance.choice(["", f"{len(ends)}\n", f"{size} {len(ends)}\n", "# first\n"])
        graph = evencut.load_graph(write(head + "\n".join(rows) + "\n", "g.txt"))
        assert pairs(graph) == set(map(frozenset, ends))


@pytest.mark.parametrize("delimiter", ",;|")
def test_delimiters_between_spaces_are_no_interactions(write, delimiter):
    rows = ["from to", "a b", "b c", "c a", "c d"]
    path = write("".join(row.replace(" ", f" {delimiter} ") + "\n" for row in rows), "g.txt")
    assert list(evencut.load_graph(path).labels) == ["a", "b", "c", "d"]


def test_a_wide_table_with_a_category_is_no_sif(write):
    rows = (
        f"{i}\trail\tn{i}\tn{(i + 1) % 9}\t1998\t{i // 2}\t{'old' * (i % 2)}\n" for i in range(9)
    )
    graph = evencut.load_graph(write("".join(rows), "g.txt"), ends=(3, 4), edge_weight=None)
    assert (graph.vertex_count, graph.edge_count) == (9, 9)

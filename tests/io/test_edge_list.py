import pytest

import evencut
from support import edges_by_label


@pytest.mark.parametrize(
    "content",
    [
        "a b 1.5\nb c 2\n",
        "# comment\n\na\tb\t1.5\r\nb\tc\t2\r\n",
        "a b 1.5 # comment\nb  c  2",
        "a, b, 1.5\nb, c, 2\n",
        "Source,Target,Type,Weight\na,b,Undirected,1.5\nb,c,Undirected,2\n",
        "weight,from,to\n1.5,a,b\n2,b,c\n",
        'sep=;\nMy network;;\n"from";"to";"weight"\n"a";"b";1,5\n;;\n"b";"c";2\n',
        "a b {'weight': 1.5}\nb c {'weight': 2, 'colour': 'red'}\n",
        "a b 1.5\nb a 1.5\nb c 2\nc b 2\n",
        "a b 1,5\nb c 2\n",
        "a b {'weight': np.float64(1.5)}\nb c {'weight': 2}\n",
        ",source,target,weight\n0,a,b,1.5\n1,b,c,2\n",
        ",x,y,weight\n0,a,b,1.5\n1,b,c,2\n",
        '"from" "to" "weight"\n"1" "a" "b" 1.5\n"2" "b" "c" 2\n',
        "# w src dst\n1.5 a b\n2 b c\n",
        'from,to,remark,weight\na,b,"two\nlines",1.5\nb,c,,2\n',
        "from\tto\tremark\tweight\na\tb\t\t1.5\nb\tc\tx\t2\n",
        "a , b , 1.5\nb , c , 2\n",
        "Roads\na,b,1.5\nb,c,2\n",
    ],
)
def test_the_usual_spellings_give_the_same_graph(content, write):
    graph = evencut.load_graph(write(content, "g.txt"))
    assert edges_by_label(graph) == {("a", "b"): 1.5, ("b", "c"): 2}


@pytest.mark.parametrize(
    "content", ["30 7\n7 0\n", "u,v\n30,7\n7,0\n", "30 7 {}\n7 0 {}\n", "3.0e+01 7.0\n7 0.0\n"]
)
def test_integer_labels_are_sorted_and_may_have_gaps(content, write):
    assert evencut.load_graph(write(content, "g.txt")).labels == (0, 7, 30)


def test_other_labels_stay_text_in_order_of_appearance(write):
    graph = evencut.load_graph(write('7,007\n"Zürich, HB",7\n'.encode("utf-16"), "g.csv"))
    assert graph.labels == ("7", "007", "Zürich, HB")


def test_vertices_called_like_columns_are_no_header(write):
    assert evencut.load_graph(write("node1 node2\nnode2 node3\n", "g.edges")).edge_count == 2


def test_loops_and_repeats_are_merged_with_a_note(write):
    plain = evencut.load_graph(write("1 2\n2 1\n1 2\n3 3\n", "g.edges"))
    assert (plain.vertex_count, edges_by_label(plain), len(plain.notes)) == (3, {(1, 2): 1}, 2)
    weighted = evencut.load_graph(write("1 2 3\n2 1 4\n", "g.edges"))
    assert edges_by_label(weighted) == {(1, 2): 7}
    assert "add up" in weighted.notes[0]


def test_a_weight_column_is_chosen_by_name(write):
    path = write("from,to,km,MW\na,b,3,400\n", "g.csv")
    assert edges_by_label(evencut.load_graph(path, edge_weight="MW")) == {("a", "b"): 400}
    assert "'km', 'MW'" in evencut.load_graph(path).notes[0]
    with pytest.raises(evencut.InputError, match="no column 'cost'"):
        evencut.load_graph(path, edge_weight="cost")


@pytest.mark.parametrize(
    ("content", "line", "cause"),
    [
        ("1 2\n3\n", 2, "1 field"),
        ("1 2 5\n2 3\n", 2, "every edge needs a weight"),
        ("1 2 5\n\n2 3 -1\n", 3, "negative"),
        ("1 2 5\n2 3 heavy\n", 2, "'heavy' is not a number"),
        ("a\tb\t1,234\n", 1, "decimal comma"),
        ('a,b\n"c,d\n', 2, "quote"),
        ("a;b;1.234\n", 1, "thousands separator"),
        ("a,b,n/a\nb,c,1\n", 1, "not a number"),
        ("source,name,target,km\n1,a,b,2,5\n2,c,3,5\n", 2, "needs quotes"),
        ("1 2 3 4\n", 1, "a column's number or none"),
    ],
)
def test_a_bad_line_is_named(content, line, cause, write):
    with pytest.raises(evencut.InputError, match=cause) as caught:
        evencut.load_graph(write(content, "g.edges"))
    assert caught.value.line == line


def test_a_file_that_reads_both_ways_needs_a_format(write):
    path = write("4 4\n2 4\n1 3\n2 4\n1 3\n", "g.txt")
    with pytest.raises(evencut.InputError, match="METIS graph or an edge list"):
        evencut.load_graph(path)
    assert evencut.load_graph(path, format="metis").edge_count == 4
    assert evencut.load_graph(path, format="edges").edge_count == 2


@pytest.mark.parametrize(
    ("content", "weights"),
    [
        ("a;b;1.234,5\nb;c;2.000\n", [1234.5, 2000]),
        ("a;b;1,234\nb;c;2\n", [1.234, 2]),
        ('a,b,"1,234.5"\nb,c,"2,000"\n', [1234.5, 2000]),
        ("a;b;1 234,5\nb;c;0,125\n", [1234.5, 0.125]),
        ("a,b,1.234\nb,c,2\n", [1.234, 2]),
        ("% sym positive\n1 2 5 1000\n2 3 6 1001\n", [5, 6]),
        ("3 2\n1 2 5\n2 3 6\n", [5, 6]),
    ],
)
def test_spellings_of_weights(content, weights, write):
    assert list(edges_by_label(evencut.load_graph(write(content, "g.csv"))).values()) == weights


def test_a_column_is_chosen_by_number(write):
    assert edges_by_label(evencut.load_graph(write("7 8 3 4\n", "g.el"), edge_weight="4")) == {
        (7, 8): 4
    }


def test_the_sides_of_a_bipartite_konect_file_are_kept_apart(write):
    graph = evencut.load_graph(write("% bip unweighted\n1 1\n2 1\n", "out.x"))
    assert list(edges_by_label(graph)) == [("left 1", "right 1"), ("left 2", "right 1")]


def test_a_first_line_that_might_be_a_header_gets_a_note(write):
    rest = "a,b\nb,c\nc,a\n"
    assert evencut.load_graph(write("city1,city2\n" + rest, "g.csv")).labels == ("a", "b", "c")
    assert (
        "line 1 was read as an edge"
        in evencut.load_graph(write("him,her\n" + rest, "g.csv")).notes[0]
    )


def test_hashtags_are_labels(write):
    graph = evencut.load_graph(write("# tags\nsource,target\n#cat,#dog\nx,#cat\n", "g.csv"))
    assert graph.labels == ("#cat", "#dog", "x")


def test_spellings_of_one_name_are_merged_or_noted(write):
    mixed = "Zürich,b\n".encode() + "Zu\u0308rich,c\n".encode() + "Zürich,B\n".encode("cp1252")
    graph = evencut.load_graph(write(mixed, "g.csv"))
    assert graph.labels == ("Zürich", "b", "c", "B")
    assert "'b' and 'B' were read as two vertices" in graph.notes

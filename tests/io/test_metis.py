import pytest

import evencut
from support import edges_by_label, random_instance


def metis_text(instance, code):
    has_sizes, has_loads, has_weights = (digit == "1" for digit in code.zfill(3))
    rows = [[7] * has_sizes + [load] * has_loads for load in instance.vertex_weights]
    for u, v, weight in instance.edges:
        rows[u] += [v + 1] + [weight] * has_weights
        rows[v] += [u + 1] + [weight] * has_weights
    lines = [[instance.size, len(instance.edges), code], *rows]
    return "".join(" ".join(map(str, line)) + "\n" for line in lines)


@pytest.mark.parametrize("code", ["", "0", "1", "001", "10", "011", "100", "101", "110", "111"])
def test_every_fmt_reads_back(code, write):
    _, has_loads, has_weights = (digit == "1" for digit in code.zfill(3))
    for instance in map(random_instance, range(25)):
        graph = evencut.load_graph(write(metis_text(instance, code)))
        expected = {(u + 1, v + 1): w if has_weights else 1 for u, v, w in instance.edges}
        assert edges_by_label(graph) == expected
        loads = instance.vertex_weights if has_loads else [1] * instance.size
        assert graph.vertex_weights.units.tolist() == loads


CLEAN = "% é\n4 2\n3\n\n1 4\n3\n"


@pytest.mark.parametrize(
    "content",
    [
        CLEAN.replace("\n", "\r\n"),
        CLEAN.replace("\n", "\r"),
        CLEAN.rstrip(),
        CLEAN + "\n\n% the end\n",
        "\n" + CLEAN.replace("1 4", "% between\n \t4  01 "),
        CLEAN.encode("utf-8-sig"),
        CLEAN.encode("utf-16"),
        CLEAN.encode("utf-16-le"),
        CLEAN.encode("cp1252"),
    ],
)
@pytest.mark.parametrize("name", ["g.graph", "g.txt"])
def test_the_way_a_file_was_saved_makes_no_difference(content, name, write):
    graph = evencut.load_graph(write(content, name))
    assert (graph.vertex_count, edges_by_label(graph)) == (4, {(1, 3): 1, (3, 4): 1})


def test_a_last_isolated_vertex_may_lack_its_newline(write):
    graph = evencut.load_graph(write("3 1\n2\n1\n"))
    assert graph.vertex_count == 3
    assert "isolated" in graph.notes[0]


@pytest.mark.parametrize(
    ("content", "line", "cause"),
    [
        ("", 1, "empty"),
        ("3\n", 1, "header"),
        ("3 two\n", 1, "'two' is not a number"),
        ("-3 2\n", 1, "negative"),
        ("2 1 12\n2\n1\n", 1, "fmt"),
        ("3 2\n2 3\n1\n\n", 2, "vertex 3 does not list 1"),
        ("% c\n2 1 1\n2 5\n1 6\n", 4, "two weights, 6 here and 5 on line 3"),
        ("2 1\n2\n3\n", 3, "neighbour 3 is out of range"),
        ("2 1\n2\n0\n", 3, "numbered from 1"),
        ("2 1\n2\n" + "9" * 30, 3, "too large"),
        ("2 1\n2\n1.5\n", 3, "whole number"),
        ("2 2\n2\n1\n", 1, "promises 2 edges, but the file lists 1"),
        ("2 1\n2\n1\n1\n", 4, "promises 2 vertices"),
        ("2 1 1\n2 -4\n1 -4\n", 2, "weight -4 is negative"),
        ("2 1 1\n2 nan\n1 nan\n", 2, "not finite"),
        ("2 1 10\n1 2\n-1 1\n", 3, "vertex 2: weight -1 is negative"),
        ("2 1 10\n1 2\n\n", 3, "lacks its size or weight"),
        ("2 1 1\n2 5\n1", 3, "lacks the weight of its last edge"),
        ("4 3\n2\n1 3\n2 4\n", 4, "truncated"),
        ("200000000 1\n2\n1\n", 3, "truncated"),
        ("2 1\n1 2\n1\n", 2, "lists itself"),
        ("2 2\n2 2\n1 1\n", 2, "twice"),
        ("2 1 10 2\n1 1 2\n1 -1 1\n", 3, "negative"),
        ("2 1\n2\n\0\n", 3, "not a text file"),
    ],
)
def test_a_bad_file_gets_its_line_and_cause(content, line, cause, write):
    path = write(content)
    with pytest.raises(ValueError, match=cause) as caught:
        evencut.load_graph(path)
    assert str(caught.value).startswith(f"{path}, line {line}: ")


def test_one_of_several_vertex_weights_can_be_chosen(write):
    path = write("2 1 11 2\n1 5 2 0.5\n2 6 1 0.5\n")
    assert evencut.verify(path, [0, 1], weight_column=2).part_weights == (5, 6)
    assert evencut.verify(path, [0, 1], weight_column=1).value == 0.5
    plain = evencut.verify(path, [0, 1], vertex_weight=None, edge_weight=None)
    assert (plain.part_weights, plain.value) == ((1, 1), 1)

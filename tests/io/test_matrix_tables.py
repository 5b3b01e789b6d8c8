"""Adjacency matrices in tables, and workbooks."""

import io
import sys

import openpyxl
import pandas as pd
import pytest

import evencut
from support import edges_by_label


@pytest.mark.parametrize(
    "content",
    [
        ",A,B,C\nA,0,3,0\nB,3,0,2.5\nC,0,2.5,0\n",
        ";A;B;C\nA;0;3;0\nB;3;0;2,5\nC;0;2,5;0\n",
        "town\tC\tA\tB\nA\t0\t0\t3\nB\t2.5\t3\t0\nC\t0\t0\t2.5\n",
        '"A" "B" "C"\n"A" 0 3 0\n"B" 3 0 2.5\n"C" 0 2.5 0\n',
        "A,B,C\n0,3,0\n3,0,2.5\n0,2.5,0\n",
        ",A,B,C\nA,,,\nB,3,,\nC,,2.5,\n",
    ],
)
def test_a_labelled_matrix(content, write):
    graph = evencut.load_graph(write(content, "g.csv"))
    assert edges_by_label(graph) == {("A", "B"): 3, ("B", "C"): 2.5}


def test_a_matrix_as_pandas_reads_it():
    text = ",A,B,C\nA,0,3,0\nB,3,0,2\nC,0,2,0\n"
    for index in (None, 0):
        graph = evencut.load_graph(pd.read_csv(io.StringIO(text), index_col=index))
        assert edges_by_label(graph) == {("A", "B"): 3, ("B", "C"): 2}


def test_r_respells_the_names_of_columns(write):
    text = '"","Le.Mans","Rome","Ulm"\n"Le Mans",0,1,0\n"Rome",1,0,1\n"Ulm",0,1,0\n'
    assert evencut.load_graph(write(text, "g.csv")).labels == ("Le Mans", "Rome", "Ulm")


def test_a_bare_matrix_needs_its_format_only_if_it_could_list_edges(write):
    large = evencut.load_graph(write("0,1,0,0\n1,0,1,0\n0,1,0,0\n0,0,0,0\n", "g.csv"))
    small = write("0 1 0\n1 0 1\n0 1 0\n", "g.edges")
    with pytest.raises(evencut.InputError, match="--format matrix"):
        evencut.load_graph(small)
    assert large.vertex_count == 4
    assert list(large.edges()) == list(evencut.load_graph(small, format="matrix").edges())


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (",e1,e2,e3\na,1,0,0\nb,1,1,0\nc,0,1,1\nd,0,0,1\n", "incidence"),
        (",e1,e2,e3,e4\na,1,0,0,1\nb,1,1,0,0\nc,0,1,1,0\nd,0,0,1,1\n", "incidence"),
        ("-1 1 0 0\n0 -1 1 0\n0 0 -1 1\n", "incidence"),
        ("site,oak,elm,ash\na,3,5,2\nb,4,7,9\nc,8,6,1\nd,2,5,5\n", "rows and columns differ"),
        (",A,B,C\nA,0,3,4\nB,3,0,5\n", "rows and columns differ"),
        ("0 1 2 3\n1 0 1 2\n2 1 0 1\n3 2 1 0\n", "labels or entries"),
        (",A,B,C,remark\nA,0,3,4,old\nB,3,0,5,new\nC,4,5,0,old\n", "rows and columns differ"),
        (",A,B,Total\nA,0,1,1\nB,1,0,1\nTotal,1,1,2\n", "a total"),
        (",A,B,C\nA,0,1,inf\nB,1,0,1\nC,inf,1,0\n", "write 0 for no edge"),
    ],
)
def test_other_matrices_are_refused(content, cause, write):
    with pytest.raises(evencut.InputError, match=cause):
        evencut.load_graph(write(content, "g.csv"))


EDGES = [["Pipe", "From", "To", "Weight"], ["P1", "a", "b", 1.5], [], ["P2", "b", "c, d", 2]]
NODES = [["Id", "demand"], ["a", 1], ["b", 2], ["c, d", 3], ["e", 4]]


def _workbook(path, **sheets):
    book = openpyxl.Workbook()
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(path / "g.xlsx")
    return path / "g.xlsx"


@pytest.mark.parametrize(
    "rows",
    [
        EDGES,
        [["Our pipes"], [], *([None, *row] for row in EDGES)],
        [["a", "b", 1.5], ["b", "c, d", 2]],
        [[None, "a", "b", "c, d"], ["a", 0, 1.5, 0], ["b", 1.5, 0, 2], ["c, d", 0, 2, 0]],
        [[], [None, "a", "b", 1.5], [None, "b", "c, d", 2]],
    ],
)
def test_a_sheet_is_read_like_a_text_table(rows, tmp_path):
    graph = evencut.load_graph(_workbook(tmp_path, Data=rows))
    assert edges_by_label(graph) == {("a", "b"): 1.5, ("b", "c, d"): 2}


def test_a_sheet_of_vertices_is_joined(tmp_path):
    path = _workbook(tmp_path, About=[["Made in May"]], Nodes=NODES, Pipes=EDGES)
    for vertices in (None, path):
        graph = evencut.load_graph(path, vertices=vertices, vertex_weight="demand")
        assert graph.labels == ("a", "b", "c, d", "e")
        assert graph.vertex_weights.to_numbers() == [1, 2, 3, 4]


def test_two_sheets_of_edges_are_refused(tmp_path):
    with pytest.raises(evencut.InputError, match=r"several sheets.*'Lines', 'Trafos'"):
        evencut.load_graph(_workbook(tmp_path, Lines=EDGES, Trafos=EDGES))


def test_without_openpyxl_the_error_names_the_extra(tmp_path, monkeypatch):
    path = _workbook(tmp_path, Data=EDGES)
    monkeypatch.setitem(sys.modules, "openpyxl", None)
    with pytest.raises(evencut.InputError, match="with its excel extra"):
        evencut.load_graph(path)


@pytest.mark.parametrize("row", [["=B2", "=A2", 1], ["b", "c", "=1+1"]])
def test_a_formula_that_was_never_calculated_is_not_passed_over(tmp_path, row):
    path = _workbook(tmp_path, edges=[["source", "target", "weight"], ["a", "b", 1], row])
    with pytest.raises(evencut.InputError, match="line 3"):
        evencut.load_graph(path)

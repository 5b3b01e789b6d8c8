import csv
import json

import pytest

import evencut

ARROW = "%%MatrixMarket matrix coordinate real general\n4 4 5\n1 1 9\n1 2 -1\n3 1 0\n1 4 2\n4 1 3\n"


def answer(run, *arguments):
    done = run("order", *arguments, "--json")
    assert done.exit_code == 0, done.output
    return json.loads(done.stdout)


def test_summary(run, square):
    assert "5 nonzeros below the factor's diagonal" in run("order", square).stdout


def test_a_matrix_file_counts_by_its_stored_entries(run, write):
    found = answer(run, write(ARROW, "arrow.mtx"))
    assert (found["fill"], found["operations"]) == (3, 13)
    assert sorted(found["permutation"]) == [0, 1, 2, 3]


def test_every_file_holds_the_same_order(run, write, tmp_path):
    graph = write("hub a\nhub b\nhub c\nc d\nd e\ne hub\n", "g.edges")
    order, texts = evencut.order(graph), {}
    permutation = order.permutation.tolist()
    for suffix in ("perm", "iperm", "csv", "json"):
        path = tmp_path / f"out.{suffix}"
        assert answer(run, graph, "--output", path)["permutation"] == permutation
        texts[suffix] = path.read_text()
    assert list(map(int, texts["perm"].split())) == permutation
    assert list(map(int, texts["iperm"].split())) == list(map(permutation.index, range(6)))
    assert json.loads(texts["json"])["permutation"] == permutation
    rows = csv.reader(texts["csv"].splitlines()[1:])
    assert [label for label, _ in sorted(rows, key=lambda row: row[1])] == order.labels


def test_vertex_weights_count_only_when_asked_for(run, write):
    graph = write("2 1 010 2\n2 1 2\n3 2 1\n")
    assert answer(run, graph)["fill"] == 1
    assert answer(run, graph, "--weight-column", 1)["fill"] == 10
    assert answer(run, graph, "--weight-column", 2)["fill"] == 3


def test_a_mesh_by_cells_or_by_points(run, write):
    mesh = write("2\n1 2 3\n2 3 4\n", "two.mesh")
    assert answer(run, mesh, "--common", 2)["fill"] == 1
    assert answer(run, mesh, "--mesh-graph", "nodal")["fill"] == 5


@pytest.mark.parametrize(
    ("name", "cause"),
    [("g.graph", "g.graph"), ("out.mtx", "cannot be written as .mtx"), ("no/out.perm", "out.perm")],
)
def test_a_bad_output_is_refused(run, square, name, cause):
    before = square.read_text()
    done = run("order", square, "--output", square.parent / name)
    assert (done.exit_code, square.read_text()) == (2, before)
    assert cause in done.stderr

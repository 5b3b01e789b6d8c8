import json

import networkx as nx
import pytest
from typer.testing import CliRunner

import evencut
from evencut.cli import make_app
from evencut.solver import cost_estimate
from support import write_edges

WHEEL = "hub,a\nhub,b\nhub,Old Town\nhub,7\na,b\nb,Old Town\nOld Town,7\n7,a\n"


def run(*arguments):
    return CliRunner().invoke(make_app(), list(map(str, arguments)))


@pytest.fixture
def wheel(write):
    return write(WHEEL, "wheel.csv")


@pytest.mark.parametrize(
    "content",
    [
        "hub\nOld Town\na\n",
        '# a cover\r\nkind: vertex-cover\r\n\r\nhub, "Old Town"; a',
        "hub b\t7 7".encode("utf-16"),
    ],
)
def test_a_deletion_set_is_read_however_it_was_saved(wheel, write, content):
    given = ("--deletion-set", write(content, "set.txt"))
    outcome = run("partition", wheel, 3, "--method", "vertex-cover", *given, "--json")
    assert (outcome.exit_code, json.loads(outcome.stdout)["value"]) == (0, 6)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("hub\nnowhere", "set.txt, line 2: the deletion set names 'nowhere'"),
        ("kind: feedback-vertex-set\nhub", "it leaves the cycle '7'-'Old Town'-'b'-'a'-'7'"),
        ("kind: planar", "line 1: there is no kind"),
    ],
)
def test_a_wrong_deletion_set_is_bad_input(wheel, write, content, message):
    outcome = run("bisect", wheel, "--deletion-set", write(content, "set.txt"))
    assert outcome.exit_code == 2
    assert message in outcome.stderr


def test_an_expression_file_is_used_checked_and_kept(wheel, write):
    text = str(evencut.expression(wheel, deletion_set=["hub"]))
    path = write(text.replace("\n", "\r\n").encode("utf-8-sig"), "rim.expression")
    command = ("bisect", wheel, "--method", "cliquewidth", "--expression", path)
    assert "rim.expression: vertex 'hub' is in neither" in run(*command).stderr
    command += ("--deletion-set", write("hub", "set.txt"))
    assert json.loads(run(*command, "--json").stdout)["value"] == 4
    assert "would overwrite an input" in run(*command, "--output", path).stderr
    path.write_text(text + "union\n")
    assert f"rim.expression, line {len(text.splitlines()) + 1}: union" in run(*command).stderr


def test_analyze_reports_the_structure(tmp_path, monkeypatch):
    # These end by themselves, so the time limit plays no role.
    quick = [
        m for m in cost_estimate.PROVERS if m.name in ("branch", "vertex-cover", "cliquewidth")
    ]
    monkeypatch.setattr(cost_estimate, "PROVERS", quick)
    graph = nx.disjoint_union(nx.complete_bipartite_graph(3, 40), nx.path_graph(2))
    path = write_edges(tmp_path / "g.edges", graph)
    found = json.loads(run("analyze", path, "--parts", 3, "--time-limit", 600, "--json").stdout)
    methods, auto = found.pop("methods"), found.pop("auto")
    sizes = {"vertex-cover": 4, "cluster": 3, "cograph": 0, "feedback-vertex-set": 2}
    assert found == {
        "vertices": 45,
        "edges": 121,
        "components": 2,
        "degrees": {"least": 1, "most": 40, "total": 242},
        "vertex_weights": {"least": 1, "most": 1, "total": 45},
        "edge_weights": {"least": 1, "most": 1, "total": 121},
        "treewidth": 3,
        "deletion_sets": {kind: {"size": size, "minimum": True} for kind, size in sizes.items()}
        | {"treewidth-2": {"size": 1, "minimum": False}}
        | {"treewidth-3": {"size": 0, "minimum": True}},
        "parts": 3,
        "notes": [],
    }
    assert methods["branch"]["applies"]
    assert methods["vertex-cover"]["seconds"] > 0
    assert methods[auto]["applies"]


def test_analyze_prints_for_people(write):
    outcome = run("analyze", write("a b 0.5\nb c 2\n", "g.edges"), "--time-limit", 1)
    assert outcome.exit_code == 0
    for line in ("edge weights 0.5 to 2.0; total 2.5", "vertices 3", "auto would rely on"):
        assert line in " ".join(outcome.stdout.split())


@pytest.mark.parametrize("size", [0, 1, 30])
def test_analyze_gives_valid_bounds_without_any_time(size):
    graph = nx.gnp_random_graph(size, 0.3, seed=1)
    analysis = evencut.analyze(graph, time_limit=0)
    assert (analysis.vertices, analysis.edges) == (size, len(graph.edges))
    assert analysis.treewidth >= max(nx.core_number(graph).values(), default=0)
    for found in analysis.deletion_sets.values():
        found.validate(graph)


@pytest.mark.parametrize("options", [{"parts": 0}, {"time_limit": -1}, {"time_limit": None}])
def test_analyze_refuses_bad_options(options):
    with pytest.raises(evencut.InputError, match="must be"):
        evencut.analyze([(0, 1)], **options)


def test_the_sweep_bounds_the_treewidth_of_grids():
    for rows in range(2, 7):
        grids = nx.disjoint_union(nx.grid_2d_graph(rows, 30), nx.grid_2d_graph(rows, rows))
        assert rows <= evencut.analyze(grids, time_limit=0).treewidth <= rows + 1

import csv
import json
import pickle

import igraph
import networkx as nx
import pytest

import evencut
from support import edges_by_label, random_instance

SUFFIXES = ["part", "csv", "tsv", "json", "graphml", "CSV.gz", "part.xz"]
AWKWARD = [
    *("=1+1", "'=1+1", "+x", "-x", "@x", "\t=x", "#tag", "%", "a,b;c", 'say "hi"', " padded "),
    *(
        "<b>&amp;</b>",
        "two\nlines",
        "\x1b[31m",
        "$x^$",
        "Zu\u0308rich",
        "東京",
        "",
        "part",
        "\udc80",
    ),
    *(-5, 1, "1", 2.5, (1, "a"), frozenset(), True + 2),
]


@pytest.mark.parametrize("suffix", SUFFIXES)
@pytest.mark.parametrize("solve", [evencut.bisect, evencut.separate, evencut.partition])
def test_verify_reads_every_output_back(suffix, solve, tmp_path):
    path, arguments = tmp_path / f"out.{suffix}", [3] * (solve is evencut.partition)
    for seed in range(8):
        source = nx.Graph(random_instance(seed, least=4, most=7).networkx().edges(data=True))
        result = solve(source, *arguments, threads=1)
        result.save(path)
        states_its_kind = suffix in ("json", "graphml")
        hints = {} if states_its_kind else {"parts": result.problem.parts}
        if solve is evencut.separate:
            hints = {"separator": True} if "part" in suffix else {}
        counted = evencut.verify(source, path, **hints)
        assert (counted.valid, counted.separator) == (True, solve is evencut.separate)
        assert (counted.value, counted.part_weights) == (result.value, result.part_weights)


@pytest.fixture(scope="module")
def awkward():
    return evencut.bisect(nx.path_graph(AWKWARD))


@pytest.mark.parametrize("suffix", SUFFIXES)
def test_any_label_survives(suffix, awkward, tmp_path):
    awkward.save(path := tmp_path / f"out.{suffix}")
    counted = evencut.verify(awkward.problem.graph, path)
    assert (counted.valid, counted.value) == (True, 1)


@pytest.mark.parametrize("suffix", ["csv", "json", "graphml"])
def test_labels_are_matched_in_any_order(suffix, tmp_path):
    source = nx.path_graph([label for label in AWKWARD if label != "1"])
    evencut.bisect(source).save(path := tmp_path / f"out.{suffix}")
    shuffled = evencut.Graph.from_edges(source.edges, vertices=sorted(source, key=repr))
    assert evencut.verify(shuffled, path).value == 1


def test_a_csv_holds_no_formula(awkward, tmp_path):
    awkward.save(tmp_path / "out.csv")
    with (tmp_path / "out.csv").open(encoding="utf-8") as file:
        cells = [row["label"] for row in csv.DictReader(file)]
    assert len(cells) == len(AWKWARD)
    assert [cell for cell in cells if cell.lstrip().startswith(tuple("=+-@"))] == ["-5"]


def test_other_programs_read_the_graphml(tmp_path):
    source = nx.Graph([("a", "<b>", {"weight": 2.5}), ("<b>", "c"), ("c", "d", {"weight": 3})])
    result = evencut.bisect(source)
    result.save(path := tmp_path / "out.graphml")
    copy = nx.read_graphml(path)
    assert [part for _, part in copy.nodes(data="part")] == result.assignment.tolist()
    assert [(u, v) for u, v, cut in copy.edges(data="cut") if cut] == [("<b>", "c")]
    assert igraph.Graph.Read_GraphML(str(path)).vs["label"] == list(source)
    assert edges_by_label(evencut.load_graph(path)) == edges_by_label(result.problem.graph)


def test_json_has_the_labels(tmp_path):
    evencut.bisect([("a", 7)]).save(tmp_path / "out.json")
    saved = json.loads((tmp_path / "out.json").read_text())
    assert (saved["labels"], saved["status"], saved["separator"]) == (["a", 7], "optimal", False)


@pytest.mark.parametrize(
    "content",
    [
        "Result\nPart;Node\n1;4\n0;1\n\n0;2\n1;3\n",
        "4\n1\t0\n2\t0\n3\t1\n4\t1\n",
        "part\n0\n0\n1\n1\n",
        "0.0\n0.0\n1.0\n1.0\n",
        '{"4": 1, "3": 1, "2": 0, "1": 0}',
        "[0, 0, 1, 1]",
    ],
)
def test_partitions_of_other_programs(content, write):
    assert evencut.verify([(1, 2), (2, 3), (3, 4)], write(content, "p")).value == 1


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("label,part\na,0\na,1\n", "line 3: vertex 'a' is listed twice"),
        ("label,part\na,0\nz,1\n", "line 3: vertex 'z' is not in the graph"),
        ("label,part\na,0\n", "vertex 'b' is missing"),
        ('{"assignment": null, "notes": []}', "holds no answer"),
    ],
)
def test_a_partition_must_name_each_vertex_once(content, cause, write):
    with pytest.raises(evencut.InputError, match=cause):
        evencut.verify([("a", "b")], write(content, "p"))


def test_nothing_is_written_without_an_answer_or_under_a_misleading_name(tmp_path):
    with pytest.raises(evencut.InputError, match="no answer"):
        evencut.bisect([(0, 1)], at_most=0).save(tmp_path / "out.csv")
    with pytest.raises(evencut.InputError, match="--plot"):
        evencut.bisect([(0, 1)]).save(tmp_path / "out.png")
    assert not list(tmp_path.iterdir())


def test_a_result_prints_its_labels_as_text():
    result = pickle.loads(pickle.dumps(evencut.bisect([("<script>", "\x1b[2J"), ("x", "x")])))
    assert str(result).startswith("status       optimal\ncut          0\n")
    assert str(result).endswith("note         dropped 1 loop, which no cut can hold")
    assert "&lt;script&gt;, \\x1b[2J" in result._repr_html_()
    assert "\x1b" not in str(evencut.InputError("bad", "\x1b[2J.csv"))

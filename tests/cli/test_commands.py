import gzip
import json
import sys

import pytest
import typer
from typer.testing import CliRunner

import evencut
from evencut.cli import make_app
from support import SHARED, hard_graph, needs_shared, write_edges


@needs_shared
def test_the_power_grid_is_proved(run):
    done = run("bisect", SHARED / "graphs" / "power.graph")
    assert (done.exit_code, done.stderr) == (0, "")
    assert done.stdout.split()[:4] == ["status", "optimal", "cut", "12"]
    assert "2,470" in done.stdout
    assert "2,471" in done.stdout


def test_json_and_the_output_file_agree_and_verify(run, square, tmp_path):
    output = tmp_path / "square.part"
    result = json.loads(
        run("bisect", square, "--json", "--output", output, "--time-limit", "inf").stdout
    )
    assert output.read_text() == "".join(f"{part}\n" for part in result.pop("assignment"))
    assert result.pop("seconds") > 0
    assert result == {
        "read": {"format": "METIS", "columns": {}, "vertices": 4, "edges": 4},
        "status": "optimal",
        "value": 2,
        "lower_bound": 2,
        "gap": 0,
        "method": "branch",
        "part_weights": [2, 2],
        "tolerance": 0,
        "feasible_imbalance": None,
        "interrupted": False,
        "notes": [],
    }
    checked = run("verify", square, output, "--json")
    assert checked.exit_code == 0
    assert json.loads(checked.stdout) == {
        "read": result["read"],
        "valid": True,
        "value": 2,
        "part_weights": [2, 2],
        "max_part_weight": 2,
        "separator": False,
        "violations": [],
    }


def test_a_proof_that_there_is_no_answer_exits_with_1_and_keeps_the_old_output(run, square, write):
    output = write("old", "out.part")
    done = run("bisect", square, "--at-most", 1, "--output", output)
    assert (done.exit_code, output.read_text()) == (1, "old")
    assert "infeasible" in done.stdout
    heavy = run("bisect", write("2 1 10\n3 2\n1 1\n"))
    assert heavy.exit_code == 1
    assert "imbalance known to work is 0.5" in heavy.stderr


def test_no_answer_in_time_exits_with_3(run, tmp_path):
    path = write_edges(tmp_path / "hard.edges", hard_graph())
    done = run("bisect", path, "--at-most", 400, "--time-limit", 0.1, "--json")
    assert (done.exit_code, json.loads(done.stdout)["status"]) == (3, "unknown")


def test_a_bad_file_gets_one_line_and_exits_with_2(run, write):
    path = write("2 1\n2\n3\n")
    done = run("bisect", path, "--json")
    assert (done.exit_code, done.stdout) == (2, "")
    assert done.stderr.startswith(f"evencut: error: {path}, line 3: ")
    assert done.stderr.count("\n") == 1


@pytest.mark.parametrize(
    "flags", [["--threads", 0], ["--method", "magic"], ["--at-most", "x"], ["--bogus"], ["--seed"]]
)
def test_bad_usage_exits_with_2(run, square, flags):
    done = run("bisect", square, *flags)
    assert (done.exit_code, done.stdout) == (2, "")


@pytest.mark.parametrize("output", ["missing/out.part", ".", "g.graph", "g.graph/out.part"])
def test_an_unusable_output_is_reported_before_the_solve(run, square, output, monkeypatch):
    monkeypatch.setattr(
        "evencut.api.solving.solve", lambda *_: pytest.fail("the solve was started")
    )
    assert run("bisect", square, "--output", square.parent / output).exit_code == 2


def test_an_internal_fault_is_not_mistaken_for_a_proof(run, square, monkeypatch):
    monkeypatch.setattr("evencut.api.solving.solve", lambda *_: 1 / 0)
    done = run("bisect", square)
    assert done.exit_code == 70
    assert "Traceback" not in done.stderr


def test_verify_reports_a_broken_balance(run, square, write):
    lopsided = write("0\r\n0\r\n0\r\n1\r\n\r\n", "p.part")
    done = run("verify", square, lopsided)
    assert done.exit_code == 1
    assert "part 0 weighs 3, over the limit of 2" in done.stdout
    assert run("verify", square, lopsided, "--imbalance", 0.5).exit_code == 0


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("0\n1\n", "2 part numbers, but the graph has 4 vertices"),
        ("0\n1\nx\n1\n", "line 3: part 'x' is not a number"),
        ("0\n1\n-1\n1\n", "line 3: part -1 is out of range"),
        ("0 1 1 0\n", "line 1: a partition file has a part number on each line"),
    ],
)
def test_verify_refuses_a_bad_partition_file(run, square, write, content, cause):
    done = run("verify", square, write(content, "p.part"))
    assert done.exit_code == 2
    assert cause in done.stderr


def test_version_and_missing_command(run):
    assert run("--version").stdout == f"evencut {evencut.__version__}\n"
    assert run().exit_code == 2


def test_a_packed_graph_may_come_from_standard_input():
    done = CliRunner().invoke(
        make_app(), ["bisect", "-", "--json"], input=gzip.compress(b"a,b\nb,c\n")
    )
    assert (done.exit_code, json.loads(done.stdout)["value"]) == (0, 1)


def test_a_separator_is_written_drawn_and_verified(run, write, tmp_path):
    graph, places = write("a b\nb c\n", "g.txt"), write("a 0 0\nb 1 1\nc 2 0\n", "g.xy")
    output, picture = tmp_path / "out.csv", tmp_path / "out.svg"
    done = run("separate", graph, "--output", output, "--plot", picture, "--coordinates", places)
    assert done.exit_code == 0
    assert "Separator 1, proved optimal" in picture.read_text()
    assert run("verify", graph, output).stdout.split()[:4] == ["status", "valid", "separator", "1"]


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        (["--plot", "out.jpg"], ".png or .svg"),
        (["--plot", "missing/out.png"], "does not exist"),
        (["--plot", "out.png", "--coordinates", "missing.xy"], "cannot be read"),
        (["--coordinates", "g.graph"], "needs --plot"),
        (["--output", "out.png"], "--plot"),
    ],
)
def test_a_picture_is_checked_before_the_solve(run, square, flags, cause, monkeypatch):
    monkeypatch.chdir(square.parent)
    monkeypatch.setattr(
        "evencut.api.solving.solve", lambda *_: pytest.fail("the solve was started")
    )
    done = run("bisect", square, *flags)
    assert done.exit_code == 2
    assert cause in done.stderr


def test_a_missing_matplotlib_is_named_before_the_solve(run, square, monkeypatch):
    monkeypatch.setitem(sys.modules, "matplotlib", None)
    done = run("bisect", square, "--plot", square.with_suffix(".png"))
    assert (done.exit_code, done.stdout) == (2, "")
    assert "plot extra" in done.stderr


@pytest.mark.parametrize("command", typer.main.get_command(make_app()).commands)
def test_help_has_an_example(run, command):
    assert f"evencut {command} " in run(command, "--help").stdout.partition("Example")[2]

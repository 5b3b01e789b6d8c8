"""--certificate, evencut check, and the checker on its own."""

import json
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import evencut
from evencut.checker.exact import Unreadable
from evencut.checker.metis import read_metis
from evencut.engine.proofs import graph_to_check


@pytest.mark.parametrize("command", [["bisect"], ["partition", 3], ["separate"]])
def test_a_solve_and_its_check(run, square, command):
    proof = square.with_name("proof")
    solved = json.loads(
        run(command[0], square, *command[1:], "--certificate", proof, "--json").stdout
    )
    done = run("check", square, proof, "--json")
    checked = json.loads(done.stdout)
    assert (done.exit_code, checked["valid"], checked["status"]) == (0, True, "optimal")
    assert (
        checked["lower_bound"] == checked["value"] == solved["certified_bound"] == solved["value"]
    )
    assert checked["problem"]["separator"] == (command == ["separate"])
    assert "and so is optimal" in " ".join(run("check", square, proof).stdout.split())


def test_reading_flags_and_exit_statuses(run, write):
    table = write("km,a,b\n5,x,y\n1,y,z\n4,z,w\n2,w,x\n", "lines.csv")
    proof, flags = table.with_name("proof"), ["--ends", "a,b", "--edge-weight"]
    assert "certified    3" in run("bisect", table, *flags, "km", "--certificate", proof).stdout
    assert run("check", table, proof, *flags, "km").exit_code == 0
    other = run("check", table, proof, *flags, "none", "--json")
    assert (other.exit_code, json.loads(other.stdout)["lower_bound"]) == (1, None)
    for unreadable in (table, table.with_name("absent"), table.parent):
        assert run("check", table, unreadable, *flags, "km").exit_code == 2


def test_a_certificate_needs_a_file_of_its_own(run, square):
    assert "overwrite an input" in run("bisect", square, "--certificate", square).stderr
    same = square.with_name("out")
    assert "of its own" in run("bisect", square, "--certificate", same, "--output", same).stderr


def test_the_checker_runs_when_it_is_copied_elsewhere(square, tmp_path):
    evencut.bisect(square, certificate=tmp_path / "proof")
    shutil.copytree(Path(evencut.__file__).with_name("checker"), tmp_path / "checker")
    (tmp_path / "evencut.py").write_text("raise SystemExit('the solver was imported')")
    command = [sys.executable, "-m", "checker", square, "proof", "--json"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert (done.returncode, done.stderr, json.loads(done.stdout)["lower_bound"]) == (0, "", 2)


@pytest.mark.parametrize(
    ("text", "column"),
    [
        ("% a comment\n4 2\n3 2\n1\n% another\n1\n\n", None),
        ("3 1\r\n2\r\n1\r\n", None),
        ("3 2 011\n4 2 7\n0 3 1 1 7\n2 2 1\n", None),
        ("2 1 110 2\n9 1 5 2\n9 2 6 1\n", 2),
    ],
)
def test_its_reader_agrees_with_the_solvers(write, text, column):
    path = write(text)
    loaded = graph_to_check(evencut.load_graph(path, weight_column=column))
    assert read_metis(str(path), column).digest() == loaded.digest()


@pytest.mark.parametrize(
    "text",
    [
        "",
        "a b",
        "2 1\n2\n\n",
        "2 1\n2\n3\n",
        "3 1\n2\n3\n\n",
        "2 1 1\n2 1\n1 2\n",
        "2 1 1\n2 -1\n1 -1\n",
        "2 2\n2 2\n1 1\n",
        "9 0\n",
        "2 1 2\n2\n1\n",
        "2 1 10 0\n2\n1\n",
        "2 1 0 0 0\n2\n1\n",
        "2 1\n0_2\n1\n",
    ],
)
def test_its_reader_refuses_what_is_no_simple_graph(write, text):
    with pytest.raises(Unreadable):
        read_metis(str(write(text)))

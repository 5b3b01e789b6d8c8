"""The values that are converted without typer's help."""

import subprocess
import sys

import pytest


def test_a_solve_imports_nothing_heavy(write):
    graph = write("a b\nb c\n", "g.txt")
    command = ["-m", "evencut", "partition", graph, "2", "--gap", "0.5", "--seed", "3", "--json"]
    done = subprocess.run(
        [sys.executable, "-X", "importtime", *command], capture_output=True, text=True, check=True
    )
    imported = {line.split()[-1] for line in done.stderr.splitlines()}
    assert "numpy" in imported
    assert not {"pydantic", "networkx", "scipy"} & imported


@pytest.mark.parametrize(
    ("words", "status"),
    [(["2", "--time-limit", "1e1"], 0), (["2.5"], 2), (["2", "--gap", "1.2.3"], 2), ([], 2)],
)
def test_what_is_not_plain_is_left_to_typer(run, write, words, status):
    assert run("partition", write("a b\nb c\n", "g.txt"), *words).exit_code == status

import os
import pty
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import evencut
from evencut.cli import solve
from support import hard_graph, write_edges

COMMAND = [sys.executable, "-m", "evencut", "bisect"]


@pytest.mark.parametrize("redirection", ["2>/dev/full", "2>&-", "2>&- >&-"])
def test_a_broken_stderr_loses_nothing(write, tmp_path, redirection):
    if "full" in redirection and not Path("/dev/full").exists():
        pytest.skip("there is no /dev/full")
    graph, output = write("a b\nb b\n", "loop.edges"), tmp_path / "out.part"
    shell = ["sh", "-c", f'"$@" {redirection}', "sh"]
    done = subprocess.run([*shell, *COMMAND, graph, "--verbose", "--output", output])
    assert done.returncode == 0
    assert sorted(output.read_text().split()) == ["0", "1"]


def test_a_lost_terminal_loses_nothing(tmp_path):
    graph, output = write_edges(tmp_path / "g.edges", hard_graph()), tmp_path / "out.part"
    ours, theirs = pty.openpty()
    own_it = "import fcntl, os, sys, termios; fcntl.ioctl(2, termios.TIOCSCTTY, 0); "
    process = subprocess.Popen(
        [
            *(sys.executable, "-c", own_it + "os.execv(sys.argv[1], sys.argv[1:])", *COMMAND),
            *(graph, "--time-limit", "1.5", "--output", output),
        ],
        stdout=subprocess.DEVNULL,
        stderr=theirs,
        start_new_session=True,
        env={**os.environ, "TERM": "xterm"},
    )
    os.close(theirs)
    os.read(ours, 1)
    os.close(ours)
    assert process.wait() == 0
    assert evencut.verify(graph, output).valid


def test_an_answer_whose_folder_has_gone_is_saved_elsewhere(run, square, tmp_path, monkeypatch):
    def solve_and_remove(*arguments):
        shutil.rmtree(folder)
        return solve_graph(*arguments)

    folder, solve_graph = tmp_path / "results", solve.solve_graph
    folder.mkdir()
    monkeypatch.setattr(solve, "solve_graph", solve_and_remove)
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path))
    done = run("bisect", square, "--output", folder / "parts.csv")
    assert done.exit_code == 2
    assert "optimal" in done.stdout
    assert evencut.verify(square, done.stderr.split("saved as ")[1].strip()).valid

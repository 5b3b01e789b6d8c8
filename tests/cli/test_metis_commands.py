"""evencut gpmetis, mpmetis and ndmetis, beside METIS's own commands where those are installed."""

import json
import re
import shutil
import subprocess
from fractions import Fraction

import numpy as np
import pytest

from compat_support import adjacency, cut, grid, is_contiguous, loads, quads, volume
from evencut.cli.metis import options
from evencut.cli.metis.targets import read_shares
from evencut.io.text.file import read_text

GRID = grid(20, 20)
needs_metis = pytest.mark.skipif(not shutil.which("gpmetis"), reason="METIS is not installed")


def rows_text(header, rows, leading=None):
    pairs = zip(leading or [()] * len(rows), rows, strict=True)
    lines = (" ".join(map(str, [*first, *(v + 1 for v in row)])) for first, row in pairs)
    return "\n".join([header, *lines, ""])


def graph_text(code="", leading=None):
    return rows_text(f"{len(GRID)} {len(GRID.edges)} {code}", adjacency(GRID), leading)


def numbers(path, suffix):
    return list(map(int, path.with_name(f"{path.name}.{suffix}").read_text().splitlines()))


def metis(*words):
    return subprocess.run(list(map(str, words)), capture_output=True, text=True, check=True).stdout


@pytest.fixture
def graph(write):
    return write(graph_text())


@pytest.fixture
def mesh(write):
    return write(rows_text("144", quads(12)), "m.mesh")


def test_the_line_from_a_climate_models_manual(run, write):
    path = write(graph_text(), "graph.info")
    done = run("gpmetis", "-minconn", "-contig", "-niter=200", path, 16)
    assert (done.exit_code, done.stderr) == (0, "")
    parts = numbers(path, "part.16")
    assert loads(parts, 16) == [25] * 16
    assert is_contiguous(GRID, parts)
    assert (
        f"Edgecut: {cut(GRID, parts)}, communication volume: {volume(GRID, parts)}." in done.stdout
    )
    assert "Each partition is contiguous." in done.stdout


def test_spellings_of_an_option(run, graph):
    def answer(*words):
        assert run("gpmetis", *words).exit_code == 0
        return numbers(graph, "part.7")

    expected = answer("-ufactor=200", graph, 7)
    assert max(loads(expected, 7)) in range(59, 69)
    assert answer(graph, 7, "--ufactor", 200) == answer(graph, "-uf=200", 7) == expected
    assert answer("-ubvec=1.2", "-ufactor=1", graph, 7) == expected
    assert answer("-ufactor=200", "-ctype=rm", "-niter=1", "-no2hop", graph, 7) == expected
    assert max(loads(answer("-ptype=rb", graph, 7), 7)) == 58


def test_json_and_nooutput(run, graph):
    report = json.loads(run("gpmetis", graph, 4, "--json", "-nooutput").stdout)
    assert (report["files"], list(graph.parent.iterdir())) == ([], [graph])
    run("gpmetis", graph, 4)
    parts = numbers(graph, "part.4")
    assert (report["edgecut"], report["part_weights"]) == (cut(GRID, parts), [loads(parts, 4)])


def test_a_dropped_fraction_is_noted(run, graph):
    assert "1.03 counts as 1," in run("gpmetis", graph, 4, "-ufactor=1.03").stderr
    assert run("gpmetis", graph, "4.0").stderr == ""


def test_one_part(run, graph):
    assert run("gpmetis", graph, 1).exit_code == 0
    assert numbers(graph, "part.1") == [0] * len(GRID)


def test_volume_counts_the_sizes(run, write):
    sizes = [1 + 20 * (v % 20 in (9, 10) or v // 20 in (9, 10)) for v in GRID]
    path = write(graph_text("100", [(size,) for size in sizes]))
    plain, low = (
        json.loads(run("gpmetis", path, 2, "-json", f"-objtype={kind}").stdout)["volume"]
        for kind in ("cut", "vol")
    )
    assert low == volume(GRID, numbers(path, "part.2"), sizes) < plain


@pytest.mark.parametrize("words", [[], ["-objtype=vol"], ["-minconn", "-contig"]])
def test_several_weights_with_their_own_shares_and_limits(run, write, words):
    rows = [(1 + v % 3, 1 + 4 * (v < 120)) for v in GRID]
    path = write(graph_text("010 2", rows))
    targets = write("0:0 = 0.4\n1-2:1 = .3\n", "targets")
    done = run("gpmetis", f"-tpwgts={targets}", "-ubvec=1.02 1.1", *words, path, 4)
    assert (done.exit_code, done.stderr) == (0, "")
    limits = 1.02 * np.array([0.4, 0.2, 0.2, 0.2]), 1.1 * np.array([0.2, 0.3, 0.3, 0.2])
    for weights, most in zip(zip(*rows, strict=True), limits, strict=True):
        assert (loads(numbers(path, "part.4"), 4, weights) <= most * sum(weights)).all()


@pytest.mark.parametrize(
    ("text", "tenths"),
    [
        ("0 = .4\n", [4, 2, 2, 2]),
        ("0-1=0.1\r\n\r\n3 = 0,5 # the large one\r\n", [1, 1, 3, 5]),
        ("0-2 = 1\n3 = 2", [2, 2, 2, 4]),
        ("0-3:0-0 = 0.1\n3:0 = 7e-1", [1, 1, 1, 7]),
    ],
)
def test_target_files(write, text, tenths):
    file = read_text(str(write(text, "targets")))
    assert read_shares(file, 4, 1) == [[Fraction(each, 10) for each in tenths]]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("0 = .5\n4 = .1", "no part 4"),
        ("0:1 = .5", "no constraint 1"),
        ("2-1 = .1", "runs backwards"),
        ("0 0.5", "PART"),
        ("0 = 50%", "such as 0.25"),
        ("0 = 0.2 5", "such as 0.25"),
        ("1 2 = 0.2", "PART[-PART]"),
        ("0-1 = .5", "leaves nothing for part 2"),
    ],
)
def test_bad_target_files(run, write, graph, text, message):
    done = run("gpmetis", f"-tpwgts={write(text, 'targets')}", graph, 4)
    assert done.exit_code == 2
    assert message in done.stderr


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ([], "usage: evencut gpmetis"),
        ([0], "at least 1"),
        (["four"], "whole number"),
        ([4, "-fast"], "no option '-fast'"),
        ([4, "-n=3"], "ambiguous"),
        ([4, "-ufactor"], "needs a value"),
        ([4, "-contig=1"], "takes no value"),
        ([4, "-objtype=edge"], "cut or vol"),
        ([4, "-ubvec=0.05"], "such as 1.05"),
    ],
)
def test_bad_arguments(run, graph, words, message):
    done = run("gpmetis", graph, *words)
    assert done.exit_code == 2
    assert message in done.stderr
    assert list(graph.parent.iterdir()) == [graph]


def test_mpmetis_balances_the_weights_of_elements(run, write):
    weights = [1 + 5 * (at < 30) for at in range(144)]
    path = write(rows_text("144 1", quads(12), [(each,) for each in weights]), "m.mesh")
    done = run("mpmetis", "-ncommon=2", "-contig", path, 3)
    elements, nodes = numbers(path, "epart.3"), numbers(path, "npart.3")
    assert max(loads(elements, 3, weights)) <= 1.03 * sum(weights) / 3
    assert f"Edgecut: {cut(grid(12, 12), elements)}." in done.stdout
    around = {(node, part) for cell, part in zip(quads(12), elements, strict=True) for node in cell}
    assert set(enumerate(nodes)) <= around


@needs_metis
@pytest.mark.parametrize("command", ["gpmetis", "mpmetis", "ndmetis"])
def test_every_option_of_metis_is_known(run, command):
    theirs = set(re.findall(r"(?m)^\s+-([a-z0-9]+)", metis(command, "-help")))
    assert "seed" in theirs
    assert theirs <= getattr(options, command.upper()).keys()
    assert theirs <= set(re.findall(r" -([a-z0-9]+)", run(command, "-help").stdout))


@needs_metis
@pytest.mark.parametrize(
    ("command", "words"),
    [
        ("gpmetis", ["6"]),
        ("gpmetis", ["-ptype=rb", "-ncuts=2", "-seed=5", "4"]),
        ("mpmetis", ["4"]),
        ("mpmetis", ["-gtype=nodal", "4"]),
        ("mpmetis", ["-ncommon=2", "4"]),
    ],
)
def test_the_same_files_and_no_worse_a_cut(run, graph, mesh, command, words):
    def outcome(report):
        files = {}
        for path in set(graph.parent.iterdir()) - {graph, mesh}:
            lines = path.read_text().splitlines()
            files[path.name] = len(lines), set(lines)
            path.unlink()
        return files, int(re.search(r" - Edgecut: (\d+)", report)[1])

    path = graph if command == "gpmetis" else mesh
    theirs = outcome(metis(command, path, *words))
    ours = outcome(run(command, path, *words).stdout)
    assert ours[0] == theirs[0]
    assert ours[1] <= 1.02 * theirs[1]


@needs_metis
def test_metis_recounts_the_ordering(run, graph):
    def figures(report):
        return list(
            map(float, re.search(r"Nonzeros: (\S+)\s+Operation Count: (\S+)", report).groups())
        )

    theirs = figures(metis("ndmetis", graph))
    ours = figures(run("ndmetis", "-nseps=2", graph).stdout)
    assert sorted(numbers(graph, "iperm")) == list(GRID)
    assert ours == figures(metis("cmpfillin", graph, f"{graph}.iperm"))
    assert ours[0] <= theirs[0]

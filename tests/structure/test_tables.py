import json
import random
import sys

import networkx as nx
import numpy as np
import pytest
import scipy.sparse
from typer.testing import CliRunner

import evencut
from evencut.cli import make_app
from evencut.structure.elimination import Elimination
from evencut.structure.tree_decomposition import elimination_order
from oracle import component_counts, loads, separations
from support import SHARED, all_graphs, needs_shared, random_instance, write_edges

PATH = [(1, 2), (2, 3), (3, 4)]


@pytest.fixture
def without_goatd(monkeypatch):
    monkeypatch.setattr(sys, "path", [entry for entry in sys.path if "site-packages" not in entry])


def test_the_profile_is_the_lightest_separator_for_every_weight_of_a():
    for instance in all_graphs(5) + [random_instance(seed, most=7) for seed in range(60)]:
        rows = separations(instance)
        counts = component_counts(instance, rows, 2)
        decomposition = evencut.tree_decomposition(instance.graph, time_limit=0)
        for components in (None, 0, 1, 2, 3):
            chosen = rows if components is None else rows[counts == components]
            pairs = zip(
                loads(instance, chosen, 0).tolist(),
                loads(instance, chosen, 2).tolist(),
                strict=True,
            )
            profile = evencut.separator_profile(
                instance.graph, components=components, decomposition=decomposition
            )
            assert dict(profile) == dict(sorted(pairs, reverse=True))
            for weight in list(profile)[::3]:
                row = profile.assignment(weight)
                assert (chosen == row).all(axis=1).any()
                assert instance.loads_of(row, 3)[::2] == (weight, profile[weight])


def test_a_profile_can_leave_out_heavy_separators():
    grid = nx.grid_2d_graph(3, 8)
    whole = evencut.separator_profile(grid, components=2)
    light = evencut.separator_profile(grid, components=2, at_most=2)
    assert (
        dict(light)
        == {weight: value for weight, value in whole.items() if value <= 2}
        != dict(whole)
    )


def test_a_found_decomposition_is_valid_and_its_order_is_no_wider():
    for seed in range(100):
        graph = random_instance(seed, most=20).graph
        decomposition = evencut.tree_decomposition(graph, time_limit=0)
        decomposition.validate(graph)
        shuffle = random.Random(seed).sample(
            range(len(decomposition.bags)), len(decomposition.bags)
        )
        rerooted = evencut.TreeDecomposition(
            [decomposition.bags[bag] for bag in shuffle],
            [(shuffle.index(u), shuffle.index(v)) for u, v in decomposition.edges],
        )
        assert (
            Elimination.of(graph.native, elimination_order(rerooted, graph)).width
            <= decomposition.width
        )


def test_goatd_beats_least_degree_on_a_grid():
    pytest.importorskip("goatd")
    grid = nx.grid_2d_graph(12, 12)
    found = evencut.tree_decomposition(grid, time_limit=3)
    found.validate(grid)
    assert 12 <= found.width < evencut.tree_decomposition(grid, time_limit=0).width


@pytest.mark.usefixtures("without_goatd")
def test_the_tables_work_without_goatd():
    grid = nx.grid_2d_graph(7, 12)
    evencut.tree_decomposition(grid).validate(grid)
    assert evencut.bisect(grid, method="treewidth").lower_bound == 7


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("s td 2 2 4\nb 1 1 2\nb 2 3 4\n1 2\n", "no bag holds both ends of edge 2-3"),
        ("s td 3 2 4\nb 1 1 2\nb 2 3 4\nb 3 2 3\n1 2\n2 3\n", "vertex 2 are not connected"),
        ("s td 1 3 4\nb 1 1 2 3\n", "no bag holds vertex 4"),
        ("s td 3 4 4\nb 1 1 2 3 4\nb 2\nb 3\n1 2\n2 3\n3 1\n", "cycle"),
        ("s td 1 4 5\nb 1 1 2 3 4\n", "line 1: this decomposes a graph of 5 vertices"),
        ("s td 1 4 4\nb 1 1 2 3 9\n", "line 2: vertex 9 is out of range"),
        ("s td 2 4 4\nb 1 1 2 3 4\n", "promises 2 bags"),
        ("s td 1 2 4\nb 1 1 2 3 4\n", "at most 2 vertices"),
        ("p tw 4 3\n", "starts with"),
        ("", "starts with"),
    ],
)
def test_a_wrong_decomposition_is_refused_with_a_witness(content, message, write):
    with pytest.raises(evencut.InputError, match=message) as caught:
        evencut.separate(PATH, decomposition=write(content, "wrong.td"))
    assert caught.value.path.endswith("wrong.td")


def test_a_given_decomposition_is_the_one_that_is_used(write):
    narrow = write(
        "c a path\r\ns td 3 2 4\r\nb 1 1 2\r\nb 2 2 3\r\nb 3 3 4\r\n1 2\r\n2 3\r\n", "g.td"
    )
    assert evencut.separate(PATH, decomposition=narrow, method="treewidth").value == 1
    one_bag = evencut.TreeDecomposition([range(60)], [])
    star = evencut.bisect(nx.star_graph(59), decomposition=one_bag, method="treewidth")
    assert "width 59" in star.notes[0]
    with pytest.raises(evencut.InputError, match="no use for the decomposition"):
        evencut.separate(PATH, decomposition=narrow, method="branch")


@needs_shared
@pytest.mark.parametrize("name", ["pace17_ex005", "pace17_ex009", "pace17_ex016"])
def test_the_pace_decompositions(name):
    stem = SHARED / "graphs" / name
    result = evencut.separate(f"{stem}.graph", decomposition=f"{stem}.td", method="treewidth")
    assert (result.status, result.value) == ("optimal", 6)


def test_tables_that_would_not_fit_are_explained_and_auto_moves_on():
    grid = nx.grid_2d_graph(14, 14)
    named = evencut.bisect(grid, method="treewidth", memory_limit="1M")
    assert (named.status, named.value) == ("feasible", 14)
    assert "of width" in named.notes[0]
    assert "would need about" in named.notes[0]
    assert evencut.bisect(grid, memory_limit="1M").status == "optimal"
    with pytest.raises(evencut.InputError, match="width"):
        evencut.separator_profile(grid, memory_limit="1M")


@pytest.mark.usefixtures("without_heuristic")
def test_tables_that_outgrow_their_estimate_stop_at_the_limit():
    weights = np.random.default_rng(0).integers(1, 10**12, 60)
    result = evencut.bisect(
        nx.path_graph(60), vertex_weight=weights, method="treewidth", memory_limit="2M"
    )
    assert result.status == "unknown"
    assert "over 2 MB" in result.notes[0]


@pytest.mark.parametrize("method", ["treewidth", "trimmer"])
def test_the_time_limit_ends_the_tables(method):
    result = evencut.partition(nx.grid_2d_graph(7, 30), 5, method=method, time_limit=0.5)
    assert result.status == "feasible"
    assert result.lower_bound <= 28


@pytest.mark.usefixtures("without_heuristic")
def test_a_path_of_a_million_vertices(monkeypatch):
    monkeypatch.setattr("evencut.methods.treewidth._next_target", lambda state: state.cutoff)
    size = 10**6
    path = scipy.sparse.eye_array(size, k=1)
    result = evencut.separate(path, method="treewidth", at_most=1, time_limit=None)
    assert (result.value, sorted(result.part_weights)) == (1, [1, size // 2 - 1, size // 2])


def test_a_separator_goes_through_the_command_line_and_back(tmp_path):
    graph, output = write_edges(tmp_path / "g.edges", nx.path_graph(9)), tmp_path / "g.part"

    def run(command, *flags):
        return CliRunner().invoke(make_app(), [command, str(graph), *map(str, flags)])

    solved = json.loads(run("separate", "--components", 2, "--output", output, "--json").stdout)
    assert (solved["status"], solved["value"], solved["part_weights"]) == ("optimal", 1, [4, 4, 1])
    for flags in ([], ["--separator"]):
        checked = json.loads(run("verify", output, "--json", *flags).stdout)
        assert (checked["valid"], checked["value"], checked["separator"]) == (True, 1, True)
    assert run("verify", output, "--separator", "--components", 3).exit_code == 1
    output.write_text("0\n0\n0\n0\n1\n1\n1\n1\n2\n")
    broken = run("verify", output, "--separator")
    assert broken.exit_code == 1
    assert "joined by 1 edge, such as 3-4" in broken.stdout
    assert run("separate", "--at-most", 0).exit_code == 1

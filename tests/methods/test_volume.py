"""The objective volume: its recount, bounds, methods and refusals, against brute force."""

import io
import json
import random
from dataclasses import dataclass, replace
from functools import cached_property

import networkx as nx
import numpy as np
import pytest
from typer.testing import CliRunner

import evencut
from evencut.bounds.volume import counting_bound, cut_relaxation
from evencut.cli import make_app
from oracle import feasible_rows, set_partitions
from support import CONSTRAINTS, WEIGHT_DRAWS, Request, random_request

# A path with the sizes 5, 1, 2 and 1.
SIZED_PATH = "4 3 100\n5 2\n1 1 3\n2 2 4\n1 3\n"


def volumes(instance, sizes, rows):
    graph, total = instance.networkx(), np.zeros(len(rows), dtype=np.int64)
    for vertex, size in enumerate(sizes):
        around = np.sort(rows[:, [vertex, *graph[vertex]]], axis=1)
        total += size * (np.diff(around, axis=1) > 0).sum(axis=1)
    return total


@dataclass(frozen=True)
class Case:
    request: Request
    sizes: list
    together: list  # groups of vertices
    second_weights: list | None

    @property
    def keywords(self):
        given = {
            "objective": "volume",
            "vertex_size": self.sizes,
            "together": self.together or None,
        }
        if self.second_weights:
            columns = self.request.instance.vertex_weights, self.second_weights
            given["vertex_weight"] = list(zip(*columns, strict=True))
        return given

    def feasible(self, rows=None):
        rows, instance = feasible_rows(self.request, rows), self.request.instance
        if self.second_weights:
            other = replace(instance, vertex_weights=self.second_weights)
            rows = feasible_rows(Request(other, self.request.parts), rows)
        for u, v in self.together:
            rows = rows[rows[:, u] == rows[:, v]]
        return rows

    @cached_property
    def least(self):
        found = volumes(self.request.instance, self.sizes, self.feasible())
        return int(found.min()) if len(found) else None


def random_case(seed, names=CONSTRAINTS, most=7):
    """Sizes, edge weights and vertex weights may be 0, and vertices may be isolated."""
    chance = random.Random(seed)
    chosen = [name for name in names if chance.random() < 0.25]
    request = random_request(seed, chosen, most=most)
    count, draw = request.instance.size, WEIGHT_DRAWS[chance.choice(["small", *WEIGHT_DRAWS])]
    pairs = chance.choice([0, 0, 0, 1, 2]) * (count > 1)
    together = [chance.sample(range(count), 2) for _ in range(pairs)]
    has_second = chance.random() < 0.4 and not {"shares", "min_weight", "max_weight"} & {*chosen}
    second = [chance.randint(0, 2) for _ in range(count)] if has_second else None
    return Case(request, [draw(chance) for _ in range(count)], together, second)


def solve_soundly(case, **options):
    result, least = case.request.solve(**case.keywords, **options), case.least
    at_most = options.get("at_most")
    assert least is None or result.lower_bound <= least
    if result.status == "infeasible":
        assert least is None or (at_most is not None and least > at_most)
    if result.assignment is not None:
        rows = case.feasible(result.assignment[None])
        assert [result.value] == volumes(case.request.instance, case.sizes, rows).tolist()
        assert result.status != "optimal" or result.value == least
        assert at_most is None or result.value <= at_most
    return result


@pytest.mark.usefixtures("cpsat_in_process", "without_heuristic")
def test_cpsat_alone_proves_any_mix():
    for seed in range(80):
        case = random_case(seed, (*CONSTRAINTS, "components"), most=6)
        assert solve_soundly(case, method="cpsat").status in ("optimal", "infeasible")


@pytest.mark.usefixtures("cpsat_in_process")
def test_auto_proves_or_decides():
    for seed in range(100, 125):
        case = random_case(seed, most=6)
        at_most = None if seed % 2 or not case.least else case.least - seed % 4 // 2
        result = solve_soundly(case, at_most=at_most)
        assert result.status in ("optimal", "infeasible") or at_most == case.least


@pytest.mark.parametrize(
    ("options", "count"), [({"quick": True}, 120), ({"method": "branch"}, 25)], ids=str
)
def test_the_heuristic_and_the_bounds_are_sound(options, count):
    cases = [random_case(seed) for seed in range(200, 200 + count)]
    hits = [solve_soundly(case, **options).value == case.least for case in cases]
    assert sum(hits) >= 0.9 * count


def test_no_partition_has_less_volume_than_its_relaxed_cut_or_the_count(monkeypatch):
    for seed in range(120):
        monkeypatch.setattr("evencut.bounds.volume._MAX_PAIRS", [0, 12, 1000][seed % 3])
        case = random_case(seed)
        request, sizes = case.request, case.sizes
        graph = evencut.load_graph(request.instance.graph, vertex_size=sizes)
        problem = replace(request.problem, graph=graph, objective="volume")
        assert case.least is None or counting_bound(problem) <= case.least
        relaxed, scale = cut_relaxation(problem)
        rows, joined = set_partitions(len(sizes), request.parts), relaxed.graph
        cuts = (rows[:, joined.tails] < rows[:, joined.heads]) @ joined.arc_weights.units
        assert (-(-cuts // scale) <= volumes(request.instance, sizes, rows)).all()


def test_the_bounds_alone_prove_a_ring_and_a_clique():
    for graph, least in ((nx.cycle_graph(12), 6), (nx.complete_graph(9), 18)):
        result = evencut.partition(graph, 3, objective="volume", method="branch", threads=1)
        assert (result.status, result.value) == ("optimal", least)


@pytest.mark.parametrize(
    "options",
    [
        {},
        {"connected": True},
        {"shares": [3, 1, 1, 2, 1], "fixed": {0: 4, 700: 1}, "even": True},
        {"together": [[v, v + 400] for v in range(0, 400, 8)], "fixed": {408: 2}},
        {"vertex_weight": [(1, v % 3, int(v < 200)) for v in range(800)], "imbalance": 0.03},
    ],
    ids=lambda options: " ".join(options),
)
def test_it_beats_the_partition_of_least_cut(options):
    graph = evencut.load_graph(nx.barabasi_albert_graph(800, 2, seed=1))
    sizes = np.random.default_rng(0).integers(0, 9, graph.vertex_count)
    by_cut = evencut.partition(graph, 5, quick=True, **options)
    options |= {"objective": "volume", "vertex_size": sizes}
    result = evencut.partition(graph, 5, quick=True, **options)
    checked = evencut.verify(graph, result.assignment, **options)
    assert (checked.valid, checked.value) == (True, result.value)
    assert result.value < 0.95 * evencut.verify(graph, by_cut.assignment, **options).value


def test_the_search_improves_on_the_quick_answer_and_keeps_a_start():
    graph = nx.random_geometric_graph(90, 0.17, seed=3)
    options = {"objective": "volume", "imbalance": 0.03, "threads": 1}
    quick = evencut.partition(graph, 6, quick=True, **options)
    searched = evencut.partition(graph, 6, method="heuristic", **options)
    assert searched.value < quick.value
    assert (
        evencut.partition(graph, 6, quick=True, start=searched, **options).value <= searched.value
    )


@pytest.mark.usefixtures("cpsat_in_process")
def test_edge_weights_play_no_role_but_infinity_holds():
    star = [(0, leaf, weight) for leaf, weight in enumerate([0, 0, 1e30, 0.1, 7], 1)]
    assert evencut.bisect(star, objective="volume").value == 4
    tied = evencut.bisect([(0, 1, 1), (1, 2, np.inf), (2, 3, 1)], objective="volume")
    assert (tied.status, tied.value) == ("optimal", 4)


@pytest.mark.usefixtures("cpsat_in_process")
def test_several_weights_are_all_balanced():
    weights = [(1, 1), (1, 1), (1, 0), (1, 0)]
    result = evencut.bisect(nx.path_graph(4), objective="volume", vertex_weight=weights)
    assert (result.status, result.value) == ("optimal", 4)


@pytest.mark.usefixtures("cpsat_in_process")
def test_sizes_with_many_digits_are_counted_in_full():
    sizes = [1 / 3, 2 / 7, 1 / 9, 0.3, 1 / 11, 5 / 13]
    result = evencut.partition(nx.complete_graph(6), 6, objective="volume", vertex_size=sizes)
    assert (result.status, result.value) == ("optimal", pytest.approx(5 * sum(sizes), rel=1e-14))
    assert result.lower_bound <= result.value


def test_sizes_come_from_any_source(write):
    path, sizes = nx.path_graph("abcd"), dict(zip("abcd", [5, 1, 2, 1], strict=True))
    nx.set_node_attributes(path, sizes, "bytes")
    table = write("id,bytes\nb,1\na,5\nc,2\nd,1\n", "nodes.csv")
    for source, options, parts, expected in [
        (write(SIZED_PATH, "p.graph"), {}, [0, 1, 1, 0], 9),
        (write(SIZED_PATH.replace("5", "5.5"), "q.graph"), {}, [0, 1, 1, 0], 9.5),
        (write(SIZED_PATH, "p.graph"), {"vertex_size": 2}, [0, 1, 1, 0], 8),
        (path, {}, [0, 1, 1, 1], 2),
        (path, {"vertex_size": "bytes"}, [0, 1, 1, 1], 6),
        (path, {"vertex_size": sizes}, [0, 0, 1, 1], 3),
        (
            io.StringIO("a b\nb c\nc d\n"),
            {"vertex_size": "bytes", "vertices": table},
            [1, 0, 1, 1],
            6,
        ),
    ]:
        checked = evencut.verify(source, parts, objective="volume", **options)
        assert (checked.value, sum(checked.part_weights)) == (expected, 4)


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"objective": "vol"}, "objective must be cut or volume"),
        ({"objective": "cut", "vertex_size": 2}, "only with --objective volume"),
        ({"vertex_size": [1, 2]}, "vertex_size must be a name, or one"),
        ({"vertex_size": [1, -1, 1, 1]}, "vertex sizes.*negative"),
        ({"vertex_size": "bytes"}, "vertex sizes.*'bytes'"),
        ({"vertex_size": [(1, 2)] * 4}, "one size"),
        ({"vertex_size": [2**61, 2**60, 0, 0]}, "scale them down"),
        ({"method": "treewidth"}, "cannot honour the objective volume"),
        ({"method": "vertex-cover"}, "cannot honour the objective volume"),
        ({"certificate": "never.proof"}, "certificate cannot state the objective volume"),
        ({"client": object()}, "cluster cannot"),
    ],
)
def test_refusals(options, cause):
    with pytest.raises(evencut.InputError, match=cause):
        evencut.bisect(nx.path_graph(4), **{"objective": "volume"} | options)


def test_a_checkpoint_knows_the_objective_and_the_sizes(tmp_path):
    graph, options = nx.cycle_graph(8), {"checkpoint": tmp_path / "c", "method": "branch"}
    evencut.bisect(graph, objective="volume", **options)
    resumed = evencut.bisect(graph, objective="volume", time_limit=0, **options)
    assert (resumed.status, resumed.value) == ("optimal", 4)
    for other in ({}, {"objective": "volume", "vertex_size": range(8)}):
        with pytest.raises(evencut.InputError, match="another problem"):
            evencut.bisect(graph, **options, **other)


def test_the_commands_name_the_volume(write, tmp_path):
    graph, parts = str(write(SIZED_PATH, "p.graph")), str(tmp_path / "p.json")

    def run(*arguments):
        return CliRunner().invoke(make_app(), [*arguments, "--objective", "volume"]).stdout

    assert "volume       3\n" in run("bisect", graph, "--quick", "--output", parts)
    assert json.loads((tmp_path / "p.json").read_text())["objective"] == "volume"
    assert "volume       2\n" in run("verify", graph, parts, "--vertex-size", "none")
    assert "the volume is 3, over" in run("verify", graph, parts, "--at-most", "2")

import math
import random
from dataclasses import replace

import networkx as nx
import numpy as np
import pytest

import evencut
from oracle import cuts_of, feasible_rows, keeps_constraints
from support import random_request

pytestmark = pytest.mark.usefixtures("cpsat_in_process")
RING = nx.cycle_graph("abcdef")


def assert_optimal_among(rows, result, request):
    if not len(rows):
        assert result.status == "infeasible"
        return
    optimum = int(cuts_of(request.instance, rows).min())
    assert (result.status, result.value, result.lower_bound) == ("optimal", optimum, optimum)
    assert result.assignment.tolist() in rows.tolist()


@pytest.mark.parametrize("seed", range(150))
def test_groups_against_brute_force(seed):
    rng = random.Random(seed)
    request = random_request(seed, constraints=["components"] if seed % 10 == 0 else None)
    size, rows = request.instance.size, feasible_rows(request)
    groups = [rng.sample(range(size), min(size, rng.randint(1, 3))) for _ in range(2)]
    for group in groups:
        rows = rows[(rows[:, group] == rows[:, group[:1]]).all(axis=1)]
    assert_optimal_among(rows, request.solve(together=groups), request)


@pytest.mark.parametrize("heavy", [math.inf, 1e30])
def test_heavy_edges_against_brute_force(heavy):
    solved = 0
    for seed in range(120):
        request = random_request(seed)
        edges = [(u, v, weight % 1000) for u, v, weight in request.instance.edges]
        request = replace(request, instance=replace(request.instance, edges=edges))
        graph, rows = request.instance.networkx(), feasible_rows(request)
        kept = rows
        for u, v, _ in random.Random(seed).sample(edges, len(edges) // 3):
            graph.edges[u, v]["weight"] = heavy
            kept = kept[kept[:, u] == kept[:, v]]
        result = evencut.partition(graph, request.parts, threads=1, **request.keywords)
        if heavy == math.inf or len(kept) or not len(rows):
            assert_optimal_among(kept, result, request)
            solved += len(kept) > 0 and len(edges) > 2
        else:  # a finite weight is cut if nothing else works
            assert keeps_constraints(request, result.assignment)
            assert result.value >= heavy
    assert solved > 10


def test_heavy_edges_of_two_sizes_leave_decimals_exact():
    edges = [(0, 1, 1e30), (1, 2, 0.1), (2, 3, 1e20), (3, 4, 0.2), (4, 5, 0.7), (5, 0, 0.3)]
    result = evencut.partition(edges, 3)
    assert (result.status, result.value, result.tolerance) == ("optimal", 0.6, 0)


def test_a_limit_below_a_heavy_edge_is_decided():
    assert evencut.bisect([(0, 1, 1e30), (1, 2, 3), (2, 3, 1)], at_most=2).status == "infeasible"


@pytest.mark.parametrize(
    "text",
    [
        "a d\nb e\n",
        "# pairs\na,d,\nb;e\n",
        "source,target\na,d\nb,e\n",
        "Zones\n,name,load,zone\n0,a,5,x\n1,b,5,y\n2,c,1,\n3,d,2,x\n4,e,2,y\n",
        "vertex,group\na,1\nb,2\nc,\nd,1\ne,2\n",
        "\ufeffGroup\tName\r\nx\ta\r\ny\tb\r\nx\td\r\ny\te\r\n",
    ],
)
def test_files_of_groups(write, text):
    result = evencut.partition(RING, 3, together=write(text, "groups.txt"))
    assert sorted(map(sorted, result.parts)) == [["a", "d"], ["b", "e"], ["c", "f"]]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("vertex,group\n", "lists no group"),
        ("vertex,group\na,NA\nb,NA\n", "line 2: 'NA' could mean no group"),
        ("vertex,group\na,north\nb,North\n", "spelled almost alike"),
        ("vertex,zone,area\na,1,2\n", "which column holds the group"),
    ],
)
def test_doubtful_files_of_groups(write, text, cause):
    with pytest.raises(evencut.InputError, match=cause):
        evencut.bisect(RING, together=write(text, "groups.csv"))


def test_labels_with_spaces(write):
    graph = nx.path_graph(["New York", "Boston", "St Paul", "Reno"])
    result = evencut.bisect(graph, together=write("New York, Reno\n", "groups.txt"))
    assert {"New York", "Reno"} in result.parts


def test_a_mapping_names_the_groups():
    assert {"a", "c", "e"} in evencut.bisect(RING, together=dict.fromkeys("ace", 7)).parts


@pytest.mark.parametrize(
    ("given", "cause"),
    [([["a", "z"]], "names 'z', which is no vertex"), (["a", "b"], "a list of groups")],
)
def test_bad_groups(given, cause):
    with pytest.raises(evencut.InputError, match=cause):
        evencut.bisect(RING, together=given)


def test_a_stranger_in_a_file_is_named_with_its_line(write):
    with pytest.raises(evencut.InputError, match="line 2: 'z' is no vertex"):
        evencut.bisect(RING, together=write("a b\nc z\n", "groups.txt"))


@pytest.mark.parametrize(
    ("options", "reason"),
    [
        ({"together": [list("abcd")]}, "4 vertices that stay together with 'a' weigh 4"),
        ({"together": [["a", "b"]], "fixed": {"a": 0, "b": 1}}, "'a' is fixed to part 0"),
    ],
)
def test_impossible_groups_get_a_reason(options, reason):
    result = evencut.bisect(RING, method="branch", **options)
    assert result.status == "infeasible"
    assert reason in result.notes[0]


def test_verify_finds_a_split_group_and_a_cut_edge_of_infinite_weight():
    split = evencut.verify(RING, np.arange(6) // 3, together=[["c", "d"]])
    assert split.violations == (
        "vertices 'c' and 'd' must stay together, but are in different parts",
    )
    assert not evencut.verify([(0, 1, math.inf)], [0, 1]).valid

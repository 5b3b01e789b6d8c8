"""What all reductions share."""

import doctest
import re
import subprocess
import sys
import tracemalloc
from functools import partial

import networkx as nx
import pytest

import evencut
from evencut import reductions
from evencut.output.part_file import format_partition

SMALL = {
    "clique": partial(reductions.clique, nx.wheel_graph(6), 3),
    "bisection": partial(reductions.bisection, nx.path_graph(3), 1),
    "max_cut": partial(reductions.max_cut, [nx.path_graph(3), nx.path_graph(2)], [2, 1]),
    "unweight": partial(reductions.unweight, [(0, 1, 3), (1, 2, 1)], 2),
    "bin_packing": partial(reductions.bin_packing, [3, 2, 2], 2, 5),
    "multicolored_clique": partial(reductions.multicolored_clique, [(0, 1)], [0, 1]),
}
LARGE = {
    "clique": partial(reductions.clique, [(0, 1)], 200),
    "bisection": partial(reductions.bisection, nx.cycle_graph(50), 2),
    "max_cut": partial(reductions.max_cut, [nx.path_graph(300)] * 3, [1, 1, 5000]),
    "unweight": partial(reductions.unweight, [(0, 1, 10**4)], 1),
    "bin_packing": partial(reductions.bin_packing, [1], 1000, 10**6),
    "multicolored_clique": partial(
        reductions.multicolored_clique, nx.complete_graph(15), range(15)
    ),
}


def test_the_public_names():
    assert sorted(reductions.__all__) == sorted([*SMALL, "Reduction", "Role"])
    assert doctest.testmod(reductions) == (0, 3)


def test_importing_evencut_is_enough_and_loads_the_reductions_only_on_use():
    script = (
        "import sys, evencut; assert 'evencut.reductions' not in sys.modules; "
        "evencut.reductions.clique([(0, 1)], 2); assert not hasattr(evencut, 'nothing')"
    )
    assert subprocess.run([sys.executable, "-c", script], check=False).returncode == 0


@pytest.mark.parametrize("name", SMALL)
def test_the_limit_is_the_exact_size_and_the_refusal_gives_it(name):
    reduction = SMALL[name]()
    graph = reduction.problem.graph
    assert len(reduction.roles) == graph.vertex_count
    limit = max(graph.vertex_count, graph.edge_count)
    assert list(SMALL[name](max_edges=limit).problem.graph.edges()) == list(graph.edges())
    size = f"{graph.vertex_count:,} vertices and {graph.edge_count:,} edges"
    assert size.replace(" and", ",") in repr(reduction)
    with pytest.raises(evencut.InputError, match=f"{size}, over the limit of {limit - 1:,}"):
        SMALL[name](max_edges=limit - 1)


@pytest.mark.parametrize("name", LARGE)
def test_a_large_target_is_refused_before_anything_is_built(name):
    tracemalloc.start()
    try:
        with pytest.raises(evencut.InputError, match="over the limit of 50,000,000"):
            LARGE[name]()
        assert tracemalloc.get_traced_memory()[1] < 2**22
    finally:
        tracemalloc.stop()


@pytest.mark.parametrize("k", [10**6, 10**5000], ids=["large", "unprintable"])
def test_no_limit_admits_more_than_a_graph_can_hold(k):
    with pytest.raises(evencut.InputError, match="a graph may have only"):
        reductions.clique([(0, 1)], k, max_edges=10**100)


@pytest.mark.parametrize("k", [-1, 1.5, "2", None, True])
@pytest.mark.parametrize("reduce", [reductions.clique, reductions.bisection])
def test_k_must_be_a_whole_number(reduce, k):
    with pytest.raises(evencut.InputError, match="k must be a whole number of at least 0"):
        reduce([(0, 1)], k)


def test_roles_are_a_sequence():
    roles = reductions.bin_packing([2, 1], 1, 4).roles
    assert roles[1:] == [("item", 0), ("item", 1), ("padding", None)]
    assert (roles[-1].kind, roles[2].source) == ("padding", 1)
    with pytest.raises(IndexError):
        roles[4]


def test_an_answer_may_be_a_result_a_file_a_sequence_or_a_mapping(write):
    reduction = reductions.unweight([("a", "b", 2), ("b", "c", 1), ("c", "d", 2)], 1)
    result = reduction.solve(threads=1)
    sides = result.assignment.tolist()
    forms = result, write(format_partition(result.assignment)), sides, dict(enumerate(sides))
    assert {tuple(reduction.to_source(form)) for form in forms} < {(0, 0, 1, 1), (1, 1, 0, 0)}
    assert reduction.to_target({"d": 0, "c": 0, "b": 1, "a": 1})[0] == 1


def test_only_an_answer_maps_to_the_source():
    reduction = reductions.bin_packing([2], 2, 1)
    for answer, cause in (
        (reduction.solve(threads=1), "no answer: its status is infeasible"),
        ([0, 1], "does not solve the target: the cut weighs 1"),
        ([0, 0], "does not solve the target: part 0 weighs 2"),
        ([0], "each of the 2 vertices"),
    ):
        with pytest.raises(evencut.InputError, match=re.escape(cause)):
            reduction.to_source(answer)


def test_a_trivial_no_instance_maps_nothing():
    with pytest.raises(evencut.InputError, match="bin 0 holds 3"):
        reductions.bin_packing([3], 1, 2).to_target([0])

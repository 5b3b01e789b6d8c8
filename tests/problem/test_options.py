"""What each constraint means, and the forms in which it may be given."""

import math
import pickle
from fractions import Fraction
from pathlib import Path

import networkx as nx
import numpy as np
import pytest

import evencut
from evencut.solver.empty_parts import fill_empty_parts
from oracle import assert_solved, feasible_rows, keeps_constraints
from support import Instance, Request, random_request

pytestmark = pytest.mark.usefixtures("cpsat_in_process")

HERE = Path(__file__).parent
CHAIN = evencut.load_graph([("a", "b"), ("b", "c"), ("c", "d")])


def limits(size, parts=2, **options):
    return evencut.verify(nx.path_graph(size), [0] * size, parts=parts, **options).part_limits


def weighted_path(weights):
    return evencut.load_graph(nx.path_graph(len(weights)), vertex_weight=weights)


@pytest.mark.parametrize("method", ["auto", "cpsat"])
@pytest.mark.parametrize(
    ("weights", "parts"),
    [
        ([1, 1], 2),
        ([1] * 5, 5),
        ([1] * 3, 7),
        ([1, 9, 1, 1], 3),
        ([9, 1, 9, 1, 1, 9, 1], 3),
        ([9, 9, 1, 1, 9, 9], 3),
        ([0] * 4, 3),
        ([0, 2, 0, 2, 0], 2),
        ([], 2),
    ],
)
def test_tiny_cases(weights, parts, method):
    instance = Instance(weights, [(v - 1, v, v % 3) for v in range(1, len(weights))])
    for options in ({}, {"connected": True}, {"min_weight": 1}):
        request = Request(instance, parts, **options)
        assert_solved(request.solve(method=method), request)


def test_shares_are_relative_and_exact():
    for shares in ([2, 1, 3], [1 / 3, 1 / 6, 0.5], np.array([2, 1, 3]) / 6, [Fraction(2), 1, 3.0]):
        assert limits(600, 3, shares=shares) == (200, 100, 300)
    assert limits(10, shares=[0.7, 1 - 0.7]) == (7, 3)
    assert limits(100, shares=[3, 1], imbalance=0.04) == (78, 26)


def test_max_weight_replaces_the_even_share_but_no_limit_that_was_given():
    assert limits(10, max_weight=8.5) == (8, 8)
    assert limits(10, max_weight=[math.inf, 0]) == (10, 0)
    assert limits(10, max_weight=[8, 5], imbalance=0.2) == (6, 5)
    assert limits(10, max_weight=6, shares=[7, 3]) == (6, 3)
    assert not evencut.bisect(CHAIN, max_weight=3).notes
    assert "both limits hold" in evencut.bisect(CHAIN, max_weight=4, imbalance=0.5).notes[0]


def test_decimal_weights_meet_their_limits_exactly():
    graph = weighted_path([0.1, 0.2, 0.3])
    assert evencut.bisect(graph, min_weight=0.3, max_weight=0.3).part_weights == (0.3, 0.3)
    assert evencut.bisect(graph, min_weight=[0.31, 0], max_weight=0.39).status == "infeasible"


def test_rounding_loses_no_answer_and_empties_no_part():
    result = evencut.bisect(weighted_path([1 / 3] * 6), min_weight=1, max_weight=1)
    assert (result.status, result.value) == ("optimal", 1)
    assert evencut.bisect(weighted_path([1 / 3] * 6), min_weight=1e-30, max_weight=9).value == 1


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"shares": [1, 2, 3]}, "3 numbers, but needs one for each of 2 parts"),
        ({"shares": 2}, "must list a number for each part"),
        ({"shares": {0: 1, 1: 2}}, "must list a number for each part"),
        ({"shares": [0, 0]}, "at least one share"),
        ({"shares": [1, -1]}, "a share must be a finite number"),
        ({"min_weight": math.inf}, "min_weight must be a finite number"),
        ({"max_weight": "3"}, "max_weight must be"),
        ({"max_weight": [3, math.nan]}, "max_weight must be"),
        ({"connected": "no"}, "True or False"),
        ({"fixed": {"z": 0}}, "'z', which is not in the graph"),
        ({"fixed": {"a": 2}}, "'a' is fixed to part 2"),
        ({"fixed": np.array([0, -2, 0, 0])}, "or -1 for none"),
        ({"fixed": [0, 1]}, "each of the 4 vertices"),
        ({"start": [0, 0, 1, 2]}, "'d' is in part 2"),
        ({"start": {"a": 0}}, "the start has no part for vertex 'b'"),
        *(
            ({"connected": True, "method": method}, f"{method} cannot honour connected")
            for method in ("treewidth", "trimmer", "vertex-cover", "cliquewidth")
        ),
    ],
)
def test_bad_options_are_named(options, message):
    with pytest.raises(evencut.InputError, match=message):
        evencut.bisect(CHAIN, **options)


@pytest.mark.parametrize(
    "text",
    [
        "1\n-1\n-1\n0\n",
        "part\r\n1\r\n\N{MINUS SIGN}1\r\n-1.0\r\n0",
        "d,0\na,1\n",
        "a 1\nb -1\nd 0\n",
        "\ufeffPart;Label\n1;a\n;b\n0;d\n",
        "label,part\na,1\nb,\nc,\nd,0\n",
        '{"a": 1, "d": 0}',
        "[1, -1, -1, 0]",
        '<graphml><key id="p" for="node" attr.name="part"/><graph><node id="b"/>'
        '<node id="a"><data key="p">1</data></node><node id="d"><data key="p">0</data></node>'
        "</graph></graphml>",
    ],
)
def test_files_of_fixed_vertices(text, write):
    result = evencut.bisect(CHAIN, fixed=write(text, "pins"))
    assert result.problem.fixed.tolist() == [1, -1, -1, 0]
    assert result.parts == ({"c", "d"}, {"a", "b"})


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("0\n-1\n", "2 part numbers, but the graph has 4"),
        ("0\n-1\n2\n0\n", "line 3: part 2 is out of range"),
        ("0\n-2\n1\n0\n", "line 2: part -2 is out of range"),
        ("a,0\nz,1\n", "line 2: vertex 'z' is not in the graph"),
        ("a,0\na,1\n", "line 2: vertex 'a' is listed twice"),
        ("a,0\nb\nc,1\n", "line 2: this line lacks"),
    ],
)
def test_bad_files_of_fixed_vertices(text, message, write):
    with pytest.raises(evencut.InputError, match=message):
        evencut.bisect(CHAIN, fixed=write(text, "pins"))


def test_a_partition_has_no_free_vertices(write):
    with pytest.raises(evencut.InputError, match="line 2: part -1 is out of range"):
        evencut.verify(CHAIN, write("0\n-1\n1\n1\n", "parts"))


def test_a_result_is_a_start_by_its_labels():
    ring = [(v, (v + 1) % 12, 1 + 9 * (v % 6 != 2)) for v in range(12)]
    best = evencut.bisect(ring)
    shuffled = evencut.Graph.from_edges(ring, vertices=[5 * v % 12 for v in range(12)])
    again = evencut.bisect(shuffled, start=best, time_limit=0)
    assert (again.value, again.parts) == (2, best.parts)
    with pytest.raises(evencut.InputError, match="without an answer"):
        evencut.bisect(ring, start=evencut.bisect(ring, at_most=0))


def test_a_start_that_breaks_a_constraint_gets_a_note():
    result = evencut.bisect(CHAIN, start=[0, 0, 0, 0])
    assert (result.value, result.part_weights) == (1, (2, 2))
    assert result.notes == ("the start breaks a constraint: part 0 weighs 4, over the limit of 2",)


def test_verify_reports_each_broken_constraint():
    options = {"shares": [1, 1, 2], "min_weight": 1, "fixed": {"a": 1}, "connected": True}
    assert evencut.verify(CHAIN, [0, 1, 0, 0], **options).violations == (
        "part 0 weighs 3, over the limit of 1",
        "part 2 weighs 0, under the minimum of 1",
        "vertex 'a' is in part 0, but is fixed to part 1",
        "part 0 is in 2 pieces, not one",
    )
    assert not evencut.verify(CHAIN, [0, 2, 1, 1], min_weight=2).separator
    with pytest.raises(evencut.InputError, match="not for separators"):
        evencut.verify(CHAIN, [0, 2, 1, 1], separator=True, connected=True)


def test_filling_empty_parts_keeps_the_constraints_and_the_cut():
    filled = 0
    for request in (random_request(seed, parts=4, most=5) for seed in range(150)):
        for row in feasible_rows(request)[::7][:8]:
            after = fill_empty_parts(request.problem, row)
            assert keeps_constraints(request, after)
            assert request.instance.cut_of(after) == request.instance.cut_of(row)
            assert set(after) >= set(row)
            filled += set(after) > set(row)
    assert filled > 10


def test_a_free_vertex_fills_an_empty_part_and_a_fixed_one_stays():
    options = {"fixed": {0: 0, 1: 0}, "max_weight": 3, "start": [0, 0, 0]}
    assert evencut.bisect(nx.empty_graph(3), **options).assignment.tolist() == [0, 0, 1]


def test_what_was_saved_before_there_were_constraints_still_opens():
    graph = evencut.load_graph(HERE.parents[1] / "examples/plant.csv", edge_weight=None)
    assert evencut.verify(graph, HERE / "released/plant.json").part_weights == (4, 4, 2)
    assert evencut.partition(graph, 3, start=HERE / "released/plant.json", time_limit=0).value == 4
    problem = evencut.Problem(graph, parts=3)
    for name in ("shares", "min_weight", "max_weight", "fixed", "connected"):
        del vars(problem)[name]
    assert pickle.loads(pickle.dumps(problem)).max_part_weight == 4


def test_a_series_is_matched_by_its_index():
    series = pytest.importorskip("pandas").Series
    path, halves = [("a", "b"), ("b", "c"), ("c", "d")], [0, 0, 1, 1]
    backwards = series([1, 1, 0, 0], index=list("dcba"))
    for given in (backwards, series(halves)):
        assert evencut.bisect(path, fixed=given).assignment.tolist() == halves
        assert evencut.bisect(path, start=given, time_limit=0).assignment.tolist() == halves
    assert evencut.bisect(path, fixed=backwards[:1]).assignment.tolist() == halves
    assert evencut.verify(path, halves, fixed=backwards).valid
    with pytest.raises(evencut.InputError, match="'a' twice"):
        evencut.bisect(path, fixed=series([0, 1], index=["a", "a"]))


def test_arrays_of_floats_mean_what_they_show():
    path, halves = nx.path_graph(6), np.repeat([1.0, 0.0], 3)
    for given in ({"start": halves, "time_limit": 0}, {"fixed": halves}, {"fixed": {0: 1.0}}):
        assert evencut.bisect(path, **given).assignment.tolist() == [1, 1, 1, 0, 0, 0]
    for wrong in (0.5, math.nan, math.inf, 2.0):
        with pytest.raises(evencut.InputError, match="whole numbers"):
            evencut.bisect(path, fixed=np.full(6, wrong))
    for given in ({"shares": np.float32([2, 1]) / 3}, {"max_weight": np.float32([4, 2])}):
        assert evencut.verify(path, halves, **given).part_limits == (4, 2)
    assert evencut.verify(path, halves, max_weight=np.float32("inf")).part_limits == (6, 6)

"""Each constraint and their mixes, through the public functions."""

import random

import pytest

import evencut
from oracle import assert_solved, assert_sound, feasible_rows, keeps_constraints
from support import CONSTRAINTS, random_request

pytestmark = pytest.mark.usefixtures("cpsat_in_process")


def test_the_limits_of_the_parts_are_as_documented():
    for request in map(random_request, range(150)):
        assert request.problem.capacities.tolist() == request.capacities
        assert request.problem.minimums.tolist() == request.minimums


def test_verify_accepts_exactly_what_keeps_the_constraints():
    for seed in range(150):
        request, chance = random_request(seed, most=5), random.Random(seed)
        graph, parts = request.instance.graph, request.parts
        drawn = [chance.choices(range(parts), k=graph.vertex_count) for _ in range(4)]
        for row in [*drawn, *feasible_rows(request)[:2]]:
            verification = evencut.verify(graph, row, parts=parts, **request.keywords)
            assert verification.valid == keeps_constraints(request, row)


@pytest.mark.parametrize("method", ["auto", "cpsat"])
@pytest.mark.parametrize("names", [*([name] for name in CONSTRAINTS), None], ids=str)
def test_the_optimum_is_found_and_proved(names, method):
    for seed in range(10 if names else 40):
        request = random_request(seed, names, most=7)
        at_most = random.Random(seed).choice([None, None, None, 2])
        assert_solved(request.solve(method=method, at_most=at_most), request)


@pytest.mark.parametrize("seed", range(40))
def test_a_feasible_start_is_never_lost(seed):
    request = random_request(seed)
    rows = feasible_rows(request)
    start = random.Random(seed).choice(list(rows)) if len(rows) else None
    result = request.solve(start=start, time_limit=0)
    assert_sound(result, request)
    assert start is None or result.value <= request.instance.cut_of(start)

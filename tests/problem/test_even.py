import math
from dataclasses import replace

import networkx as nx
import pytest

import evencut
from oracle import assert_solved
from support import random_request


@pytest.mark.parametrize("seed", range(80))
def test_against_brute_force(seed):
    request = random_request(seed)
    weights = [weight or 1 for weight in request.instance.vertex_weights]
    request = replace(request, instance=replace(request.instance, vertex_weights=weights))
    shares, slack = request.shares or [1] * request.parts, request.instance.imbalance
    minimums = [
        max(stated, share > 0, math.ceil((1 - slack) * (sum(weights) * share // sum(shares))))
        for stated, share in zip(request.minimums, shares, strict=True)
    ]
    assert_solved(request.solve(even=True), replace(request, min_weight=minimums))


def test_the_note_on_an_empty_part_names_it():
    assert "--even" in evencut.partition(nx.path_graph(9), 4).notes[-1]
    assert sorted(evencut.partition(nx.path_graph(9), 4, even=True).part_weights) == [2, 2, 2, 3]


def test_verify_reports_a_light_part():
    checked = evencut.verify(nx.path_graph(7), [0, 0, 0, 1, 1, 1, 2], even=True)
    assert checked.violations == ("part 2 weighs 1, under the minimum of 2",)


def test_it_is_refused_where_weight_cannot_tell_an_empty_part():
    with pytest.raises(evencut.InputError, match="some vertices weigh 0"):
        evencut.partition(nx.path_graph(4), 3, even=True, vertex_weight=[1, 0, 0, 0])

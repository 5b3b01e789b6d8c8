import random

import networkx as nx
import numpy as np
import pytest

import evencut
from evencut import _native
from evencut.methods.heuristic.attempt import Attempt
from evencut.methods.heuristic.guided import along_lengths, with_discount
from evencut.methods.heuristic.whole import Whole


def cycle_with_lengths(weight, long_edges):
    """Edge v joins v and v + 1."""
    cycle = nx.cycle_graph(20)
    nx.set_edge_attributes(cycle, weight, "weight")
    problem = evencut.Problem(evencut.load_graph(cycle), parts=2)
    sums = problem.graph.tails + problem.graph.heads
    return Whole(problem).task, np.isin(sums, [2 * v + 1 for v in long_edges]).astype(np.float32)


def test_long_edges_get_the_discount():
    task, lengths = cycle_with_lengths(3, [3, 13])
    weights = with_discount(task, lengths / 10, 1).graph.arc_weights()
    assert weights[lengths > 0] == pytest.approx(weights.max() / 2, rel=0.15)
    assert set(weights[lengths == 0]) == {weights.max()}


@pytest.mark.parametrize(("weight", "long_edges"), [(3, [3, 13]), (1, []), (2**57, [3, 13])])
def test_the_answer_is_counted_at_the_true_weights(weight, long_edges):
    attempt = Attempt(_native.Control(), random.Random(0), effort=2000)
    split = along_lengths(attempt, *cycle_with_lengths(weight, long_edges))
    assert split.is_feasible
    assert split.cut == 2 * weight

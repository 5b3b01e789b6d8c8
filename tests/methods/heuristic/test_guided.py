import random

import networkx as nx
import numpy as np
import pytest

import evencut
from evencut import _native
from evencut.methods.heuristic.attempt import Attempt
from evencut.methods.heuristic.guided import along_lengths
from evencut.methods.heuristic.whole import Whole


def halved_cycle(weight, long_edges, seed):
    cycle = nx.cycle_graph(20)
    nx.set_edge_attributes(cycle, weight, "weight")
    problem = evencut.Problem(evencut.load_graph(cycle), parts=2)
    tails, heads = problem.graph.tails, problem.graph.heads
    lengths = np.isin(tails + heads, [2 * v + 1 for v in long_edges]).astype(np.float32)
    attempt = Attempt(_native.Control(), random.Random(seed), effort=2000)
    return along_lengths(attempt, Whole(problem).task, lengths)


def test_of_equal_cuts_it_prefers_the_one_on_the_long_edges():
    splits = [halved_cycle(1, [3, 13], seed) for seed in range(20)]
    assert all(split.is_feasible and split.cut == 2 for split in splits)
    assert sum(split.parts[3] != split.parts[4] for split in splits) >= 10  # 2 by chance


@pytest.mark.parametrize(("weight", "long_edges"), [(1, []), (2**57, [3, 13])])
def test_it_does_without_a_discount_where_none_can_be_given(weight, long_edges):
    split = halved_cycle(weight, long_edges, seed=0)
    assert split.is_feasible
    assert split.cut == 2 * weight

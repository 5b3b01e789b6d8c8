"""Contracting light branches keeps every partition into connected parts."""

import random

import numpy as np

from evencut.bounds.loads import load_ranges
from evencut.graph.cut_vertices import light_branch_groups
from oracle import assert_solved, feasible_rows
from support import Instance, Request


def tree_like_request(seed):
    chance = random.Random(seed)
    parts, size = chance.choice([(2, 10), (3, 8), (4, 7)])
    edges = {(chance.randrange(v), v) for v in range(1, size) if chance.random() < 0.93}
    edges |= {tuple(sorted(chance.sample(range(size), 2))) for _ in range(chance.randint(0, 5))}
    weights = [chance.choice([0, 1, 1, 2, 3, 5]) for _ in range(size)]
    instance = Instance(weights, [(u, v, chance.randint(0, 3)) for u, v in sorted(edges)])
    share = sum(weights) // parts
    return Request(
        instance,
        parts,
        min_weight=[chance.randint(share // 2, share) for _ in range(parts)],
        max_weight=share + chance.randint(1, 6),
        fixed=[chance.randrange(parts) if chance.random() < 0.1 else -1 for _ in range(size)],
        connected=True,
    )


def test_no_partition_splits_a_group():
    shrunk = 0
    for seed in range(150):
        request = tree_like_request(seed)
        least = int(load_ranges(request.problem)[0].min())
        groups, rows = light_branch_groups(request.instance.graph, least), feasible_rows(request)
        first = np.unique(groups, return_index=True)[1]
        assert (rows == rows[:, first[groups]]).all()
        shrunk += len(rows) > 0 and len(first) < len(groups)
    assert shrunk >= 30


def test_solves_agree_with_brute_force():
    for seed in range(150, 230):
        request = tree_like_request(seed)
        result = request.solve()
        assert_solved(result, request)
        assert result.problem.graph is request.instance.graph


def test_a_light_branch_is_found_wherever_the_search_starts():
    lollipop = [(0, 1), (1, 2), (2, 3), (3, 4), (4, 5), (5, 2)]
    graph = Instance([1, 1, 5, 5, 5, 5], [(u, v, 1) for u, v in lollipop]).graph
    assert light_branch_groups(graph, 3).tolist() == [0, 0, 0, 1, 2, 3]
    assert light_branch_groups(graph, 2).tolist() == [0, 0, 1, 2, 3, 4]

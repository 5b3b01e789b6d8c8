"""What the stand-ins promise of every partition: it keeps what was asked, or a warning says why."""

import math
import random
import warnings
from fractions import Fraction

import networkx as nx
import pytest

from compat_support import adjacency, cut, grid, is_contiguous, loads, most_neighbours, volume
from evencut import pymetis
from evencut.compat import balance


def partition(graph, count, weights=None, shares=None, **options):
    return pymetis.part_graph(
        count,
        adjacency(graph),
        vweights=weights,
        tpwgts=shares,
        recursive=False,
        options=pymetis.Options(**options),
    )


def limit(total, share, ratio):
    return max(math.ceil(total * share), math.floor(total * share * ratio))


@pytest.mark.parametrize("seed", range(60))
def test_random_requests(seed):
    chance = random.Random(seed)
    size = chance.randint(2, 40)
    graph = nx.gnm_random_graph(size, chance.randint(0, 3 * size), seed)
    if chance.random() < 0.7:
        nx.add_path(graph, range(size))
    count = chance.randint(2, min(size, 9))
    draws = chance.choice([[[1]], [[1]], [[0, 1, 2, 3]], [[1, 1, 1, 30]], [[1], [0, 1, 2]]])
    columns = [chance.choices(draw, k=size) for draw in draws]
    shares = chance.choice([[1] * count, chance.choices([1, 2, 5], k=count)])
    options = {name: chance.random() < 0.4 for name in ("contig", "minconn", "objtype")}
    options |= {"ufactor": chance.choice([0, 30, 200, 3000]), "ncuts": chance.choice([1, 1, 2])}
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        value, parts = partition(graph, count, list(zip(*columns, strict=True)), shares, **options)
    said = " ".join(str(each.message) for each in caught)

    assert set(parts) == set(range(count))
    assert value == (volume if options["objtype"] else cut)(graph, parts)
    is_balanced = all(
        load
        <= limit(sum(column), Fraction(share, sum(shares)), 1 + Fraction(options["ufactor"], 1000))
        for column in columns
        for load, share in zip(loads(parts, count, column), shares, strict=True)
    )
    assert is_balanced == ("above the limit" not in said)
    assert is_balanced or draws != [[1]]
    assert (options["contig"] and not is_contiguous(graph, parts)) == ("not contiguous" in said)


def test_the_imbalance_keeps_the_limits_of_metis():
    chance = random.Random(0)
    for _ in range(500):
        total, ratio = chance.randint(1, 3000), 1 + Fraction(chance.randint(0, 300), 1000)
        sizes = chance.choices([1, 2, 7], k=chance.randint(2, 5))
        shares = [Fraction(size, sum(sizes)) for size in sizes]
        imbalance = balance.imbalance_within(total, shares, ratio)
        assert imbalance >= 0
        for share in shares:
            assert (1 + imbalance) * math.ceil(total * share) // 1 <= limit(total, share, ratio)


@pytest.mark.parametrize(
    ("graph", "options"),
    [
        (grid(9, 9, 9), {}),
        (grid(9, 9, 9), {"contig": 1}),
        (grid(9, 9, 9), {"objtype": 1}),
        (nx.powerlaw_cluster_graph(400, 2, 0.8, seed=1), {}),
    ],
)
def test_minconn_lowers_the_most_neighbours(graph, options):
    before, after = (partition(graph, 20, minconn=flag, **options) for flag in (0, 1))
    assert most_neighbours(graph, after[1]) < most_neighbours(graph, before[1])
    assert after.edge_cuts <= 1.3 * before.edge_cuts
    assert 0 < min(loads(after[1], 20)) <= max(loads(after[1], 20)) <= 1.03 * len(graph) / 20
    assert "contig" not in options or is_contiguous(graph, after[1])


def test_minconn_does_not_scatter_contiguous_parts():
    graph = grid(12, 12, 12)
    seed = next(s for s in range(30) if is_contiguous(graph, partition(graph, 27, seed=s)[1]))
    before, after = (partition(graph, 27, minconn=flag, seed=seed)[1] for flag in (0, 1))
    assert most_neighbours(graph, after) < most_neighbours(graph, before)
    assert is_contiguous(graph, after)


def test_seeds_repeat_and_more_cuts_do_no_harm():
    graph = nx.random_regular_graph(3, 200, seed=0)
    answers = [partition(graph, 5, seed=seed) for seed in (1, 1, 2)]
    assert answers[0] == answers[1] != answers[2]
    assert partition(graph, 5, seed=1, ncuts=6).edge_cuts <= answers[0].edge_cuts


def test_a_giant_vertex_leaves_the_others_balanced():
    with pytest.warns(RuntimeWarning, match="a vertex is too heavy for any part"):
        parts = partition(grid(31), 4, [100] + [1] * 30)[1]
    assert sorted(loads(parts, 4)) == [1, 10, 10, 10]


def test_contiguity_yields_only_to_a_balance_that_was_asked_for():
    star = nx.star_graph(7)
    with pytest.warns(RuntimeWarning, match="no contiguous parts within it"):
        assert sorted(loads(partition(star, 2, contig=1)[1], 2)) == [1, 7]
    with pytest.warns(RuntimeWarning, match="1 part is not contiguous"):
        assert loads(partition(star, 2, contig=1, ufactor=30)[1], 2) == [4, 4]


def test_more_parts_than_vertices():
    with pytest.warns(RuntimeWarning, match="with only 3 vertices, 2 parts are empty"):
        assert len(set(partition(grid(3), 5)[1])) == 3

import bisect
import itertools
import random
from collections import Counter

import evencut
from support import edges_by_label


def test_any_list_of_arcs_follows_the_documented_rule():
    mirrored_lists = 0
    for seed in range(400):
        chance = random.Random(seed)
        arcs = [
            (chance.randrange(6), chance.randrange(6), chance.randint(0, 3))
            for _ in range(chance.randint(1, 12))
        ]
        arcs += [(v, u, weight) for u, v, weight in arcs] * (seed % 3 == 0)
        chance.shuffle(arcs)
        totals = Counter()
        for u, v, weight in arcs:
            totals[u, v] += weight
        mirrored = all(totals[v, u] == weight for (u, v), weight in totals.items())
        mirrored_lists += mirrored
        pairs = {(min(u, v), max(u, v)) for u, v in totals if u != v}
        expected = {(u, v): totals[u, v] + totals[v, u] * (not mirrored) for u, v in pairs}
        graph = evencut.load_graph(arcs)
        assert edges_by_label(graph) == expected
        assert graph.native.arc_count == 2 * len(pairs)
        assert bool(graph.notes) == (len(pairs) < len(arcs))
        assert edges_by_label(evencut.load_graph(arcs, edge_weight=None)) == dict.fromkeys(pairs, 1)
    assert 100 < mirrored_lists < 300


def test_rows_of_neighbours_give_the_graph_that_their_arcs_give():
    """Rows that mirror each other take a short cut, which one odd arc must rule out."""
    for seed in range(600):
        chance = random.Random(seed)
        pairs = chance.sample(list(itertools.combinations(range(6), 2)), chance.randint(1, 9))
        arcs = [(u, v, chance.choice([0, 1, 2, 0.5])) for u, v in pairs]
        arcs += [(v, u, weight) for u, v, weight in arcs]
        if seed % 4 == 1:
            u, v, weight = arcs.pop(chance.randrange(len(arcs)))
            arcs.append(chance.choice([(u, v, weight + 1), (u, chance.randrange(6), weight)]))
        elif seed % 4 == 2:
            arcs += [arcs[0], arcs[chance.choice([len(pairs), -1])]]
        chance.shuffle(arcs)
        arcs.sort(key=lambda arc: arc[0] if seed % 3 else arc)
        tails, heads, weights = zip(*arcs, strict=True)
        starts = [bisect.bisect_left(tails, v) for v in range(7)]
        for given, width in ((weights, 3), (None, 2)):
            graph = evencut.Graph.from_csr(starts, heads, edge_weights=given)
            expected = evencut.Graph.from_edges([arc[:width] for arc in arcs], vertices=range(6))
            assert list(graph.edges()) == list(expected.edges()), seed
            assert graph.native.arc_count == 2 * expected.edge_count

import random
from itertools import combinations

import networkx as nx
import pytest

import evencut
from evencut import _native
from evencut.methods.trimmer.terminals import candidate_terminals
from evencut.structure.disjoint_paths import Walker
from support import SHARED, needs_shared


def as_networkx(graph):
    converted = nx.empty_graph(graph.labels)
    converted.add_weighted_edges_from(graph.edges())
    return converted


def components_without(graph, removed):
    return {
        frozenset(c) for c in nx.connected_components(graph.subgraph(set(graph) - set(removed)))
    }


def is_minimal_separator(graph, vertices, s, t):
    """Each of its vertices touches both the component of s and that of t."""
    rest = graph.subgraph(set(graph) - set(vertices))
    sides = [nx.node_connected_component(rest, end) for end in (s, t)]
    return t not in sides[0] and all(side & set(graph[v]) for v in vertices for side in sides)


def small_sets(vertices, most):
    return [set(each) for size in range(most + 1) for each in combinations(vertices, size)]


def minimal_separators(graph, s, t, k):
    others = [v for v in graph if v not in (s, t)]
    return [each for each in small_sets(others, k) if is_minimal_separator(graph, each, s, t)]


def random_graph(seed):
    """Long and thin half of the time, which gives long chains of separators."""
    chance = random.Random(seed)
    size = chance.randint(6, 11)
    if seed % 2:
        return nx.gnp_random_graph(size, chance.uniform(0.2, 0.5), seed=seed)
    graph = nx.empty_graph(size)
    graph.add_edges_from(
        (u, v) for u, v in combinations(range(size), 2) if v - u <= 4 and chance.random() < 0.55
    )
    return graph


def test_the_mapping_matches_components_one_to_one():
    for seed in range(150):
        graph, chance = random_graph(seed), random.Random(seed)
        trimmed, mapping = evencut.trimmer(graph, seed % 4, chance.sample(list(graph), 2))
        assert set(mapping.values()) == set(trimmed.labels)
        for _ in range(5):
            removed = chance.sample(trimmed.labels, chance.randint(0, 2))
            pieces = components_without(graph, [v for v in graph if mapping[v] in removed])
            images = {frozenset(mapping[v] for v in piece) for piece in pieces}
            assert images == components_without(as_networkx(trimmed), removed)
            assert len(images) == len(pieces)


def test_every_small_minimal_separator_is_kept_and_stays_minimal():
    checked = contracted = 0
    for seed in range(150):
        graph, k = random_graph(seed), 1 + seed // 2 % 4
        terminals = [0, len(graph) - 1, *([3] if seed % 5 == 0 else [])]
        trimmed, mapping = evencut.trimmer(graph, k, terminals)
        contracted += trimmed.vertex_count < len(graph)
        for s, t in combinations(terminals, 2):
            for separator in minimal_separators(graph, s, t, k):
                assert all(mapping[v] == v for v in separator), seed
                assert is_minimal_separator(as_networkx(trimmed), separator, s, t), seed
                checked += 1
    assert checked > 200
    assert contracted > 50


def test_the_candidate_terminals_meet_every_component():
    dropped = 0
    for seed in range(40):
        graph, k = nx.empty_graph(11), 1 + seed % 3
        graph.add_edges_from(nx.random_partition_graph([5, 4, 2], 0.9, 0.15, seed=seed).edges)
        sparse = Walker.of(evencut.load_graph(graph).native, _native.Control()).forests(k + 1)
        candidates, anchors = map(set, candidate_terminals(sparse, k))
        dropped += len(graph) - len(candidates)
        thinned = nx.Graph(dict(enumerate(sparse.rows)))
        for removed in small_sets(graph, k):
            pieces = components_without(graph, removed)
            # A removed candidate or anchor can be put back if it touches exactly one component.
            if all(
                sum(not p.isdisjoint(graph[v]) for p in pieces) != 1 for v in removed & candidates
            ):
                assert all(piece & candidates for piece in pieces), seed
                assert anchors - removed, seed
            assert pieces == components_without(thinned, removed), seed
    assert dropped > 50


@needs_shared
def test_figure_1_keeps_vertex_8():
    graph = as_networkx(evencut.load_graph(SHARED / "cases" / "figure1.edges"))
    separators = minimal_separators(graph, "s", "t", 3)
    assert len(separators) == 6
    assert {"1", "8", "12"} in separators
    needed = {"s", "t"}.union(*separators)
    corrected = evencut.annotated_torso(graph, needed).graph
    assert (corrected.vertex_count, corrected.edge_count) == (14, 23)
    trimmed, mapping = evencut.trimmer(graph, 3, "st")
    assert needed <= set(trimmed.labels)
    assert (mapping["16"], mapping["18"]) == ({"16", "17"}, {"18", "19"})


def blobs(count, size):
    """Cliques in a row, each joined to the next by a matching of three edges."""
    graph = nx.disjoint_union_all([nx.complete_graph(size)] * count)
    graph.add_edges_from(
        (b * size - 1 - i, b * size + i) for b in range(1, count) for i in range(3)
    )
    return graph


def test_dense_blobs_are_trimmed_to_a_small_width_and_solved():
    graph = blobs(6, 60)
    trimmed = evencut.trimmer(graph, 3, [10, 350]).graph
    assert trimmed.vertex_count < 45
    assert evencut.tree_decomposition(trimmed, time_limit=0).width <= 7
    for solve in (evencut.separate, evencut.bisect):
        result = solve(graph, components=2, method="trimmer")
        assert (result.status, result.value) == ("optimal", 3)
    automatic = evencut.separate(graph, components=2)
    assert (automatic.status, automatic.value) == ("optimal", 3)


def test_torsos_follow_their_definition():
    for seed in range(60):
        graph = random_graph(seed)
        kept = set(random.Random(seed).sample(list(graph), seed % 7))
        annotated, mapping = evencut.annotated_torso(graph, kept)
        assert set(annotated.labels) == kept | components_without(graph, kept)
        images = {
            frozenset([mapping[u], mapping[v]]) for u, v in graph.edges if mapping[u] != mapping[v]
        }
        assert {frozenset(edge[:2]) for edge in annotated.edges()} == images
        linked = {
            pair
            for pair in combinations(sorted(kept), 2)
            if nx.has_path(graph.subgraph(set(graph) - kept | set(pair)), *pair)
        }
        torso = evencut.torso(graph, kept)
        assert (set(torso.labels), {edge[:2] for edge in torso.edges()}) == (kept, linked)


def test_a_component_vertex_weighs_what_it_holds():
    annotated = evencut.annotated_torso(nx.cycle_graph(5), [0]).graph
    assert evencut.verify(annotated, [0, 1]).part_weights == (1, 4)
    assert list(annotated.edges()) == [(0, frozenset({1, 2, 3, 4}), 2)]


def test_an_unknown_terminal_is_named():
    with pytest.raises(evencut.InputError, match="'x' is no vertex"):
        evencut.trimmer(nx.path_graph(3), 1, [0, "x"])

import random
from fractions import Fraction

import networkx as nx
import pytest

import evencut
from evencut import InputError
from evencut.methods import splits
from evencut.methods.cliquewidth import Cliquewidth, walk
from evencut.methods.vertex_cover import VertexCover
from structured_support import (
    add_vertices,
    add_weights,
    assert_least,
    least_cut,
    random_expression,
    random_graph,
    shuffled,
)
from support import SHARED, hard_graph, needs_shared, state_of

METHODS = ("cliquewidth", "vertex-cover")


def options(chance):
    imbalance = Fraction(chance.choice([0, 0, 0, 10, 50]), 100)
    return {"imbalance": imbalance, "threads": chance.choice([1, 1, 3]), "time_limit": None}


def planted(base, extra, seed=0, density=0.5):
    chance = random.Random(seed)
    return shuffled(chance, add_vertices(chance, base, range(-extra, 0), density))


@pytest.mark.usefixtures("without_heuristic")
class TestAgainstBruteForce:
    def test_given_expressions_for_every_number_of_parts(self):
        for seed in range(90):
            chance = random.Random(seed)
            expression, graph = random_expression(chance, range(seed % 7), chance.randint(1, 3))
            deleted = list("abc"[: chance.randint(0, min(3, 8 - len(graph)))])
            graph = add_weights(chance, shuffled(chance, add_vertices(chance, graph, deleted)))
            given = {"expression": expression, "deletion_set": deleted} | options(chance)
            for parts in range(1, len(graph) + 2):
                assert_least(evencut.partition(graph, parts, method=METHODS[0], **given), graph)

    @pytest.mark.parametrize("method", METHODS)
    def test_any_graph_for_every_number_of_parts(self, method):
        for seed in range(60):
            chance = random.Random(seed)
            graph = add_weights(chance, random_graph(seed, 8), vertices=method == "cliquewidth")
            for parts in range(1, len(graph) + 2):
                result = evencut.partition(graph, parts, method=method, **options(chance))
                assert_least(result, graph)

    def test_bisection_with_any_deletion_set(self):
        for seed in range(200):
            chance = random.Random(seed)
            graph = add_weights(chance, random_graph(seed, 12, least=6))
            given = {"deletion_set": list(graph)[: seed % 8]} | options(chance)
            assert_least(evencut.bisect(graph, method="cliquewidth", **given), graph)

    @pytest.mark.parametrize("method", METHODS)
    def test_the_decision_form(self, method):
        for seed in range(30):
            graph, parts = random_graph(seed, 9, least=4), 2 + seed % 3
            best = least_cut(graph, parts, -(-len(graph) // parts))
            assert evencut.partition(graph, parts, method=method, at_most=best).value == best
            if best:
                result = evencut.partition(graph, parts, method=method, at_most=best - 1)
                assert result.status == "infeasible"

    def test_tables_that_run_out_of_work_are_tried_again(self, monkeypatch):
        monkeypatch.setattr("evencut.methods.cliquewidth.parameters.FIRST_ALLOWANCE", 50)
        monkeypatch.setattr(walk, "THREAD_WORK", 1)
        for seed in range(20):
            graph = random_graph(seed, 10, least=8)
            given = {"deletion_set": list(graph)[:5], "threads": 2}
            assert_least(evencut.partition(graph, 3, method="cliquewidth", **given), graph)

    def test_threads_share_the_partitions_of_a_cover(self, monkeypatch):
        monkeypatch.setattr(splits, "THREAD_WORK", 0)
        for seed in range(20):
            graph = random_graph(seed, 10, least=8)
            assert_least(evencut.partition(graph, 3, method="vertex-cover", threads=3), graph)


@pytest.mark.parametrize("method", [Cliquewidth(), VertexCover()], ids=METHODS)
def test_every_bound_on_the_way_is_valid(method, monkeypatch):
    monkeypatch.setattr(splits, "_MIN_TURN", 1)
    early = 0
    for seed in range(40):
        graph, parts = random_graph(seed, 10, least=8), 2 + seed % 3
        state = state_of(evencut.Problem(evencut.load_graph(graph), parts=parts))
        bounds = [state.lower_bound for _ in method.steps(state)]
        best = least_cut(graph, parts, state.problem.capacity)
        assert state.lower_bound == state.best.value == best
        early += any(0 < bound < best for bound in bounds)
    assert early >= 5


@pytest.mark.usefixtures("without_heuristic")
def test_the_methods_agree_beyond_brute_force():
    for seed in range(12):
        chance = random.Random(seed)
        graph = add_weights(chance, planted(nx.empty_graph(20 + seed), 4, seed), vertices=False)
        for parts in (2, 3, 4):
            results = [
                evencut.partition(graph, parts, method=method, time_limit=None)
                for method in (*METHODS, "treewidth")[: 2 + (parts < 4)]
            ]
            assert len({(result.status, result.value) for result in results}) == 1


def test_cliquewidth_agrees_with_branch():
    for seed in range(8):
        cliques = nx.disjoint_union_all(map(nx.complete_graph, (3, 4, 5, 6 + seed)))
        for base in (cliques, nx.random_cograph(4, seed), nx.random_labeled_tree(41, seed=seed)):
            graph = planted(base, 3, seed, density=0.3)
            ours, theirs = (evencut.bisect(graph, method=m) for m in ("cliquewidth", "branch"))
            assert (ours.status, ours.value) == ("optimal", theirs.value)


@needs_shared
def test_the_reference_values_for_revere():
    rows = [row.split("\t") for row in (SHARED / "graphs/reference.tsv").read_text().splitlines()]
    wanted = {int(row[2]): int(row[3]) for row in rows if row[0] == "cover"}
    assert len(wanted) == 7
    for parts, value in wanted.items():
        result = evencut.partition(SHARED / "graphs/revere.graph", parts, method="vertex-cover")
        assert (result.status, result.value) == ("optimal", value)


def test_auto_finds_the_structure():
    cliques = nx.disjoint_union_all(map(nx.complete_graph, (31, 42, 53, 64, 75)))
    for graph, parts, method in [
        (planted(cliques, 4), 2, "cliquewidth"),
        (planted(nx.empty_graph(500), 6), 9, "vertex-cover"),
    ]:
        result = evencut.partition(graph, parts, threads=1, time_limit=None)
        assert (result.status, result.method) == ("optimal", method)


@pytest.mark.parametrize("method", METHODS)
def test_a_graph_without_structure_gets_a_note(method, without_heuristic):
    result = evencut.bisect(hard_graph(), method=method, time_limit=None)
    assert result.status == "unknown"
    assert any(note.startswith(f"method {method} found no") for note in result.notes)


def test_the_memory_limit_ends_the_tables_and_not_the_solve(without_heuristic):
    tree = nx.random_labeled_tree(300, seed=1)
    result = evencut.partition(tree, 4, method="cliquewidth", memory_limit="64K")
    assert (result.status, result.lower_bound) == ("unknown", 0)
    assert any("more memory" in note for note in result.notes)


def test_a_stop_ends_the_tables_without_a_proof():
    graph = evencut.load_graph(nx.random_labeled_tree(300, seed=1))
    state = state_of(evencut.Problem(graph, parts=4))
    for step in Cliquewidth().steps(state):
        if step.work_left < float("inf"):
            state.control.stop()
    assert (state.lower_bound, state.best) == (0, None)


@pytest.mark.parametrize("method", METHODS)
def test_what_cannot_be_honoured_is_refused(method):
    with pytest.raises(InputError, match="cannot honour a separator"):
        evencut.separate([(0, 1)], method=method)
    with pytest.raises(InputError, match="components"):
        evencut.bisect([(0, 1)], method=method, components=2)


def test_vertex_cover_refuses_uneven_vertex_weights():
    with pytest.raises(InputError, match="needs vertices of equal weight"):
        evencut.bisect([(0, 1)], method="vertex-cover", vertex_weight=[1, 2])


def test_wrong_hints_get_a_witness():
    path = nx.path_graph(5)
    with pytest.raises(InputError, match="no vertex cover: it leaves the edge 2-3"):
        evencut.bisect(path, method="vertex-cover", deletion_set=[1])
    with pytest.raises(InputError, match="leaves the induced path 1-2-3-4"):
        evencut.bisect(path, deletion_set=evencut.DeletionSet({0}, "cograph"))
    with pytest.raises(InputError, match=r"no cograph \(the induced path .*no forest \(the cycle"):
        evencut.bisect(hard_graph(), method="cliquewidth", deletion_set=[0])
    with pytest.raises(InputError, match="names 9, which is no vertex"):
        evencut.bisect(path, deletion_set=[9])
    with pytest.raises(InputError, match="has no use for the expression"):
        evencut.bisect(path, method="vertex-cover", expression=evencut.expression(path))

"""Whatever a solve proves, its certificate proves too."""

import errno
from fractions import Fraction
from itertools import count

import networkx as nx
import pytest

import evencut
import oracle
from certificates_support import assert_certified, optimum_of, prove_only_by
from evencut.checker import proof
from evencut.checker.stream import Step
from evencut.checker.verdict import check
from evencut.engine import proofs
from evencut.methods.branch.portfolio import Portfolio
from evencut.methods.branch.tree_packing_proof import CertifyingPacking
from support import random_instance, random_request


@pytest.fixture
def path(tmp_path):
    return tmp_path / "proof"


@pytest.fixture
def steps(monkeypatch):
    """The kinds that the checker has met."""
    met = set()
    for step, rule in proof.RULES.items():
        monkeypatch.setitem(
            proof.RULES, step, lambda *given, s=step, r=rule: met.add(s) or r(*given)
        )
    return met


@pytest.fixture
def stop_after(monkeypatch):
    """Ends a solve after some turns of branch and bound, as a time limit would."""
    advance = Portfolio.advance

    def arrange(turns):
        taken = count(1)

        def counted(self):
            work = advance(self)
            if next(taken) >= turns:
                self._state.control.stop()
            return work

        monkeypatch.setattr(Portfolio, "advance", counted)

    return arrange


def solve_requests(path, requests, **options):
    for request in requests:
        result = request.solve(certificate=path, **options)
        oracle.assert_solved(result, request)
        verdict = assert_certified(result, request.instance.graph, path)
        assert optimum_of(request.instance, verdict.problem) == oracle.best_cut(request)


@pytest.mark.parametrize(("threads", "decomposes"), [(1, False), (1, True), (3, True)])
def test_bisections_and_separators(path, steps, request, threads, decomposes):
    request.getfixturevalue("always_decomposing" if decomposes else "without_heuristic")
    for seed in range(24):
        instance = random_instance(seed + 100 * threads, most=9 if seed % 2 else 12)
        solve = evencut.separate if seed % 2 else evencut.bisect
        components = seed % 5 if seed % 3 == 0 and not decomposes else None
        options = {"imbalance": instance.imbalance, "components": components, "threads": threads}
        result = solve(instance.graph, certificate=path, **options)
        verdict = assert_certified(result, instance.graph, path)
        assert verdict.value == optimum_of(instance, verdict.problem)
    assert steps >= {Step.BRANCH, Step.FORCE, Step.FLOW, Step.WEIGHTS}
    assert decomposes or Step.RECOUNT in steps


@pytest.mark.parametrize("solve", [evencut.bisect, evencut.separate])
@pytest.mark.usefixtures("always_decomposing")
def test_a_mesh_whose_sets_are_shared_between_threads(path, solve):
    mesh = nx.triangular_lattice_graph(9, 18)
    result = solve(mesh, certificate=path, threads=3)
    assert assert_certified(result, mesh, path).value == solve(mesh).value


def test_any_number_of_parts_with_constraints(path, steps):
    solve_requests(path, map(random_request, range(60)))
    assert steps >= {Step.PART_FLOWS, Step.REACH, Step.FLOW, Step.WEIGHTS}


@pytest.mark.usefixtures("without_heuristic")
def test_the_search_of_cases_finds_its_own_answers(path, monkeypatch):
    prove_only_by("cases", monkeypatch)
    solve_requests(path, (random_request(seed, parts=3 + seed % 2) for seed in range(200, 224)))


@pytest.mark.usefixtures("without_heuristic")
def test_the_semidefinite_search(path, steps, monkeypatch):
    prove_only_by("semidefinite", monkeypatch)
    kinds = [(), ("fixed",), ("connected",)]
    requests = [random_request(seed, kinds[seed % 3], 2 + seed % 4 // 2, 7) for seed in range(18)]
    solve_requests(path, (each for each in requests if each.problem.worst_value))
    assert Step.MATRIX in steps


@pytest.mark.parametrize(
    ("name", "graph", "parts", "turns"),
    [
        ("semidefinite", nx.gnp_random_graph(70, 0.2, seed=1), 2, 4),
        ("semidefinite", nx.gnp_random_graph(45, 0.2, seed=1), 4, 4),
        ("tree packing", nx.grid_2d_graph(20, 20), 7, 6),
    ],
)
def test_a_gap(path, monkeypatch, stop_after, name, graph, parts, turns):
    prove_only_by(name, monkeypatch)
    stop_after(turns)
    result = evencut.partition(graph, parts, certificate=path, threads=1)
    verdict = evencut.check(graph, path)
    assert (verdict.status, verdict.lower_bound) == ("feasible", result.certified_bound)
    assert result.certified_bound >= max(0.97 * result.lower_bound, 0.5 * result.value)


def test_the_tree_packing_with_any_weights(path, steps, monkeypatch, stop_after):
    prove_only_by("tree packing", monkeypatch)
    for request in map(random_request, range(300, 318)):
        stop_after(2)
        result = request.solve(certificate=path)
        verdict, optimum = evencut.check(request.instance.graph, path), oracle.best_cut(request)
        assert verdict.lower_bound == result.certified_bound <= result.lower_bound
        assert optimum is None or verdict.lower_bound <= optimum
        is_noted = any("the certificate" in note for note in result.notes)
        assert is_noted == (result.certified_bound < result.lower_bound)
    assert Step.TREES in steps


def test_a_packing_whose_flows_fall_short_says_so(path, monkeypatch):
    exported = []
    prove_only_by("tree packing", monkeypatch)
    monkeypatch.setattr(CertifyingPacking, "_as_step", lambda *_: exported.append(1) or (0, ()))
    ring = nx.cycle_graph(24)
    result = evencut.partition(ring, 3, certificate=path, threads=1, time_limit=1)
    assert len(exported) == 1
    assert (result.status, result.certified_bound) == ("optimal", 0)
    assert "the certificate proves a bound of 0, not 3" in result.notes


@pytest.mark.usefixtures("always_decomposing")
def test_some_of_the_sets_prove_some_of_the_bound(path):
    mesh = nx.triangular_lattice_graph(14, 28)
    result = evencut.bisect(mesh, certificate=path, gap=0.4, threads=1)
    assert 0.6 * result.value <= assert_certified(result, mesh, path).lower_bound < result.value


def test_at_most_is_refuted_by_a_bound(path):
    grid = nx.grid_2d_graph(6, 6)
    result = evencut.bisect(grid, at_most=5, certificate=path)
    assert (result.status, assert_certified(result, grid, path).lower_bound) == ("infeasible", 6)


def test_weights_that_do_not_fit(path):
    ring = nx.cycle_graph(301)
    nx.set_node_attributes(ring, 2, "weight")
    result = evencut.bisect(ring, certificate=path)
    assert "there is no partition" in assert_certified(result, ring, path).statement


def test_an_infeasibility_that_is_not_certified_is_said_to_be_so(path, monkeypatch):
    monkeypatch.setattr("evencut.methods.branch.parameters.MAX_INFEASIBILITY_WORK", 1)
    ring = nx.cycle_graph(4)
    nx.set_node_attributes(ring, dict(enumerate([5, 5, 5, 1])), "weight")
    result = evencut.bisect(ring, certificate=path)
    assert (result.status, result.certified_bound) == ("infeasible", 0)
    assert "the certificate does not prove that" in str(result)
    assert evencut.check(ring, path).status == "unknown"


@pytest.mark.parametrize("weight", [0.25, 2**0.5])
def test_decimal_weights(path, weight):
    ring = [(v, (v + 1) % 10, weight * (v + 1)) for v in range(10)]
    result = evencut.bisect(ring, certificate=path)
    verdict = evencut.check(ring, path)
    assert (verdict.status, verdict.lower_bound) == ("optimal", verdict.value)
    assert verdict.value == pytest.approx(7 * weight) == result.certified_bound
    assert ("rounded down" in verdict.statement) == (weight != 0.25)


def test_the_statement_is_exact_where_a_float_is_not(path):
    graph = evencut.Graph.from_edges([(0, 1, 0.5), (1, 2, 0.1), (2, 3, 0.5)])
    evencut.bisect(graph, fixed={3: 0}, certificate=path)
    words = "with vertex 3 in part 0 (both counted from 0) cuts at least 0.1."
    assert words in evencut.check(graph, path).statement
    scaled = check(proofs.graph_to_check(graph), str(path), Fraction(2**54 + 3, 2))
    assert "at least 9,007,199,254,740,993.5." in scaled.statement
    assert scaled.lower_bound == 2**53


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"checkpoint": "saved"}, "checkpoint"),
        ({"client": object()}, "cluster"),
        ({"quick": True}, "quick runs no proof"),
        ({"method": "treewidth"}, "method treewidth cannot write"),
        ({"together": [[0, 2]]}, "cannot state together"),
        ({"deletion_set": [0]}, "has no use for the deletion set"),
        ({"certificate": 3}, "must be a file's name"),
        ({"certificate": "no/such/proof"}, "directory does not exist"),
    ],
)
def test_what_cannot_certify_is_refused_before_the_solve(tmp_path, monkeypatch, options, cause):
    monkeypatch.chdir(tmp_path)
    with pytest.raises(evencut.InputError, match=cause):
        evencut.bisect(nx.cycle_graph(6), **{"certificate": "proof"} | options)
    assert not list(tmp_path.iterdir())


def test_a_full_disk_loses_neither_the_answer_nor_the_earlier_file(path, monkeypatch):
    def write(self, data):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(proofs.tempfile.SpooledTemporaryFile, "write", write)
    path.write_text("earlier")
    result = evencut.bisect(nx.cycle_graph(8), certificate=path)
    assert (result.status, result.certified_bound, path.read_text()) == ("optimal", None, "earlier")
    assert "No space left" in result.notes[-1]
    assert list(path.parent.iterdir()) == [path]

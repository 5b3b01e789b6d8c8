"""The CP-SAT model against brute force, and its process."""

import random

import networkx as nx
import pytest

import evencut
from evencut.methods import cpsat
from evencut.methods.cpsat import process
from evencut.solver.presolve import connectivity
from oracle import assert_answer, assert_solved, best_separators
from support import CONSTRAINTS, Instance, Request, hard_graph, random_instance, random_request


@pytest.fixture
def _unaided(cpsat_in_process, without_heuristic, monkeypatch):
    monkeypatch.setattr(connectivity, "why_impossible", lambda problem: None)


@pytest.fixture
def children(monkeypatch):
    launched, start = [], process.Process.__init__

    def record(self, *arguments):
        start(self, *arguments)
        launched.append(self._child)

    monkeypatch.setattr(process.Process, "__init__", record)
    return launched


@pytest.mark.usefixtures("_unaided")
def test_the_model_has_the_optimum_of_any_mix():
    for seed in range(100):
        chance = random.Random(seed)
        names = [name for name in (*CONSTRAINTS, "components") if chance.random() < 0.3]
        request = random_request(seed, names, most=7)
        assert_solved(request.solve(method="cpsat", threads=1 + (seed % 10 == 0)), request)


@pytest.mark.usefixtures("_unaided")
def test_the_model_has_the_best_separator():
    for seed in range(40):
        instance, components = random_instance(seed, most=6), [None, 0, 1, 2, 3][seed % 5]
        result = evencut.separate(
            instance.graph,
            imbalance=instance.imbalance,
            components=components,
            method="cpsat",
            threads=1,
        )
        assert_answer(result, instance, best_separators(instance).get(components))


@pytest.mark.usefixtures("_unaided")
def test_the_last_unit_of_huge_weights_counts():
    for seed in range(8):
        chance = random.Random(seed)
        weights = [2**57 + chance.randint(0, 2) for _ in range(6)]
        edges = [(u, v, 2**56 + chance.randint(0, 3)) for u, v in nx.complete_graph(6).edges]
        request = Request(Instance(weights, edges), 2, min_weight=sum(weights) // 2 - seed % 2)
        assert_solved(request.solve(method="cpsat"), request)


@pytest.mark.usefixtures("cpsat_in_process")
def test_short_rounds_lose_nothing_and_repeat_on_one_thread(monkeypatch):
    monkeypatch.setattr("evencut.methods.cpsat.parameters.FIRST_EFFORT", 1e-4)
    graph = nx.grid_2d_graph(4, 5)
    first, second = (
        evencut.partition(graph, 3, connected=True, method="cpsat", threads=1) for _ in range(2)
    )
    assert (first.status, first.value) == ("optimal", evencut.partition(graph, 3).value)
    assert first.assignment.tolist() == second.assignment.tolist()


@pytest.mark.usefixtures("_unaided")
@pytest.mark.parametrize("threads", [1, 2, 32])
def test_no_proof_rests_on_a_search_that_presolves(threads, monkeypatch):
    from evencut.methods.cpsat import search

    lines, make_solver = [], search._solver

    def logging_solver(request):
        solver = make_solver(request)
        solver.parameters.log_search_progress, solver.parameters.log_to_stdout = True, False
        solver.log_callback = lines.append
        return solver

    monkeypatch.setattr(search, "_solver", logging_solver)
    result = evencut.bisect(nx.petersen_graph(), method="cpsat", threads=threads)
    assert (result.status, result.value) == ("optimal", 5)
    log = "\n".join(line for line in lines if not line.startswith("Parameters"))
    assert "max_lp" in log or threads == 1
    assert "Starting search" in log
    assert not [word for word in ("PresolveToFixPoint", "_lns", "shaving") if word in log]


def test_a_proof_comes_from_a_quiet_process_that_is_gone_afterwards(children, capfd):
    result = evencut.partition(nx.petersen_graph(), 3, connected=True, method="cpsat")
    assert (result.status, result.value, result.method) == ("optimal", 8, "cpsat")
    assert [child.returncode is None for child in children] == [False]
    assert capfd.readouterr() == ("", "")


def test_a_stop_ends_the_process_and_keeps_the_answer(children):
    def interrupt(progress):
        if children and children[0].returncode is None and not asked:
            asked.append(progress)
            raise KeyboardInterrupt

    asked = []
    result = evencut.bisect(hard_graph(), method="cpsat", threads=1, on_progress=interrupt)
    assert (result.status, result.interrupted) == ("feasible", True)
    assert children[0].wait(timeout=30) != 0


def test_a_crash_is_a_note(monkeypatch):
    monkeypatch.setattr(process, "_COMMAND", "print('no report'); raise SystemExit(9)")
    result = evencut.bisect(nx.petersen_graph(), method="cpsat")
    assert (result.status, result.value) == ("feasible", 5)
    assert result.notes == ("method cpsat failed: its process ended unexpectedly",)


def test_a_model_that_would_not_fit_is_not_built(children):
    result = evencut.bisect(nx.petersen_graph(), method="cpsat", memory_limit="64K")
    assert "memory limit" in result.notes[0]
    assert not children


def test_auto_does_not_launch_it_for_easy_problems(children):
    assert evencut.partition(nx.petersen_graph(), 3).status == "optimal"
    assert not children


def test_a_missing_library_is_named(monkeypatch):
    monkeypatch.setattr(cpsat, "find_spec", lambda name: None)
    with pytest.raises(evencut.InputError, match="pip install ortools"):
        evencut.bisect([(0, 1)], method="cpsat")

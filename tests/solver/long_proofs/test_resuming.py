"""Whenever a solve is saved, the file is true by brute force, and the solve can go on from it."""

import itertools
import json
import random
import signal
import threading
import time
from dataclasses import replace
from pathlib import Path

import networkx as nx
import numpy as np
import pytest

import evencut
import oracle
from evencut.engine.subproblems import Subproblem
from evencut.methods.branch import sdp_search
from evencut.methods.branch.contracted_graph import ContractedGraph
from evencut.methods.branch.flow_search import FlowSearch
from evencut.methods.branch.subproblem_search import SubproblemSearch
from evencut.methods.branch.workspace import workspace_for
from evencut.solver import checkpoint
from evencut.structure import chains
from long_proofs_support import (
    GRID_WIDTH,
    dawdling_cli,
    divided_proof,
    grid,
    read_checkpoint,
    refuted_sets,
    wait_until,
    write_checkpoint,
)
from support import Instance, hard_graph, random_instance, random_request, state_of, write_edges


@pytest.fixture
def path(tmp_path):
    return tmp_path / "proof.ckpt"


@pytest.fixture
def every_slice(monkeypatch):
    """Sets what is done with the state before each slice of any search."""
    run = SubproblemSearch.run

    def install(action):
        def watched(self, budget):
            action(self.view.space.state)
            return run(self, budget)

        monkeypatch.setattr(SubproblemSearch, "run", watched)

    return install


def stop_after(slices):
    count = itertools.count(1)
    return lambda state: next(count) > slices and state.control.stop()


def assert_covers(fields, rows, values, separator=False):
    """For each set, the best answer that misses it is no loss, or as good as one that is open."""
    assert not len(values) or fields["lower_bound"] <= values.min()
    best = np.inf if fields["value"] is None else fields["value"]
    for proof in fields["proofs"]:
        for index, items in enumerate(proof["sets"]):
            meets = (
                rows[:, items] == 2 if separator else rows[:, items[::2]] != rows[:, items[1::2]]
            )
            wanted = ~meets.any(axis=1) & (values < min(best, proof["target"]))
            covered = np.zeros(len(rows), dtype=bool)
            for subproblem in (each for each in proof["open"] if each["set"] == index):
                agrees = wanted.copy()
                for vertex, part in subproblem["decisions"]:
                    agrees &= rows[:, vertex] == part if part >= 0 else rows[:, vertex] != ~part
                assert (values[agrees] >= subproblem.get("bound", 0)).all()
                covered |= agrees
            assert not wanted.any() or values[wanted].min() in values[covered]


def bisection_case(seed, most=12):
    instance = random_instance(seed, least=most - 4, most=most)
    return evencut.bisect, instance, {"imbalance": instance.imbalance}, *instance.completions()


def chain_case(seed):
    chance = random.Random(seed)
    edges = [*nx.cycle_graph(12).edges, (0, chance.randint(3, 6)), (1, chance.randint(7, 10))]
    instance = Instance(chance.choices([1, 2], k=12), [(u, v, 1) for u, v in edges])
    return evencut.bisect, instance, {}, *instance.completions()


def separator_case(seed):
    instance = random_instance(seed, least=6, most=8)
    rows = oracle.balanced_separations(instance)
    keywords = {"imbalance": instance.imbalance}
    return evencut.separate, instance, keywords, rows, oracle.loads(instance, rows, 2)


def constrained_case(seed):
    request = random_request(seed, parts=2 + seed % 3)
    rows, keywords = oracle.feasible_rows(request), request.keywords | {"parts": request.parts}
    return (
        evencut.partition,
        request.instance,
        keywords,
        rows,
        oracle.cuts_of(request.instance, rows),
    )


@pytest.mark.usefixtures("without_heuristic", "always_decomposing")
@pytest.mark.parametrize("case", [bisection_case, chain_case, separator_case, constrained_case])
def test_a_solve_that_is_stopped_again_and_again_loses_nothing(
    case, tmp_path, monkeypatch, every_slice
):
    monkeypatch.setattr(chains, "_MAX_REMAINING", 2)
    monkeypatch.setattr("evencut.methods.branch.parameters.SLICES_PER_RECORD", 1)
    decided = 0
    for seed in range(20):
        solve, instance, keywords, rows, values = case(seed)
        path, chance, bounds = tmp_path / f"{seed}.ckpt", random.Random(seed), []
        for attempt in itertools.count():
            # The search may change between two runs, and with it the groups of a chain.
            monkeypatch.setattr(chains, "_MAX_SHIFT", chance.choice([0, 0.7, 1.5]))
            every_slice(stop_after(chance.randint(1, 4) * 2**attempt))
            options = {"method": "branch", "threads": chance.randint(1, 3), "seed": attempt}
            result = solve(instance.graph, checkpoint=path, **options, **keywords)
            fields = read_checkpoint(path)
            assert_covers(fields, rows, values, solve is evencut.separate)
            bounds.append(result.lower_bound)
            decided += any(each["decisions"] for p in fields["proofs"] for each in p["open"])
            if result.status in ("optimal", "infeasible"):
                break
        assert result.value == min(values.tolist(), default=None), seed
        assert bounds == sorted(bounds), seed
    assert decided >= 10


def test_decisions_inside_a_short_chain_are_searched_exactly(monkeypatch):
    """They can come from a release that grouped the chain in another way."""
    monkeypatch.setattr(chains, "_MAX_REMAINING", 2)
    monkeypatch.setattr(chains, "_MAX_SHIFT", 1.0)
    for seed in range(60):
        instance, chance = chain_case(seed)[1], random.Random(seed)
        decisions = tuple((v, chance.randint(0, 1)) for v in chance.sample(range(12), 5))
        optimum, state = instance.optimum(decisions), state_of(evencut.Problem(instance.graph))
        view = ContractedGraph.of(
            workspace_for(state, "branch"), np.zeros(0, np.int32), optimum + 1
        )
        cursor = SubproblemSearch(Subproblem(0, decisions), view)
        while not cursor.finished:
            cursor.run(10**6)
        assert state.best is not None, seed
        assert state.best.value <= optimum, seed


@pytest.mark.usefixtures("without_heuristic", "always_decomposing")
def test_a_save_while_other_threads_search_is_true(path, monkeypatch, every_slice):
    monkeypatch.setattr("evencut.methods.branch.parameters.SLICES_PER_RECORD", 1)
    monkeypatch.setattr(checkpoint, "_SHORTEST_PAUSE", 1000)
    lock, saves, count = threading.Lock(), [], itertools.count()

    def save(state):
        if next(count) % 5 == 0:
            with lock:
                state.checkpoint.save()
                saves.append(read_checkpoint(path))

    every_slice(save)
    for seed in range(12):
        solve, instance, keywords, rows, values = bisection_case(seed)
        solve(instance.graph, checkpoint=path, threads=3, method="branch", **keywords)
        path.unlink()
        while saves:
            assert_covers(saves.pop(), rows, values)
    assert next(count) > 100


@pytest.mark.usefixtures("without_heuristic")
def test_the_semidefinite_search_goes_on_from_its_open_nodes(tmp_path, monkeypatch):
    def advance(self, *_):
        search = sdp_search.SdpSearch(self._state, "branch")
        for _ in range(3):
            if not self._state.stopped:
                search.advance()
        self._state.control.stop()
        return 1

    def weaken(*arguments, **keywords):
        """So that the tree is deep."""
        outcome = improve(*arguments, **keywords)
        return replace(outcome, bound=0.8 * outcome.bound, estimate=0)

    improve = sdp_search.improve
    monkeypatch.setattr(sdp_search, "improve", weaken)
    monkeypatch.setattr(FlowSearch, "advance", advance)
    decided = 0
    for seed in range(10):
        solve, instance, keywords, rows, values = bisection_case(seed, most=8)
        path = tmp_path / f"{seed}.ckpt"
        while instance.edges and len(values):
            result = solve(instance.graph, checkpoint=path, method="branch", threads=1, **keywords)
            fields = read_checkpoint(path)
            assert_covers(fields, rows, values)
            decided += any(len(s["decisions"]) > 2 for p in fields["proofs"] for s in p["open"])
            if result.status == "optimal":
                assert result.value == values.min(), seed
                break
    assert decided >= 10


@pytest.fixture
def half_done(path, every_slice):
    """A proof of the grid, stopped once a few sets are refuted."""

    def stop_once_under_way(state):
        state.checkpoint.save()
        if len(refuted_sets(path)) >= 3:
            state.control.stop()

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(checkpoint, "_SHORTEST_PAUSE", 1000)
        every_slice(stop_once_under_way)
        assert evencut.bisect(grid(), checkpoint=path, threads=1).status == "feasible"
    every_slice(lambda state: None)
    return read_checkpoint(path)


def test_another_method_or_no_time_keeps_the_open_subproblems(path, half_done):
    for options in ({"method": "heuristic"}, {"method": "treewidth"}, {"time_limit": 0}):
        result = evencut.bisect(grid(), checkpoint=path, **{"time_limit": 0.1} | options)
        assert (result.value, result.lower_bound) >= (GRID_WIDTH, half_done["lower_bound"])
        assert divided_proof(read_checkpoint(path)) == divided_proof(half_done)


def test_a_finished_proof_comes_back_without_a_search(path, monkeypatch):
    graph = nx.grid_2d_graph(6, 8)
    first = evencut.bisect(graph, checkpoint=path)
    saved = path.read_bytes()
    monkeypatch.setattr("evencut.solver.solve.take_turns", None)
    again = evencut.bisect(graph, checkpoint=path, time_limit=0)
    assert (again.status, again.value, again.method) == ("optimal", 6, first.method)
    assert again.parts == first.parts
    assert again.notes == (f"resumed from {path}",)
    assert path.read_bytes() == saved


def test_a_proof_that_there_is_no_answer_comes_back(path):
    for time_limit in (None, 0):
        graph = nx.grid_2d_graph(6, 8)
        result = evencut.bisect(graph, at_most=5, checkpoint=path, time_limit=time_limit)
        assert (result.status, result.lower_bound) == ("infeasible", 6)


def test_a_method_without_subproblems_keeps_answer_and_bound(path):
    graph = nx.grid_2d_graph(3, 6)
    first = evencut.partition(graph, 3, method="treewidth", checkpoint=path)
    again = evencut.partition(graph, 3, method="heuristic", checkpoint=path, time_limit=0)
    assert (first.status, first.value) == (again.status, again.value) == ("optimal", 6)


@pytest.mark.parametrize("name", ["cut", "loops", "separator"])
def test_a_checkpoint_of_version_1_resumes(name, path):
    """These files are never to be made again: they stand for those that users hold."""
    path.write_bytes((Path(__file__).parent / f"version-1-{name}.ckpt").read_bytes())
    saved = read_checkpoint(path)
    assert any(each["decisions"] for each in divided_proof(saved)["open"])
    graph = nx.convert_node_labels_to_integers(nx.grid_2d_graph(8, 10, periodic=True))
    solve = evencut.separate if name == "separator" else evencut.bisect
    at_once = solve(graph, checkpoint=path, time_limit=0)
    assert at_once.lower_bound >= saved["lower_bound"] > 0
    result = solve(graph, checkpoint=path, method="branch", threads=1)
    assert (result.status, result.value) == ("optimal", 16)


def test_optimal_is_not_claimed_while_a_subproblem_is_open(path, half_done, every_slice):
    proof = divided_proof(half_done)
    proof["open"] = [{"set": 0, "decisions": [[0, 0]], "share": 0.0}]
    write_checkpoint(path, half_done | {"proofs": [proof]})
    every_slice(stop_after(0))
    result = evencut.bisect(grid(), checkpoint=path, method="branch")
    assert (result.status, result.lower_bound) == ("feasible", GRID_WIDTH - 2)  # a set of loops


def test_after_kill_9_the_same_command_goes_on_and_redoes_no_set(path, tmp_path, monkeypatch):
    graph = write_edges(tmp_path / "grid.edges", grid())
    chance, refuted, bound = random.Random(9), set(), 0
    for threads in (1, 3, 2):
        enough = len(refuted) + chance.randint(1, 3)
        with dawdling_cli("bisect", graph, "--checkpoint", path, "--threads", threads) as process:
            wait_until(lambda enough=enough: len(refuted_sets(path)) >= enough)
            time.sleep(chance.uniform(0, 0.05))
        assert process.returncode == -signal.SIGKILL
        assert refuted < refuted_sets(path)
        assert bound <= read_checkpoint(path)["lower_bound"] < GRID_WIDTH
        refuted, bound = refuted_sets(path), read_checkpoint(path)["lower_bound"]

    proof, searched, start = divided_proof(read_checkpoint(path)), set(), SubproblemSearch.__init__

    def record(self, subproblem, view, trace):
        if view.target == proof["target"] and view.groups.max() < len(view.groups) - 1:
            searched.add(subproblem.set_index)
        start(self, subproblem, view, trace)

    monkeypatch.setattr(SubproblemSearch, "__init__", record)
    result = evencut.bisect(graph, checkpoint=path, method="branch")
    assert (result.status, result.value) == ("optimal", GRID_WIDTH)
    assert searched
    assert not searched & refuted


@pytest.mark.parametrize("number", [signal.SIGTERM, signal.SIGINT])
def test_a_signal_saves_and_gives_the_answer(number, path, tmp_path):
    graph = write_edges(tmp_path / "hard.edges", hard_graph())
    with dawdling_cli("bisect", graph, "--checkpoint", path, "--json", "--threads", 1) as process:
        wait_until(path.exists)
        process.send_signal(number)
        printed = json.loads(process.communicate()[0])
    saved = read_checkpoint(path)
    assert (process.returncode, printed["status"]) == (0, "feasible")
    for key in ("value", "lower_bound", "assignment"):
        assert saved[key] == printed[key]


def test_sigterm_is_handled_only_while_a_checkpoint_is_in_use(path):
    seen, handlers = [], []

    def own_handler(number, frame):
        seen.append(number)

    def terminate(progress):
        if not seen:
            signal.raise_signal(signal.SIGTERM)

    def look(progress):
        handlers.append(signal.getsignal(signal.SIGTERM))

    earlier = signal.signal(signal.SIGTERM, own_handler)
    try:
        result = evencut.bisect(hard_graph(), checkpoint=path, on_progress=terminate)
        evencut.bisect(hard_graph(), time_limit=0.1, on_progress=look)
    finally:
        signal.signal(signal.SIGTERM, earlier)
    assert (result.interrupted, seen) == (True, [signal.SIGTERM])
    assert set(handlers) == {own_handler}
    assert read_checkpoint(path)["value"] == result.value


def test_a_checkpoint_works_off_the_main_thread(path):
    thread = threading.Thread(target=lambda: evencut.bisect(nx.path_graph(6), checkpoint=path))
    thread.start()
    thread.join()
    assert read_checkpoint(path)["lower_bound"] == 1


def test_a_finished_checkpoint_does_not_hide_a_better_start(path):
    ring = [(v, (v + 1) % 8) for v in range(8)]
    options = {"at_most": 8, "checkpoint": path}
    assert evencut.bisect(ring, start=[0, 1] * 4, **options).value <= 8
    write_checkpoint(path, read_checkpoint(path) | {"assignment": [0, 1] * 4, "value": 8})
    assert evencut.bisect(ring, start=[0] * 4 + [1] * 4, **options).value == 2

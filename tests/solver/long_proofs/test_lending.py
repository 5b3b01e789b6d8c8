"""The accounts of a cluster, against brute force, with a stand-in for Dask that misbehaves."""

import itertools
import pickle
import random
import subprocess
import sys
from collections import Counter
from concurrent.futures import Future
from dataclasses import replace

import networkx as nx
import numpy as np
import pytest

import evencut
import oracle
from evencut.methods.branch import remote
from evencut.solver import cluster
from support import assert_exact, random_instance, random_request


class Task(Future):
    def release(self):
        pass


def done(value):
    (future := Task()).set_result(value)
    return future


class FlakyLink:
    """Tasks end in any order, fail, run twice or vanish with their worker; workers come and go."""

    is_broken = has_problem = False

    def __init__(self, seed, mishaps):
        self.chance, self.mishaps = random.Random(seed), mishaps
        self.workers, self.searchers, self.pending = {"a": 1, "b": 2}, {}, []

    def send_problem(self, packed, workers):
        assert not self.has_problem
        self.packed, self.has_problem = packed, True

    def submit(self, order, worker, priority):
        self.pending.append((task := Task(), worker, order))
        return task

    def search(self, worker, order):
        if worker not in self.searchers:
            self.searchers[worker] = remote.Searcher(pickle.loads(self.packed))
        return self.searchers[worker].search(pickle.loads(order))

    def count_threads(self):
        if not self.workers or self.chance.random() < 0.05:
            self.workers[str(self.chance.random())] = 1
        if self.pending:
            task, worker, order = self.pending.pop(self.chance.randrange(len(self.pending)))
            mishap = self.chance.choice(["error", "lost", "retried", *["none"] * 9])
            self.mishaps[mishap] += 1
            report = self.search(worker, order)
            if mishap == "lost":
                self.workers.pop(worker, None)
            if mishap == "error":
                task.set_exception(MemoryError())
            else:
                report = self.search(worker, order) if mishap == "retried" else report
                task.set_result(pickle.dumps(report))
        return done(dict(self.workers))

    def fetch(self, task):
        return task

    def tell(self, cutoff):
        for searcher in self.searchers.values():
            searcher.state.control.lower_cutoff(cutoff)
        return done({})

    def close(self):
        pass


@pytest.fixture
def flaky(monkeypatch, without_heuristic, always_decomposing):
    mishaps, links = Counter(), itertools.count()
    monkeypatch.setattr(cluster, "Link", lambda settings: FlakyLink(next(links), mishaps))
    monkeypatch.setattr(cluster, "task_work", lambda *_: 3000)
    for name in ("_LOCAL_WORK", "_CENSUS_SECONDS"):
        monkeypatch.setattr(cluster, name, 0)
    monkeypatch.setattr(cluster, "_TICK_SECONDS", 0.001)
    return mishaps


def seeds(least, mishaps, *wanted):
    """Timing decides how many tasks a solve has, so go on until each mishap has been seen."""
    for seed in range(500):
        if seed >= least and min(mishaps[each] for each in wanted) >= 5:
            return
        yield seed
    pytest.fail(f"too little has happened: {mishaps}")


def test_bisections_are_exact_whatever_the_workers_do(flaky):
    for seed in seeds(25, flaky, "error", "lost", "retried"):
        instance = random_instance(seed, least=6, most=10)
        options = {"imbalance": instance.imbalance, "method": "branch", "client": "flaky"}
        assert_exact(evencut.bisect(instance.graph, **options), instance)


def test_separators_are_exact_whatever_the_workers_do(flaky):
    for seed in seeds(15, flaky, "error", "lost"):
        instance = random_instance(seed, least=5, most=8)
        options = {"imbalance": instance.imbalance, "at_most": [None, None, 3][seed % 3]}
        result = evencut.separate(instance.graph, method="branch", client="flaky", **options)
        oracle.assert_answer(result, instance, oracle.best_separators(instance).get(None))


def test_constrained_partitions_are_exact_whatever_the_workers_do(flaky):
    for seed in seeds(30, flaky, "error", "lost"):
        request = random_request(seed, parts=2 + seed % 3)
        oracle.assert_solved(request.solve(method="branch", client="flaky"), request)


def test_an_overdue_task_is_searched_again_and_counts_once(flaky, monkeypatch):
    monkeypatch.setattr(cluster, "_MIN_PATIENCE_SECONDS", 0)
    monkeypatch.setattr(cluster, "_PATIENCE", 0.5)
    accept = cluster.Cluster._accept

    def count_the_late(self, worker, errand, report):
        flaky["late"] += errand.loan is None
        accept(self, worker, errand, report)

    monkeypatch.setattr(cluster.Cluster, "_accept", count_the_late)
    for seed in seeds(10, flaky, "late"):
        instance = random_instance(seed, least=8, most=10)
        options = {"imbalance": instance.imbalance, "method": "branch", "client": "flaky"}
        assert_exact(evencut.bisect(instance.graph, **options), instance)


def test_a_report_that_rests_on_a_missing_answer_closes_nothing(flaky, monkeypatch):
    def search(self, worker, order):
        count = len(pickle.loads(order).subproblems)
        return replace(honest(self, worker, order), left=[[]] * count, cutoff=0, found=None)

    honest = FlakyLink.search
    monkeypatch.setattr(FlakyLink, "search", search)
    result = evencut.bisect(nx.grid_2d_graph(4, 5), method="branch", client="flaky")
    assert (result.status, result.value) == ("optimal", 5)
    assert result.notes[-1] == "the cluster took no part in this solve"


def test_a_scheduler_that_falls_silent_ends_the_solve(flaky, monkeypatch):
    def count_threads(self):
        return Task() if self.has_problem else done(self.workers)

    monkeypatch.setattr(FlakyLink, "count_threads", count_threads)
    monkeypatch.setattr(cluster, "_MAX_SILENT_SECONDS", 0.1)
    result = evencut.bisect(nx.grid_2d_graph(4, 5), method="branch", client="flaky")
    assert result.status == "unknown"
    assert "the scheduler was lost, so the solve ended early" in result.notes


def test_a_better_cut_and_a_stop_reach_a_worker_that_is_searching():
    problem = evencut.Problem(evencut.load_graph(nx.grid_2d_graph(4, 5)))
    packed = np.frombuffer(remote.pack(problem), "u1")
    remote.search("solve", packed, pickle.dumps(remote.Order(9, {}, [], 9, 1)))
    state = remote._searchers["solve"].state
    remote.tell("solve", 7)
    assert (state.cutoff, state.stopped) == (7, False)
    remote.tell("solve", None)
    assert state.stopped
    del packed
    assert not remote._searchers


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"scheduler": "a", "method": "treewidth"}, "only method branch .* not method treewidth"),
        ({"client": "a", "method": "heuristic"}, "only method branch"),
        ({"scheduler": "a", "client": "b"}, "not both"),
        ({"scheduler": 8786}, "must be an address"),
        ({"scheduler": "a"}, "with its cluster extra"),
    ],
)
def test_a_request_that_cannot_be_met_is_refused(options, message, monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    with pytest.raises(evencut.InputError, match=message):
        evencut.bisect(nx.path_graph(4), **options)


def test_without_the_option_there_is_no_dask_and_no_socket(tmp_path):
    script = """
import sys
sys.addaudithook(lambda event, arguments: event.startswith("socket.") and print(event))
import evencut
result = evencut.bisect([(v, v + 1) for v in range(9)], checkpoint=sys.argv[1])
print(result.status, {"dask", "distributed"} & set(sys.modules))
"""
    command = [sys.executable, "-c", script, tmp_path / "proof.ckpt"]
    assert subprocess.check_output(command, text=True) == "optimal set()\n"

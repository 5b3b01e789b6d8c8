import random
import threading
from contextlib import closing

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import evencut
from evencut.methods.heuristic import kahip, parameters
from evencut.methods.heuristic.bisection import Bisection
from evencut.structure import even_split
from support import state_of


def state_for(graph, **options):
    return state_of(evencut.Problem(evencut.load_graph(graph, **options)))


@pytest.fixture
def worker_script(monkeypatch, tmp_path):
    def replace_with(code):
        (tmp_path / "worker.py").write_text(code)
        monkeypatch.setattr("evencut.runtime.libraries._SCRIPT", tmp_path / "worker.py")

    return replace_with


@pytest.mark.parametrize("strong", [False, True])
def test_the_library_gives_a_good_start_and_prints_nothing(strong, capfd):
    state = state_for(nx.grid_2d_graph(10, 30), vertex_weight=[2**50 + v for v in range(300)])
    with closing(kahip.Kahip(state)) as starts:
        sides = starts.partition(1, strong)
    assert 140 <= sides.sum() <= 160
    assert state.problem.graph.native.cut_weight(sides.astype(np.int8)) <= 14
    assert capfd.readouterr() == ("", "")


def test_a_crashing_library_costs_only_a_note(worker_script, capfd, monkeypatch):
    monkeypatch.setattr(parameters, "MAX_KAHIP_FAILURES", 1)
    worker_script("import os; print('noise', flush=True); os.abort()")
    result = evencut.bisect(nx.grid_2d_graph(10, 30), method="heuristic")
    assert result.value == 10
    assert any("KaHIP" in note for note in result.notes)
    assert capfd.readouterr() == ("", "")


def test_without_the_library_none_is_launched(worker_script, monkeypatch):
    monkeypatch.setattr(parameters, "MAX_KAHIP_FAILURES", 1)
    monkeypatch.setattr("evencut.methods.heuristic.search.find_spec", lambda _: None)
    worker_script("raise SystemExit(1)")
    result = evencut.bisect(nx.grid_2d_graph(10, 30), method="heuristic")
    assert (result.value, result.notes) == (10, ())


def test_a_hanging_library_is_ended_by_a_stop(worker_script):
    worker_script("import time; time.sleep(3600)")
    state = state_for(nx.grid_2d_graph(100, 100))
    threading.Timer(0.1, state.control.stop).start()
    with closing(kahip.Kahip(state)) as starts:
        assert starts.partition(1, strong=False) is None
    assert not state.notes


def test_refining_balances_and_straightens_a_bad_start():
    state = state_for(nx.grid_2d_graph(10, 40))
    corner = np.array([row + column < 12 for row in range(10) for column in range(40)], np.int8)
    assert Bisection(state, seed=0).refine(corner).value == state.best.value == 10


def test_large_vertex_weights_are_balanced_exactly_near_the_best_cut():
    rng = random.Random(0)
    weights = [rng.randint(1, 10**5) for _ in range(600)]
    state = state_for(nx.grid_2d_graph(10, 60), vertex_weight=weights)
    Bisection(state, seed=0).refine((np.arange(600) % 60 < 30).astype(np.int8))
    assert state.best.value <= 30


def test_many_components_are_split_without_a_cut():
    graph = nx.disjoint_union_all(nx.path_graph(size) for size in [50, 50, 40, 30, 30, *[8] * 20])
    result = evencut.bisect(graph, method="heuristic")
    assert (result.status, result.value) == ("optimal", 0)


@given(st.lists(st.integers(0, 30) | st.integers(0, 10**15), max_size=12))
def test_the_even_split_is_the_most_even(numbers):
    weights = np.array(numbers, dtype=np.int64)
    sums = {0}
    for number in numbers:
        sums |= {total + number for total in sums}
    split = even_split.split_evenly(weights, capacity=0)
    load = int(weights[split.second_pile].sum())
    assert split.proven
    assert split.heavier == max(load, sum(numbers) - load)
    assert split.heavier == min(max(total, sum(numbers) - total) for total in sums)


@pytest.mark.parametrize("count", [200, 30_000])
def test_differencing_splits_many_large_weights_perfectly(count):
    weights = np.random.default_rng(0).integers(10**9, 10**10, count)
    half = -(-int(weights.sum()) // 2)
    assert even_split.split_evenly(weights, half).heavier == half


def test_a_split_that_is_only_good_is_not_called_proven():
    weights = np.random.default_rng(0).integers(10**16, 10**17, 40)
    assert not even_split.split_evenly(weights, -(-int(weights.sum()) // 2)).proven

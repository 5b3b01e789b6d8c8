"""Stops and reports. These runs would take hours if they did not stop; latency is benchmarked."""

import _thread
import threading

import networkx as nx
import pytest

import evencut
from evencut.methods.branch.subproblem_pool import SubproblemPool
from support import hard_graph


def assert_honest_gap(result, graph):
    assert result.status == "feasible"
    assert 0 <= result.lower_bound < result.value == nx.cut_size(graph, *result.parts)
    assert result.gap == (result.value - result.lower_bound) / result.value
    assert result.part_weights == (len(graph) // 2, len(graph) // 2)


@pytest.mark.parametrize("time_limit", [0, 0.3])
def test_a_time_out_gives_a_partition_and_a_gap(time_limit):
    graph = hard_graph()
    result = evencut.bisect(graph, time_limit=time_limit)
    assert_honest_gap(result, graph)
    assert not result.interrupted


def test_the_bound_rises_and_the_cut_falls_until_ctrl_c():
    graph, reports, sent = hard_graph(), [], []

    def record(progress):
        assert threading.current_thread() is threading.main_thread()
        reports.append(progress)
        if len({report.lower_bound for report in reports}) >= 3 and not sent:
            sent.append(True)
            _thread.interrupt_main()

    result = evencut.bisect(graph, time_limit=None, on_progress=record)
    assert result.interrupted
    assert_honest_gap(result, graph)
    bounds = [report.lower_bound for report in reports]
    values = [report.value for report in reports if report.value is not None]
    assert bounds == sorted(bounds)
    assert values == sorted(values, reverse=True)
    assert (values[-1], bounds[-1], reports[-1].gap) == (
        result.value,
        result.lower_bound,
        result.gap,
    )


def test_every_reported_bound_is_valid():
    reports = []
    evencut.bisect(nx.grid_2d_graph(30, 40), on_progress=reports.append)
    assert all(report.lower_bound <= 30 <= (report.value or 30) for report in reports)
    assert reports[-1].gap == 0


def test_at_most_is_unknown_when_time_runs_out():
    result = evencut.bisect(hard_graph(), at_most=400, time_limit=0.2)
    assert (result.status, result.value, result.gap, result.parts) == ("unknown", None, None, None)
    assert result.feasible_imbalance is None


def test_at_most_stops_at_the_first_answer():
    result = evencut.bisect(hard_graph(), at_most=1500, time_limit=None)
    assert result.status == "feasible"
    assert result.value <= 1500


def solver_threads():
    """Those that do not end; the limit is only there to fail instead of hanging."""
    threads = [thread for thread in threading.enumerate() if thread.name.startswith("evencut")]
    for thread in threads:
        thread.join(60)
    return [thread for thread in threads if thread.is_alive()]


def test_a_step_that_ignores_the_stop_does_not_hold_up_the_result(monkeypatch):
    entered, release = threading.Event(), threading.Event()

    def stuck(self, task):
        entered.set()
        release.wait()

    def interrupt_once_stuck(progress):
        if entered.is_set() and progress.gap:
            entered.clear()
            raise KeyboardInterrupt

    monkeypatch.setattr(SubproblemPool, "_run", stuck)
    try:
        result = evencut.bisect(hard_graph(), threads=1, on_progress=interrupt_once_stuck)
    finally:
        release.set()
    assert (result.status, result.interrupted) == ("feasible", True)
    assert not solver_threads()


def test_an_error_in_on_progress_stops_the_solve_and_reaches_the_caller():
    with pytest.raises(ZeroDivisionError):
        evencut.bisect(hard_graph(), time_limit=None, on_progress=lambda progress: 1 / 0)
    assert not solver_threads()


def test_a_failing_worker_is_an_error_and_never_a_proof(monkeypatch):
    def fail(self, task):
        raise MemoryError

    monkeypatch.setattr(SubproblemPool, "_run", fail)
    with pytest.raises(MemoryError):
        evencut.bisect(hard_graph(), threads=3, time_limit=None)
    assert not solver_threads()


def test_the_same_seed_on_one_thread_gives_the_same_partition():
    graph = nx.grid_2d_graph(10, 10, periodic=True)
    runs = [
        evencut.bisect(graph, threads=1, seed=seed).assignment.tolist() for seed in (5, 5, 6, 7)
    ]
    assert runs[0] == runs[1]
    assert runs[0] != runs[2] or runs[0] != runs[3]

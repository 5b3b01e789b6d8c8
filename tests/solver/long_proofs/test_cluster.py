"""One real Dask cluster on loopback, which grows, loses a worker and at last its scheduler.

It is one test, since starting the processes is most of its cost.
"""

import json
import re
import socket
import subprocess
from contextlib import ExitStack

import networkx as nx
import pytest
from typer.testing import CliRunner

import evencut
from evencut.cli import make_app
from evencut.methods.branch.subproblem_search import SubproblemSearch
from evencut.solver import cluster
from evencut.solver.cluster import link
from long_proofs_support import (
    GRID_WIDTH,
    grid,
    python_process,
    read_checkpoint,
    wait_until,
)
from support import write_edges

distributed = pytest.importorskip("distributed")

_LOOPBACK = ("--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0")


class Processes:
    def __init__(self, stack, folder):
        self._stack, self._folder, self.workers = stack, folder, []
        file = folder / "scheduler.json"
        self.scheduler = self._start("scheduler", "--port", 0, "--scheduler-file", file)
        wait_until(lambda: file.exists() and file.read_text().endswith("}"))
        self.address = json.loads(file.read_text())["address"]

    def add_worker(self):
        options = ("--no-nanny", "--nthreads", 1, "--local-directory", self._folder)
        self.workers.append(self._start("worker", self.address, *options))

    def _start(self, role, *options):
        command = ("-m", f"distributed.cli.dask_{role}", *options, *_LOOPBACK)
        quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
        return self._stack.enter_context(python_process(*command, **quiet))


@pytest.fixture
def on_report(monkeypatch):
    """Sets what is done, with the count so far, whenever a worker's report arrives."""
    accept = cluster.Cluster._accept

    def install(action):
        reports = []

        def watched(self, worker, errand, report):
            reports.append(report)
            action(len(reports))
            accept(self, worker, errand, report)

        monkeypatch.setattr(cluster.Cluster, "_accept", watched)
        # The first tasks are tiny, so that there are enough of them and some are split.
        monkeypatch.setattr(cluster, "task_work", lambda *_: 1 if len(reports) < 20 else 10**7)
        return reports

    return install


def test_the_life_of_a_cluster(tmp_path, monkeypatch, on_report):
    monkeypatch.setattr(cluster, "_LOCAL_WORK", 0)
    monkeypatch.setattr(cluster, "_CENSUS_SECONDS", 0.1)
    monkeypatch.setattr(cluster, "_GREETING_SECONDS", 60)
    with ExitStack() as stack:
        processes = Processes(stack, tmp_path)
        with distributed.Client(processes.address, set_as_default=False) as client:
            without_workers_the_search_is_local(client)
            workers_that_join_take_over(client, processes, on_report)
            the_client_is_left_open_and_clean(client)
            workers_of_another_version_are_not_used(client)
            a_killed_worker_costs_nothing_but_time(client, processes, on_report)
        with pytest.raises(evencut.InputError, match="the client is closed"):
            evencut.bisect(grid(), client=client)
        a_lost_scheduler_leaves_an_answer_and_a_checkpoint(processes, on_report, tmp_path)


def without_workers_the_search_is_local(client):
    result = evencut.bisect(nx.grid_2d_graph(6, 8), client=client)
    assert (result.status, result.value) == ("optimal", 6)
    assert result.notes == ("the cluster took no part in this solve",)


def workers_that_join_take_over(client, processes, on_report):
    def run_once_workers_are_there(self, budget):
        if not processes.workers:
            processes.add_worker()
            processes.add_worker()
            client.wait_for_workers(2)
            client.run(exec, "import evencut", {})
            wait_until(lambda: self.view.space.state.cluster.threads == 2)
        return run(self, budget)

    def hand_out_to_both(self):  # or the first to join could finish the proof alone
        if self.threads == 2:
            hand_out(self)

    run, hand_out, reports = (
        SubproblemSearch.run,
        cluster.Cluster._hand_out,
        on_report(lambda count: None),
    )
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(cluster.Cluster, "_hand_out", hand_out_to_both)
        patch.setattr(SubproblemSearch, "run", run_once_workers_are_there)
        result = evencut.bisect(grid(), client=client, method="branch", threads=1, time_limit=None)
    assert (result.status, result.value) == ("optimal", GRID_WIDTH)
    assert re.fullmatch(r"2 workers closed \d+ subproblems", result.notes[-1])
    assert any(len(left) > 1 for report in reports for left in report.left), "none was split"


def the_client_is_left_open_and_clean(client):
    searchers = "len(__import__('evencut.methods.branch.remote', fromlist='_')._searchers)"
    wait_until(
        lambda: not client.run_on_scheduler(lambda dask_scheduler: len(dask_scheduler.tasks))
    )
    wait_until(lambda: not any(client.run(eval, searchers, {}).values()))
    assert not client.futures
    assert client.submit(abs, -1).result() == 1


def workers_of_another_version_are_not_used(client):
    def set_version(version, workers=None):
        client.run(exec, f"import evencut; evencut.__version__ = {version!r}", {}, workers=workers)

    graph = nx.grid_2d_graph(6, 8)
    set_version("0.0.1")
    with pytest.raises(evencut.InputError, match=r"no worker .* has evencut 0\.0\.1, not"):
        evencut.bisect(graph, client=client)
    set_version(evencut.__version__, [min(client.nthreads())])
    result = evencut.separate(graph, client=client, method="branch")
    assert (result.status, result.value) == ("optimal", 6)
    assert "is not used: it has evencut 0.0.1" in result.notes[0]
    assert result.notes[1].startswith("1 worker closed")
    set_version(evencut.__version__)


def a_killed_worker_costs_nothing_but_time(client, processes, on_report):
    on_report(lambda count: count == 5 and processes.workers[0].kill())
    result = evencut.bisect(grid(), client=client, method="branch", time_limit=None)
    assert (result.status, result.value) == ("optimal", GRID_WIDTH)
    assert len(client.nthreads()) == 1


def a_lost_scheduler_leaves_an_answer_and_a_checkpoint(processes, on_report, folder):
    on_report(lambda count: count == 8 and processes.scheduler.kill())
    graph, path = write_edges(folder / "grid.edges", grid()), folder / "proof.ckpt"
    command = ["bisect", graph, "--json", "--checkpoint", path, "--scheduler", processes.address]
    done = CliRunner().invoke(make_app(), list(map(str, command)))
    printed, saved = json.loads(done.stdout), read_checkpoint(path)
    assert (done.exit_code, printed["status"]) == (0, "feasible")
    assert "evencut: warning: the scheduler was lost" in done.stderr
    assert saved["lower_bound"] == printed["lower_bound"] < GRID_WIDTH <= printed["value"]
    assert saved["proofs"]
    result = evencut.bisect(graph, checkpoint=path)
    assert (result.status, result.value) == ("optimal", GRID_WIDTH)


@pytest.mark.parametrize("listens", [False, True], ids=["refusing", "silent"])
def test_an_unreachable_scheduler_is_a_clear_error(listens, tmp_path, monkeypatch):
    monkeypatch.setattr(link, "_CONNECT_SECONDS", 0.3)
    path = tmp_path / "proof.ckpt"
    with socket.socket() as held:
        held.bind(("127.0.0.1", 0))
        if listens:
            held.listen()
        address = f"tcp://127.0.0.1:{held.getsockname()[1]}"
        with pytest.raises(evencut.InputError, match=f"cannot reach the scheduler at '{address}'"):
            evencut.bisect(nx.path_graph(4), scheduler=address, checkpoint=path)
    assert not path.exists()


def test_a_client_must_be_one():
    with pytest.raises(evencut.InputError, match=r"must be a distributed\.Client"):
        evencut.bisect(nx.path_graph(4), client="a name")

"""Lends subproblems to the workers of a Dask cluster, from a thread of its own.

A task searches for a moment and returns what is left, which splits a long subproblem and bounds
what a lost worker costs. Workers serve the search whose turn it is, and otherwise the proof, so
they stay busy while this machine does something else.
"""

import math
import pickle
import queue
import threading
import time
from collections.abc import Callable, Iterator
from concurrent.futures import Future, wait
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import partial
from typing import Any

from evencut.engine.settings import Settings
from evencut.engine.state import SharedState
from evencut.errors import InputError, counted
from evencut.methods.branch import remote
from evencut.methods.branch.subproblem_pool import Loan, SubproblemPool
from evencut.solver.cluster.link import Link
from evencut.solver.cluster.task_sizing import task_size, task_work

# A proof starts here, since most end before a worker could have the graph.
_LOCAL_WORK = 5_000_000
_TICK_SECONDS, _CENSUS_SECONDS, _GREETING_SECONDS = 0.1, 1.0, 3.0
_MAX_SILENT_SECONDS = 60.0
# A task is overdue after this long, or after this many times the longest that any has taken.
_MIN_PATIENCE_SECONDS, _PATIENCE = 20.0, 4
_MAX_FAILURES = 3


@dataclass(eq=False)
class _Errand:
    source: SubproblemPool
    loan: Loan | None  # None once it has been taken back
    budget: int
    task: Any
    sent: float = field(default_factory=time.monotonic)


@dataclass(eq=False)
class _Worker:
    address: str
    threads: int
    errands: list[_Errand] = field(default_factory=list)
    failures: int = 0  # in a row

    @property
    def is_usable(self) -> bool:
        is_late = any(errand.loan is None for errand in self.errands)
        return self.failures < _MAX_FAILURES and not is_late


class Cluster:
    def __init__(self, settings: Settings, state: SharedState) -> None:
        self.threads = 0  # of the workers that can be used
        # The search that gets the workers which the current turn leaves idle.
        self.background: SubproblemPool | None = None
        self._foreground: SubproblemPool | None = None
        self._state, self._link = state, Link(settings)
        self._workers: dict[str, _Worker] = {}
        self._events: queue.SimpleQueue[Callable[[], object]] = queue.SimpleQueue()
        self._heard = time.monotonic()
        self._silent_seconds = 0.0
        self._is_counting = False
        self._told_cutoff = state.cutoff
        self._patience = _MIN_PATIENCE_SECONDS
        self._closed_subproblems = 0
        self._helpers: set[str] = set()
        self._fault: BaseException | None = None

    @property
    def speedup(self) -> float:
        return max(1.0, self.threads / self._state.threads)

    def is_worth_asking(self, budget: int) -> bool:
        return self.threads > 0 and budget >= _LOCAL_WORK

    @contextmanager
    def preferring(self, source: SubproblemPool) -> Iterator[None]:
        self._foreground = source
        self._wake()
        try:
            yield
        finally:
            self._foreground = None

    @contextmanager
    def serving(self) -> Iterator[None]:
        state, thread = self._state, threading.Thread(target=self._serve, name="evencut-cluster")
        try:
            self._greet()
            thread.start()
            yield
        finally:
            state.control.stop()
            if thread.ident is not None:
                self._wake()
                thread.join()
            for worker in self._workers.values():
                for errand in worker.errands:
                    errand.task.release()
            self._link.close()
        if self._fault is not None:
            raise self._fault
        state.notes.append(
            f"{counted(len(self._helpers), 'worker')} closed "
            f"{counted(self._closed_subproblems, 'subproblem')}"
            if self._helpers
            else "the cluster took no part in this solve"
        )

    def _greet(self) -> None:
        """Refuse now a cluster of which no worker could help."""
        census, excuses = self._link.count_threads(), self._link.tell(self._state.cutoff)
        answers: list[Future[Any]] = [census, excuses]
        wait(answers, _GREETING_SECONDS)
        if not _succeeded(census):
            return
        self._update_workers(census)
        unfit = (
            {a: why for a, why in excuses.result().items() if why} if _succeeded(excuses) else {}
        )
        if unfit and self._workers.keys() <= unfit.keys():
            address, why = min(unfit.items())
            raise InputError(f"no worker of the cluster can be used: {address} {why}")
        for address in unfit.keys() & self._workers.keys():
            self._dismiss(self._workers[address], unfit[address])
        if not self._workers:
            self._state.warn("the cluster has no workers; searching here until some join")

    def _serve(self) -> None:
        state = self._state
        try:
            while not state.stopped:
                if self._link.is_broken or self._silent_seconds > _MAX_SILENT_SECONDS:
                    raise ConnectionError
                before = time.monotonic()
                self._keep_in_touch()
                self._hand_out()
                self._handle_events()
                # While this process is suspended, it is not the scheduler that is silent.
                self._silent_seconds += min(time.monotonic() - before, 2 * _TICK_SECONDS)
        except BaseException as error:
            if isinstance(error, ConnectionError) or self._link.is_broken:
                state.warn("the scheduler was lost, so the solve ended early", note=True)
            else:
                self._fault = error
            state.control.stop()

    def _handle_events(self) -> None:
        try:
            self._events.get(timeout=_TICK_SECONDS)()
            for _ in range(self._events.qsize()):
                self._events.get()()
        except queue.Empty:
            pass

    def _wake(self) -> None:
        self._events.put(lambda: None)

    def _when_done(self, future: Any, handle: Callable[[Any], object]) -> None:
        future.add_done_callback(lambda done: self._events.put(partial(handle, done)))

    def _keep_in_touch(self) -> None:
        if not self._is_counting and time.monotonic() - self._heard >= _CENSUS_SECONDS:
            self._is_counting = True
            self._when_done(self._link.count_threads(), self._update_workers)
        if self._state.cutoff < self._told_cutoff:
            self._told_cutoff = self._state.cutoff
            if self._link.has_problem:
                self._link.tell(self._told_cutoff)

    def _update_workers(self, census: Future[dict[str, int]]) -> None:
        self._is_counting = False
        if not _succeeded(census):
            return
        self._heard, self._silent_seconds, present = time.monotonic(), 0.0, census.result()
        for address in present.keys() - self._workers.keys():
            self._workers[address] = _Worker(address, present[address])
        for address, worker in list(self._workers.items()):
            for errand in worker.errands:
                if address not in present or self._heard - errand.sent > self._patience:
                    _recall(errand)
            if address not in present:
                while worker.errands:
                    worker.errands.pop().task.release()
                del self._workers[address]
        self._count_threads()

    def _count_threads(self) -> None:
        self.threads = sum(each.threads for each in self._workers.values() if each.is_usable)

    def _hand_out(self) -> None:
        """Each thread gets a task, and then a second, so that it never waits for the network."""
        usable = [worker for worker in self._workers.values() if worker.is_usable]
        turn = self._foreground
        errands = (errand for worker in usable for errand in worker.errands)
        due = turn.work_due - sum(e.budget for e in errands if e.source is turn) if turn else 0
        for depth in (1, 2):
            for worker in usable:
                while len(worker.errands) < depth * worker.threads and not self._state.stopped:
                    proof = self.background
                    if turn and turn is not proof and due > 0 and self._send(turn, worker, due):
                        due -= worker.errands[-1].budget
                    elif not (
                        proof
                        and (proof is turn or proof.work >= _LOCAL_WORK)
                        and self._send(proof, worker)
                    ):
                        return

    def _send(self, source: SubproblemPool, worker: _Worker, due: float = math.inf) -> bool:
        backlog, threads = source.backlog, self.threads
        loan = source.lend(task_size(backlog, threads))
        if loan is None:
            return False
        if not self._link.has_problem:
            self._link.send_problem(remote.pack(self._state.problem), [worker.address])
        budget = task_work(backlog, threads, source.work, due)
        sets = {each.set_index: source.sets[each.set_index] for each in loan.subproblems}
        order = remote.Order(source.target, sets, loan.subproblems, self._state.cutoff, budget)
        task = self._link.submit(pickle.dumps(order), worker.address, int(due < math.inf))
        worker.errands.append(errand := _Errand(source, loan, budget, task))
        self._when_done(task, lambda _: self._fetch(worker, errand))
        return True

    def _fetch(self, worker: _Worker, errand: _Errand) -> None:
        if errand in worker.errands:
            self._when_done(self._link.fetch(errand.task), partial(self._receive, worker, errand))

    def _receive(self, worker: _Worker, errand: _Errand, reply: Future[bytes | str]) -> None:
        """However often Dask ran the task, and however late it is, its loan ends only once."""
        if errand not in worker.errands or self._link.is_broken:
            return
        worker.errands.remove(errand)
        errand.task.release()
        self._patience = max(self._patience, _PATIENCE * (time.monotonic() - errand.sent))
        if not _succeeded(reply):
            error = "it was cancelled" if reply.cancelled() else repr(reply.exception())
            self._blame(worker, f"keeps failing ({error})")
        elif isinstance(answer := reply.result(), str):
            self._dismiss(worker, answer)
        else:
            self._accept(worker, errand, pickle.loads(answer))
        _recall(errand)
        self._count_threads()

    def _accept(self, worker: _Worker, errand: _Errand, report: remote.Report) -> None:
        state = self._state
        if report.found is not None:
            state.offer(report.found)
        if report.cutoff < state.cutoff:
            if not state.stopped:
                self._blame(worker, "relies on an answer that fails the recount")
        elif errand.loan is not None:
            loan, errand.loan = errand.loan, None
            errand.source.take_back(loan, report.left, report.work)
            self._closed_subproblems += sum(not left for left in report.left)
            self._helpers.add(worker.address)
            if worker.failures < _MAX_FAILURES:
                worker.failures = 0

    def _blame(self, worker: _Worker, why: str) -> None:
        if worker.failures + 1 < _MAX_FAILURES:
            worker.failures += 1
        else:
            self._dismiss(worker, why)

    def _dismiss(self, worker: _Worker, why: str) -> None:
        if worker.failures < _MAX_FAILURES:
            self._state.warn(f"worker {worker.address} is not used: it {why}", note=True)
        worker.failures = _MAX_FAILURES
        self._count_threads()


def _recall(errand: _Errand) -> None:
    """Its subproblems wait again, whole."""
    loan, errand.loan = errand.loan, None
    if loan is not None:
        errand.source.take_back(loan, [[each] for each in loan.subproblems], 0)


def _succeeded(future: Future[Any]) -> bool:
    return future.done() and not future.cancelled() and future.exception() is None

"""Has the subproblems of one decomposition searched, and accounts for each of them."""

import math
import threading
from collections import deque
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

from evencut.arrays import Indices
from evencut.engine.subproblems import OpenProof, Subproblem
from evencut.methods.branch import parameters
from evencut.methods.branch.contracted_graph import ContractedGraph
from evencut.methods.branch.contraction_sets import ContractionSets
from evencut.methods.branch.item_sets import ItemSets
from evencut.methods.branch.subproblem_search import SubproblemSearch
from evencut.methods.branch.workspace import Workspace

if TYPE_CHECKING:
    from evencut.methods.branch.two_way_proof import Trace, TwoWayProof

_POLL_SECONDS = 0.1


@dataclass(eq=False)
class _Task:
    subproblem: Subproblem
    # What covers the rest of it, and that rest's fraction of its set. Both may lag behind.
    left: list[Subproblem]
    open_fraction: float
    view: ContractedGraph | None = None
    cursor: SubproblemSearch | None = None
    trace: "Trace | None" = None


@dataclass(frozen=True, eq=False)
class Loan:
    """Subproblems that are searched elsewhere. They stay open here until they are taken back."""

    tasks: list[_Task]

    @property
    def subproblems(self) -> list[Subproblem]:
        return [task.subproblem for task in self.tasks]


class SubproblemPool:
    """Finds every improvement below a decomposition's target, and proves that there is no other.

    A set is unstarted, or has tasks, or is refuted. A task is waiting, running or lent, and ends
    only by being replaced with what is left of it.
    """

    def __init__(self, space: Workspace, decomposition: ContractionSets) -> None:
        self.work = 0
        self.target, self.set_count = decomposition.target, len(decomposition.sets)
        self._space = space
        self._decomposition = decomposition
        self._unstarted = deque(range(self.set_count))
        self._tasks: dict[int, list[_Task]] = {}  # by set
        self._waiting: deque[_Task] = deque()
        self._loans: set[Loan] = set()
        self._busy = self._idle = 0
        self._pause_at = self._reported_work = 0
        self._changed = threading.Condition()
        self._keeps_records = space.state.checkpoint is not None or space.state.cluster is not None
        self._proof: TwoWayProof | None = None
        if space.state.certifies:
            from evencut.methods.branch import two_way_proof

            self._proof = two_way_proof.TwoWayProof(space, decomposition)

    @classmethod
    def resumed(cls, space: Workspace, saved: OpenProof) -> "SubproblemPool":
        self = cls(space, ItemSets(space).decomposition(saved.target, list(saved.sets)))
        self.work = self._reported_work = saved.work
        whole = {each.set_index for each in saved.subproblems if not each.decisions}
        self._unstarted = deque(sorted(whole))
        with self._changed:
            self._put_first([each for each in saved.subproblems if each.set_index not in whole])
        self._prove()
        return self

    @cached_property
    def sets(self) -> list[Indices]:
        """In terms of the user's graph."""
        return list(map(ItemSets(self._space).to_rows, self._decomposition.sets))

    @property
    def work_left(self) -> float:
        """An estimate, which takes what is open to be as hard as what is closed."""
        with self._changed:
            open_fraction = sum(
                task.open_fraction for each in self._tasks.values() for task in each
            )
            closed = self._started_sets - open_fraction
        left = max(0.0, self._sets_needed - closed)
        return self.work * left / closed if closed > 0 else math.inf

    @property
    def backlog(self) -> int:
        """How many subproblems wait to be searched."""
        unstarted = max(0, self._sets_needed - self._started_sets)
        return 0 if self._is_done else len(self._waiting) + unstarted

    @property
    def work_due(self) -> int:
        """What the current turn still lacks."""
        return self._pause_at - self.work

    def open_proof(self) -> OpenProof:
        """Any thread may ask, at any time."""
        with self._changed:
            left = [each for tasks in self._tasks.values() for task in tasks for each in task.left]
            left += map(Subproblem, self._unstarted)
        return OpenProof(self.target, self.sets, left, self.work)

    def advance(self, budget: int) -> int:
        """Search for about that much work. Returns the work since the last turn."""
        state, before = self._space.state, self._reported_work
        self._pause_at = before + budget
        cluster = state.cluster
        if cluster is not None and (self._loans or cluster.is_worth_asking(budget)):
            with cluster.preferring(self), self._changed:
                while not self._should_pause() and (cluster.threads or self._loans):
                    self._changed.wait(_POLL_SECONDS)
        else:
            state.in_parallel(self._serve, range(state.threads))
        with self._changed:
            self._prove()
            self._reported_work = self.work
        return self._reported_work - before

    def lend(self, most: int) -> Loan | None:
        with self._changed:
            tasks: list[_Task] = []
            while len(tasks) < most and not self._is_done and (task := self._next()) is not None:
                if task.cursor is None:
                    tasks.append(task)
                else:  # a paused search cannot travel
                    self._replace(task, task.left)
            if not tasks:
                return None
            self._loans.add(loan := Loan(tasks))
            return loan

    def take_back(self, loan: Loan, left: Sequence[Sequence[Subproblem]], work: int) -> None:
        """With what is left of each subproblem. Any find must have been offered before."""
        with self._changed:
            self._loans.remove(loan)
            for task, rest in reversed(list(zip(loan.tasks, left, strict=True))):
                self._replace(task, rest)
            self.work += work
            self._changed.notify_all()

    @property
    def _started_sets(self) -> int:
        return self.set_count - len(self._unstarted)

    @property
    def _refuted_sets(self) -> int:
        return self._started_sets - len(self._tasks)

    @property
    def _sets_needed(self) -> int:
        return self._decomposition.sets_needed(self._space.state.cutoff)

    @property
    def _is_done(self) -> bool:
        with self._changed:
            return self._refuted_sets >= self._sets_needed

    def _prove(self) -> None:
        self._space.prove(self._decomposition.bound(self._refuted_sets), self._proof)

    def _should_pause(self) -> bool:
        return self._is_done or self.work >= self._pause_at or self._space.state.stopped

    def _serve(self, _thread: int) -> None:
        while (task := self._take()) is not None:
            try:
                self._run(task)
            except BaseException:
                self._space.state.control.stop()
                raise
            finally:
                with self._changed:
                    self._busy -= 1
                    self._changed.notify_all()

    def _take(self) -> _Task | None:
        with self._changed:
            while not self._should_pause():
                if (task := self._next()) is not None:
                    self._busy += 1
                    return task
                if not self._busy:
                    break
                self._idle += 1
                self._changed.wait()
                self._idle -= 1
            return None

    def _next(self) -> _Task | None:
        if self._waiting:
            return self._waiting.popleft()
        if self._started_sets >= self._sets_needed:
            return None
        task = self._new_task(Subproblem(self._unstarted[0]))
        index = self._unstarted.popleft()
        task.trace = self._proof.start_set(index) if self._proof else None
        return task

    def _new_task(self, subproblem: Subproblem, view: ContractedGraph | None = None) -> _Task:
        task = _Task(subproblem, [subproblem], subproblem.fraction, view)
        self._tasks.setdefault(subproblem.set_index, []).append(task)
        return task

    def _put_first(self, subproblems: Sequence[Subproblem]) -> None:
        self._waiting.extendleft(reversed([self._new_task(each) for each in subproblems]))

    def _replace(self, task: _Task, left: Sequence[Subproblem]) -> None:
        self._put_first(left)
        index = task.subproblem.set_index
        self._tasks[index].remove(task)
        if not self._tasks[index]:
            del self._tasks[index]
            if self._proof is not None:
                self._proof.refuted.append(index)
            self._prove()

    def _run(self, task: _Task) -> None:
        space, work = self._space, 0
        if task.view is None:
            items = self._decomposition.items(task.subproblem.set_index)
            task.view = ContractedGraph.of(space, items, self.target)
            work += 4 * space.graph.arc_count
        cursor = task.cursor = task.cursor or SubproblemSearch(
            task.subproblem, task.view, task.trace
        )
        unrecorded = 0
        while True:
            work += cursor.run(parameters.SLICE_WORK)
            with self._changed:
                self.work += work
                unrecorded, work = unrecorded + work, 0
                if cursor.finished:
                    self._replace(task, ())
                    return
                pausing = self._should_pause()
                is_wanted = not pausing and self._idle > len(self._waiting)
                if (branch := cursor.split() if is_wanted else None) is not None:
                    self._waiting.append(self._new_task(branch, cursor.view))
                    self._waiting[-1].trace = task.trace and task.trace.split()
                    self._changed.notify()
                if (
                    pausing
                    or branch
                    or unrecorded >= parameters.SLICES_PER_RECORD * parameters.SLICE_WORK
                ):
                    self._record(task, cursor)
                    unrecorded = 0
                if pausing:
                    self._waiting.appendleft(task)
                    return

    def _record(self, task: _Task, cursor: SubproblemSearch) -> None:
        task.open_fraction = cursor.open_fraction
        if self._keeps_records:
            task.left = cursor.open_subproblems()

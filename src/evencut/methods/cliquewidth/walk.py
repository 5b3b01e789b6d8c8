"""Fills the tables for each split that the bounds leave, on all threads."""

from functools import partial

from evencut._native import Ending
from evencut.arrays import Indices
from evencut.engine.protocol import GaveUp, Steps
from evencut.engine.state import SharedState
from evencut.methods.cliquewidth import parameters
from evencut.methods.cliquewidth.choice import Candidate
from evencut.methods.splits import THREAD_WORK, Splits, turn_after
from evencut.structure.remainder import NO_VERTICES


class Walk:
    def __init__(self, state: SharedState, candidate: Candidate, method: str) -> None:
        self._state, self._candidate = state, candidate
        self._splits = Splits(state, candidate.deleted, method)
        self._allowance = (
            int(min(2 * candidate.table_work, parameters.MAX_ARRAY_ALLOWANCE))
            if candidate.arrays
            else 0
        )
        self._allowance = max(self._allowance, parameters.FIRST_ALLOWANCE)
        self._lanes = state.threads if candidate.table_work > THREAD_WORK else 1
        self._batch = int(
            max(1, min(parameters.MAX_BATCH, 20 * THREAD_WORK // candidate.table_work))
        )

    def steps(self) -> Steps:
        state, splits, candidate = self._state, self._splits, self._candidate
        yield splits.report(candidate.table_work)
        if candidate.splits >= parameters.SPLITS_FOR_FLOOR:
            ending, floor, _, work = self._extend(NO_VERTICES, (), state.memory_limit, False)
            splits.floor = floor if ending is Ending.DONE else 0
            splits.work += work
        while not state.stopped:
            until = splits.work + turn_after(splits.work)
            while waiting := splits.take(self._lanes * self._batch, until):
                while waiting := self._settle(waiting):
                    yield splits.step(
                        candidate.table_work, unsettled=len(waiting), turn=self._allowance
                    )
            yield splits.report(candidate.table_work)
            if splits.finished:
                return

    def _settle(self, waiting: list[tuple[int, ...]]) -> list[tuple[int, ...]]:
        """Returns the splits that need another try, with more work or memory."""
        lanes = min(self._lanes, len(waiting))
        attempt = partial(self._attempt, memory=self._state.memory_limit // lanes)
        outcomes = self._state.in_parallel(attempt, [waiting[i::lanes] for i in range(lanes)])
        self._splits.work += sum(work for _, _, work in outcomes)
        endings = {ending for ending, _, _ in outcomes}
        if Ending.OUT_OF_MEMORY in endings:
            if lanes == 1:
                raise GaveUp("needs more memory for its tables than the limit allows")
            self._lanes = lanes // 2
        if Ending.OUT_OF_WORK in endings:
            self._allowance *= 4
        return [] if self._state.stopped else [split for _, left, _ in outcomes for split in left]

    def _attempt(
        self, batch: list[tuple[int, ...]], memory: int
    ) -> tuple[Ending, list[tuple[int, ...]], int]:
        spent = 0
        for done, split in enumerate(batch):
            ending, _, found, work = self._extend(self._splits.vertices, split, memory, True)
            spent += work
            if ending is not Ending.DONE:
                return ending, batch[done:], spent
            if len(found) == self._state.problem.graph.vertex_count:
                self._state.offer(found)
        return Ending.DONE, [], spent

    def _extend(
        self, deleted: Indices, split: tuple[int, ...], memory: int, wants_partition: bool
    ) -> tuple[Ending, int, Indices, int]:
        state, candidate = self._state, self._candidate
        return candidate.plan.extend(
            candidate.parts,
            state.problem.capacity,
            deleted,
            split,
            state.cutoff,
            self._allowance,
            memory,
            wants_partition,
            state.control,
        )

"""Plays measured subproblems through a cluster of any size, portioned by evencut's own rules."""

import heapq
import itertools
from collections import deque
from collections.abc import Iterator
from dataclasses import dataclass, field

from evencut.solver.cluster.task_sizing import task_size, task_work


@dataclass
class Piece:
    """The first moments of a subproblem, and the subproblems that were left of it."""

    seconds: float = 0.0
    work: int = 0
    rest: list["Piece"] = field(default_factory=list)

    def all_pieces(self) -> Iterator["Piece"]:
        pending = [self]
        while pending:
            yield (piece := pending.pop())
            pending += piece.rest


@dataclass(frozen=True)
class Overheads:
    start: float
    each_task: float  # paid one task after another, as there is one scheduler
    round_trip: float


def simulate(roots: list[Piece], workers: int, overheads: Overheads) -> float:
    """The seconds until every piece is done."""
    waiting, order = deque(roots), itertools.count()
    running: list[tuple[float, int, int, deque[Piece]]] = []
    now = scheduler_free = overheads.start
    work_done = 0
    while waiting or running:
        while waiting and len(running) < workers:
            budget = task_work(len(waiting), workers, work_done)
            left = deque(waiting.popleft() for _ in range(task_size(len(waiting), workers)))
            seconds, work = _search(left, budget)
            scheduler_free = max(scheduler_free, now) + overheads.each_task
            end = scheduler_free + overheads.round_trip + seconds
            heapq.heappush(running, (end, next(order), work, left))
        now, _, work, left = heapq.heappop(running)
        work_done += work
        waiting.extendleft(reversed(left))
    return now


def _search(pieces: deque[Piece], budget: int) -> tuple[float, int]:
    """Depth first, as a worker would. What is not reached stays in `pieces`."""
    seconds, work = 0.0, 0
    while pieces and work < budget:
        piece = pieces.popleft()
        seconds, work = seconds + piece.seconds, work + piece.work
        pieces.extendleft(reversed(piece.rest))
    return seconds, work

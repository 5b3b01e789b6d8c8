"""The one way in which work is divided: between methods, between bounds, and between searches.

It is deficit round robin. Each turn earns every task credit in proportion to its priority, the task
that ran pays for the turn, and the one with the most credit is next. Priorities may change at every
turn. Work is counted and never timed, so one thread gives the same answer in every run.
"""

from collections import defaultdict
from collections.abc import Mapping
from typing import Generic, TypeVar

_Task = TypeVar("_Task")


class Scheduler(Generic[_Task]):
    def __init__(self) -> None:
        self._credit: defaultdict[_Task, float] = defaultdict(float)
        self._earning: dict[_Task, float] = {}  # for each unit of work in the current turn
        self._prices: Mapping[_Task, float] = {}

    def choose(
        self, priorities: Mapping[_Task, float], prices: Mapping[_Task, float] | None = None
    ) -> _Task:
        """The task to run now; the first of equals. One of priority 0 waits.

        A task with a price has a turn that cannot be cut short. It saves up for that beside the
        others, and runs on credit only if nothing else can.
        """
        prices = self._prices = prices or {}
        regular = {task: each for task, each in priorities.items() if each and task not in prices}
        total = sum(regular.values()) or 1
        self._earning = {task: priority / total for task, priority in priorities.items()}
        saving = [task for task in prices if priorities[task]]
        for task in saving:
            if self._credit[task] >= prices[task]:
                return task
        if not regular:
            return min(saving, key=prices.__getitem__)
        return max(regular, key=self._credit.__getitem__)

    def portion(self, task: _Task) -> float:
        """How much of a full turn suits the task, so that one of low priority stays out of debt."""
        regular = [each for other, each in self._earning.items() if other not in self._prices]
        return min(1.0, self._earning[task] / (max(regular, default=0) or 1))

    def charge(self, task: _Task, work: float) -> None:
        if task not in self._prices:
            for other, earning in self._earning.items():
                self._credit[other] += earning * work
        self._credit[task] -= work

    def forget(self, task: _Task) -> None:
        """For one that has ended, so that its memory is freed."""
        self._credit.pop(task, None)
        self._earning.pop(task, None)

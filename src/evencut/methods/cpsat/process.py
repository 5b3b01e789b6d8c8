"""Runs CP-SAT in a process of its own, where no crash, print or overrun can do harm.

OR-Tools also cannot be loaded beside some other solvers, which the user's process may hold.
"""

import pickle
import queue
import threading
from collections.abc import Iterator

from evencut import _native
from evencut.engine.protocol import GaveUp
from evencut.methods.cpsat.messages import Report, Round, Task
from evencut.runtime import processes

_COMMAND = "from evencut.methods.cpsat.server import serve; serve()"


class Process:
    def __init__(self, task: Task, control: _native.Control) -> None:
        self._control = control
        self._requests: queue.SimpleQueue[Task | Round | None] = queue.SimpleQueue()
        self._reports: queue.SimpleQueue[Report] = queue.SimpleQueue()
        self._requests.put(task)
        try:
            self._child = processes.launch("-c", _COMMAND)
        except OSError as error:
            raise GaveUp(f"could not start its process: {error.strerror}") from None
        self._courier = threading.Thread(target=self._carry, name="evencut", daemon=True)
        self._courier.start()

    def run(self, request: Round) -> Iterator[Report]:
        """The reports as they come, until the last one or a stop."""
        self._requests.put(request)
        while not self._control.stopped:
            try:
                report = self._reports.get(timeout=processes.POLL_SECONDS)
            except queue.Empty:
                continue
            if report.failure is not None:
                raise GaveUp(f"failed: {report.failure}")
            yield report
            if report.effort is not None:
                return

    def close(self) -> None:
        self._requests.put(None)
        processes.end(self._child, self._courier.join)

    def _carry(self) -> None:
        """Pipes block, so a thread of their own works them."""
        assert self._child.stdin is not None
        assert self._child.stdout is not None
        try:
            while (request := self._requests.get()) is not None:
                pickle.dump(request, self._child.stdin)
                self._child.stdin.flush()
                is_open = isinstance(request, Round)
                while is_open:
                    report: Report = pickle.load(self._child.stdout)
                    self._reports.put(report)
                    is_open = report.effort is None
        except Exception:  # a message that is cut short can fail to load in many ways
            self._reports.put(Report(failure="its process ended unexpectedly"))

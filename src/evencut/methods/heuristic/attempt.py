"""One try at a better partition, by one thread."""

import math
import random
from dataclasses import dataclass

from evencut import _native
from evencut.methods.heuristic.task import Task


class Stopped(Exception):
    """The solve is over, and the attempt has nothing to show."""


@dataclass(eq=False)
class Attempt:
    control: _native.Control
    rng: random.Random
    effort: float  # the annealing to spend, in work for each vertex and arc
    work: int = 0

    def end_if_stopped(self) -> None:
        if self.control.stopped:
            raise Stopped

    def budget(self, task: Task) -> float:
        return self.effort * task.size

    def seed(self) -> int:
        return self.rng.getrandbits(31)

    def between(self, low: float, high: float) -> float:
        """No setting suits every graph, so each is drawn anew, evenly on a logarithmic scale."""
        return low * math.pow(high / low, self.rng.random())

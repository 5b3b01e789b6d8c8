"""Two-way problems that are solved within another solve, for the sake of its bound."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from evencut.arrays import Indices, Integers
from evencut.engine.settings import Settings
from evencut.engine.state import SharedState
from evencut.problem import Problem


@dataclass(frozen=True, eq=False)
class TwoWayProblem(Problem):
    """Its limits are in units already, and must not be rounded again."""

    limits: tuple[int, int] = (0, 0)
    pins: Indices | None = None

    @cached_property
    def capacities(self) -> Integers:
        return np.array(self.limits, dtype=np.int64)

    @cached_property
    def pinned(self) -> Indices | None:
        return self.pins


def settings_within(parent: SharedState, threads: int) -> Settings:
    return Settings(threads=threads, memory_limit=parent.memory_limit, seed=parent.next_seed())

"""What the solver needs of a method."""

import math
from abc import ABC, abstractmethod
from collections.abc import Generator, Set
from dataclasses import dataclass
from enum import Enum, auto
from typing import TypeAlias, final

from evencut.engine.state import SharedState
from evencut.problem import Problem
from evencut.problem.features import unsupported


class Reach(Enum):
    NEAR = auto()  # it expects to end, or has not yet had a fair trial
    RISING = auto()  # it sees no end, but its bound will soon close most of the gap
    UNKNOWN = auto()  # it sees no end, but its estimates are poor and its bound is of use
    FAR = auto()  # it has a fair estimate, of many minutes or more


@dataclass(frozen=True)
class Step:
    """What a method reports after each turn. Work is arcs and vertices visited, 10^8 a second."""

    work: int
    # An estimate of the work that settles the problem; infinite if unknown or out of reach.
    work_left: float = math.inf
    # If the next turn only probes for structure, to improve that estimate: about what it takes.
    # `auto` keeps all such probes to a small part of the solve.
    next_probe: float | None = None
    # What it has learned of its chances, whatever `work_left` is capped at.
    reach: Reach = Reach.NEAR


Steps: TypeAlias = Generator[Step, None, None]


class GaveUp(Exception):
    """A method cannot go on, for a reason that follows its name in a note to the user."""


class Method(ABC):
    name: str
    supports: Set[str] = frozenset()  # of the names in `Problem.features`
    hints: tuple[str, ...] = ()  # the fields of `Hints` that it uses

    @final
    def refusal(self, problem: Problem) -> str | None:
        """Why it cannot solve the problem, as words that follow its name; None if it can."""
        if lacking := unsupported(problem.features, self.supports):
            return f"cannot honour {lacking}"
        return self.objection(problem)

    def objection(self, problem: Problem) -> str | None:
        """Likewise, for a problem whose features it supports."""
        return None

    @abstractmethod
    def steps(self, state: SharedState) -> Steps:
        """Offer partitions and prove bounds. A step may use every thread, and polls for a stop.

        The first step of a prover does no work: it gives the first estimate or the first probe.
        Under `auto` a prover may wait between any two steps for good, so it should yield when its
        estimate changes, and at least each time that its work has doubled.
        """

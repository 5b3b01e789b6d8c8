"""The pieces of a proof that threads, checkpoints and workers pass around.

All are in terms of the user's graph, and so do not depend on how a search numbers or shrinks it.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import TypeAlias

from evencut.arrays import Indices

# Pairs (vertex, p) for a vertex that is in part p, and (vertex, ~p) for one that is not.
Decisions: TypeAlias = tuple[tuple[int, int], ...]


@dataclass(frozen=True)
class Subproblem:
    """The answers that remove nothing of one set, and agree with some decisions."""

    set_index: int
    decisions: Decisions = ()
    fraction: float = field(default=1.0, compare=False)  # of its set's work, as a guess
    bound: int = 0  # none of its answers has a lower value


@dataclass(frozen=True, eq=False)
class OpenProof:
    """What is left of the proof that no answer is below both the target and the best one.

    A set is rows of two vertices for a cut, and rows of one for a separator. A set that has no
    open subproblem is refuted.
    """

    target: int
    sets: Sequence[Indices]
    subproblems: Sequence[Subproblem]
    work: int = 0

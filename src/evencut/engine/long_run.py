"""What a method may ask of a checkpoint and of a cluster."""

from collections.abc import Callable, Sequence
from contextlib import AbstractContextManager
from typing import Any, Protocol

from evencut.engine.subproblems import OpenProof


class Checkpoint(Protocol):
    def saved(self, role: str) -> Sequence[OpenProof]:
        """What an earlier solve left open in the search of that name."""

    def track(self, role: str, source: Callable[[], Sequence[OpenProof]]) -> None:
        """Have each save ask the source what is open."""


class Cluster(Protocol):
    """A pool is a search that lends out its subproblems."""

    background: Any  # the pool that idle workers take from

    @property
    def threads(self) -> int: ...

    @property
    def speedup(self) -> float: ...

    def is_worth_asking(self, budget: int) -> bool: ...

    def preferring(self, pool: Any, /) -> AbstractContextManager[None]: ...

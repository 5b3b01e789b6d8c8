"""What passes between a solve and the process that runs CP-SAT. Weights are in units."""

from dataclasses import dataclass

from evencut.arrays import Assignment, Indices, Integers


@dataclass(frozen=True, eq=False, kw_only=True)
class Task:
    """A problem without its labels, sent once. Each edge is listed once."""

    tails: Indices
    heads: Indices
    edge_weights: Integers
    # These three have a row for each weight of a vertex.
    vertex_weights: Integers
    capacities: Integers
    minimums: Integers
    pinned: Indices | None
    together: Indices | None  # a group for each vertex
    connected: bool
    components: int | None
    max_difference: int | None  # None unless a separator is sought
    vertex_sizes: Integers | None  # None unless the volume is the objective
    # The parts to use, in groups of interchangeable ones.
    groups: list[list[int]]


@dataclass(frozen=True, eq=False, kw_only=True)
class Round:
    """Asks for the best answer below the cutoff."""

    cutoff: int
    hint: Assignment | None
    effort: float  # in CP-SAT's deterministic seconds
    threads: int
    seed: int


@dataclass(frozen=True, eq=False, kw_only=True)
class Report:
    """Any number of these answer a round. The last one has the effort that was spent."""

    assignment: Assignment | None = None
    bound: int = 0
    effort: float | None = None
    failure: str | None = None

"""What every reduction returns."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

import numpy as np

from evencut.api import solving
from evencut.arrays import Integers
from evencut.problem import Problem
from evencut.reductions.builder import Builder
from evencut.reductions.roles import Role
from evencut.reductions.solutions import checked_answer
from evencut.result import Result

Solution = TypeVar("Solution")


@dataclass(frozen=True, eq=False, repr=False)
class Reduction(Generic[Solution]):
    """A target problem that has an answer exactly if its source has one.

    Attributes:
        problem: The target. Its vertices are labelled from 0, and `at_most` is set.
        roles: The `Role` of each of the target's vertices.
        notes: What was done to the source before the construction, such as padding.

    Examples:
        >>> from evencut import reductions
        >>> packing = reductions.bin_packing([2, 1, 1], bins=2, capacity=2)
        >>> packing.to_target([0, 1, 1]).tolist()
        [0, 0, 1, 1]
        >>> sorted(packing.to_source(packing.solve()).tolist()) in ([0, 0, 1], [0, 1, 1])
        True
    """

    problem: Problem
    roles: Sequence[Role]
    notes: tuple[str, ...]
    _forward: Callable[[Any], Integers]
    _backward: Callable[[Integers], Solution]

    def solve(self, **options: Any) -> Result:
        """Hand the target to `evencut.separate` or `evencut.partition`.

        Args:
            **options: Keywords of that function.

        Returns:
            The `Result`. The source has a solution if it has an assignment, and none if it is
            infeasible.
        """
        problem = self.problem
        options.setdefault("at_most", problem.at_most)
        if problem.separator:
            return solving.separate(problem.graph, **options)
        return solving.partition(problem.graph, problem.parts, **options)

    def to_target(self, solution: Any) -> Integers:
        """Turn a solution of the source into an answer to the target.

        Args:
            solution: In the form that the function which made this reduction describes.

        Returns:
            A part number for each of the target's vertices.

        Raises:
            InputError: If it does not solve the source.
        """
        return self._forward(solution)

    def to_source(self, answer: Any) -> Solution:
        """Turn any answer to the target into a solution of the source.

        Args:
            answer: A `Result`, or a partition as `evencut.verify` takes it.

        Returns:
            The solution, in the form that `to_target` takes.

        Raises:
            InputError: If it does not solve the target.
        """
        return self._backward(checked_answer(self.problem, answer, "target"))

    def __repr__(self) -> str:
        problem, graph = self.problem, self.problem.graph
        wanted = "a separator" if problem.separator else f"{problem.parts:,} parts with a cut"
        return (
            f"<evencut.reductions.Reduction: {graph.vertex_count:,} vertices, "
            f"{graph.edge_count:,} edges, {wanted} of at most {problem.at_most:,}>"
        )


def decided(
    solution: Solution | None,
    reason: str,
    check: Callable[[Any], object],
    notes: Sequence[str] = (),
    *,
    separator: bool = False,
) -> Reduction[Solution]:
    """For a source that is decided on sight; None stands for no solution.

    The target is two disjoint edges for yes and one edge for no, to be halved at no cost.
    """
    edges = 1 if solution is None else 2
    builder = Builder(2 * edges, edges)
    vertices = builder.add_vertices("trivial", each=2 * edges)
    builder.add_edges(vertices[::2], vertices[1::2])
    graph, roles = builder.finish()

    def forward(given: Any) -> Integers:
        check(given)
        return np.array([0, 0, 1, 1], dtype=np.int64)

    def backward(_: Integers) -> Solution:
        assert solution is not None  # or the target would have had no answer
        return solution

    note = f"{reason}, so the target is a trivial {'no' if solution is None else 'yes'}-instance"
    problem = Problem(graph, separator=separator, at_most=0)
    return Reduction(problem, roles, (*notes, note), forward, backward)

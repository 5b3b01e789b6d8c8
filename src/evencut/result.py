"""What a solve returns, and what it reports on the way."""

import os
from collections.abc import Hashable
from dataclasses import dataclass
from enum import StrEnum
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from evencut.arrays import Integers
from evencut.problem import Problem
from evencut.problem.part_numbers import SeparatorSets
from evencut.problem.recount import Rows, weight_rows
from evencut.weights import Number

if TYPE_CHECKING:
    from matplotlib.figure import Figure


class Status(StrEnum):
    """What a solve has found out. Each member equals its name in lower case, such as "optimal".

    Attributes:
        OPTIMAL: An answer, and a proof that none is better.
        FEASIBLE: An answer, within the gap of the best.
        INFEASIBLE: A proof that there is no answer.
        UNKNOWN: Neither an answer nor a proof.
    """

    OPTIMAL = "optimal"
    FEASIBLE = "feasible"
    INFEASIBLE = "infeasible"
    UNKNOWN = "unknown"


def relative_gap(value: Number | None, lower_bound: Number) -> float | None:
    if value is None:
        return None
    return (value - lower_bound) / value if value else 0.0


@dataclass(frozen=True, kw_only=True)
class Progress:
    """The state of a running solve.

    Attributes:
        value: Of the best answer so far; None without one.
        lower_bound: No answer has a lower value.
        gap: (value - lower_bound) / value; None without an answer.
        seconds: Wall-clock time since the solve began.
    """

    value: Number | None
    lower_bound: Number
    gap: float | None
    seconds: float


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Result:
    """The best answer found, and what is proved about it.

    Attributes:
        problem: What was asked.
        status: What is known.
        value: The weight of the cut or separator, or the volume, recounted from the graph; None
            without an answer.
        lower_bound: No partition that keeps the balance has a lower value.
        gap: (value - lower_bound) / value; None without an answer.
        method: The method that was named, or else the one that did the proving.
        seconds: Wall-clock time, reading included.
        part_weights: The weight of each part, or the first of several; None without an answer.
        all_part_weights: A row for each part, with each of its weights; None without an answer.
        assignment: The part of each vertex, in the graph's vertex order; None without an answer.
        parts: The labels of the vertices in each part; None without an answer.
        tolerance: By how much an optimal value may exceed the bound, because decimal weights
            were rounded. It is 0 for weights that scale exactly.
        feasible_imbalance: If no split of the vertex weights was found to keep the balance,
            the smallest imbalance that is known to work.
        interrupted: Whether Ctrl-C ended the solve.
        notes: What else the user should know, such as why there is no answer.
        certified_bound: The lower bound that the certificate proves; None if none was written.
        history: A `Progress` for each time the value or bound was seen to change, and for the end.
    """

    problem: Problem
    status: Status
    value: Number | None
    lower_bound: Number
    method: str
    seconds: float
    part_weights: tuple[Number, ...] | None
    assignment: Integers | None
    tolerance: float = 0.0
    feasible_imbalance: float | None = None
    interrupted: bool = False
    notes: tuple[str, ...] = ()
    history: tuple[Progress, ...] = ()
    certified_bound: Number | None = None

    @property
    def gap(self) -> float | None:
        return 0.0 if self.status is Status.OPTIMAL else relative_gap(self.value, self.lower_bound)

    @cached_property
    def parts(self) -> tuple[set[Hashable], ...] | None:
        if self.assignment is None:
            return None
        labels = self.problem.graph.labels
        return (SeparatorSets if self.problem.separator else tuple)(
            {labels[v] for v in np.flatnonzero(self.assignment == part).tolist()}
            for part in range(self.problem.part_numbers)
        )

    @cached_property
    def all_part_weights(self) -> Rows | None:
        return None if self.assignment is None else weight_rows(self.problem, self.assignment)

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the answer to a .csv, .tsv, .json or .graphml file, or else as a METIS part file.

        A .vtu, .vtk, .msh or .xdmf file gets the mesh that was partitioned, with a field `part`.

        Args:
            path: The file. Its suffix chooses the format.

        Raises:
            InputError: If there is no answer, or the file cannot be written.

        Examples:
            >>> import evencut
            >>> evencut.bisect([("a", "b"), ("b", "c"), ("c", "d")]).save("parts.csv")
        """
        from evencut.output.writers import write_result

        write_result(self, os.fsdecode(path))

    def plot(
        self, path: str | os.PathLike[str] | None = None, *, coordinates: Any = None
    ) -> "Figure":
        """Draw the parts, and the value and bound over time. This needs the extra `plot`.

        Args:
            path: A .png or .svg file to write the picture to.
            coordinates: The x and y of each vertex: an array in vertex order, a mapping from
                labels, or a file. By default the graph's own, or else a computed layout.

        Returns:
            The matplotlib `Figure`.

        Examples:
            >>> import evencut
            >>> result = evencut.bisect([("a", "b")])
            >>> figure = result.plot(coordinates={"a": (0, 0), "b": (1, 1)})
        """
        from evencut.output.plot import plot_result

        return plot_result(self, None if path is None else os.fsdecode(path), coordinates)

    def __str__(self) -> str:
        from evencut.output.summary import as_text, note_rows, result_rows

        return as_text([*result_rows(self), *note_rows(self)])

    def _repr_html_(self) -> str:
        from evencut.output.summary import as_html

        return as_html(self)

    def __repr__(self) -> str:
        return (
            f"<evencut.Result: {self.status}, value={self.value}, lower_bound={self.lower_bound}, "
            f"part_weights={self.part_weights}>"
        )

"""Orders the rows and columns of a sparse matrix so that its factor stays sparse."""

import math
import os
import time
from collections.abc import Hashable
from dataclasses import dataclass, field
from functools import cached_property, partial

import numpy as np

from evencut.arrays import Indices, Integers, read_only
from evencut.engine.settings import Settings
from evencut.errors import InputError, quoted
from evencut.graph import Graph
from evencut.graph.read_options import Ends, VertexWeight
from evencut.io.pattern import load_pattern
from evencut.output.ordering import write_ordering
from evencut.runtime.stoppable import run_stoppably
from evencut.structure.ordering import OrderSearch

_MAX_UNKNOWNS = 10**9  # they are counted in 32 bits


@dataclass(frozen=True, eq=False, kw_only=True)
class Ordering:
    """An order of elimination, and the size of the Cholesky factor that it gives.

    Attributes:
        permutation: The vertices, from 0, in the order of elimination. With `p` for it, the
            matrix to factorise is `A[p][:, p]`.
        labels: The user's names for those vertices, in the same order.
        fill: The nonzeros below the factor's diagonal, those of the matrix included.
        column_counts: The same for each column of the factor.
        operations: The floating-point operations of the factorisation: the sum of the squares of
            the columns' nonzeros, with the diagonal.
        seconds: Wall-clock time, reading included.
        interrupted: Whether Ctrl-C ended the search.
        notes: What was done to the input, and whether the time was too short.
        graph: The pattern that was ordered.
    """

    permutation: Indices
    fill: int
    seconds: float
    interrupted: bool
    notes: tuple[str, ...]
    graph: Graph
    # In the order of elimination: a vertex's columns, and the nonzeros in the last of them.
    _unknowns: Indices = field(repr=False)
    _below: Integers = field(repr=False)

    @cached_property
    def labels(self) -> list[Hashable]:
        return [self.graph.labels[vertex] for vertex in self.permutation.tolist()]

    @cached_property
    def column_counts(self) -> Integers:
        ends = np.cumsum(self._unknowns, dtype=np.int64)
        counts: Integers = np.repeat(self._below + ends, self._unknowns)
        return read_only(counts - np.arange(1, len(counts) + 1))

    @cached_property
    def operations(self) -> int:
        return _sum_of_squares(self._below + self._unknowns) - _sum_of_squares(self._below)

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write .json, .csv, .tsv, METIS's .iperm, or else the permutation, a vertex to a line.

        Args:
            path: The file, whose suffix chooses the format.

        Examples:
            >>> import evencut
            >>> evencut.order([(0, 1), (1, 2)]).save("path.iperm")
        """
        write_ordering(self, os.fspath(path))


def order(
    graph: object,
    *,
    time_limit: float | None = None,
    threads: int | None = None,
    seed: int = 0,
    format: str | None = None,
    vertex_weight: VertexWeight = None,
    weight_column: int | None = None,
    ends: Ends = None,
    vertices: object = None,
    mesh_graph: str | None = None,
    common: int | None = None,
) -> Ordering:
    """Find an order of elimination with little fill, by nested dissection. It need not be optimal.

    Args:
        graph: A square matrix, of which only the pattern of A + A.T counts, stored zeros included;
            or anything else that `load_graph` takes. Edge weights are ignored.
        time_limit: The most seconds to spend on lowering the fill, reading included. With None
            or `inf` there is one dissection, however long it takes. A first greedy order is
            always completed.
        threads: By default, one for each core.
        seed: Without a time limit a seed gives one answer, on any number of threads.
        format: As for `load_graph`.
        vertex_weight: The number of unknowns at each vertex, given as for `load_graph`. The fill
            is then that of the matrix with a dense block for each vertex and edge.
        weight_column: Takes those numbers from this column of a METIS file, from 1.
        ends: As for `load_graph`.
        vertices: As for `load_graph`.
        mesh_graph: For a mesh: "dual", the default, orders its cells, and "nodal" its points.
        common: As for `load_graph`.

    Returns:
        An `Ordering`. Once there is a first order, Ctrl-C returns the best so far.

    Raises:
        InputError: If the graph or an option is not valid.

    Examples:
        >>> import evencut
        >>> star = evencut.order([("hub", leaf) for leaf in "abcd"])
        >>> star.fill, star.labels[0]
        (4, 'a')

    References:
        A. George, Nested dissection of a regular finite element mesh, 1973.
    """
    settings = Settings(time_limit=time_limit, threads=threads, seed=seed)
    if weight_column is not None and vertex_weight is None:
        vertex_weight = "weight"
    pattern = load_pattern(
        graph,
        format=format,
        vertex_weight=vertex_weight,
        weight_column=weight_column,
        ends=ends,
        vertices=vertices,
        mesh_graph=mesh_graph,
        common=common,
    )
    unknowns = _unknowns(pattern)
    search = OrderSearch(pattern, unknowns, int(seed), settings.thread_count)
    # Settings makes even an infinite limit a finite deadline.
    deadline = math.inf if time_limit == math.inf else settings.deadline
    notes, interrupted = pattern.notes, False
    try:
        run_stoppably(partial(search.run, deadline), max(0, deadline - time.monotonic()))
    except KeyboardInterrupt:
        interrupted = True
    if not (search.is_dissected or interrupted):
        notes += ("the time limit ended the first dissection, so part of the order is greedy",)
    permutation, below, fill = search.orderer.outcome()
    return Ordering(
        permutation=read_only(permutation),
        fill=fill,
        seconds=time.monotonic() - settings.started,
        interrupted=interrupted,
        notes=notes,
        graph=pattern,
        _unknowns=unknowns[permutation],
        _below=below[permutation],
    )


def _unknowns(graph: Graph) -> Indices:
    graph.require_one_weight("an ordering")
    weights = graph.vertex_weights
    if weights.are_ones:
        return np.ones(graph.vertex_count, dtype=np.int32)
    counts = weights.to_numbers()
    for label, count in zip(graph.labels, counts, strict=True):
        if count < 1 or count % 1:
            raise InputError(
                f"vertex {quoted(label)} weighs {count}, but in an ordering a weight is a number "
                f"of unknowns: a whole number of at least 1"
            )
    if sum(counts) > _MAX_UNKNOWNS:
        raise InputError(f"the vertex weights add up to more than {_MAX_UNKNOWNS:,} unknowns")
    return np.array(counts, dtype=np.int32)


def _sum_of_squares(limits: Integers) -> int:
    """Of 1 to each of the limits, in Python's integers, since it may pass 64 bits."""
    values, counts = (array.tolist() for array in np.unique(limits, return_counts=True))
    return sum(k * n * (n + 1) * (2 * n + 1) // 6 for n, k in zip(values, counts, strict=True))

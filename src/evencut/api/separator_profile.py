"""The whole answer of Theorem 4: the lightest separator for every weight of one side."""

from collections.abc import Iterator, Mapping

import numpy as np

from evencut import _native
from evencut.api.decompose import find_elimination
from evencut.arrays import Integers
from evencut.engine.settings import Settings
from evencut.errors import InputError
from evencut.io.load import load_graph
from evencut.problem import SEPARATOR, Problem
from evencut.runtime.stoppable import run_stoppably
from evencut.structure.elimination import Elimination
from evencut.structure.pace_td import load_decomposition
from evencut.structure.tables import Rules, Tables, TablesTooLargeError
from evencut.structure.tree_decomposition import elimination_order
from evencut.weights import Number

_DECOMPOSITION_SECONDS = 0.5


class SeparatorProfile(Mapping[Number, Number]):
    """Maps each weight that side A can have to the weight of the lightest separator for it."""

    def __init__(self, problem: Problem, tables: Tables) -> None:
        weights = problem.graph.vertex_weights
        self._tables = tables
        # For each weight of A: the cost, the outcome, its load, and whether that is B's weight.
        best: dict[int, tuple[int, int, int, bool]] = {}
        for outcome, (cost, low, high) in sorted(
            enumerate(tables.outcomes().tolist()), key=lambda row: row[1]
        ):
            for load in range(low, high + 1):
                best.setdefault(load, (cost, outcome, load, False))
                best.setdefault(weights.total - cost - load, (cost, outcome, load, True))
        self._entries = {weights.to_number(load): best[load] for load in sorted(best)}
        self._to_number = weights.to_number

    def assignment(self, weight: Number) -> Integers:
        """The lightest separator for one weight of A.

        Args:
            weight: A key of this profile.

        Returns:
            The part of each vertex, with A as 0, B as 1 and the separator as 2.

        Examples:
            >>> import evencut
            >>> evencut.separator_profile([(0, 1), (1, 2)]).assignment(3).tolist()
            [0, 0, 0]
        """
        _, outcome, load, swapped = self._entries[weight]
        parts = run_stoppably(lambda control: self._tables.trace(outcome, load, control))
        assert parts is not None
        return np.where(swapped & (parts != SEPARATOR), 1 - parts, parts).astype(np.int64)

    def __getitem__(self, weight: Number) -> Number:
        return self._to_number(self._entries[weight][0])

    def __iter__(self) -> Iterator[Number]:
        return iter(self._entries)

    def __len__(self) -> int:
        return len(self._entries)

    def __repr__(self) -> str:
        return f"<evencut.SeparatorProfile: {len(self):,} weights of A>"


def separator_profile(
    graph: object,
    *,
    components: int | None = None,
    at_most: float | None = None,
    decomposition: object = None,
    memory_limit: float | str | None = None,
) -> SeparatorProfile:
    """For every weight of A, the lightest S such that no edge joins A and B = V - A - S.

    Args:
        graph: Anything that `load_graph` takes. Its treewidth has to be small.
        components: Count only separators that leave exactly this many connected components.
        at_most: Leave out heavier separators, which is much faster.
        decomposition: A `TreeDecomposition` or a PACE .td file, to use instead of finding one.
        memory_limit: For the tables, in bytes or as text such as "4G".

    Returns:
        A `SeparatorProfile`, which maps each weight of A to that of its lightest separator.

    Raises:
        InputError: Also if the tables would not fit. The message gives the width and the need.

    Examples:
        >>> import evencut
        >>> profile = evencut.separator_profile([(0, 1), (1, 2), (2, 3)], components=2)
        >>> dict(profile), profile.assignment(1).tolist() in ([0, 2, 1, 1], [1, 1, 2, 0])
        ({0: 1, 1: 1, 2: 1, 3: 1}, True)
    """
    loaded, limit = load_graph(graph), Settings(memory_limit=memory_limit).memory_bytes
    problem = Problem(loaded, separator=True, components=components, at_most=at_most)
    if loaded.vertex_weights.remainders is not None:
        raise InputError("a profile needs vertex weights that are integers or short decimals")
    if decomposition is None:
        order = find_elimination(loaded, _DECOMPOSITION_SECONDS).order
    else:
        order = elimination_order(load_decomposition(decomposition, loaded), loaded)
    elimination = Elimination.of(loaded.native, order)
    rules = Rules(
        parts=2,
        separator=True,
        components=problem.components,
        capacity=loaded.vertex_weights.total,
        target=problem.cutoff,
    )

    def fill(control: _native.Control) -> Tables:
        tables = Tables(loaded.native, elimination, rules, limit)
        tables.check_estimate()
        for _ in tables.fill(control):
            pass
        return tables

    try:
        return SeparatorProfile(problem, run_stoppably(fill))
    except TablesTooLargeError as error:
        raise InputError(f"the profile {error}") from None

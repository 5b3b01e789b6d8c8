"""The tree of the semidefinite search, with each node's multipliers in integers."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace

import numpy as np

from evencut.arrays import Floats, Integers
from evencut.bounds.semidefinite import Iterate
from evencut.checker import matrix
from evencut.checker.proof import first_case, limit_below
from evencut.checker.stream import Step
from evencut.engine.proofs import Extent, Spool, encoded, packed, problem_to_check, whole_graph
from evencut.methods.branch.sdp_subproblem import Grouping, Model
from evencut.problem import Problem

# The costs' multiplier is so large that the least useful of the others is still a whole number.
_COST_BITS = 200
_MULTIPLIER_BITS, _FACTOR_BITS = 24, 30


@dataclass(eq=False)
class ProofNode:
    bound: float = 0  # that its own leaf proves
    leaf: Extent | Step | None = None
    # For each child, the step that comes before its proof.
    children: list[tuple[bytes, "ProofNode"]] = field(default_factory=list)

    def add_child(self, grouping: Grouping, vertex: int, part: int) -> "ProofNode":
        """A part that is empty stands for all that are. A child that keeps the vertex out of a
        part is what its sibling's branch leaves."""
        empty = [each for each in range(grouping.barred.shape[1]) if each not in grouping.used]
        step = encoded(Step.BRANCH, vertex, empty if part in empty else [part])
        self.children.append((step if part >= 0 else b"", child := ProofNode()))
        return child

    def close_by_weights(self) -> None:
        self.leaf, self.bound = Step.WEIGHTS, math.inf

    def close_by_recount(self) -> None:
        """Its partition must have been offered."""
        self.leaf, self.bound = Step.RECOUNT, math.inf


class SdpProof:
    def __init__(self, problem: Problem, model: Model) -> None:
        self._model, self._spool = model, Spool()
        self._case = first_case(problem_to_check(problem), 0, np.zeros(0, np.int64))
        self._opening = b""
        if problem.pinned is None:
            self._opening = encoded(Step.BRANCH, model.root()[0][0], range(problem.parts))
        self.root = ProofNode()

    def add_leaf(self, node: ProofNode, grouping: Grouping, iterate: Iterate) -> int:
        """Returns the bound that the checker will find. It may be a little below the solver's."""
        parts, size = self._case.parts, len(grouping.members)
        in_part = grouping.part[:, None] == np.arange(parts)
        allowed = np.where(grouping.part[:, None] < 0, ~grouping.barred, in_part)
        by, above = self._model.relaxation(grouping), np.triu_indices(size, 1)
        factor = 2.0**_COST_BITS * self._model.cost_scale * iterate.penalty
        norm, active = self._model.weight_norm, np.flatnonzero(iterate.on_cuts > 0)
        on_entries = np.where(by.apart, iterate.on_entries, iterate.on_entries.clip(0))
        square, square_shift = _rounded(np.array([factor * max(0, iterate.on_square) / norm**2]))
        rows, row_shift = _rounded(2 * factor / norm * iterate.on_rows)
        entries, entry_shift = _rounded(2 * factor * on_entries[above])
        cuts, cut_shift = _rounded(factor * (iterate.on_cuts / iterate.cuts.norms)[active])
        shifts = _COST_BITS, square_shift, row_shift, entry_shift, cut_shift
        vectors = iterate.cuts.vectors[active]
        multipliers = matrix.Multipliers(
            on_costs=2**_COST_BITS,
            on_square=int(square[0]) << square_shift,
            on_rows=rows.astype(object) << row_shift,
            on_entries=entries.astype(object) << entry_shift,
            cut_shift=cut_shift,
            on_cuts=cuts,
            vectors=vectors,
        )
        constant, rest = matrix.lagrangian(replace(self._case, allowed=allowed), multipliers)
        root, shift = _root(rest.astype(np.float64), factor * iterate.dual.diagonal())
        scaled = constant + matrix.least_product(parts, rest, root, shift)
        bound = -(-scaled // (2 * parts << _COST_BITS))
        if bound > node.bound:
            steps = encoded(
                Step.MATRIX, [*shifts, shift], 1, square, rows, entries, cuts,
                np.diff(vectors.indptr), vectors.indices, vectors.data, root[np.tril_indices(size)],
            )  # fmt: skip
            node.leaf = self._spool.add(steps)
            node.bound = bound
        return bound

    def finish(self, bound: int) -> tuple[int, Iterable[bytes]]:
        return bound, self._blocks(limit_below(self._case.problem, bound))

    def _blocks(self, limit: int) -> Iterator[bytes]:
        yield whole_graph()
        waiting = [(self._opening, self.root)]
        while waiting:
            before, node = waiting.pop()
            yield packed(before)
            if node.bound <= limit:
                waiting += reversed(node.children)
            elif isinstance(node.leaf, tuple):
                yield self._spool.read(node.leaf)
            else:
                yield packed(encoded(node.leaf))


def _rounded(values: Floats) -> tuple[Integers, int]:
    """Whole numbers, and the shift that brings them back to the size of the values."""
    shift = max(0, math.frexp(np.abs(values).max(initial=0))[1] - _MULTIPLIER_BITS)
    return np.ldexp(values, -shift).round().astype(np.int64), shift


def _root(rest: Floats, diagonal: Floats) -> tuple[Integers, int]:
    """A triangle R and a shift, so that RR' is close to the matrix off its diagonal."""
    slack, identity = (rest + rest.T) / 2, np.eye(len(rest))
    np.fill_diagonal(slack, diagonal)
    margin = len(rest) * 2.0**-44 * np.linalg.norm(slack) + 1
    slack -= (np.linalg.eigvalsh(slack)[0] - margin) * identity
    shift = max(0, math.frexp(slack.diagonal().max())[1] - 2 * _FACTOR_BITS)
    return np.linalg.cholesky(np.ldexp(slack, -shift)).round().astype(np.int64), shift

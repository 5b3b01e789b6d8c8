"""The semidefinite relaxation of a partition into k parts, with hypermetric cuts.

X is 1 for two vertices of one part and -1/(k - 1) for the others. ADMM alternates between the
semidefinite cone and the linear constraints. Its multipliers decide only how strong the bound is:
`_dual_bound` makes any of them valid. See docs/spectral.md.
"""

import math
from dataclasses import dataclass, replace

import numpy as np

from evencut import _native
from evencut.arrays import Floats, Integers, Mask
from evencut.bounds.cholesky import least_eigenvalue_from_below
from evencut.bounds.sdp_cuts import Cuts
from evencut.bounds.spectral_parameters import SdpParameters


@dataclass(frozen=True, eq=False)
class Relaxation:
    """Minimise <costs, X> over positive semidefinite X with a unit diagonal and these limits."""

    parts: int
    costs: Floats
    cost_size: float  # the sum of the absolute terms that the costs were added up from
    apart: Mask  # the entries that equal `min_entry`
    weights: Floats
    min_row: float  # the range of each entry of Xw
    max_row: float
    max_square: float  # the limit of w'Xw
    # For the capacity cuts: the weights and the largest capacity, rounded down to a few digits.
    coarse_weights: Integers
    coarse_capacity: int

    @property
    def min_entry(self) -> float:
        return -1 / (self.parts - 1)


@dataclass(frozen=True, eq=False)
class Iterate:
    """ADMM's state. The dual matrix and the multipliers are divided by the penalty."""

    primal: Floats
    dual: Floats
    penalty: float
    cuts: Cuts
    on_cuts: Floats
    on_entries: Floats  # above the diagonal
    on_rows: Floats
    on_square: float

    @classmethod
    def first(cls, size: int, *, keeps_vectors: bool = False) -> "Iterate":
        zeros, cuts = np.zeros((size, size)), Cuts.of_rows(size, [0], [], [], [])
        cuts = cuts.with_vectors(size) if keeps_vectors else cuts
        return cls(np.eye(size), zeros, 1.0, cuts, np.zeros(0), zeros, np.zeros(size), 0.0)

    @property
    def bytes(self) -> int:
        return int(3 * self.primal.nbytes + 16 * self.cuts.factors.nnz + 32 * len(self.on_cuts))

    def merged(self, variable: Integers, sign: Integers, parts: int) -> "Iterate":
        """A start for the problem in which each variable has become ± a new one."""
        from scipy.sparse import csr_array

        merge = csr_array((sign.astype(np.int32), (np.arange(len(variable)), variable)))
        kept = np.unique(variable, return_index=True)[1]
        cuts, left = self.cuts.merged(variable, sign, parts)
        cuts, on_cuts = cuts.distinct(self.on_cuts[left] / self.cuts.norms[left] * cuts.norms)
        return replace(
            self,
            primal=self.primal[np.ix_(kept, kept)] * np.outer(sign[kept], sign[kept]),
            dual=merge.T @ self.dual @ merge,
            cuts=cuts,
            on_cuts=on_cuts,
            on_entries=np.triu(merge.T @ (self.on_entries + self.on_entries.T) @ merge, 1),
            on_rows=self.on_rows @ merge,
        )


@dataclass(frozen=True, eq=False)
class Outcome:
    iterate: Iterate
    bound: float
    estimate: float  # of the bound that these cuts would give in the end
    work: int


def improve(
    relaxation: Relaxation,
    iterate: Iterate,
    parameters: SdpParameters,
    seed: int,
    control: _native.Control,
    *,
    adapt_penalty: bool,
) -> Outcome:
    """One round: ADMM steps, a bound, then new cuts in place of the slack ones."""
    iterate, point = _admm(relaxation, iterate, parameters, control)
    bound, estimate = _dual_bound(relaxation, iterate)
    size = len(point)
    step_work = size**3 // 25 + 5 * size**2 + iterate.cuts.factors.nnz + 30_000
    iterate = _with_new_cuts(relaxation, iterate, point, parameters, seed, control)
    if adapt_penalty:
        iterate = _with_balanced_penalty(iterate, parameters.dual_ratio)
    return Outcome(iterate, bound, estimate, (parameters.steps + 5) * step_work)


def _admm(
    relaxation: Relaxation, start: Iterate, parameters: SdpParameters, control: _native.Control
) -> tuple[Iterate, Floats]:
    """The next iterate, and the last matrix that kept the linear constraints."""
    polytope = _native.Polytope(
        relaxation.min_entry,
        relaxation.apart.ravel().view(np.uint8),
        relaxation.weights,
        relaxation.min_row,
        relaxation.max_row,
        relaxation.max_square,
        start.cuts.factors.indptr,
        start.cuts.factors.indices,
        *start.cuts.normalised(relaxation.parts),
    )
    primal, dual, square = start.primal, start.dual, start.on_square
    entries, rows, cuts = start.on_entries.copy(), start.on_rows.copy(), start.on_cuts.copy()
    costs, basis = relaxation.costs / start.penalty, None
    spare = 2 + int(parameters.spare_vectors * len(primal))
    for _ in range(parameters.steps):
        point = np.ascontiguousarray(primal + dual - costs)
        square = polytope.project(point, entries, rows, square, cuts, parameters.sweeps)
        target = primal + parameters.over_relaxation * (point - primal) - dual
        values, basis = _leading_eigenpairs(target, basis, spare)
        root = basis * np.sqrt(np.maximum(values, 0))
        primal = root @ root.T
        dual = primal - target
        if control.stopped:
            break
    return Iterate(primal, dual, start.penalty, start.cuts, cuts, entries, rows, square), point


def _leading_eigenpairs(matrix: Floats, basis: Floats | None, spare: int) -> tuple[Floats, Floats]:
    """The positive ones and a few more. Where they are few, they are sought only in the span of
    the last step's and their images (Rayleigh-Ritz), since the matrix has hardly moved."""
    if basis is None or 2.5 * basis.shape[1] > len(matrix):
        values, vectors = np.linalg.eigh(matrix)
        count = np.count_nonzero(values > 0) + spare
        return values[-count:], vectors[:, -count:]
    span = np.linalg.qr(np.hstack([basis, matrix @ basis]))[0]
    values, vectors = np.linalg.eigh(span.T @ matrix @ span)
    count = np.count_nonzero(values > 0) + spare
    return values[-count:], span @ vectors[:, -count:]


def _dual_bound(relaxation: Relaxation, iterate: Iterate) -> tuple[float, float]:
    """Write costs = S + Diag(d) + the constraints times their multipliers. Then <costs, X> is at
    least n·λmin(S) + Σd + their limits times the same. Returns that, with and without λmin."""
    penalty, weights, cuts = iterate.penalty, relaxation.weights, iterate.cuts
    on_cuts, on_rows = penalty * np.maximum(iterate.on_cuts, 0), penalty * iterate.on_rows
    on_square, on_entries = penalty * max(iterate.on_square, 0), penalty * iterate.on_entries
    on_entries = np.triu(np.where(relaxation.apart, on_entries, np.maximum(on_entries, 0)), 1)
    half = on_entries + np.outer(on_rows - on_square / 2 * weights, weights)
    half += (on_cuts / cuts.norms @ cuts.factors).reshape(half.shape)
    slack = relaxation.costs - (half + half.T)
    diagonal = slack.diagonal() - penalty * iterate.dual.diagonal()
    slack -= np.diag(diagonal)
    factors, limits = cuts.normalised(relaxation.parts)
    value = diagonal.sum() + 2 * on_cuts @ limits - on_square * relaxation.max_square
    value += 2 * relaxation.min_entry * on_entries.sum()
    value += 2 * np.minimum(on_rows * relaxation.min_row, on_rows * relaxation.max_row).sum()
    # No entry of X exceeds 1, so rounding moves the bound by at most 2^-53 times the longest
    # chain of operations times the sum of the absolute terms. The margin is eight times that.
    heavy, row = np.abs(weights).sum(), max(abs(relaxation.min_row), abs(relaxation.max_row))
    terms = relaxation.cost_size + 2 * np.abs(diagonal).sum() + 4 * np.abs(on_entries).sum()
    terms += (
        2 * on_cuts @ (np.add.reduceat(np.abs(factors), cuts.factors.indptr[:-1]) + np.abs(limits))
    )
    terms += 2 * np.abs(on_rows).sum() * (heavy + row)
    terms += on_square * (heavy**2 + abs(relaxation.max_square))
    if not math.isfinite(terms):
        return -math.inf, -math.inf
    correction = len(slack) * least_eigenvalue_from_below(slack)
    margin = (slack.size + len(limits) + 32) * 2.0**-50 * (terms + abs(correction))
    return float(value + correction - margin), float(value)


def _with_new_cuts(
    relaxation: Relaxation,
    iterate: Iterate,
    point: Floats,
    parameters: SdpParameters,
    seed: int,
    control: _native.Control,
) -> Iterate:
    size, parts, active = len(point), relaxation.parts, np.flatnonzero(iterate.on_cuts > 0)
    takes_capacity_cuts = iterate.cuts.vectors is None  # which a certificate cannot hold
    rows = _native.violated_cuts(
        point,
        parts,
        parameters.min_cut_distance,
        parameters.supports_for(parts),
        parameters.starts_per_variable * size,
        parameters.cuts_per_variable * size,
        seed,
        relaxation.coarse_weights * takes_capacity_cuts,
        relaxation.coarse_capacity * takes_capacity_cuts,
        control,
    )
    found = Cuts.of_rows(size, *rows)
    found = found if takes_capacity_cuts else found.with_vectors(size)
    on_cuts = np.concatenate([iterate.on_cuts[active], np.zeros(len(found.limits))])
    cuts, on_cuts = iterate.cuts.take(active).joined(found).distinct(on_cuts)
    return replace(iterate, cuts=cuts, on_cuts=on_cuts)


def _with_balanced_penalty(iterate: Iterate, ratio: float) -> Iterate:
    wanted = ratio * float(np.linalg.norm(iterate.primal))
    factor = min(2.0, max(0.5, math.sqrt(wanted / (float(np.linalg.norm(iterate.dual)) or 1.0))))
    return replace(
        iterate,
        dual=factor * iterate.dual,
        penalty=iterate.penalty / factor,
        on_cuts=factor * iterate.on_cuts,
        on_entries=factor * iterate.on_entries,
        on_rows=factor * iterate.on_rows,
        on_square=factor * iterate.on_square,
    )

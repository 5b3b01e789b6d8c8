"""The cuts of the semidefinite relaxation. They are kept in integers, so merging is exact."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from evencut.arrays import Floats, Integers


@dataclass(frozen=True, eq=False)
class Cuts:
    """(parts - 1)·Σ factor·X[cell] >= limit for each row, over cells i·n + j with i < j."""

    factors: Any  # a sparse matrix without empty rows
    limits: Integers
    # For a certificate, all cuts are hypermetric, and this sparse matrix has the b of each.
    vectors: Any = None

    @classmethod
    def of_rows(cls, size: int, first: Any, cells: Any, factors: Any, limits: Any) -> "Cuts":
        from scipy.sparse import csr_array

        matrix = csr_array((factors, cells, first), (len(limits), size**2), dtype=np.int64)
        return cls(matrix, np.asarray(limits, dtype=np.int64))

    def with_vectors(self, size: int) -> "Cuts":
        """For new hypermetric cuts. Each b starts with 1, so its first factors are the rest."""
        from scipy.sparse import csr_array

        factors, count = self.factors.tocoo(), len(self.limits)
        low, high = np.divmod(factors.col, size)
        first = np.minimum.reduceat(low, self.factors.indptr[:-1])
        chosen = low == first[factors.row]
        rows = np.concatenate([np.arange(count), factors.row[chosen]])
        values = np.concatenate([np.ones(count, dtype=np.int64), factors.data[chosen]])
        vectors = csr_array((values, (rows, np.concatenate([first, high[chosen]]))), (count, size))
        return Cuts(self.factors, self.limits, vectors)

    @cached_property
    def norms(self) -> Floats:
        squares = self.factors.data.astype(np.float64) ** 2
        return np.asarray(np.sqrt(np.add.reduceat(squares, self.factors.indptr[:-1])))

    def normalised(self, parts: int) -> tuple[Floats, Floats]:
        """The factors and limits of Σ factor·X[cell] >= limit, with a norm of 1 in each row."""
        norms = np.repeat(self.norms, np.diff(self.factors.indptr))
        return self.factors.data / norms, self.limits / ((parts - 1) * self.norms)

    def take(self, rows: Integers) -> "Cuts":
        vectors = None if self.vectors is None else self.vectors[rows]
        return Cuts(self.factors[rows], self.limits[rows], vectors)

    def joined(self, other: "Cuts") -> "Cuts":
        from scipy.sparse import vstack

        factors = vstack([self.factors, other.factors], format="csr")
        vectors = (
            None if self.vectors is None else vstack([self.vectors, other.vectors], format="csr")
        )
        return Cuts(factors, np.concatenate([self.limits, other.limits]), vectors)

    def merged(self, variable: Integers, sign: Integers, parts: int) -> tuple["Cuts", Integers]:
        """With each variable replaced by ± a new one. Also returns the rows that are left."""
        from scipy.sparse import csr_array

        size = int(variable.max()) + 1
        cells = np.minimum.outer(variable, variable) * size + np.maximum.outer(variable, variable)
        signs, is_one = np.outer(sign, sign).ravel(), np.equal.outer(variable, variable).ravel()
        first = np.arange(cells.size + 1)
        factors = self.factors @ csr_array(
            (signs * ~is_one, cells.ravel(), first), (cells.size, size**2)
        )
        factors.eliminate_zeros()
        limits = self.limits - (parts - 1) * (self.factors @ (signs * is_one))
        left = np.flatnonzero(np.diff(factors.indptr))
        vectors = self.vectors
        if vectors is not None:
            vectors = vectors @ csr_array((sign, (np.arange(len(variable)), variable)))
        return Cuts(factors, limits, vectors).take(left), left

    def distinct(self, multipliers: Floats) -> tuple["Cuts", Floats]:
        """Repeated rows become one, with the sum of their multipliers. A chance collision of the
        hashes only loses a cut."""
        hashes = self.factors @ np.random.default_rng(0).integers(2**32, size=self.factors.shape[1])
        rows, copy_of = np.unique(hashes + self.limits, return_index=True, return_inverse=True)[1:]
        return self.take(rows), np.bincount(copy_of, multipliers).astype(np.float64)

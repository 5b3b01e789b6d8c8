"""The options of METIS that say what a partition is to be, as opposed to how it is found."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from evencut.arrays import Floats
from evencut.compat import parameters


@dataclass(frozen=True, kw_only=True)
class Request:
    parts: int
    # For each weight, the fraction of it that each part is to get. None for equal parts.
    shares: Sequence[Sequence[Fraction]] | None = None
    ufactor: int | None = None
    ubvec: Sequence[Fraction] | None = None  # for each weight; it overrides `ufactor`
    recursive: bool = False  # this only chooses the default balance
    volume: bool = False
    contig: bool = False
    minconn: bool = False
    ncuts: int = 1
    seed: int = -1

    @property
    def has_own_balance(self) -> bool:
        return self.ufactor is not None or self.ubvec is not None

    @property
    def objective(self) -> str:
        return "volume" if self.volume else "cut"

    def ratios(self, weights: int) -> list[Fraction]:
        """For each weight, how many times its share a part may weigh."""
        if self.ubvec is not None:
            return list(self.ubvec)
        if self.ufactor is not None:
            ufactor = self.ufactor
        elif not self.recursive:
            ufactor = parameters.KWAY_UFACTOR
        elif weights == 1:
            ufactor = parameters.RECURSIVE_UFACTOR
        else:
            ufactor = parameters.RECURSIVE_SEVERAL_UFACTOR
        return [1 + Fraction(ufactor, 1000)] * weights

    def shares_of(self, weight: int) -> Sequence[Fraction]:
        """A single one stands for all parts."""
        return [Fraction(1, self.parts)] if self.shares is None else self.shares[weight]

    def share_of_each_part(self, weight: int) -> Floats:
        return np.full(self.parts, np.array(self.shares_of(weight), dtype=np.float64))


def unsigned_seed(seed: int) -> int:
    """METIS takes any integer, and -1 for its default."""
    return 0 if seed == -1 else seed % 2**32

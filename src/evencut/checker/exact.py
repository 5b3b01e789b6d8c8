"""The two ways in which a check fails, and integer sums that cannot overflow."""

from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

Integers: TypeAlias = NDArray[np.int64]
Mask: TypeAlias = NDArray[np.bool_]

# Every number in a file is smaller in size, as is every sum that is made in 64 bits.
LARGE = 2**62


class Unreadable(Exception):
    """A file is damaged, too large, or of another kind."""


class Invalid(Exception):
    """The certificate does not prove its statement about this graph."""


def require(holds: object, otherwise: str) -> None:
    if not holds:
        raise Invalid(otherwise)


def total(numbers: Integers) -> int:
    """Exact for fewer than 2^31 numbers, however large."""
    return (int((numbers >> 32).sum()) << 32) + int((numbers & 0xFFFFFFFF).sum())


def sum_by(group: Integers, numbers: Integers, count: int) -> Integers:
    sums = np.zeros((count, *numbers.shape[1:]), dtype=np.int64)
    np.add.at(sums, group, numbers)
    return sums

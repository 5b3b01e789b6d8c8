"""Numbers vertices whose labels are integers."""

from collections.abc import Hashable, Sequence

import numpy as np

from evencut.arrays import Indices, Integers


def number_integers(ends: Integers) -> tuple[Sequence[Hashable], Indices]:
    """The distinct integers in ascending order, and the place of each end among them."""
    if ends.size and ends.min() >= 0 and (most := int(ends.max())) < 4 * ends.size + 1000:
        used = np.zeros(most + 1, dtype=bool)
        used[ends] = True
        labels = np.flatnonzero(used)
        if labels[-1] - labels[0] == len(labels) - 1:
            numbers = np.subtract(ends, labels[0], dtype=np.int32, casting="unsafe")
        else:
            numbers = (np.cumsum(used, dtype=np.int32) - 1)[ends]
    else:
        labels, inverse = np.unique(ends, return_inverse=True)
        numbers = inverse.reshape(ends.shape).astype(np.int32)
    return tuple(labels.tolist()), numbers

"""A METIS part file: the part of each vertex, on a line of its own."""

import numpy as np

from evencut.arrays import Integers


def format_partition(assignment: Integers) -> bytes:
    parts = [*range(int(assignment.max(initial=0)) + 1), -1]  # so that -1 finds its own line
    lines = np.array([b"%d\n" % part for part in parts])
    # NumPy pads the shorter lines with zero bytes.
    return lines.take(assignment).tobytes().translate(None, b"\0")

"""A METIS part file: the part of each vertex, on a line of its own."""

from evencut.arrays import Integers


def format_partition(assignment: Integers) -> bytes:
    lines = [b"%d\n" % part for part in range(int(assignment.max(initial=0)) + 1)]
    return b"".join(map(lines.__getitem__, assignment.tolist()))

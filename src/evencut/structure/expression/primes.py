"""Greedy trees of unions for a graph that has no modules. Sets of vertices are bits of integers.

A piece is known by its *outlooks*: the different neighbourhoods that its vertices have outside it.
Each needs a label.
"""

import heapq
from collections.abc import Iterator
from itertools import islice
from typing import TypeAlias

from evencut.structure.effort import STEP, Effort

Merges: TypeAlias = list[tuple[int, int]]

_MAX_FOR_PAIRS = 120
# One piece grows from several starts, for about this many vertices in all.
_VERTICES_FOR_STARTS = 200
_MAX_CANDIDATES = 32
# No table could follow so many labels, so the rest of the order is not chosen with care.
_HOPELESS_LABELS = 48


def members(bits: int) -> Iterator[int]:
    while bits:
        yield (vertex := bits.bit_length() - 1)
        bits ^= 1 << vertex


def one_of(bits: int) -> int:
    return bits.bit_length() - 1


def merges_for_prime(rows: list[int], vertices: int) -> Effort[Merges]:
    starts = sorted(members(vertices), key=lambda v: (rows[v] & vertices).bit_count())
    attempts = []
    for start in starts[: max(1, _VERTICES_FOR_STARTS // len(starts))]:
        attempts.append((yield from _grow_one_piece(rows, vertices, start)))
    if len(starts) <= _MAX_FOR_PAIRS:
        attempts.append((yield from _merge_best_pairs(rows, vertices)))
    return min(attempts, key=lambda attempt: attempt[0])[1]


def _outlooks(neighbourhoods: set[int], outside: int) -> set[int]:
    return {row & outside for row in neighbourhoods} - {0}


def _grow_one_piece(rows: list[int], vertices: int, start: int) -> Effort[tuple[int, Merges]]:
    """Add the neighbour that leaves the fewest outlooks. Also returns the most labels in use."""
    outside = vertices ^ 1 << start
    outlooks, width = {rows[start] & outside}, 0
    merges: Merges = []
    while outside and width < _HOPELESS_LABELS:
        width, frontier = max(width, len(outlooks) + 1), 0
        for outlook in outlooks:
            frontier |= outlook
        options = {
            v: _outlooks(outlooks | {rows[v]}, outside ^ 1 << v)
            for v in islice(members(frontier or outside), _MAX_CANDIDATES)
        }
        yield len(options) * (len(outlooks) + 8) * (STEP + len(rows) // 100)
        vertex = min(options, key=lambda v: (len(options[v]), (rows[v] & outside).bit_count()))
        outlooks, outside = options[vertex], outside ^ 1 << vertex
        merges.append((start, vertex))
    return width, merges + [(start, vertex) for vertex in members(outside)]


def _merge_best_pairs(rows: list[int], vertices: int) -> Effort[tuple[int, Merges]]:
    """Unite the two pieces that leave the fewest outlooks, whatever else has been united."""
    pieces: dict[int, set[int]] = {}
    pairs: list[tuple[int, int, int, int]] = []

    def add(piece: int, outlooks: set[int]) -> int:
        for other, seen in pieces.items():
            count = len(_outlooks(outlooks | seen, vertices ^ piece ^ other))
            heapq.heappush(pairs, (count, -(piece | other).bit_count(), piece, other))
        pieces[piece] = outlooks
        return len(pieces) * (len(outlooks) + 12) * (STEP + len(rows) // 100)

    for vertex in members(vertices):
        yield add(1 << vertex, {rows[vertex] & vertices})
    merges, width = [], 0
    while len(pieces) > 1:
        _, _, first, second = heapq.heappop(pairs)
        if first in pieces and second in pieces:
            width = max(width, len(pieces[first]) + len(pieces[second]))
            both = pieces.pop(first) | pieces.pop(second)
            merges.append((one_of(first), one_of(second)))
            yield add(first | second, _outlooks(both, vertices ^ first ^ second))
    return width, merges

"""Counts the pieces and the neighbours of each part."""

import numpy as np

from evencut.arrays import Indices, Integers
from evencut.graph import Graph
from evencut.problem.recount import pieces


def component_count(graph: Graph) -> int:
    return int(piece_counts(graph, np.zeros(graph.vertex_count, dtype=np.int32)).sum())


def piece_counts(graph: Graph, assignment: Indices, parts: int = 0) -> Integers:
    piece = pieces(graph, assignment)
    part_of_piece = np.empty(int(piece.max(initial=-1)) + 1, dtype=np.int32)
    part_of_piece[piece] = assignment
    return np.bincount(part_of_piece, minlength=parts)


def neighbour_counts(graph: Graph, assignment: Indices, parts: int) -> Integers:
    tails, heads = assignment[graph.tails], assignment[graph.heads]
    crossing = np.flatnonzero(tails != heads)
    pairs = np.sort(tails[crossing].astype(np.int64) * parts + heads[crossing])
    return np.bincount(pairs[np.diff(pairs, prepend=-1) > 0] // parts, minlength=parts)

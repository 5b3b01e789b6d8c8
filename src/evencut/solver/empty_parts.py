"""Among equally good answers, prefers one with no empty part."""

import numpy as np

from evencut.arrays import Indices, Integers, sum_by_group
from evencut.problem import SEPARATOR, Problem, features
from evencut.problem.part_numbers import FREE
from evencut.problem.recount import broken_constraints, part_units

_SUPPORTED = features.CONSTRAINED_CUT | {features.SEPARATOR}
# Arcs visited to check that moves leave the parts connected.
_MAX_CHECKING_WORK = 2_000_000


def fill_empty_parts(problem: Problem, assignment: Integers) -> Integers:
    """Move pieces that hang on nothing into the empty parts, which leaves the value as it is."""
    graph = problem.graph
    empty = np.flatnonzero(
        np.bincount(assignment, minlength=problem.part_numbers)[: problem.parts] == 0
    )
    if not len(empty) or not graph.vertex_count or not problem.features.keys() <= _SUPPORTED:
        return assignment
    holds = assignment[graph.tails] == assignment[graph.heads]
    if not problem.separator and problem.components is None:
        holds &= graph.arc_weights.units > 0
    piece = graph.native.groups_joined_by(np.flatnonzero(holds).astype(np.int32))
    if not problem.is_plain:
        return _fill_one_by_one(problem, assignment, piece, empty)
    part_of_piece = assignment[np.unique(piece, return_index=True)[1]]
    spare = part_of_piece != SEPARATOR if problem.separator else np.ones(len(part_of_piece), bool)
    spare[np.unique(part_of_piece, return_index=True)[1]] = False  # each part keeps its first
    movers = np.flatnonzero(spare)[: len(empty)]
    part_of_piece[movers] = empty[: len(movers)]
    filled = part_of_piece[piece]
    return assignment if any(broken_constraints(problem, filled)) else filled


def _fill_one_by_one(
    problem: Problem, assignment: Integers, piece: Indices, empty: Integers
) -> Integers:
    """The lightest piece that can leave its part goes to the smallest part that holds it."""
    graph, loads = problem.graph, part_units(problem, assignment)
    part_of_piece = assignment[np.unique(piece, return_index=True)[1]]
    weights = sum_by_group(graph.vertex_weights.units, piece, len(part_of_piece))
    piece_counts = np.bincount(part_of_piece)
    movable = piece_counts[part_of_piece] > 1
    if problem.pinned is not None:
        movable[piece[problem.pinned != FREE]] = False
    movers = np.flatnonzero(movable)
    targets = empty[np.argsort(-problem.capacities[empty], kind="stable")].tolist()
    checks_left = _MAX_CHECKING_WORK // (len(graph.heads) + problem.parts + 5000) + 1
    for mover in movers[np.argsort(weights[movers], kind="stable")].tolist():
        source, weight = part_of_piece[mover], weights[mover]
        while targets and problem.capacities[targets[-1]] < weight:
            targets.pop()
        if not targets or not checks_left:
            break
        if piece_counts[source] == 1 or loads[source] - weight < problem.minimums[source]:
            continue
        part_of_piece[mover] = targets[-1]
        if problem.connected:  # the piece may have joined two others, by edges of weight 0
            checks_left -= 1
            if any(broken_constraints(problem, part_of_piece[piece])):
                part_of_piece[mover] = source
                continue
        targets.pop()
        piece_counts[source] -= 1
        loads[source] -= weight
    return part_of_piece[piece]

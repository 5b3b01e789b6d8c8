"""The step that bounds a case by the semidefinite relaxation.

With k parts, Z(ij) is k - 1 if i and j share a part, and else -1. Z is positive semidefinite, and
k times the cut is the sum of cost(ij)·(k - 1 - Z(ij)) over the edges. Vertices that are placed in
one part are one variable. With two parts all placed vertices are, each with a sign.
"""

from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from .case import Case
from .exact import LARGE, Integers, require, sum_by, total
from .stream import Stream

Big: TypeAlias = NDArray[Any]  # of Python's integers, which cannot overflow
MAX_VARIABLES, _MAX_CUTS, _MAX_TERMS, _MAX_SHIFT = 1024, 2**18, 2**22, 512


@dataclass(frozen=True, eq=False)
class Multipliers:
    on_costs: int
    on_square: int
    on_rows: Big
    on_entries: Big  # by rows, above the diagonal
    cut_shift: int
    on_cuts: Integers
    vectors: Any  # a sparse matrix, with a row for each cut


def variables(case: Case) -> tuple[Integers, Integers]:
    """The variable of each vertex, and its sign."""
    placed, is_two_way = case.placed, case.parts == 2
    label = np.where(placed < 0, case.parts + np.arange(len(placed)), placed * (not is_two_way))
    return np.unique(label, return_inverse=True)[1], np.where(is_two_way & (placed == 1), -1, 1)


def matrix(case: Case, stream: Stream) -> list[Case]:
    from scipy.sparse import csr_matrix

    size = int(variables(case)[0].max(initial=-1)) + 1
    fits = case.parts >= 2 and 0 < size <= MAX_VARIABLES and not case.problem.separator
    require(fits, "there is no such relaxation")
    shifts = stream.numbers(6, 0, _MAX_SHIFT)
    counts = (1, 1, size, size * (size - 1) // 2)
    costs, square, rows, entries = (
        stream.exactly(count).astype(object) << shift
        for count, shift in zip(counts, shifts, strict=False)
    )
    on_cuts = stream.array(_MAX_CUTS, 0)
    first = np.cumsum([0, *stream.numbers(len(on_cuts), 0, size + 1)])
    columns = stream.array(_MAX_TERMS, 0, size)
    require(len(columns) == first[-1], "the cuts have another number of terms")
    vectors = csr_matrix(
        (stream.exactly(len(columns), -255, 256), columns, first), (len(on_cuts), size)
    )
    factor = np.zeros((size, size), np.int64)
    factor[np.tril_indices(size)] = stream.exactly(size * (size + 1) // 2)
    multipliers = Multipliers(costs[0], square[0], rows, entries, shifts[4], on_cuts, vectors)
    constant, rest = lagrangian(case, multipliers)
    bound = constant + least_product(case.parts, rest, factor, shifts[5])
    require(bound > 2 * case.parts * costs[0] * case.limit, "the matrix does not exceed the limit")
    return []


def lagrangian(case: Case, by: Multipliers) -> tuple[int, Big]:
    """A constant and a matrix S, so that 2k·on_costs·cut >= constant + <S, Z> in every solution."""
    graph, k, (variable, sign) = case.graph, case.parts, variables(case)
    size, whole = len(by.on_rows), total(graph.weights)
    require(by.on_costs > 0 and by.on_square >= 0, "a multiplier has the wrong sign")
    rest = np.zeros((size, size), object)
    signed = (sign[graph.tails] * sign[graph.heads] * graph.costs).astype(object)
    np.subtract.at(rest, (variable[graph.tails], variable[graph.heads]), by.on_costs * signed)
    constant = by.on_costs * (k - 1) * total(graph.costs)

    # An entry of Zw is k times the load of a part, less the whole. A sign negates it.
    weights = sum_by(variable, sign * graph.weights, size).astype(object)
    low, high = k * min(case.least) - whole, k * max(case.most) - whole
    rest -= np.outer(by.on_rows, weights)
    constant += np.minimum(by.on_rows * low, by.on_rows * high).sum()
    rest += np.outer(by.on_square * weights, weights)
    constant -= by.on_square * (k * _max_square_sum(case, whole) - whole**2)

    # An entry is at least -1. It is just that if its vertices allow no common part.
    above = np.triu_indices(size, 1)
    allowed = case.allowed[np.unique(variable, return_index=True)[1]]
    is_apart = ~(allowed @ allowed.T)[above] & (k > 2)
    require(((by.on_entries >= 0) | is_apart).all(), "a multiplier has the wrong sign")
    rest[above] -= by.on_entries
    constant -= by.on_entries.sum()

    # b'Zb is at least r·(k - r), where r is the sum of b modulo k.
    lengths = np.asarray(abs(by.vectors).sum(axis=1)).ravel().astype(object)
    require((by.on_cuts * lengths**2).sum() < LARGE, "the cuts' multipliers are too large")
    weighted = by.vectors.multiply(by.on_cuts[:, None])
    rest -= (by.vectors.T @ weighted).toarray().astype(object) << by.cut_shift
    r = (np.asarray(by.vectors.sum(axis=1)).ravel() % k).astype(object)
    return int(constant + ((by.on_cuts * r * (k - r)).sum() << by.cut_shift)), rest


def least_product(parts: int, rest: Big, factor: Integers, shift: int) -> int:
    """Of <S, Z>. Any RR' may come off S, as <RR', Z> >= 0. No entry of Z exceeds its diagonal."""
    require((factor.astype(object) ** 2).sum(axis=1).max() < LARGE, "the factor is too large")
    error = rest - ((factor @ factor.T).astype(object) << shift)
    beside = np.abs((error + error.T)[np.triu_indices(len(rest), 1)]).sum()
    return int((parts - 1) * (error.trace() - beside))


def _max_square_sum(case: Case, whole: int) -> int:
    """Of the loads. They are most uneven if the parts, all given the widest range, fill in turn."""
    low, high = min(case.least), max(case.most)
    spare, squares = whole - case.parts * low, 0
    for _ in range(case.parts):
        added = min(high - low, spare)
        spare, squares = spare - added, squares + (low + added) ** 2
    return squares

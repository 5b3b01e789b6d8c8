"""Whatever its numbers, a step that is accepted loses no solution of its case."""

import io
import zlib
from dataclasses import replace

import numpy as np
import pytest
from scipy.sparse import csr_matrix

import evencut
import oracle
from certificates_support import sealed
from evencut.checker import flows, matrix
from evencut.checker.exact import Invalid
from evencut.checker.proof import RULES, first_case
from evencut.checker.stream import Step, Stream
from evencut.checker.trees import Packing
from evencut.engine.proofs import encoded, problem_to_check
from support import Instance


def random_case(rng, parts, *, separator=False):
    """With its solutions of any value, as rows of parts in the case's graph, and their values."""
    size = 3 if separator else 5
    pairs = [(u, v) for v in range(size) for u in range(v) if rng.random() < 0.6]
    instance = Instance(
        rng.integers(0, 5, size).tolist(), [(u, v, int(rng.integers(1, 6))) for u, v in pairs]
    )
    options = {} if separator else {"shares": rng.integers(2, 4, parts).tolist()}
    problem = evencut.Problem(
        instance.graph, parts=parts, separator=separator, imbalance=rng.choice([0, 0.3]), **options
    )
    case = first_case(problem_to_check(problem), 0, np.zeros(0, np.int64))
    graph, allowed = case.graph, rng.random(case.allowed.shape) < rng.choice([0.1, 0.4, 0.8])
    allowed[np.arange(graph.size), rng.integers(parts, size=graph.size)] = True
    rows = oracle.assignments(graph.size, parts)
    loads = np.stack([(rows == part) @ graph.weights for part in range(parts)], axis=1)
    values = (rows[:, graph.tails] < rows[:, graph.heads]) @ np.minimum(graph.costs, 1000)
    kept = within(allowed, rows) & ((case.least <= loads) & (loads <= case.most)).all(axis=1)
    kept &= values < 1000
    return replace(case, allowed=allowed), rows[kept], values[kept]


def within(allowed, rows):
    return allowed[np.arange(rows.shape[1]), rows].all(axis=1)


def random_step(rng, step, case):
    free = np.flatnonzero(case.allowed & (case.placed < 0)[:, None])
    pairs = rng.permutation(free)[: rng.integers(4)]
    costs, edges = case.units.costs, case.graph.edges
    if step is Step.FLOW:
        amounts = rng.integers(-costs[case.graph.reverse[edges]], costs[edges] + 1)
        return [rng.integers(-4, 5), rng.integers(2)], amounts // rng.choice([1, 4]), pairs
    if step is Step.PART_FLOWS:
        amounts = rng.integers(-1, 2, (case.parts, len(edges))) * (costs[edges] // 2)
        amounts[:, (case.placed[case.graph.tails] >= 0)[edges]] *= rng.integers(2)
        return rng.integers(2), rng.integers(-1, 2, case.parts), amounts, pairs
    return (pairs,) if step is Step.FORCE else ()


@pytest.mark.parametrize(
    ("step", "parts", "separator"),
    [
        (Step.FLOW, 2, False),
        (Step.FLOW, 2, True),
        (Step.PART_FLOWS, 3, False),
        (Step.FORCE, 2, True),
        (Step.FORCE, 3, False),
        (Step.WEIGHTS, 3, False),
    ],
)
def test_random_steps(step, parts, separator):
    rng, narrowed = np.random.default_rng(int(step)), 0
    for _ in range(200 if step is Step.WEIGHTS else 40):
        case, rows, values = random_case(rng, parts, separator=separator)
        # Near the optimum, where a step that claims a little too much loses a solution.
        limit = max(0, int(values.min(initial=9) - rng.integers(2)))
        shifts = (rng.random(2) < 0.25).astype(int).tolist()
        case = flows.in_units(replace(case, limit=limit), 12, *shifts, 4)
        for _ in range(1 if step is Step.WEIGHTS else 20):
            steps = encoded(*random_step(rng, step, case), 0)
            try:
                left = RULES[step](case, Stream(io.BytesIO(sealed(zlib.compress(steps)))))
            except Invalid:
                continue
            allowed = left[0].allowed if left else np.zeros_like(case.allowed)
            assert within(allowed, rows[values <= limit]).all()
            narrowed += (allowed != case.allowed).any()
    assert narrowed


def test_the_loads_of_any_flows_are_owed():
    rng, added = np.random.default_rng(0), 0
    for _ in range(60):
        case, rows, values = random_case(rng, 3)
        graph, packing = case.graph, Packing(case.graph, max(case.most), int(rng.integers(2)))
        for _ in range(30):
            trial = Packing(graph, max(case.most), 0)
            root = int(rng.integers(graph.size))
            arcs = np.flatnonzero((graph.tails == root) | (rng.random(len(graph.tails)) < 0.3))
            for each in (trial, packing):
                try:
                    each.add(root, 2, arcs, rng.integers(0, 12, len(arcs)))
                except Invalid:
                    continue
                loads, owed = each.inequality()
                is_cut = rows[:, graph.tails[graph.edges]] != rows[:, graph.heads[graph.edges]]
                assert (is_cut @ loads >= owed).all()
                assert (values >= each.bound(*rng.integers(1, 4, 2).tolist())).all()
                added += 1
    assert added > 50


@pytest.mark.parametrize("parts", [2, 3, 4])
def test_any_multipliers_of_the_matrix_give_a_bound(parts):
    rng = np.random.default_rng(parts)
    for trial in range(50):
        case, rows, values = random_case(rng, parts)
        variable, sign = matrix.variables(case)
        size, only = variable.max() + 1, np.arange(4) == trial % 4  # so that no slack hides another
        multipliers = matrix.Multipliers(
            on_costs=3,
            on_square=int(only[0]),
            on_rows=(only[1] * rng.integers(-2, 3, size)).astype(object),
            on_entries=(only[2] * rng.integers(2, size=size * (size - 1) // 2)).astype(object),
            cut_shift=1,
            on_cuts=np.array([int(only[3])]),
            vectors=csr_matrix(rng.integers(-2, 3, (1, size))),
        )
        constant, rest = matrix.lagrangian(case, multipliers)
        least = matrix.least_product(parts, rest, rng.integers(-2, 3, (size, size)), 0)
        member = np.unique(variable, return_index=True)[1]
        for row, value in zip(rows[:40], values, strict=False):
            part = row[member] ^ (sign[member] < 0)
            product = (rest * (parts * (part[:, None] == part) - 1)).sum()
            assert 2 * parts * 3 * value >= constant + product >= constant + least

"""Brute force for separators, any number of parts, component counts and constraints."""

import math
from functools import cache

import numpy as np


def assignments(size, part_numbers):
    return np.arange(part_numbers**size)[:, None] // part_numbers ** np.arange(size) % part_numbers


@cache
def set_partitions(size, parts):
    """Assignments in which the parts first appear in order: one for each way to group vertices."""
    rows = [()]
    for _ in range(size):
        rows = [(*row, p) for row in rows for p in range(min(parts, max(row, default=-1) + 2))]
    return np.array(rows, dtype=np.int64).reshape(len(rows), size)


def component_counts(instance, rows, removed_part=None):
    """For each row, the connected pieces of its parts."""
    least = np.tile(np.arange(instance.size), (len(rows), 1))
    for _ in range(instance.size):
        before = least.copy()
        for u, v, _weight in instance.edges:
            same = rows[:, u] == rows[:, v]
            least[same, u] = least[same, v] = np.minimum(least[same, u], least[same, v])
        if (least == before).all():
            break
    return ((least == np.arange(instance.size)) & (rows != removed_part)).sum(axis=1)


def loads(instance, rows, part):
    return (rows == part) @ np.array(instance.vertex_weights, dtype=np.int64)


def separations(instance):
    """Every assignment to two sides and a separator with no edge between the sides."""
    rows = assignments(instance.size, 3)
    for u, v, _weight in instance.edges:
        rows = rows[rows[:, u] + rows[:, v] != 1]
    return rows


def balanced_separations(instance):
    rows = separations(instance)
    slack = max(1, math.floor(instance.imbalance * sum(instance.vertex_weights)))
    return rows[abs(loads(instance, rows, 0) - loads(instance, rows, 1)) <= slack]


def best_separators(instance):
    """The optimum for each number of components, and under None the optimum of all."""
    rows = balanced_separations(instance)
    return _least_by_count(loads(instance, rows, 2), component_counts(instance, rows, 2))


def best_cuts(instance, parts):
    rows = set_partitions(instance.size, parts)
    capacity = math.floor((1 + instance.imbalance) * -(-sum(instance.vertex_weights) // parts))
    for part in range(parts):
        rows = rows[loads(instance, rows, part) <= capacity]
    return _least_by_count(cuts_of(instance, rows), component_counts(instance, rows))


def cuts_of(instance, rows):
    cuts = np.zeros(len(rows), dtype=np.int64)
    for u, v, weight in instance.edges:
        cuts += weight * (rows[:, u] != rows[:, v])
    return cuts


def feasible_rows(request, rows=None):
    """Of the rows, or else of all assignments, those that keep the constraints of a `Request`."""
    instance = request.instance
    rows = assignments(instance.size, request.parts) if rows is None else rows
    for vertex, part in enumerate(request.fixed or ()):
        rows = rows if part < 0 else rows[rows[:, vertex] == part]
    for part, (least, most) in enumerate(zip(request.minimums, request.capacities, strict=True)):
        load = loads(instance, rows, part)
        rows = rows[(least <= load) & (load <= most)]
    if request.connected:
        used = sum((rows == part).any(axis=1) for part in range(request.parts))
        rows = rows[component_counts(instance, rows) == used]
    if request.components is not None:
        rows = rows[component_counts(instance, rows) == request.components]
    return rows


def keeps_constraints(request, assignment):
    return len(feasible_rows(request, np.array([assignment], dtype=np.int64))) == 1


def best_cut(request):
    """None if no partition keeps the constraints."""
    return min(cuts_of(request.instance, feasible_rows(request)).tolist(), default=None)


def assert_sound(result, request):
    """Whatever the result claims is true, proved or not. Returns the optimum."""
    optimum, at_most = best_cut(request), result.problem.at_most
    assert optimum is None or result.lower_bound <= optimum
    if result.status == "infeasible":
        assert optimum is None or (at_most is not None and optimum > at_most)
    if result.assignment is not None:
        assert keeps_constraints(request, result.assignment)
        assert result.value == request.instance.cut_of(result.assignment)
        assert result.part_weights == request.instance.loads_of(result.assignment, request.parts)
        assert result.status != "optimal" or result.value == optimum
        assert at_most is None or result.value <= at_most
    return optimum


def assert_solved(result, request):
    """The result is sound, and settles the question."""
    assert_sound(result, request)
    decided = result.problem.at_most is not None and result.status == "feasible"
    assert decided or result.status in ("optimal", "infeasible")


def _least_by_count(values, counts):
    best = {count: int(values[counts == count].min()) for count in set(counts.tolist())}
    return best | ({None: min(best.values())} if best else {})


def assert_answer(result, instance, optimum):
    """The result is right, by a recount that shares no code with evencut."""
    problem = result.problem
    if optimum is None or (problem.at_most is not None and optimum > problem.at_most):
        assert (result.status, result.value) == ("infeasible", None)
        assert optimum is None or result.lower_bound <= optimum
        return
    if problem.at_most is None:
        assert (result.status, result.value, result.lower_bound) == ("optimal", optimum, optimum)
    else:
        assert result.lower_bound <= optimum <= result.value <= problem.at_most
    row, total = result.assignment, sum(instance.vertex_weights)
    weights = instance.loads_of(row, 3 if problem.separator else problem.parts)
    assert result.part_weights == weights
    if problem.separator:
        assert result.value == weights[2]
        assert abs(weights[0] - weights[1]) <= max(1, instance.imbalance * total)
        assert not any(row[u] + row[v] == 1 for u, v, _ in instance.edges)
    else:
        assert result.value == instance.cut_of(row)
        assert max(weights) <= (1 + instance.imbalance) * -(-total // problem.parts)
    if problem.components is not None:
        counts = component_counts(instance, row[None], 2 if problem.separator else None)
        assert counts[0] == problem.components

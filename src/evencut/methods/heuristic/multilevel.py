"""Annealing from a coarse graph down to the given one: to start, to mutate and to recombine."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from evencut import _native
from evencut.arrays import Indices, Integers
from evencut.methods.heuristic.attempt import OVERHEAD, Attempt
from evencut.methods.heuristic.balance import finish, run_annealing
from evencut.methods.heuristic.task import Split, Task, of_groups
from evencut.problem.part_numbers import FREE

# A level that keeps more of the vertices than this is the last.
_STALLED = 0.9
# More parts than this are rarely all within their limits at one moment of a loose annealing.
_MAX_POLISHED_PARTS = 6
# So few vertices have few partitions, and great heat visits the good ones from all sides.
_MAX_MELTED = 20
_COARSENING_WORK, _TRY_EFFORT, _HURRIED_EFFORT = 6, 30, 8  # for each vertex and arc


@dataclass(frozen=True, eq=False)
class _Level:
    task: Task
    group: Indices  # each vertex's vertex on the next level


def fresh(attempt: Attempt, task: Task, guides: Sequence[Indices] = ()) -> Split:
    """A new partition. The cuts of any guides stay open to it on the coarse levels.

    Where the cuts lie is decided on the coarse levels, which are cheap. So those are tried many
    times, and only the best goes on.
    """
    shrinking = attempt.between(3, 30) * (3 if guides else 1)
    size = max(30, task.graph.vertex_count / task.part_count / shrinking)
    levels, middle = _coarsen(attempt, task, _keys(task, guides), size)
    budget, total = attempt.effort * task.size / 2, max(1, int(task.weights.sum()))
    end, each = attempt.work + budget, min(budget, _TRY_EFFORT * middle.size)
    tries = [_first_try(attempt, middle, each, scatter=False)]
    while attempt.work + each < end:
        tries.append(_first_try(attempt, middle, each, scatter=attempt.rng.random() < 0.6))
    best = min(tries, key=lambda split: (split.strays, split.cut * (1 + 3 * split.excess / total)))
    return _refine(attempt, levels, middle, best.parts, attempt.between(0.06, 0.18), budget)


def _first_try(attempt: Attempt, task: Task, budget: float, scatter: bool) -> Split:
    levels, coarsest = _coarsen(attempt, task, _keys(task, []), attempt.between(6, 30))
    if task.has_pins or (task.connected and attempt.rng.random() < 0.3):
        start = coarsest.pinned
    elif scatter and not task.connected:
        # The best cut may leave a part in several pieces.
        owners = list(range(task.part_count)) * attempt.rng.randint(2, 4)
        attempt.rng.shuffle(owners)
        pieces = _native.halve(
            coarsest.graph, task.targets[owners], attempt.seed(), attempt.control
        )
        start = np.array(owners, dtype=np.int32)[pieces]
    else:
        start = _native.halve(coarsest.graph, task.targets, attempt.seed(), attempt.control)
    start = _completed(attempt, coarsest, start)
    partition = _descend(attempt, levels, coarsest, start, attempt.between(0.1, 0.25), budget)
    attempt.work += partition.work
    return task.outcome(partition)


def mutate(attempt: Attempt, task: Task, parts: Indices) -> Split:
    """Anneal a partition again, from a level of any coarseness. The result may be worse."""
    if task.graph.vertex_count <= _MAX_MELTED and attempt.rng.random() < 0.5:
        partition, temperature = task.partition(parts), attempt.between(0.3, 2)
        run_annealing(attempt, partition, 50_000, (temperature, 0.2), (1.5, 0.3), keep_best=True)
        return finish(attempt, task, partition, 0)
    if task.part_count <= _MAX_POLISHED_PARTS and attempt.rng.random() < 0.45:
        return polish(attempt, task, task.partition(parts), attempt.effort * task.size / 2)
    shrinking = 1 if attempt.rng.random() < 0.25 else attempt.between(1, 100)
    size = max(8, task.graph.vertex_count / task.part_count / shrinking)
    return _cycle(attempt, task, [parts], size + 1, 0.05, 0.22)


def recombine(attempt: Attempt, task: Task, parts: Indices, other: Indices) -> Split:
    """Contract what two partitions agree on, so that the first can take pieces of the other."""
    return _cycle(attempt, task, [parts, other], 4, 0.03, 0.12)


def repair(attempt: Attempt, task: Task, parts: Indices) -> Split:
    """Bring a good partition, which keeps the pins, within the other constraints."""
    partition = task.partition(_completed(attempt, task, parts))
    return finish(attempt, task, partition, attempt.effort * task.size)


def adopt(attempt: Attempt, task: Task, parts: Indices) -> Split:
    """Repair and refine a partition from elsewhere, which may break any constraint."""
    parts = _completed(attempt, task, np.where(task.pinned == FREE, parts, task.pinned))
    partition = task.partition(parts)
    # Weight that has far to go travels best in large vertices.
    if partition.excess > 0.05 * int(task.weights.sum()):
        return _cycle(attempt, task, [parts], 15, 0.06, 0.12)
    reheated = _cycle(attempt, task, [parts], 300, 0.04, 0.1)
    polished = polish(attempt, task, partition, attempt.effort * task.size / 3)
    return min(polished, reheated, key=lambda split: split.rank)


def _cycle(
    attempt: Attempt, task: Task, parents: list[Indices], size: float, least: float, most: float
) -> Split:
    levels, coarsest = _coarsen(attempt, task, _keys(task, parents), size)
    start = parents[0]
    for level in levels:
        start = of_groups(start, level.group)
    temperature = attempt.between(least, most)
    return _refine(attempt, levels, coarsest, start, temperature, attempt.effort * task.size)


def polish(attempt: Attempt, task: Task, partition: _native.Partition, budget: float) -> Split:
    """Anneal gently on the given graph, and keep the best that is seen. Never worse."""
    if task.part_count <= _MAX_POLISHED_PARTS and attempt.effort >= _HURRIED_EFFORT:
        partition.balance_along_paths(attempt.control)
        temperature, loose = attempt.between(0.025, 0.13), attempt.between(1.5, 30)
        temperatures = temperature, temperature * attempt.between(0.2, 0.6)
        swings = loose, attempt.between(0.5, 1.5)
        run_annealing(attempt, partition, 0.85 * budget, temperatures, swings, keep_best=True)
    return finish(attempt, task, partition, 0.15 * budget)


def _keys(task: Task, partitions: Sequence[Indices]) -> Integers:
    """Equal for vertices that are pinned alike, and on which all the partitions agree."""
    keys, bound = task.pinned.astype(np.int64) + 1, task.part_count + 1
    for parts in partitions:
        if (bound := bound * task.part_count) < 2**63:
            keys = keys * task.part_count + parts
    return keys


def _coarsen(
    attempt: Attempt, task: Task, keys: Integers, size: float
) -> tuple[list[_Level], Task]:
    """Merge vertices of equal keys, down to about `size` for each part."""
    levels: list[_Level] = []
    wanted = size * task.part_count
    most_weight = int(2 * int(task.weights.sum()) / wanted)
    while task.graph.vertex_count > wanted:
        attempt.work += _COARSENING_WORK * task.size + OVERHEAD
        group = _native.cluster(
            task.graph, keys, most_weight, task.connected, attempt.seed(), attempt.control
        )
        attempt.end_if_stopped()
        if group.max() + 1 > _STALLED * len(group):
            break
        levels.append(_Level(task, group))
        task = (task if len(levels) > 1 else _with_all_edges(task)).contracted(group)
        keys = of_groups(keys, group)
    return levels, task


def _with_all_edges(task: Task) -> Task:
    """Contraction drops edges of weight 0, but they hold a connected part together."""
    graph = task.graph
    if not task.connected or (weights := graph.arc_weights()).all():
        return task
    headroom = 61 - (int(weights.sum()) // 2 + len(weights)).bit_length()
    scaled = weights << min(headroom, 4) if headroom >= 0 else weights >> -headroom
    lifted = _native.Graph(graph.first_arcs(), graph.heads(), np.maximum(scaled, 1), task.weights)
    return replace(task, graph=lifted)


def _completed(attempt: Attempt, task: Task, parts: Indices) -> Indices:
    """With every vertex in a part, and each part in one piece if that is asked and can be done."""
    if not task.connected and parts.min() != FREE:
        return parts
    attempt.work += 6 * task.size
    return _native.grow(
        task.graph, task.limits, task.targets, parts, attempt.seed(), attempt.control
    )


def _refine(
    attempt: Attempt,
    levels: list[_Level],
    task: Task,
    parts: Indices,
    temperature: float,
    budget: float,
) -> Split:
    partition = _descend(attempt, levels, task, parts, temperature, 0.7 * budget)
    return polish(attempt, levels[0].task if levels else task, partition, 0.3 * budget)


def _descend(
    attempt: Attempt,
    levels: list[_Level],
    task: Task,
    parts: Indices,
    temperature: float,
    budget: float,
) -> _native.Partition:
    """Anneal the parts of the coarsest task, and then on each level."""
    # Where degrees are high or uneven, the least gain is a small share of the typical weight.
    temperatures = temperature, min(temperature / 2, attempt.between(0.015, 0.04))
    loose, tight = attempt.between(1, 20), attempt.between(0.5, 1.2)
    if attempt.effort < _HURRIED_EFFORT:
        # A few sweeps cannot undo much heat, and get further with the limits slack.
        temperatures, loose, tight = (min(temperature, 0.09), 0.025), 12, 4
    budget /= len(levels) + 1
    pending = list(levels)
    while True:
        partition = task.partition(parts)
        # Paths between pins that a coarse level has no room for may fit on a finer one.
        if task.connected and task.has_pins and partition.strays():
            partition = task.partition(_completed(attempt, task, parts))
        # Weight spreads slowly among many parts, so those must not swing far.
        widest = max(0.5, len(parts) / task.part_count**1.5)
        run_annealing(
            attempt, partition, budget, temperatures, (min(loose, widest), min(tight, widest))
        )
        attempt.end_if_stopped()
        if not pending:
            return partition
        # Annealing cannot get far where few vertices may move, or between components.
        if partition.excess > task.part_count * int(task.weights.max()):
            partition.balance_along_paths(attempt.control)
        attempt.work += partition.work + OVERHEAD
        level = pending.pop()
        task, parts = level.task, partition.parts()[level.group]

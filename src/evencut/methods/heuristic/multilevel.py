"""Annealing from a coarse graph down to the given one: to start, to mutate and to recombine."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from evencut import _native
from evencut.arrays import Indices, Integers
from evencut.methods.heuristic import parameters
from evencut.methods.heuristic.attempt import Attempt
from evencut.methods.heuristic.balance import finish, run_annealing
from evencut.methods.heuristic.partitioner import Partitioner
from evencut.methods.heuristic.task import Split, Task, of_groups
from evencut.problem.part_numbers import FREE


@dataclass(frozen=True, eq=False)
class _Level:
    task: Task
    group: Indices  # each vertex's vertex on the next level


def fresh(attempt: Attempt, task: Task, guides: Sequence[Indices] = ()) -> Split:
    """A new partition. The cuts of any guides stay open to it on the coarse levels.

    Where the cuts lie is decided on the coarse levels, which are cheap. So those are tried many
    times, and only the best goes on.
    """
    shrinking = attempt.between(
        *(parameters.GUIDED_SHRINKING if guides else parameters.FRESH_SHRINKING)
    )
    size = max(parameters.MIN_FRESH_SIZE, task.graph.vertex_count / task.part_count / shrinking)
    levels, middle = coarsen_within(attempt, task, guides, size)
    budget, total = attempt.budget(task) / 2, max(1, int(task.weights.sum()))
    end, each = attempt.work + budget, min(budget, parameters.TRY_EFFORT * middle.size)
    tries = [_first_try(attempt, middle, each, scatter=False)]
    while attempt.work + each < end:
        scatter = attempt.rng.random() < parameters.SCATTER_ODDS
        tries.append(_first_try(attempt, middle, each, scatter))
    penalty = parameters.EXCESS_PENALTY / total
    best = min(tries, key=lambda split: (split.strays, split.cut * (1 + penalty * split.excess)))
    return _refine(
        attempt, levels, middle, best.parts, attempt.between(*parameters.FRESH_HEAT), budget
    )


def _first_try(attempt: Attempt, task: Task, budget: float, scatter: bool) -> Split:
    levels, coarsest = _coarsen(
        attempt, task, _keys(task, []), attempt.between(*parameters.TRY_SIZE)
    )
    if task.connected and (task.has_pins or attempt.rng.random() < parameters.GROWN_ODDS):
        start = coarsest.pinned
    elif scatter and not (task.connected or task.has_pins):
        # The best cut may leave a part in several pieces.
        pieces = attempt.rng.randint(*parameters.SCATTERED_PIECES)
        count = pieces * task.part_count
        owners = np.array(attempt.rng.sample(range(count), count), dtype=np.int32) // pieces
        limits = task.minimums[owners] // pieces, -(-task.capacities[owners] // pieces)
        start = owners[_partitioned(attempt, Partitioner(coarsest.partitioner.graph, *limits))]
    else:
        start = _partitioned(attempt, coarsest.partitioner)
    start = _completed(attempt, coarsest, start)
    partition = _descend(
        attempt, levels, coarsest, start, attempt.between(*parameters.TRY_HEAT), budget
    )
    attempt.work += partition.work
    return task.outcome(partition)


def _partitioned(attempt: Attempt, partitioner: Partitioner) -> Indices:
    found = partitioner.run(attempt.seed(), attempt.control, effort=parameters.TRY_PASS_EFFORT)
    attempt.work += found.work + parameters.OVERHEAD
    return found.parts


def mutate(attempt: Attempt, task: Task, parts: Indices) -> Split:
    """Anneal a partition again, from a level of any coarseness. The result may be worse."""
    if (
        task.graph.vertex_count <= parameters.MAX_MELTED
        and attempt.rng.random() < parameters.MELTING_ODDS
    ):
        partition, budget = task.partition(parts), parameters.MELTING_WORK
        heats = attempt.between(*parameters.MELTING_HEAT), parameters.MELTING_END_HEAT
        run_annealing(attempt, partition, budget, heats, parameters.MELTING_SWINGS, keep_best=True)
        return finish(attempt, task, partition, 0)
    if (
        task.part_count <= parameters.MAX_POLISHED_PARTS
        and attempt.rng.random() < parameters.POLISH_ODDS
    ):
        return polish(attempt, task, task.partition(parts), attempt.budget(task) / 2)
    size = task.graph.vertex_count / task.part_count
    if attempt.rng.random() >= parameters.FLAT_MUTATION_ODDS:
        size /= attempt.between(*parameters.MUTATION_SHRINKING)
    return _cycle(
        attempt,
        task,
        [parts],
        max(parameters.MIN_MUTATION_SIZE, size) + 1,
        parameters.MUTATION_HEAT,
    )


def recombine(attempt: Attempt, task: Task, parts: Indices, other: Indices) -> Split:
    """Contract what two partitions agree on, so that the first can take pieces of the other."""
    return _cycle(attempt, task, [parts, other], *parameters.RECOMBINING_CYCLE)


def repair(attempt: Attempt, task: Task, parts: Indices) -> Split:
    """Bring a good partition, which keeps the pins, within the other constraints."""
    partition = task.partition(_completed(attempt, task, parts))
    return finish(attempt, task, partition, attempt.budget(task))


def adopt(attempt: Attempt, task: Task, parts: Indices) -> Split:
    """Repair and refine a partition from elsewhere, which may break any constraint."""
    parts = _completed(attempt, task, np.where(task.pinned == FREE, parts, task.pinned))
    partition = task.partition(parts)
    # Weight that has far to go travels best in large vertices.
    if partition.excess > parameters.FAR_EXCESS_FRACTION * int(task.weights.sum()):
        return _cycle(attempt, task, [parts], *parameters.BALANCING_CYCLE)
    reheated = _cycle(attempt, task, [parts], *parameters.ADOPTING_CYCLE)
    polished = polish(
        attempt, task, partition, parameters.START_POLISH_FRACTION * attempt.budget(task)
    )
    return min(polished, reheated, key=lambda split: split.rank)


def _cycle(
    attempt: Attempt, task: Task, parents: list[Indices], size: float, heat: tuple[float, float]
) -> Split:
    levels, coarsest = coarsen_within(attempt, task, parents, size)
    start = parents[0]
    for level in levels:
        start = of_groups(start, level.group)
    temperature = attempt.between(*heat)
    return _refine(attempt, levels, coarsest, start, temperature, attempt.budget(task))


def polish(attempt: Attempt, task: Task, partition: _native.Partition, budget: float) -> Split:
    """Anneal gently on the given graph, and keep the best that is seen. Never worse."""
    finishing = parameters.FINISH_FRACTION * budget
    if (
        task.part_count <= parameters.MAX_POLISHED_PARTS
        and attempt.effort >= parameters.HURRIED_EFFORT
    ):
        partition.balance_along_paths(attempt.control)
        temperature = attempt.between(*parameters.POLISH_HEAT)
        heats = temperature, temperature * attempt.between(*parameters.POLISH_COOLING)
        swings = (
            attempt.between(*parameters.POLISH_SWING),
            attempt.between(*parameters.POLISH_END_SWING),
        )
        run_annealing(attempt, partition, budget - finishing, heats, swings, keep_best=True)
    return finish(attempt, task, partition, finishing)


def coarsen_within(
    attempt: Attempt, task: Task, partitions: Sequence[Indices], size: float
) -> tuple[list[_Level], Task]:
    """The levels, and the coarsest task. The cuts of the partitions stay open."""
    return _coarsen(attempt, task, _keys(task, partitions), size)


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
        attempt.work += parameters.COARSENING_EFFORT * task.size + parameters.OVERHEAD
        group = _native.cluster(
            task.graph, keys, most_weight, task.connected, attempt.seed(), attempt.control
        )
        attempt.end_if_stopped()
        if group.max() + 1 > parameters.STALLED * len(group):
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
    polishing = parameters.POLISH_FRACTION * budget
    partition = _descend(attempt, levels, task, parts, temperature, budget - polishing)
    return polish(attempt, levels[0].task if levels else task, partition, polishing)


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
    temperatures = temperature, min(temperature / 2, attempt.between(*parameters.DESCENT_END_HEAT))
    loose, tight = (
        attempt.between(*parameters.DESCENT_SWING),
        attempt.between(*parameters.DESCENT_END_SWING),
    )
    if attempt.effort < parameters.HURRIED_EFFORT:
        # A few sweeps cannot undo much heat, and get further with the limits slack.
        temperatures = min(temperature, parameters.HURRIED_HEAT), parameters.HURRIED_END_HEAT
        loose, tight = parameters.HURRIED_SWINGS
    budget /= len(levels) + 1
    pending = list(levels)
    while True:
        partition = task.partition(parts)
        # Paths between pins that a coarse level has no room for may fit on a finer one.
        if task.connected and task.has_pins and partition.strays():
            partition = task.partition(_completed(attempt, task, parts))
        # Weight spreads slowly among many parts, so those must not swing far.
        widest = max(parameters.MIN_SWING, len(parts) / task.part_count**1.5)
        run_annealing(
            attempt, partition, budget, temperatures, (min(loose, widest), min(tight, widest))
        )
        attempt.end_if_stopped()
        if not pending:
            return partition
        # Annealing cannot get far where few vertices may move, or between components.
        if partition.excess > task.part_count * int(task.weights.max()):
            partition.balance_along_paths(attempt.control)
        attempt.work += partition.work + parameters.OVERHEAD
        level = pending.pop()
        task, parts = level.task, partition.parts()[level.group]

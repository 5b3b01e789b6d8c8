"""The last steps of an attempt, which bring each part exactly within its limits."""

import heapq
from dataclasses import replace

import numpy as np

from evencut import _native
from evencut.arrays import Indices, Mask
from evencut.methods.heuristic import parameters
from evencut.methods.heuristic.attempt import Attempt
from evencut.methods.heuristic.exchange import balance_by_exchange
from evencut.methods.heuristic.task import Split, Task
from evencut.problem.part_numbers import FREE


def run_annealing(
    attempt: Attempt,
    partition: _native.Partition,
    budget: float,
    temperatures: tuple[float, float],
    swings: tuple[float, float],
    keep_best: bool = False,
) -> None:
    """For `budget` units of work. See native/multilevel/annealing.hpp."""
    cooling = budget, *temperatures, *swings, keep_best, *parameters.ANNEALING
    partition.anneal(cooling, attempt.seed(), attempt.control)


def finish(attempt: Attempt, task: Task, partition: _native.Partition, budget: float) -> Split:
    """Balance a partition and polish it, without making (excess, cut) worse."""
    partition.balance_along_paths(attempt.control)
    if partition.excess and task.weights.max() > 1 and not attempt.control.stopped:
        settled = task.partition(_settle_in_turn(attempt, task, partition.parts()))
        if (settled.excess, settled.cut) < (partition.excess, partition.cut):
            attempt.work += partition.work
            partition = settled
    _shake_into_balance(attempt, partition, budget)
    temperatures = attempt.between(*parameters.FINISH_HEAT), parameters.FINISH_END_HEAT
    run_annealing(
        attempt, partition, budget, temperatures, parameters.FINISH_SWINGS, keep_best=True
    )
    partition.improve_along_cycles(attempt.control)
    attempt.work += partition.work + 2 * parameters.OVERHEAD
    return task.outcome(partition)


def _shake_into_balance(attempt: Attempt, partition: _native.Partition, budget: float) -> None:
    """The last resort, which lets the cut grow much more."""
    if partition.excess:
        temperatures = attempt.between(*parameters.SHAKE_HEAT), parameters.SHAKE_END_HEAT
        swings = attempt.between(*parameters.SHAKE_SWING), parameters.SHAKE_END_SWING
        run_annealing(attempt, partition, 2 * budget, temperatures, swings, keep_best=True)
        partition.balance_along_paths(attempt.control)


def _settle_in_turn(attempt: Attempt, task: Task, parts: Indices) -> Indices:
    """Uneven weights rarely fit by chance in all parts at once. So along a spanning tree, from
    the leaves, each part gets its weight right by trading with its parent alone."""
    loads, parts = task.loads(parts).tolist(), parts.copy()
    minimums, capacities = task.minimums.tolist(), task.capacities.tolist()
    room, spare = sum(capacities) - sum(loads), sum(loads) - sum(minimums)
    root = int((task.capacities - task.loads(parts)).argmax())
    attempt.work += 2 * task.size
    for part, parent in reversed(_spanning_tree(task, parts, root)):
        # What a part leaves unused, the root has to take.
        least = max(minimums[part], capacities[part] - max(room, 0))
        most = max(least, min(capacities[part], minimums[part] + max(spare, 0)))
        if not least <= loads[part] <= most and not attempt.control.stopped:
            pair, members, sides = task.region(parts, [part, parent])
            if len(members):
                limits = np.array([[least, 0], [most, loads[part] + loads[parent]]], dtype=np.int64)
                pair = replace(pair, minimums=limits[0], capacities=limits[1])
                sides = _settle_pair(attempt, pair, sides)
                parts[members] = np.where(sides, parent, part)
                loads[part], loads[parent] = pair.loads(sides).tolist()
            attempt.work += len(parts) // 2 + 3 * pair.size + 3 * parameters.OVERHEAD
        room -= capacities[part] - loads[part]
        spare -= loads[part] - minimums[part]
    return parts


def _spanning_tree(task: Task, parts: Indices, root: int) -> list[tuple[int, int]]:
    """Each other part with its parent, parents first, across the longest borders.

    A part that touches none of the tree hangs on the root.
    """
    touching, parents = task.touching(parts), {}
    borders = [(-int(part == root), part, root) for part in range(task.part_count)]
    heapq.heapify(borders)
    while borders:
        _, part, parent = heapq.heappop(borders)
        if part not in parents:
            parents[part] = parent
            for other, length in touching.get(part, {}).items():
                heapq.heappush(borders, (-length, other, part))
    return list(parents.items())[1:]


def _settle_pair(attempt: Attempt, pair: Task, sides: Indices) -> Indices:
    partition = pair.partition(sides)
    partition.balance_along_paths(attempt.control)
    # Connected parts leave few vertices to choose from. Annealing, ever hotter, brings up others,
    # and may itself pass the right weight.
    for heat in parameters.SETTLING_HEATS[: None if pair.connected else 1]:
        if not partition.excess or attempt.control.stopped:
            break
        sides, movable = partition.parts(), _safely_movable(attempt, pair, partition)
        exchanged, work = balance_by_exchange(
            pair.graph, pair.side_capacities(), sides.astype(np.int8), attempt.rng, movable
        )
        attempt.work += work
        if exchanged is not None:
            found = pair.partition(exchanged.astype(np.int32))
            if not pair.connected or found.strays() <= partition.strays():
                partition = found
        if partition.excess:
            for work, keep_best in parameters.SETTLING_RUNS:
                run_annealing(
                    attempt, partition, work, (heat, heat), parameters.SETTLING_SWINGS, keep_best
                )
    attempt.work += partition.work
    return partition.parts()


def _safely_movable(attempt: Attempt, pair: Task, partition: _native.Partition) -> Mask:
    """Where parts are connected: vertices on the boundary that hold nothing on, no two adjacent."""
    if not pair.connected:
        return np.asarray(pair.pinned == FREE)
    first, heads = pair.graph.first_arcs(), pair.graph.heads()
    movable, boundary = np.zeros(len(pair.pinned), dtype=bool), partition.boundary().tolist()
    for vertex in attempt.rng.sample(
        boundary, min(len(boundary), parameters.MAX_EXCHANGE_CANDIDATES)
    ):
        if not movable[heads[first[vertex] : first[vertex + 1]]].any():
            movable[vertex] = partition.can_leave_alone(vertex)
        attempt.work += parameters.ANNEALING.convoy_work
    return movable

"""Re-cuts the corridor between two parts: a wide one by flows, or a narrow one exactly."""

import numpy as np

from evencut import _native
from evencut.arrays import Indices, Sides
from evencut.methods.heuristic import parameters
from evencut.methods.heuristic.attempt import Attempt
from evencut.methods.heuristic.corridor import (
    Candidate,
    corridor_groups,
    edge_network,
    measure_sides,
    tilted_cuts,
)
from evencut.methods.heuristic.multilevel import polish
from evencut.methods.heuristic.task import Split, Task
from evencut.problem.part_numbers import FREE


def refine_by_flows(attempt: Attempt, pair: Task, start: Split) -> Split:
    """Never worse than the start."""
    group = _corridor(attempt, pair, start, attempt.between(*parameters.FLOW_CORRIDOR_FRACTION))
    if group is None:
        return start
    corridor, capacities = pair.graph.contract(group), pair.side_capacities()
    weights = corridor.vertex_weights()

    def measure(sides: Sides) -> Candidate:
        return measure_sides(corridor, weights, capacities, sides)

    nodes = np.arange(corridor.vertex_count)
    light, heavy = measure((nodes == 1).astype(np.int8)), measure((nodes != 0).astype(np.int8))
    network, decode = edge_network(corridor, capacities, max(light.value, heavy.value))
    cuts = tilted_cuts(network, (light, heavy), lambda s: measure(decode(s)), attempt.control)
    attempt.work += network.work + 5 * parameters.OVERHEAD
    found = [
        polish(
            attempt,
            pair,
            pair.partition(sides[group].astype(np.int32)),
            parameters.FLOW_POLISH_EFFORT * pair.size,
        )
        for sides in cuts
        if corridor.cut_weight(sides) < start.cut or not start.is_feasible
    ]
    return min([*found, start], key=lambda split: split.rank)


def solve_corridor(attempt: Attempt, pair: Task, start: Split) -> Split:
    """The best balanced cut through the corridor, if the search ends within its budget."""
    share = attempt.between(*parameters.EXACT_CORRIDOR_SIZE) / pair.graph.vertex_count
    group = _corridor(attempt, pair, start, min(share, 0.99))
    if group is None:
        return start
    corridor, best = pair.graph.contract(group), start
    target = _native.MAX_TOTAL_WEIGHT if start.excess else start.cut
    search = _native.BisectionSearch(corridor, pair.side_capacities(), target, [(0, 0), (1, 1)], -1)
    while not (search.finished or attempt.control.stopped) and search.work < parameters.EXACT_WORK:
        sides = search.run(parameters.EXACT_WORK - search.work, attempt.control)
        if sides is not None:
            # The search knows nothing of connected parts.
            found = pair.measure(sides[group].astype(np.int32))
            best = found if found.rank < best.rank else best
            attempt.work += pair.size + parameters.OVERHEAD
    attempt.work += search.work
    return best


def _corridor(attempt: Attempt, pair: Task, start: Split, share: float) -> Indices | None:
    tails, heads = pair.arcs
    sides = start.parts.astype(np.int8)
    boundary = tails[sides[tails] != sides[heads]]
    group = corridor_groups(pair.graph, boundary, sides, share, attempt.rng, pair.pinned == FREE)
    attempt.work += 5 * pair.size + 2 * parameters.OVERHEAD
    return group if (group == 0).any() and (group == 1).any() and group.max() > 1 else None

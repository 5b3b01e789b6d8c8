"""Quick proofs that vertices cannot stay together, each as a sentence."""

from collections.abc import Iterator

import numpy as np

from evencut.arrays import sum_by_group
from evencut.errors import quoted
from evencut.problem import Problem
from evencut.problem.groups import pins_of_groups
from evencut.problem.part_numbers import FREE
from evencut.solver.presolve.bin_packing import weight_text


def group_faults(problem: Problem) -> Iterator[str]:
    if (groups := problem.groups) is None:
        return
    graph, sizes = problem.graph, np.bincount(groups)
    loads = sum_by_group(graph.vertex_weights.units, groups, len(sizes))
    for group in np.flatnonzero((loads > problem.capacity) & (sizes > 1)).tolist():
        label = quoted(graph.labels[int((groups == group).argmax())])
        yield (
            f"the {sizes[group]:,} vertices that stay together with {label} weigh "
            f"{weight_text(problem, loads[group])}, more than any part may"
        )
    if (pins := problem.pinned) is not None:
        wanted = pins_of_groups(pins, groups)[groups]
        for vertex in np.flatnonzero((pins != FREE) & (pins != wanted)).tolist():
            yield (
                f"vertex {quoted(graph.labels[vertex])} is fixed to part {pins[vertex]}, "
                f"but must stay with a vertex that is fixed to part {wanted[vertex]}"
            )

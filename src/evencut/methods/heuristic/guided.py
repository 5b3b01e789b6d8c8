"""New partitions that follow the tree packing: its long edges are the ones that it would cut."""

from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from evencut import _native
from evencut.methods.heuristic import multilevel, parameters
from evencut.methods.heuristic.attempt import Attempt
from evencut.methods.heuristic.task import Split, Task

# Whole weights can be discounted in this many steps.
_RESOLUTION = 16


def along_lengths(attempt: Attempt, task: Task, lengths: NDArray[np.float32]) -> Split:
    """Partition with a discount on the long edges, and then refine at the true weights."""
    discounted = with_discount(task, lengths, attempt.between(*parameters.LENGTH_DISCOUNT))
    attempt.work += 4 * task.size
    parts = multilevel.fresh(attempt, discounted).parts
    return multilevel.polish(attempt, task, task.partition(parts), attempt.budget(task) / 3)


def with_discount(task: Task, lengths: NDArray[np.float32], discount: float) -> Task:
    """An edge of typical length, for a long one, has its weight divided by 1 + discount."""
    graph, weights = task.graph, task.graph.arc_weights()
    if not lengths.any() or int(weights.sum()) > _native.MAX_TOTAL_WEIGHT // _RESOLUTION:
        return task
    typical = float(np.square(lengths).sum() / lengths.sum())
    factors = np.ceil(_RESOLUTION / (1 + discount / typical * lengths)).astype(np.int64)
    cheaper = _native.Graph(graph.first_arcs(), graph.heads(), weights * factors, task.weights)
    return replace(task, graph=cheaper)

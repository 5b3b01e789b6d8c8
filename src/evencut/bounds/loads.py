"""What each part can weigh, given that the others have limits too."""

import numpy as np

from evencut.arrays import Integers
from evencut.problem import Problem


def load_ranges(problem: Problem) -> tuple[Integers, Integers]:
    """The least and the most units of each part. They mean nothing if no partition exists."""
    total = problem.graph.vertex_weights.total
    minimums, capacities = problem.minimums, problem.capacities
    # These sums can pass 64 bits.
    spare_room = max(-1, min(total, sum(capacities.tolist()) - total))
    spare_weight = max(0, total - sum(minimums.tolist()))
    return (
        np.maximum(minimums, capacities - spare_room),
        np.minimum(capacities, minimums + spare_weight),
    )

"""Sets of which every answer below a target misses at least one, so each can be contracted.

The items of a set are edges for a bisection, and vertices for a separator. With K sets and target
U, an item of weight c is in at most c·K/U sets. An answer of value C thus meets at most C·K/U sets,
which is fewer than K if C is below U. A cut meets an edge set without a bridge twice or not at all,
so with the same quotas half as many such sets will do, and the same holds for their number.
"""

from dataclasses import dataclass

import numpy as np

from evencut.arrays import Indices, Integers
from evencut.methods.branch import parameters
from evencut.methods.branch.workspace import Workspace


@dataclass(frozen=True, eq=False)
class ContractionSets:
    target: int
    uncuttable: Indices  # items that weigh at least the target, and so belong to every set
    sets: list[Indices]

    def items(self, index: int) -> Indices:
        return np.concatenate([self.uncuttable, self.sets[index]])

    def bound(self, refuted_sets: int) -> int:
        """The least value of an answer that meets that many sets."""
        return -(-refuted_sets * self.target // len(self.sets))

    def sets_needed(self, cutoff: int) -> int:
        """How many sets must be refuted for the bound to reach the cutoff."""
        return (min(cutoff, self.target) - 1) * len(self.sets) // self.target + 1


@dataclass(frozen=True, eq=False)
class PathPlan:
    """The sizes of a decomposition into paths. With loops it turns out to need half the sets."""

    target: int
    set_count: int
    quota: Indices
    paths_per_set: int
    path_degree: int

    def build(self, space: Workspace) -> ContractionSets:
        sets = space.spread_paths(self.quota, self.set_count, self.paths_per_set, self.path_degree)
        return ContractionSets(self.target, _uncuttable(space, self.target), sets)


def undivided(space: Workspace, target: int) -> ContractionSets:
    """One set, which makes the search a plain branch and bound."""
    return ContractionSets(target, _uncuttable(space, target), [np.zeros(0, dtype=np.int32)])


def plan_paths(space: Workspace, target: int) -> PathPlan | None:
    """None if the sets would be too small to help."""
    weights = np.where(space.item_weights < target, space.item_weights, 0)
    if not weights.any():
        return None
    cut_size = target / float(weights[weights > 0].mean())
    for multiple in (1, 2, 4, 8):
        set_count = min(round(multiple * cut_size), target, parameters.MAX_SETS)
        quota = quotas(weights, set_count, target)
        if quota.sum() >= parameters.ENOUGH_FILL * float(weights.sum()) * set_count / target:
            break
    leaving = float(quota.astype(np.float64) @ space.item_branches) / set_count
    if leaving < parameters.MIN_REACH * cut_size:
        return None
    paths = max(parameters.MIN_PATHS, int(leaving / (parameters.PATH_REACH * cut_size)))
    return PathPlan(target, set_count, quota, paths, max(2, int(0.9 * leaving / paths)))


def quotas(weights: Integers, set_count: int, target: int) -> Indices:
    """⌊weight·set_count/target⌋ for each weight, without a product that could overflow."""
    thresholds = [-(-count * target // set_count) for count in range(1, set_count + 1)]
    return np.searchsorted(np.array(thresholds), weights, side="right").astype(np.int32)


def _uncuttable(space: Workspace, target: int) -> Indices:
    return np.flatnonzero(space.item_weights >= target).astype(np.int32)

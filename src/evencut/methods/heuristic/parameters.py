"""The heuristic's tuning.

A graph's size is its vertices plus its arcs. Work is vertices and arcs visited, about 10^8 a
second, and effort is work for each unit of size. A pair of numbers is a range to draw from.
"""

from typing import NamedTuple

# The multilevel partitioner. native/multilevel/parameters.hpp has the same fields in this order.


class Coarsening(NamedTuple):
    cluster_growth: float = 6  # a cluster weighs at most so many of the level's mean vertices
    weight_offset: float = 1.5  # a cluster's rating is its tie / (its weight + so many means)
    rounds: int = 1  # of label propagation


class Initial(NamedTuple):
    vertices_per_block: float = 20  # a split waits for a level that gives each half so many
    coarsest_fraction: float = 1 / 30  # of the vertices, divided by the depth of the recursion
    effort: float = 0.3  # the sizes of all attempts at bisections, over that of the graph
    max_attempts: int = 8  # at one bisection
    bisection_size: int = 40  # the vertices that an attempt coarsens down to
    growths: int = 4  # the sides that it grows there
    fm_passes: int = 4
    min_patience: int = 8  # a pass ends after a tenth of the vertices in vain, within these limits
    max_patience: int = 60


class Refinement(NamedTuple):
    """Heat, forces and prices are fractions of a typical boundary vertex's edge weight."""

    effort: float = 5  # on the finest level, times the root of the depth of the recursion
    block_effort: float = 1.5  # instead, while there are blocks yet to be split
    hot: float = 0.14  # the heat of the first sweep
    cold: float = 0.04  # and of the last but one; the last is greedy
    max_rise: float = 0.12  # the heat is cut while the cut has grown by more than this fraction
    swing: float = 0.7  # how far a part strays past its limits, in roots of its boundary vertices
    max_force: float = 0.5  # of a spring on a typical vertex
    price_rate: float = 0.3  # the fraction of a part's excess that a sweep adds to its shift
    max_price: float = 0.5
    min_sweeps: int = 5
    max_sweeps: int = 40


class Multilevel(NamedTuple):
    has_hubs: bool = False
    max_hurried_size: int = 3_000_000  # after a stop, a step over more than this is given up
    coarsening: Coarsening = Coarsening()
    initial: Initial = Initial()
    refinement: Refinement = Refinement()


WITHOUT_HUBS = Multilevel()
# Communities should become single vertices soon, and a place in the core has a high price.
WITH_HUBS = Multilevel(
    has_hubs=True,
    coarsening=Coarsening(cluster_growth=80, rounds=2),
    refinement=Refinement(6, 1.8, hot=0.08, cold=0.03, max_force=2, max_price=1000),
)
# A graph has hubs if its degrees vary by more than their mean. So that a single apex does not
# decide that, a degree counts as this many means at most.
MAX_COUNTED_DEGREE = 20

# A first pass ignores a stop if the size times the depth of the recursion is within this.
MAX_UNINTERRUPTED_SIZE = 2_000_000
# From this size on, further passes follow the first: whether from the best partition, and with how
# many times the effort. With more than two parts, the provers wait for so much of their work.
MIN_SIZE_FOR_PASSES = 20_000
FURTHER_PASSES = ((True, 1), (True, 2), (False, 4), (True, 4), (True, 8))
HEAD_START = 100_000_000
# Up to this size, `quick` also proves the counting bounds.
MAX_SIZE_FOR_COUNTING = 20_000
# The turns of the population that `quick` grants where its pass breaks a constraint.
MAX_QUICK_TURNS = 30
REPAIR_EFFORT = 8

"""Tuning for several weights. native/multiweight takes the tuples, in the order of their fields."""

from typing import NamedTuple

from evencut.methods.heuristic import parameters as one_weight


class Bisection(NamedTuple):
    vertices_per_part: float = 30  # on the coarsest level, which is bisected recursively
    coarsest_fraction: float = 1 / 30  # or this much of the vertices, over the recursion's depth
    effort: float = 0.3  # the sizes of all attempts, over that of the graph
    vertex_slack: float = 0.7  # a side may miss its target by so many typical vertices
    stiffness: float = 0.3  # of the penalty beyond that, in a typical vertex's edge weight
    max_force: float = 0.7  # with which that pulls on a vertex, when a move is chosen
    max_attempts: int = 8  # at one bisection
    coarsest_size: int = 60  # the vertices that an attempt coarsens down to
    starts: int = 4  # that it tries there
    passes: int = 4
    min_patience: int = 12  # a pass ends after a tenth of the vertices in vain, within these limits
    max_patience: int = 60


class Annealing(NamedTuple):
    """Those without a comment are as in `Refinement`, which is for one weight."""

    effort: float = 3.5
    hot: float = 0.14
    cold: float = 0.04
    max_rise: float = 0.12
    dense_degree: float = 12
    swing: float = 0.7
    min_swing: float = 2
    max_force: float = 0.5
    price_rate: float = 0.3
    max_price: float = 1
    tightening: float = 4  # the factor by which the penalties stiffen on the finest level
    min_sweeps: int = 5
    max_sweeps: int = 28


class Balancing(NamedTuple):
    effort: float = 30  # it gives up after so many times the size of the graph
    min_work: float = 1_000_000  # and this much more
    growth: float = 0.5  # of the urgency of a violation, in each round that leaves it
    local_rounds: int = 60  # before a vertex may go to a part that it has no edge to
    patience: int = 10  # rounds in vain before that too, and before pairs are swapped
    swap_candidates: int = 48  # of each of the two parts


class Tuning(NamedTuple):
    has_hubs: bool = False
    max_hurried_size: int = one_weight.WITHOUT_HUBS.max_hurried_size
    coarsening: one_weight.Coarsening = one_weight.WITHOUT_HUBS.coarsening
    bisection: Bisection = Bisection()
    annealing: Annealing = Annealing()
    balancing: Balancing = Balancing()


WITHOUT_HUBS = Tuning()
WITH_HUBS = Tuning(
    has_hubs=True,
    coarsening=one_weight.WITH_HUBS.coarsening,
    annealing=Annealing(effort=2.5, hot=0.08, cold=0.03, max_force=2, max_price=1000, min_sweeps=3),
)

# `quick` takes further passes while all together are within this work. While it has no answer, it
# takes up to so many within the second.
QUICK_WORK, QUICK_PASSES = 1_500_000, 12
RESCUE_WORK = 300_000_000
# Each pass that misses the balance doubles the work that later ones may spend on it, up to this.
MAX_PERSISTENCE = 32
TINY_WORK = 300  # for each pair of vertices: this caps `min_work`

POPULATION = 8
FRESH_ODDS, CROSSING_ODDS = 0.15, 0.55  # the rest are V-cycles of one member
# The effort of a pass is drawn up to a limit, which grows by 1 in so many passes.
PASSES_PER_EFFORT, MAX_EFFORT = 2, 32

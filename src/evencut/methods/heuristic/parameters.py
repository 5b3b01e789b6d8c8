"""The heuristic's tuning.

A graph's size is its vertices plus its arcs. Work is vertices and arcs visited, about 10^8 a
second, and effort is work for each unit of size. A pair of numbers is a range to draw from.
"""

from typing import NamedTuple

# The multilevel partitioner. native/multilevel/parameters.hpp has the same fields in this order.


class Coarsening(NamedTuple):
    cluster_growth: float = 12  # a cluster weighs at most so many of the level's mean vertices
    weight_offset: float = 3  # a cluster's rating is its tie / (its weight + so many means)
    last_spread: float = 2.5  # and at most so many of the mean vertices that the last level aims at
    stalled: float = 0.9  # a level that keeps more of the vertices than this is not worth having
    rounds: int = 1  # of label propagation


class Initial(NamedTuple):
    vertices_per_block: float = 20  # a split waits for a level that gives each half so many
    coarsest_fraction: float = 1 / 30  # of the vertices, divided by the depth of the recursion
    effort: float = 0.3  # the sizes of all attempts at bisections, over that of the graph
    vertex_slack: float = 0.7  # a side may pass its target by so many of a level's mean vertices
    min_imbalance: float = 0.005  # or by this fraction, which refinement makes up for
    first_blocks: int = 16  # the coarsest level has vertices enough for so many blocks
    max_attempts: int = 8  # at one bisection
    bisection_size: int = 40  # the vertices that an attempt coarsens down to
    growths: int = 4  # the sides that it grows there
    fm_passes: int = 4
    min_patience: int = 8  # a pass ends after a tenth of the vertices in vain, within these limits
    max_patience: int = 60


class Refinement(NamedTuple):
    """Heat, forces and prices are fractions of a typical boundary vertex's edge weight."""

    effort: float = 3.5  # on the finest level, times the root of the depth of the recursion
    block_effort: float = 1.1  # instead, while there are blocks yet to be split
    hot: float = 0.14  # the heat of the first sweep
    cold: float = 0.04  # and of the last but one; the last is greedy
    max_rise: float = 0.12  # the heat is cut while the cut has grown by more than this fraction
    quenching: float = 0.75  # to this fraction, in each such sweep
    dense_degree: float = 12  # beyond it, gains spread only as the root of the edge weight
    swing: float = 0.7  # how far a part strays past its limits, in roots of its boundary vertices
    min_swing: float = 2  # in typical vertices
    max_force: float = 0.5  # of a spring on a typical vertex
    price_rate: float = 0.3  # the fraction of a part's excess that a sweep adds to its shift
    max_price: float = 0.5
    min_fill: float = 0.5  # a fresh pass does not drain a part below this fraction of its target
    min_sweeps: int = 5
    max_sweeps: int = 28
    hurried_sweeps: int = 3  # on each level, after a stop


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
    coarsening=Coarsening(cluster_growth=80, weight_offset=1.5, rounds=2),
    refinement=Refinement(
        effort=2.5, block_effort=0.5, hot=0.08, cold=0.03, max_force=2, max_price=1000, min_sweeps=3
    ),
)
# A graph has hubs if its degrees vary by more than their mean. So that a single apex does not
# decide that, a degree counts as this many means at most.
MAX_COUNTED_DEGREE = 20

# A first pass ignores a stop if the size times the depth of the recursion is within this.
MAX_UNINTERRUPTED_SIZE = 2_000_000
# If this fraction of the parts have fixed vertices, a second pass starts by growing them.
MIN_PINNED_FRACTION = 0.5
# From this size on, further passes follow the first: whether from the best partition, and with how
# many times the effort. With more than two parts, the provers wait for so much of their work.
MIN_SIZE_FOR_PASSES = 20_000
FURTHER_PASSES = ((True, 1), (True, 2), (False, 4), (True, 4), (True, 8))
HEAD_START = 100_000_000
# The counting bounds are proved up to this size: by `quick`, and before the provers have to wait.
MAX_SIZE_FOR_QUICK_BOUNDS, MAX_SIZE_FOR_EARLY_BOUNDS = 20_000, 500_000
# The turns of the population that `quick` grants where its pass breaks a constraint.
MAX_QUICK_TURNS = 30
REPAIR_EFFORT = 8

# The solve as a whole.

# On a small graph a start is mostly interpreter time, which threads cannot share, and in which a
# proof may well finish. So the proof gets that much work first.
SMALL_GRAPH_EDGES, SMALL_GRAPH_WORK = 1000, 200_000
THREAD_BYTES = 100  # of a thread's coarse levels and its library, for each unit of size
OVERHEAD = 8_000  # the interpreter's work in one step of an attempt
HALVING_EVIDENCE = 3  # so many tries in vain halve the doubt about the best answer

# Restarts for two sides.

RESTART_PATIENCE = 150  # starts in a row without a gain
OPENING_RESTARTS = 40, 20_000_000  # the idle starts, or the work, before a bisection's population
CONFIRMATION = 4  # a start that reaches the best value again counts as this many that fall short
BALL_ODDS = 0.5  # that a start is a breadth-first ball, and not a multilevel pass
CORRIDOR_FRACTIONS = 0.7, 0.4, 0.15  # of each side, in turn; wide ones find distant bottlenecks
CORRIDOR_SPREAD = 0.8, 1.2
WORTHWHILE_RATIO = 0.98  # a corridor is cut again if the value fell below this fraction
MAX_CORRIDOR_DEGREE = 100  # at a higher mean degree every vertex is on the boundary
CORRIDOR_OVERHEAD = 60_000
MAX_PRICES = 6  # on weight, that tilt one corridor's cut
CHAIN_DIVISOR = 8  # chains are shortened to pieces of the cut's value over this
MAX_MERGES = 3  # of stray pieces, where a number of components is asked for

# KaHIP, where it is installed.

LIBRARY_FRACTION = 0.06  # of the population's work
REFINING_WORK_PER_EDGE = 300  # of a two-way start, which the library may spend in advance
KAHIP_ECO_WORK, KAHIP_STRONG_WORK = (1_000_000, 35), (15_000_000, 300)  # for a call, and for an arc
# At imbalance 0 it crashes on some vertex weights, and a little slack gives better starts.
KAHIP_SLACKS = 0.002, 0.01, 0.03
MAX_KAHIP_FAILURES = 3

# The population. It grows with the work done, and so does each attempt, to suit any time limit.

ATTEMPT_FRACTION, MIN_WORK = 1 / 6, 500_000  # an attempt's work, of all so far and at least
MIN_EFFORT, MAX_EFFORT = 2, 130
EFFORT_SPREAD = 0.2, 1.2
TURN_FRACTION, SHORTEST_TURN, LONGEST_TURN = 0.1, 100_000, 40_000_000
POPULATION_GROWTH, MAX_MEMBERS = 0.7, 24  # members for the root of the attempts at full effort
FAVOUR = 1.5  # how steeply the odds of being worked on fall with a member's place
RIPE = 4  # those odds halve once it has been worked on this often in vain
EFFORT_BETWEEN_OFFERS = 15
EFFORT_OF_EVIDENCE = 20  # an idle attempt of this much counts as a whole try
# Without a time limit, or up to this size, the search ends once it has long been idle.
TINY_SIZE = 2000
MIN_IDLE_ATTEMPTS, IDLE_EFFORT_PER_SIZE, MAX_IDLE_EFFORT = 40, 40, 20_000

# With many parts, a change to all of them is likely to lose in one place what it gains in another.
# So beyond this many, new members and changes to a whole member give way to changes to a region.
FEW_PARTS = 4
FRESH_FRACTION = 0.45  # of the work, for new members
TWO_WAY_ODDS = 0.2  # that a new bisection is a two-way restart
GUIDED_ODDS = 0.35  # that a new member's coarse levels keep the cuts of others open
LENGTH_ODDS = 0.5  # that it follows the tree packing's lengths instead, once there are some
LENGTH_DISCOUNT = (0.3, 1.2)  # a typical long edge then weighs 1 / (1 + this) as much
WHOLE_ODDS = 0.55  # that a change is to a whole member
RECOMBINATION_ODDS = 0.5  # and then a recombination
PAIR_ODDS = 0.35  # that a region is two parts, to be cut again by flows or exactly
REGION_PARTS = 2, 10
REGION_MUTATION_ODDS = 0.5  # against a fresh start
BROKEN_PART_ODDS = 0.8  # that a region begins at a part outside its limits, if there is one
FAR_PART_ODDS = 0.02  # that it takes in a part that it need not touch
FLOW_CORRIDOR_FRACTION, FLOW_POLISH_EFFORT = (0.15, 0.8), 10
EXACT_CORRIDOR_SIZE, EXACT_WORK = (40, 600), 500_000

# The population's annealing. Heat is a fraction of a typical boundary vertex's edge weight. A swing
# is how far a part strays past its limits, in typical vertices. A level's SIZE is vertices a part.


class Annealing(NamedTuple):
    """native/multilevel/annealing.hpp has the same fields in this order."""

    min_sweeps: int = 12  # whatever the budget
    max_sweeps_per_vertex: int = 50  # a short boundary has then shown all that it can
    shift_rate: float = 0.1  # the fraction of a part's excess that a sweep adds to its shift
    convoy_work: int = 400  # to find what hangs on a vertex, where parts are connected


ANNEALING = Annealing()
STALLED = 0.9  # a level that keeps more of the vertices than this is the last
COARSENING_EFFORT = 6

# A fresh start: many tries on a middle level, of which the best goes on.
FRESH_SHRINKING, GUIDED_SHRINKING, MIN_FRESH_SIZE, FRESH_HEAT = (3, 30), (9, 90), 30, (0.06, 0.18)
TRY_SIZE, TRY_EFFORT, TRY_HEAT = (6, 30), 30, (0.1, 0.25)
TRY_PASS_EFFORT = 0.3  # of the multilevel pass that begins a try, over that of a quick answer
SCATTER_ODDS, SCATTERED_PIECES = 0.6, (2, 4)  # that each part begins as several pieces
GROWN_ODDS = 0.3  # that connected parts grow from single vertices instead
EXCESS_PENALTY = 3  # a try's cut counts so many percent more for each percent of excess weight

MUTATION_SHRINKING, MIN_MUTATION_SIZE, MUTATION_HEAT = (1, 100), 8, (0.05, 0.22)
FLAT_MUTATION_ODDS = 0.25  # that it does not coarsen
# So few vertices have few partitions, and great heat visits the good ones from all sides.
MAX_MELTED, MELTING_ODDS, MELTING_WORK = 20, 0.5, 50_000
MELTING_HEAT, MELTING_END_HEAT, MELTING_SWINGS = (0.3, 2), 0.2, (1.5, 0.3)

# The size and the heat of a cycle that recombines, that takes in a start, and that balances a start
# with more than a fraction of the weight in excess.
RECOMBINING_CYCLE = 4, (0.03, 0.12)
ADOPTING_CYCLE = 300, (0.04, 0.1)
BALANCING_CYCLE, FAR_EXCESS_FRACTION = (15, (0.06, 0.12)), 0.05

# On each level of a descent, and instead if the attempt has little effort.
DESCENT_END_HEAT, DESCENT_SWING, DESCENT_END_SWING = (0.015, 0.04), (1, 20), (0.5, 1.2)
HURRIED_EFFORT, HURRIED_HEAT, HURRIED_END_HEAT, HURRIED_SWINGS = 8, 0.09, 0.025, (12, 4)
MIN_SWING = 0.5

# More parts than this are rarely all within their limits at one moment of a loose annealing.
MAX_POLISHED_PARTS = 6
POLISH_ODDS = 0.45  # that a mutation is only a polish
POLISH_FRACTION, START_POLISH_FRACTION = 0.3, 1 / 3  # of the budget: after a descent; for a start
POLISH_HEAT, POLISH_COOLING = (0.025, 0.13), (0.2, 0.6)
POLISH_SWING, POLISH_END_SWING = (1.5, 30), (0.5, 1.5)
FINISH_FRACTION = 0.15  # of a polish
FINISH_HEAT, FINISH_END_HEAT, FINISH_SWINGS = (0.02, 0.09), 0.015, (0.35, 0.35)

# Exact balance with uneven weights: between two parts, and as the last resort in all.
SETTLING_HEATS, SETTLING_SWINGS = (0.1, 0.15, 0.2, 0.25, 0.3, 0.4, 0.5, 0.7), (1, 0.5)
SETTLING_RUNS = (2_000, False), (20_000, True)  # the work, and whether it ends at its best
MAX_EXCHANGE_CANDIDATES, MIN_EXCHANGED, MAX_EXCHANGED, MAX_EXCHANGES = 100, 16, 32, 1 << 18
SHAKE_HEAT, SHAKE_END_HEAT, SHAKE_SWING, SHAKE_END_SWING = (0.1, 1), 0.1, (0.2, 2), 0.1

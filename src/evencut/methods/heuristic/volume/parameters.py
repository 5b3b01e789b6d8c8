"""The tuning of the search for a low volume. A pair of numbers is a range to draw from.

Size, work and effort mean what they do in the heuristic's other parameters.
"""

from typing import NamedTuple


class Schedule(NamedTuple):
    """native/volume/volume_annealing.hpp has the same fields in this order.

    Heat is a fraction of the volume for each boundary vertex. A swing is how far a part strays past
    its limits, in typical vertices.
    """

    budget: float = 0  # of work
    hot: float = 0.3
    cold: float = 0.1
    loose: float = 0.3  # the first swing, in roots of a part's boundary vertices
    tight: float = 2  # the last swing
    leaps: float = 0.05  # moves tried of any vertex to any part, for each along the boundary
    price_rate: float = 0.3  # the fraction of a part's excess that a sweep adds to its shift
    min_sweeps: int = 6
    max_sweeps: int = 3000
    balancing_sweeps: int = 30  # at most, on the finest level
    greedy_sweeps: int = 2
    convoy_work: int = 200  # to tell that a vertex holds nothing on, where parts are connected


# A level of few vertices swings by at most this fraction of a part, or else by so many vertices.
MAX_SWING_FRACTION, MIN_SWING = 0.02, 0.7
LEVEL_SHRINKING = 3  # a level is annealed only if it is so many times smaller than the last
FADING = 0.7  # of the heat, from one level to the next finer one
CONTRACTION_EFFORT = 3  # for each pin
SIZE_STEPS = 32  # in the cut that stands in for the volume, an edge weighs this for a mean size

# The first answer.
QUICK_EFFORT, MIN_QUICK_WORK = 4, 200_000
DENSE_DEGREE = 20  # from this mean degree on, it is annealed from a coarse level
MAX_SIZE_FOR_SECOND_CYCLE = 50_000  # and up to this size once more, also from a coarse level
QUICK_SHRINKING = 30
QUICK_DENSE, QUICK_SECOND = Schedule(hot=1.2, cold=0.2), Schedule(hot=0.6)
# After a repair, which looks only at the cut.
POLISH = Schedule(hot=0.02, cold=0.02, loose=0, tight=0.1, min_sweeps=2, max_sweeps=2)

# The population. It grows with the work done, and so does each attempt.
ATTEMPT_FRACTION, MIN_EFFORT, MAX_EFFORT, MIN_WORK = 1 / 5, 20, 200, 30_000
POPULATION_GROWTH, MAX_MEMBERS = 0.7, 12  # members for the root of the attempts at full effort
FRESH_FRACTION = 0.35  # of the work, for new members
FRESH_CUT_EFFORT = 0.5  # of an attempt's, for the cut that a new member begins with
RECOMBINATION_ODDS = 0.5
FLAT_ODDS = 0.25  # that a mutation does not coarsen
COARSEST_SIZE, RECOMBINING_SIZE = (8, 300), 8  # vertices a part
HEAT, RECOMBINING_HEAT, COOLING = (0.2, 1.2), (0.12, 0.5), (0.15, 0.3)
LOOSE, LEAPS = (0.15, 1), (0.02, 0.4)
OVERHEAD = 20_000  # the interpreter's work in a turn
THREAD_BYTES = 200  # of a thread's coarse levels, for each unit of size

"""METIS's defaults, and the tuning of what is done after the quick pass."""

from fractions import Fraction
from typing import NamedTuple

# In thousandths: for k-way partitioning, and for recursive bisection with one weight or several.
KWAY_UFACTOR, RECURSIVE_UFACTOR, RECURSIVE_SEVERAL_UFACTOR = 30, 1, 10

# Where no partition is found, the imbalance grows by this factor, and to at least so much.
LOOSENING, MIN_LOOSENED = 2, Fraction(1, 200)
# Seeds that are tried before the balance that was asked for is given up.
SEEDS_BEFORE_LOOSENING = 2

# One pass is erratic on a small graph. It gets as many as fit this many vertices and arcs.
REPEATED_SIZE, MAX_PASSES = 200_000, 4

# Vertex weights are scaled down to this sum for an ordering, which counts them in 32 bits.
MAX_UNKNOWNS = 10**8

# The work that -minconn may do: so much, so much for each part, and for each vertex and arc.
MINCONN_WORK, MINCONN_PART_WORK, MINCONN_EFFORT = 5_000_000, 60_000, 40
# It may do as much for each so many neighbours that a part has at first, up to a limit.
MINCONN_DEGREE, MAX_MINCONN_FACTOR = 12, 6


class Minconn(NamedTuple):
    """Costs are in typical edges, and weights in typical vertices."""

    budget: int
    # The value may grow by this fraction, and by so much for each neighbour less; but at most by
    # the square root of the ratio of the degrees.
    base_rise: float = 0.04
    rise_per_neighbour: float = 0.02
    # What it may grow by for the first neighbour less, since that was asked for.
    first_rise: float = 0.2
    # It may overshoot by so many times that growth, since settling wins some back.
    recovery: float = 1.5
    # A step lowers the degree by 1, and by this fraction of what it has above `planar_degree`.
    # One that falls short halves the next.
    step_fraction: float = 0.33
    # It may use this fraction of the work that is left, and so much of that before any progress.
    step_work: float = 0.7
    advance: float = 0.1
    planar_degree: int = 6
    # Steps of 1 that may fail before the search ends.
    retries: int = 2
    # How many of a part's weakest contacts are tried.
    tried_contacts: int = 6
    # Parts that are offered the vertices of a contact, though they may not touch them.
    bridges: int = 6
    # Rounds in which a part may pass its surplus of neighbours on to another.
    sideways: int = 12
    # Of a new contact, and of a vertex above a capacity, while a contact is ended.
    contact_cost: float = 2.0
    overload_cost: float = 0.5
    # Of each full part that a vertex's weight has to pass on its way to room.
    hop_cost: float = 0.5
    # Parts with room that an overloaded part tries in a round, though it may not touch them.
    outlets: int = 3
    balancing_rounds: int = 20
    # The annealing after each step: its sweeps, temperatures, and the price of a squared overload.
    sweeps: int = 12
    hot: float = 0.3
    cold: float = 0.1
    stiffness: float = 0.03
    # Arcs visited to learn what else must leave a connected part with a vertex.
    search_work: int = 2000

"""The tuning of an ordering. The fields are in the order of native/ordering/parameters.hpp."""

import random
from typing import NamedTuple


class Separators(NamedTuple):
    coarsest_size: int = 60
    growths: int = 2  # first separators on the coarsest level, each grown from a random vertex
    max_attempts: int = 6  # coarsenings that share their fine levels
    vertices_per_attempt: int = 1000
    attempt_fraction: float = 0.1  # of the piece's vertices: the level at which attempts part
    min_patience: int = 20  # moves without a gain before a pass ends
    max_patience: int = 300
    min_side: float = 0.15  # of the mass; a lighter side is heavily penalised
    halo_mass: float = 1.2  # what the halo counts for in the balance, beside the piece itself
    min_flow_size: int = 500  # smaller pieces are refined by moves alone
    flow_rounds: int = 2
    band_depth: float = 6  # the flow's band on each side, in weights of the separator
    band_fraction: float = 0.5  # the most of the lighter side that the band takes
    runs: int = 1  # whole searches, of which the best is kept
    min_rerun_size: int = 300  # smaller pieces get one run


class Greedy(NamedTuple):
    max_exact_size: int = 400  # with the halo; exact fill takes cubic time on a dense factor
    mean_power: float = 0.6  # a vertex's fill is divided by its unknowns to this power
    degree_price: float = 0.05  # times the squared degree in the halo, so that borders go last
    noise: float = 0  # the most by which a score is raised at random, as a fraction


class Parameters(NamedTuple):
    leaf_size: int = 120  # a piece up to this size is not dissected
    greedy_margin: float = 0.01  # a greedy order that loses by more is not tried higher up
    separators: Separators = Separators()
    greedy: Greedy = Greedy()


FIRST = Parameters()

RESTART_RUNS = (2, 4, 8, 8, 16, 16, 16, 16)  # for each further dissection of the whole graph
RESTART_TIME = 0.6  # the fraction of the time left that those may take
SWEEP_RUNS = (1, 2, 2, 4)  # each step of a sweep draws one
SWEEP_RATIOS = (0.3, 0.7)  # from one size of subtrees to the next
MIN_SUBTREE_SIZE = 20
MAX_IDLE_SWEEPS = 30  # so many in a row without a gain end the search before its time limit


def varied(rng: random.Random, runs: int) -> Parameters:
    """No one tuning is best for every piece, so each further try draws its own."""
    return Parameters(
        leaf_size=rng.choice((30, 60, 120)),
        separators=Separators(
            min_side=rng.uniform(0.08, 0.25),
            halo_mass=rng.uniform(0.6, 1.8),
            band_depth=rng.uniform(4, 12),
            runs=runs,
        ),
        greedy=Greedy(
            max_exact_size=800,
            mean_power=rng.uniform(0.4, 0.9),
            degree_price=rng.uniform(0, 0.1),
            noise=rng.uniform(0, 0.3),
        ),
    )

from typing import NamedTuple


class Separators(NamedTuple):
    coarsest_size: int = 60
    growths: int = 3
    max_attempts: int = 6
    vertices_per_attempt: int = 1000
    attempt_fraction: float = 0.1
    min_patience: int = 20
    max_patience: int = 300
    min_side: float = 0.15
    evenness: float = 0
    halo_mass: float = 0.5
    min_flow_size: int = 500
    flow_rounds: int = 2
    band_depth: float = 3
    band_fraction: float = 0.5
    runs: int = 1
    min_rerun_size: int = 0


class Greedy(NamedTuple):
    max_exact_size: int = 2000
    mean_power: float = 1
    degree_price: float = 0
    noise: float = 0


class Parameters(NamedTuple):
    leaf_size: int = 200
    greedy_margin: float = 0.01
    separators: Separators = Separators()
    greedy: Greedy = Greedy()


FIRST = Parameters()

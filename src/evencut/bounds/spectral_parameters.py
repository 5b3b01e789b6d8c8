"""Tuning of the eigenvalue and semidefinite bounds. No number here bears on their validity."""

import math
from dataclasses import dataclass


@dataclass(frozen=True)
class SdpParameters:
    """Of the semidefinite relaxation and the search on it.

    Attributes:
        max_vertices: Each step is a dense eigenvalue computation, which cannot be stopped.
        max_parts: With more, the cuts are too many and too weak.
        steps: ADMM steps in a round. Each round ends with a bound and new cuts.
        sweeps: Passes over the linear constraints in a step.
        spare_vectors: The eigenvectors tracked besides the positive ones, for each variable.
        over_relaxation: ADMM's, between 1 and 2.
        dual_ratio: The penalty keeps the scaled dual matrix's norm near this times the primal's.
        supports: The numbers of vertices in the cuts that local search looks for.
        supports_per_part: More of them, as multiples of the number of parts, rounded up.
        max_support: A cut's terms grow with the square of this.
        starts_per_variable: Of that search, for each size.
        cuts_per_variable: The most cuts that a round adds.
        min_cut_distance: A cut that is violated by less is not added.
        min_rounds: A node gets this many rounds before it is split.
        max_rounds: And no more than this many.
        horizon: It is split unless this many rounds at its latest pace would close it.
        root_horizon: The same for the root, whose cuts all nodes inherit.
        resolution: No rounds are spent on a node that would close by less than this fraction,
            such as the optimum's own where the weights have many digits.
        opening: The worth of a branch that opens a part, where an even chance is worth 0.5.
        max_open_bytes: The search gives up when its open nodes need more.
    """

    max_vertices: int = 400
    max_parts: int = 32
    steps: int = 20
    sweeps: int = 2
    spare_vectors: float = 0.05
    over_relaxation: float = 1.6
    dual_ratio: float = 3.0
    supports: tuple[int, ...] = (5, 7)
    supports_per_part: tuple[float, ...] = (1.1, 1.35, 1.6)
    max_support: int = 26
    starts_per_variable: int = 6
    cuts_per_variable: int = 6
    min_cut_distance: float = 0.01
    min_rounds: int = 2
    max_rounds: int = 100
    horizon: float = 4
    root_horizon: float = 30
    resolution: float = 1e-6
    opening: float = 0.25
    max_open_bytes: int = 2**30

    def supports_for(self, parts: int) -> list[int]:
        scaled = {math.ceil(parts * factor) for factor in self.supports_per_part}
        # With two parts, only an odd number of vertices gives a cut. Three are enumerated.
        useful = {size for size in scaled if 3 + (parts == 2) < size <= self.max_support}
        return sorted({*self.supports, *useful})


@dataclass(frozen=True)
class EigenvalueParameters:
    """Of the bound from the Laplacian's eigenvalues.

    Attributes:
        max_dense_vertices: Up to here, many parts get the whole spectrum, in one unstoppable call.
        max_factored_vertices: A Cholesky factor takes 4n² bytes and n³/3 operations.
        min_fraction: Beyond the dense size, a bound must promise this fraction of the best value.
            Where it promises less, as on meshes, flows soon pass it.
        block: The rows of that factor that are found at a time.
        max_lanczos_steps: An estimate that has not settled by then is taken as it is.
        lanczos_period: The steps between two looks at the estimate.
        settled: The estimate has settled once its relative error is below this.
        attempts: The fractions of the estimate that a factorisation tries to prove, in turn.
    """

    max_dense_vertices: int = 1024
    max_factored_vertices: int = 16_384
    min_fraction: float = 0.15
    block: int = 256
    max_lanczos_steps: int = 400
    lanczos_period: int = 8
    settled: float = 1e-7
    attempts: tuple[float, ...] = (1.0, 0.95)


SDP = SdpParameters()
EIGENVALUES = EigenvalueParameters()

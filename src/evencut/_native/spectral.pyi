from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from evencut._native.graph import Control, Graph
from evencut.arrays import Floats, Indices, Integers

class Polytope:
    def __init__(
        self,
        min_entry: float,
        apart: NDArray[np.uint8],
        weights: Floats,
        min_row: float,
        max_row: float,
        max_square: float,
        first: Indices,
        cells: Indices,
        factors: Floats,
        limits: Floats,
        /,
    ) -> None: ...
    def project(
        self,
        matrix: Floats,
        entries: Floats,
        rows: Floats,
        square: float,
        cuts: Floats,
        sweeps: int,
    ) -> float: ...

def violated_cuts(
    matrix: Floats,
    parts: int,
    min_distance: float,
    supports: Sequence[int],
    starts: int,
    max_cuts: int,
    seed: int,
    weights: Integers,
    capacity: int,
    control: Control,
    /,
) -> tuple[Indices, Indices, Integers, Integers]: ...
def least_curvature(
    graph: Graph, first: int, least: int, budget: int, control: Control, /
) -> tuple[int, int, int]: ...

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from evencut._native.bisection import _Searching
from evencut._native.graph import Control, Graph
from evencut.arrays import Floats, Indices, Integers

class KwaySearch(_Searching):
    def __init__(
        self,
        graph: Graph,
        links: Graph,
        least: Integers,
        most: Integers,
        pins: Sequence[tuple[int, int]],
        connected: bool,
        components: int,
        target: int,
        decisions: Sequence[tuple[int, int]],
        parameters: object,
        /,
    ) -> None: ...
    def run(self, budget: int, control: Control, /) -> Indices | None: ...

class KwayRelaxation:
    def __init__(
        self, graph: Graph, least: Integers, most: Integers, cutoff: int, parameters: object, /
    ) -> None: ...
    def solve(
        self, allowed: NDArray[np.uint8], threshold: int, control: Control, /
    ) -> KwayRelaxation: ...
    def branching_vertex(
        self, allowed: NDArray[np.uint8], threshold: int, connected: bool, /
    ) -> int: ...
    @property
    def work(self) -> int: ...
    def x(self) -> Floats: ...
    def prices(self) -> Floats: ...
    def flows(self) -> Floats: ...

def least_fill_order(graph: Graph, max_degree: int, noise: float, seed: int, /) -> Indices: ...

class Pricing:
    MAX_TOTAL: int
    def __init__(self, graph: Graph, order: Indices, capacity: int, /) -> None: ...
    @property
    def work(self) -> float: ...
    @property
    def bytes(self) -> float: ...

class SetPartitioningBound:
    def __init__(
        self, graph: Graph, least: Integers, most: Integers, counts: Indices, pins: Indices, /
    ) -> None: ...
    @property
    def bound(self) -> int: ...
    def improve(self, tables: Pricing, enough: int, rounds: int, control: Control, /) -> int: ...
    def cut_fractions(self) -> Floats: ...
    def decided(self, arc: int, together: bool, /) -> SetPartitioningBound: ...

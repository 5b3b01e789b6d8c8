import numpy as np
from numpy.typing import NDArray

from evencut._native.graph import Control, Graph

class TreePackingParameters: ...

class TreePacking:
    def __init__(
        self, graph: Graph, capacity: int, parameters: TreePackingParameters, seed: int, /
    ) -> None: ...
    def run(self, budget: int, control: Control, threads: int, /) -> int: ...
    def flows(
        self, graph: Graph, budget: int, max_entries: int, control: Control, threads: int, /
    ) -> tuple[
        NDArray[np.int32],
        NDArray[np.int64],
        NDArray[np.int64],
        NDArray[np.int32],
        NDArray[np.int64],
        int,
        int,
    ]: ...
    @property
    def is_empty(self) -> bool: ...
    @property
    def bound(self) -> int: ...
    @property
    def fractional_bound(self) -> float: ...
    @property
    def estimate(self) -> float: ...
    @property
    def age(self) -> float: ...
    def lengths(self) -> NDArray[np.float32]: ...

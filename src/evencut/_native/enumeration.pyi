import numpy as np
from numpy.typing import NDArray

from evencut._native.graph import Control, Graph

def sweep_order(graph: Graph, beam_width: int, /) -> tuple[NDArray[np.int32], float]: ...

class PartList:
    @property
    def complete_below(self) -> int: ...
    @property
    def work(self) -> int: ...
    def __len__(self) -> int: ...
    def costs(self) -> NDArray[np.int32]: ...
    def members(self, vertex_count: int, /) -> NDArray[np.int8]: ...

class PartEnumerator:
    MAX_VERTICES: int
    MAX_TOTAL: int
    MAX_PRIZE: int
    MAX_COST: int
    def __init__(
        self, graph: Graph, least: int, most: int, connected: bool, buckets: int, /
    ) -> None: ...
    def set_prizes(self, prizes: NDArray[np.int32], /) -> int: ...
    def cheapest(self, limit: int, count: int, budget: int, control: Control, /) -> PartList: ...
    def cheapest_by_first_vertex(
        self, limit: int, count: int, budget: int, control: Control, /
    ) -> PartList: ...

class ExactCover:
    def __init__(
        self,
        pricing: PartEnumerator,
        exact: Graph,
        emptied_list: PartList,
        parts: int,
        floor: int,
        allowance: int,
        /,
    ) -> None: ...
    @property
    def branch_count(self) -> int: ...
    def search(
        self, first: int, end: int, stride: int, control: Control, /
    ) -> tuple[NDArray[np.int32], int]: ...

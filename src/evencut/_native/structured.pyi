from collections.abc import Sequence
from enum import Enum

from evencut._native.graph import Control, Graph
from evencut.arrays import Indices

class GraphClass(Enum):
    EDGELESS = 0
    CLUSTER = 1
    COGRAPH = 2
    FOREST = 3

def grow_induced(
    graph: Graph, kind: GraphClass, order: Indices, most_refused: int, control: Control, /
) -> tuple[Indices, int]: ...
def cotree_merges(graph: Graph, order: Indices, control: Control, /) -> tuple[bool, Indices]: ...

class Likeness(Enum):
    NEIGHBOURS = 0
    EDGE_WEIGHTS = 1
    VERTEX_WEIGHT = 2

class Ending(Enum):
    DONE = 0
    OUT_OF_WORK = 1
    OUT_OF_MEMORY = 2
    STOPPED = 3

class LabelPlan:
    def __init__(
        self, graph: Graph, tree: Indices, likeness: Likeness, most_labels: int, control: Control, /
    ) -> None: ...
    @property
    def complete(self) -> bool: ...
    @property
    def work(self) -> int: ...
    def node(self, index: int, /) -> tuple[int, int, list[int], list[tuple[int, int]]]: ...
    def cost(self, parts: int, spare_parts: int, /) -> tuple[float, float]: ...
    def extend(
        self,
        parts: int,
        capacity: int,
        deleted: Indices,
        placed: Sequence[int],
        cutoff: int,
        work: int,
        memory: int,
        wants_partition: bool,
        control: Control,
        /,
    ) -> tuple[Ending, int, Indices, int]: ...

class Transport:
    def __init__(self, graph: Graph, chosen: Indices, parts: int, capacity: int, /) -> None: ...
    @property
    def group_count(self) -> int: ...
    def next_cuts(
        self, placed: Sequence[int], choices: int, cutoff: int, control: Control, /
    ) -> tuple[list[int], int]: ...
    def partition(self, placed: Sequence[int], cutoff: int, control: Control, /) -> Indices: ...

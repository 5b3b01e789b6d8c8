from evencut._native.graph import Control, GraphView
from evencut._native.heuristic import Partition
from evencut.arrays import Floats, Indices, Integers

class Hypergraph:
    def __init__(self, graph: GraphView, sizes: Integers, /) -> None: ...
    @property
    def pin_count(self) -> int: ...
    def contract(self, group: Indices, /) -> Hypergraph: ...

def other_parts(graph: GraphView, parts: Indices, count: int, /) -> Integers: ...
def anneal_volume(
    hypergraph: Hypergraph,
    graph: GraphView,
    weights: Integers,
    minimums: Integers,
    capacities: Integers,
    part_count: int,
    pinned: Indices,
    start: Indices,
    prices: Floats,
    connected: tuple[Partition] | tuple[()],
    schedule: tuple[float, ...],
    seed: int,
    control: Control,
    /,
) -> tuple[Indices, Floats, int, bool, int]: ...

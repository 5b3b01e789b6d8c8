from evencut._native.graph import Control, GraphView
from evencut.arrays import Indices, Integers

def multiweight_partition(
    graph: GraphView,
    kinds: int,
    weights: Integers,
    minimums: Integers,
    capacities: Integers,
    pinned: Indices,
    start: Indices,
    mate: Indices,
    connected: bool,
    tuning: tuple[object, ...],
    seed: int,
    threads: int,
    control: Control,
    /,
) -> tuple[Indices, bool, int]: ...

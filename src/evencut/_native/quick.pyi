from evencut._native.graph import Control, GraphView
from evencut.arrays import Indices, Integers

def multilevel_partition(
    graph: GraphView,
    minimums: Integers,
    capacities: Integers,
    pinned: Indices,
    start: Indices,
    tuning: tuple[object, ...],
    seed: int,
    threads: int,
    control: Control,
    /,
) -> tuple[Indices, bool, int]: ...

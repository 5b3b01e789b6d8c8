from evencut._native.graph import Control, Graph
from evencut.arrays import Indices, Integers

def give_each_part_a_vertex(
    graph: Graph,
    count: int,
    weights: Integers,
    capacities: Integers,
    connected: bool,
    parts: Indices,
    /,
) -> Indices: ...
def lower_max_degree(
    graph: Graph,
    count: int,
    weights: Integers,
    capacities: Integers,
    connected: bool,
    parts: Indices,
    sizes: Integers,
    tuning: tuple[object, ...],
    seed: int,
    control: Control,
    /,
) -> Indices: ...

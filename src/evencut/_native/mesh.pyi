from evencut.arrays import Indices, Integers

def dual_graph(
    first: Integers,
    nodes: Indices,
    node_count: int,
    common: int,
    all_but_one: bool,
    max_edges: int,
    /,
) -> tuple[Indices, Indices] | None: ...
def nodal_graph(
    first: Integers, nodes: Indices, node_count: int, max_edges: int, /
) -> tuple[Indices, Indices] | None: ...

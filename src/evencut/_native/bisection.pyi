from collections.abc import Sequence

from evencut._native.graph import Control, Graph
from evencut.arrays import Indices, Mask, Sides

class _Searching:
    @property
    def finished(self) -> bool: ...
    @property
    def open_fraction(self) -> float: ...
    @property
    def work(self) -> int: ...
    @property
    def nodes(self) -> int: ...
    def split(self) -> list[tuple[int, int]] | None: ...
    def open_branches(self) -> list[list[tuple[int, int]]]: ...

class PackingBound:
    def __init__(self, graph: Graph, capacities: tuple[int, int], /) -> None: ...
    @property
    def work(self) -> int: ...
    def fix(self, vertex: int, side: int, /) -> None: ...
    def refutes(self, cutoff: int, control: Control, /) -> bool: ...
    def forced_sides(self, cutoff: int, /) -> Sides: ...
    def minimum_cut_at(self, price: float, control: Control, /) -> Sides: ...

class BisectionSearch(_Searching):
    def __init__(
        self,
        graph: Graph,
        capacities: tuple[int, int],
        target: int,
        decisions: Sequence[tuple[int, int]],
        components: int,
        /,
    ) -> None: ...
    def run(self, budget: int, control: Control, /) -> Sides | None: ...

def move_vertices(
    graph: Graph, capacities: tuple[int, int], start: Sides, seed: int, control: Control, /
) -> tuple[Sides, int]: ...
def move_separator(
    graph: Graph, max_difference: int, start: Sides, seed: int, control: Control, /
) -> tuple[Sides, int]: ...
def chain_arcs(graph: Graph, limit: int, /) -> Indices: ...
def split_vertices(graph: Graph, kept: Mask, target: int, /) -> Graph: ...
def has_bridge(tails: Indices, heads: Indices, /) -> bool: ...

class SetTuning:
    def __init__(
        self,
        path_yield: int,
        loop_yield: int,
        ear_depth: int,
        ear_fraction: float,
        min_loop_fill: float,
        divisions: int,
        max_regions_per_path: int,
        passes: int,
        max_sets_compared: int,
    ) -> None: ...

def spread_paths(
    graph: Graph,
    quota: Indices,
    by_vertex: bool,
    set_count: int,
    paths_per_set: int,
    path_degree: int,
    tuning: SetTuning,
    seed: int,
    control: Control,
    /,
) -> list[Indices]: ...

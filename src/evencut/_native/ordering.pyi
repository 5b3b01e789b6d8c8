from evencut._native.graph import Control, GraphView
from evencut.arrays import Indices, Integers

class Orderer:
    def __init__(self, graph: GraphView, unknowns: Indices, /) -> None: ...
    @property
    def core_size(self) -> int: ...
    def order_greedily(
        self, tuning: tuple[object, ...], seed: int, control: Control, /
    ) -> None: ...
    def reorder_subtrees(
        self,
        max_size: int,
        tuning: tuple[object, ...],
        seed: int,
        threads: int,
        control: Control,
        /,
    ) -> None: ...
    def outcome(self) -> tuple[Indices, Integers, int]: ...

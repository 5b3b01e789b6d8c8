from typing import TypeAlias

from evencut._native.graph import Control, GraphView
from evencut.arrays import Indices, Integers

_Tuning: TypeAlias = tuple[object, ...]

class Orderer:
    def __init__(self, graph: GraphView, unknowns: Indices, /) -> None: ...
    @property
    def core_size(self) -> int: ...
    def order_greedily(self, tuning: _Tuning, seed: int, control: Control, /) -> None: ...
    def reorder_subtrees(
        self,
        max_size: int,
        tuning: _Tuning,
        seed: int,
        threads: int,
        control: Control,
        /,
    ) -> int: ...
    def outcome(self) -> tuple[Indices, Integers, int]: ...

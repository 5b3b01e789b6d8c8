"""Carries a decomposition's sets between a workspace's items and the user's edges or vertices."""

from dataclasses import replace
from functools import cached_property

import numpy as np

from evencut.arrays import Indices, Integers
from evencut.methods.branch.contraction_sets import ContractionSets, undivided
from evencut.methods.branch.workspace import Workspace


class ItemSets:
    def __init__(self, space: Workspace) -> None:
        self._space = space
        self._by_vertex = space.state.problem.separator

    def to_rows(self, items: Indices) -> Indices:
        """Each vertex once, or edges with the lower end first. One listed twice is no bridge."""
        space, vertex = self._space, self._user_vertex
        if self._by_vertex:
            return np.unique(vertex[items]).reshape(-1, 1)
        ends = vertex[space.tails[items]], vertex[space.heads[items]]
        keys = np.sort(self._keys(np.minimum(*ends), np.maximum(*ends)))
        return np.column_stack(np.divmod(keys, len(vertex))).astype(np.int32)

    def to_items(self, rows: Indices) -> Indices:
        ends = self._space.rank[rows]
        if self._by_vertex or not len(rows):
            return ends.ravel()
        keys, arcs = self._sorted_arcs
        return arcs[keys.searchsorted(self._keys(ends[:, 0], ends[:, 1]))]

    def decomposition(self, target: int, sets: list[Indices]) -> ContractionSets:
        return replace(undivided(self._space, target), sets=list(map(self.to_items, sets)))

    @cached_property
    def _user_vertex(self) -> Indices:
        return np.argsort(self._space.rank).astype(np.int32)

    @cached_property
    def _sorted_arcs(self) -> tuple[Integers, Indices]:
        keys = self._keys(self._space.tails, self._space.heads)
        arcs = np.argsort(keys, kind="stable").astype(np.int32)
        return keys[arcs], arcs

    def _keys(self, tails: Indices, heads: Indices) -> Integers:
        return tails.astype(np.int64) * len(self._space.rank) + heads

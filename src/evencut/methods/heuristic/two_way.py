"""Improves two sides by local search, and by flows through a corridor between them."""

import random
from abc import ABC, abstractmethod
from collections.abc import Callable

import numpy as np

from evencut import _native
from evencut.arrays import Assignment, Indices, Sides, sum_by_group
from evencut.engine.state import SharedState
from evencut.methods.heuristic import parameters
from evencut.methods.heuristic.corridor import Candidate, corridor_groups, tilted_cuts
from evencut.problem import SEPARATOR
from evencut.problem.recount import pieces


class TwoWay(ABC):
    def __init__(self, state: SharedState, seed: int) -> None:
        self.work = 0
        self._state = state
        self._problem = state.problem
        self._graph = state.problem.graph
        self._weights = self._graph.vertex_weights.units
        self._random = random.Random(seed)

    def repair(self, start: Assignment) -> Candidate:
        """By local search alone."""
        return self._search_locally(self._adopt(start.astype(np.int8)))

    def refine(self, start: Assignment) -> Candidate:
        """Offer and return what a start, balanced or not, improves to."""
        current = self._improve(self._adopt(start.astype(np.int8)))
        dense = len(self._graph.heads) > parameters.MAX_CORRIDOR_DEGREE * self._graph.vertex_count
        shares = [] if dense else list(parameters.CORRIDOR_FRACTIONS)
        while shares and not self._state.stopped:
            before = current
            for parts in self._corridor_cuts(current.parts, shares[0]):
                if not self._state.stopped and (found := self._improve(parts)).beats(current):
                    current = found
            # Small gains are not worth another flow through the same corridor.
            if current.value >= parameters.WORTHWHILE_RATIO * before.value:
                shares.pop(0)
        return current

    @abstractmethod
    def _adopt(self, sides: Sides, paying_side: int = 0) -> Sides:
        """Turn any two sides into an answer, balanced or not, at the cost of one of them."""

    @abstractmethod
    def _measure(self, parts: Sides) -> Candidate: ...

    @abstractmethod
    def _search_locally(self, parts: Sides) -> Candidate:
        """Restore the balance and lower the value."""

    @abstractmethod
    def _network(
        self, group: Indices, value: int
    ) -> tuple[_native.PackingBound, Callable[[Sides], Sides]]:
        """With groups 0 and 1 fixed: the flow network, and the way from its cuts to the groups."""

    def _improve(self, parts: Sides) -> Candidate:
        found, best = self._search_locally(parts), self._state.best
        if best is None or (not found.overload and found.value < best.value):
            self._state.offer(found.parts)
            if self._problem.components is not None:
                self._offer_with_fewer_pieces(found.parts, self._problem.components)
        return found

    def _offer_with_fewer_pieces(self, parts: Sides, wanted: int) -> None:
        """Give the lightest pieces to the other side, or to the separator, and balance again."""
        separator = self._problem.separator
        for _ in range(parameters.MAX_MERGES):
            piece = pieces(self._graph, parts)
            counted = np.unique(piece[parts != SEPARATOR])
            if len(counted) <= wanted or self._state.stopped:
                return
            weights = sum_by_group(self._weights, piece, len(parts))[counted]
            stray = np.isin(
                piece, counted[np.argsort(weights, kind="stable")[: len(counted) - wanted]]
            )
            parts = np.where(stray, SEPARATOR if separator else 1 - parts, parts).astype(np.int8)
            self._state.offer(parts)
            parts = self._search_locally(parts).parts
            self._state.offer(parts)
            self.work += 20 * self._graph.edge_count + parameters.CORRIDOR_OVERHEAD

    def _corridor_cuts(self, parts: Sides, share: float) -> list[Sides]:
        graph = self._graph
        boundary = graph.tails[parts[graph.tails] != parts[graph.heads]]
        share *= self._random.uniform(*parameters.CORRIDOR_SPREAD)
        group = corridor_groups(graph.native, boundary, parts, share, self._random)
        if self._state.stopped or not ((group == 0).any() and (group == 1).any()):
            return []
        light = self._measure(self._adopt((group == 1).astype(np.int8), paying_side=0))
        heavy = self._measure(self._adopt((group != 0).astype(np.int8), paying_side=1))
        network, decode = self._network(group, max(light.value, heavy.value))
        found = tilted_cuts(
            network,
            (light, heavy),
            lambda sides: self._measure(self._adopt(decode(sides)[group])),
            self._state.control,
        )
        self.work += network.work + 20 * graph.edge_count + parameters.CORRIDOR_OVERHEAD
        return found

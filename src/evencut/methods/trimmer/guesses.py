"""Guesses a terminal in each component, and skips the guesses that cannot lead anywhere new."""

from collections.abc import Generator, Iterator, Sequence
from typing import Protocol, TypeAlias

from evencut import _native
from evencut.arrays import Indices
from evencut.engine.state import SharedState
from evencut.methods.trimmer import parameters
from evencut.structure.disjoint_paths import StoppedError
from evencut.structure.elimination import greedy_elimination
from evencut.structure.separator_cover import SeparatorCovers, Vertices
from evencut.structure.tables import Rules, Tables

# Terminals so far, what their trimmer keeps, and the choices for the next: untried, and all.
_Partial: TypeAlias = tuple[tuple[int, ...], Vertices, Iterator[tuple[int, int]], Sequence[int]]


class Instance(Protocol):
    """One problem at one budget."""

    covers: SeparatorCovers
    rules: Rules
    removable: Vertices  # what a cover may hold that an answer can use
    # Every component of an answer holds a candidate, and one holds an anchor.
    candidates: Sequence[int]
    anchors: Sequence[int]

    def pairs(self, kept: set[int]) -> Iterator[tuple[int, int]]:
        """Terminals whose covers, with what is kept so far, serve any number of components."""

    def contract(self, kept: Vertices) -> tuple[Indices, _native.Graph]:
        """The trimmer that keeps these, and the group of each original vertex in it."""

    def offer_best(self, tables: Tables, groups: Indices) -> None: ...


class Guesses:
    def __init__(self, instance: Instance, components: int | None) -> None:
        self._instance = instance
        self._components = components
        self._covers: dict[tuple[int, int], Vertices | None] = {}
        self._remembered = 0
        self._reported = 0

    def solve_all(self, state: SharedState) -> Iterator[int]:
        """Offer the best answer within the budget. Yields work; a stop raises `StoppedError`."""
        instance = self._instance
        if self._components is None or self._components > 2:
            everything = yield from self._cover_all_pairs()
            graph = instance.contract(everything)[1]
            if (
                self._components is None
                or greedy_elimination(graph, state.control).width <= parameters.NARROW_WIDTH
            ):
                yield from self._solve(everything, state)
                return
        solved: list[Vertices] = []
        for kept in self._guess():
            instance.covers.graph.poll()
            if kept is not None and not any(kept <= earlier for earlier in solved):
                solved = [earlier for earlier in solved[-100:] if not earlier <= kept] + [kept]
                yield from self._solve(kept, state)
                if kept >= instance.removable:
                    return
            yield self._new_work() + parameters.GUESS_WORK

    def _cover(self, s: int, t: int) -> Vertices | None:
        pair = min(s, t), max(s, t)
        if pair not in self._covers:
            if self._remembered > parameters.MAX_REMEMBERED_VERTICES:
                self._covers, self._remembered = {}, 0
            cover = self._instance.covers.between(s, t)
            self._covers[pair] = cover and cover & self._instance.removable
            self._remembered += len(cover or ()) + 10
        return self._covers[pair]

    def _cover_all_pairs(self) -> Generator[int, None, Vertices]:
        kept: set[int] = set()
        for pair in self._instance.pairs(kept):
            if len(kept) == len(self._instance.removable):
                break
            kept |= self._cover(*pair) or frozenset()
            yield self._new_work()
        return frozenset(kept)

    def _guess(self) -> Iterator[Vertices | None]:
        """What the trimmer of each set of terminals keeps; None for a set that a flow rules out."""
        if not self._components:
            yield frozenset()
            return
        anchors = self._instance.anchors
        pending: list[_Partial] = [((), frozenset(), enumerate(anchors), anchors)]
        while pending:
            terminals, kept, remaining, choices = pending[-1]
            for index, terminal in remaining:
                covers = [self._cover(other, terminal) for other in terminals]
                if None in covers:
                    yield None
                    continue
                grown = kept.union(*filter(None, covers))
                if len(terminals) + 1 == self._components:
                    yield grown
                    continue
                # After the anchor, terminals are taken in the order of the candidates.
                later = (
                    choices[index + 1 :]
                    if terminals
                    else [v for v in self._instance.candidates if v != terminal]
                )
                pending.append(((*terminals, terminal), grown, enumerate(later), later))
                break
            else:
                pending.pop()

    def _solve(self, kept: Vertices, state: SharedState) -> Iterator[int]:
        groups, graph = self._instance.contract(kept)
        elimination = greedy_elimination(graph, state.control)
        tables = Tables(graph, elimination, self._instance.rules, state.memory_limit)
        yield from tables.fill(state.control)
        if tables.finished:
            self._instance.offer_best(tables, groups)
        if state.stopped:
            raise StoppedError
        yield 20 * state.problem.graph.edge_count + 30_000

    def _new_work(self) -> int:
        before, self._reported = self._reported, self._instance.covers.graph.work
        return self._reported - before

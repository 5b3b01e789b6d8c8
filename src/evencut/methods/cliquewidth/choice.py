"""Chooses the deletion set and the expression whose tables cost least."""

import math
from dataclasses import dataclass

import numpy as np

from evencut import _native
from evencut._native import GraphClass, Likeness
from evencut.arrays import Indices
from evencut.engine.state import SharedState
from evencut.errors import InputError
from evencut.methods.cliquewidth import parameters
from evencut.methods.splits import NODE_WORK, most_deleted, split_count
from evencut.structure.deletion.kinds import USUAL_KINDS
from evencut.structure.deletion.obstructions import describe_leftover
from evencut.structure.deletion.search import DeletionSearch
from evencut.structure.effort import CALL, Effort
from evencut.structure.expression.trees import candidate_trees
from evencut.structure.remainder import NO_VERTICES


@dataclass(frozen=True, eq=False)
class Candidate:
    deleted: Indices
    plan: _native.LabelPlan
    parts: int  # no more than there are vertices
    arrays: bool  # else its tables are hash tables, whose cost is hard to foresee
    splits: float
    table_work: float  # for one split

    @property
    def work(self) -> float:
        return self.splits * self.table_work


def choose(state: SharedState) -> Effort[Candidate | None]:
    hints, chooser = state.hints, _Chooser(state)
    deleted = NO_VERTICES if hints.deletion_set is None else hints.deletion_set
    if hints.expression is not None:
        yield from chooser.weigh(deleted, hints.expression)
    elif hints.deletion_set is not None:
        yield from chooser.consider(deleted, modules=True)
        # With more parts, even a good set can make the tables hopeless.
        two_parts = state.problem.parts == 2
        if chooser.best is None or (
            two_parts and chooser.best.table_work > parameters.HOPELESS_WORK
        ):
            _blame_deletion_set(state, deleted)
    else:
        yield from _search(state, chooser)
        return chooser.best if chooser.least_work < parameters.HOPELESS_WORK else None
    return chooser.best


class _Chooser:
    def __init__(self, state: SharedState) -> None:
        self.best: Candidate | None = None
        self.parts = max(1, min(state.problem.parts, state.problem.graph.vertex_count))
        self._state = state
        self._seen: set[tuple[bytes, bool]] = set()

    @property
    def least_work(self) -> float:
        return math.inf if self.best is None else self.best.work

    def consider(self, deleted: Indices, *, modules: bool = False) -> Effort[None]:
        graph, key = self._state.problem.graph, (deleted.tobytes(), modules)
        least = (
            split_count(len(deleted), self.parts) * parameters.MIN_VERTEX_WORK * graph.vertex_count
        )
        if key in self._seen or least > self.least_work:
            return
        self._seen.add(key)
        control = self._state.control
        for tree in (yield from candidate_trees(graph, deleted, control, modules=modules)):
            yield from self.weigh(deleted, tree)

    def weigh(self, deleted: Indices, tree: Indices) -> Effort[None]:
        """Arrays serve two parts, unless the vertex weights are too many or too large for them."""
        state, graph = self._state, self._state.problem.graph
        for arrays in (True, False) if self.parts == 2 else (False,):
            likeness = Likeness.VERTEX_WEIGHT if arrays else Likeness.EDGE_WEIGHTS
            plan = _native.LabelPlan(
                graph.native, tree, likeness, parameters.MAX_LABELS, state.control
            )
            fits = plan.complete
            if fits:
                work, memory = plan.cost(self.parts, max(0, self.parts - len(deleted)))
                work += 2 * NODE_WORK + int(np.diff(graph.first_arcs)[deleted].sum())
                splits = split_count(len(deleted), self.parts)
                fits = not arrays or 2 * memory <= state.memory_limit
                if fits and (self.best is None or splits * work < self.least_work):
                    self.best = Candidate(deleted, plan, self.parts, arrays, splits, work)
            yield plan.work + 4 * CALL
            if fits and not np.any(graph.vertex_weights.units != graph.vertex_weights.units[:1]):
                return


def _search(state: SharedState, chooser: _Chooser) -> Effort[None]:
    spent = 0
    for work in _candidates(state, chooser):
        yield work
        if (spent := spent + work) > parameters.PROBE_FRACTION * chooser.least_work:
            return


def _candidates(state: SharedState, chooser: _Chooser) -> Effort[None]:
    """The finders take ever longer turns. The whole graph is tried once the quick ones are done."""
    graph, most = state.problem.graph, most_deleted(chooser.parts, parameters.MAX_SPLITS)
    searches = [DeletionSearch(graph, kind, most, state.control) for kind in USUAL_KINDS]
    modules = graph.vertex_count**2 < parameters.MAX_PAIRS_PER_EDGE * graph.edge_count
    turn = first_turn = parameters.FIRST_SEARCH_TURN + len(graph.heads)
    while searches:
        for search in searches:
            known = search.best
            yield from search.run(turn)
            if search.best is not known and search.best is not None:
                yield from chooser.consider(search.best)
        if turn == 32 * first_turn:
            yield from chooser.consider(NO_VERTICES, modules=modules)
        enough = parameters.SEARCH_WORK + parameters.SEARCH_WORK_PER_ARC * len(graph.heads)
        searches = [search for search in searches if not search.finished and search.work < enough]
        turn *= 2
    yield from chooser.consider(NO_VERTICES, modules=modules)


def _blame_deletion_set(state: SharedState, deleted: Indices) -> None:
    graph = state.problem.graph
    path, cycle = (
        describe_leftover(graph, deleted, graph_class)
        for graph_class in (GraphClass.COGRAPH, GraphClass.FOREST)
    )
    if path and cycle and not state.stopped:
        raise InputError(
            f"the deletion set leaves no cograph ({path}), no forest ({cycle}), "
            f"and no other graph for which an expression with few labels was found"
        )

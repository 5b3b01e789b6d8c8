"""A cut that resembles the volume. Its heuristic finds starts that keep every constraint."""

from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager
from dataclasses import replace

import numpy as np

from evencut.arrays import Assignment
from evencut.bounds.volume import as_cut_problem, least_border
from evencut.engine.hints import Hints
from evencut.engine.nested import stopping_with
from evencut.engine.protocol import Steps
from evencut.engine.settings import Settings
from evencut.engine.state import SharedState
from evencut.graph import Graph
from evencut.graph.contraction import contracted_graph
from evencut.methods.heuristic.volume import parameters
from evencut.problem import Problem
from evencut.problem.groups import pins_of_groups
from evencut.weights import Weights, unit_weights


class StandIn:
    """Vertices that stay together are one vertex of its problem."""

    def __init__(self, original: Problem) -> None:
        self.problem = as_cut_problem(original, _weighted_by_size(original))
        self.groups = groups = original.groups
        if groups is not None:
            self._first = np.unique(groups, return_index=True)[1].astype(np.int32)
            self.problem = replace(
                self.problem,
                graph=contracted_graph(self.problem.graph, groups, self._first),
                fixed=None if original.pinned is None else pins_of_groups(original.pinned, groups),
            )

    def inward(self, assignment: Assignment) -> Assignment:
        return assignment if self.groups is None else assignment[self._first]

    def outward(self, assignment: Assignment) -> Assignment:
        return assignment if self.groups is None else assignment[self.groups]


def _weighted_by_size(problem: Problem) -> Graph:
    """Every edge weighs something, and more between large vertices."""
    graph, sizes = problem.graph, problem.value_weights
    weights = unit_weights(len(graph.heads))
    if not sizes.are_ones and sizes.total:
        steps = (sizes.units * (parameters.SIZE_STEPS / sizes.units.mean())).astype(np.int64)
        weights = Weights(1 + steps[graph.tails] + steps[graph.heads])
    elif graph.arc_weights.are_ones:
        return graph
    return replace(graph, arc_weights=weights)


class _CutState(SharedState):
    """Passes on its partitions. Of its bounds, only two say something about the volume."""

    def __init__(self, parent: SharedState, stand_in: StandIn, quick: bool) -> None:
        settings = Settings(
            method="heuristic",
            quick=quick,
            time_limit=parent.settings.time_limit,
            memory_limit=parent.memory_limit,
            threads=parent.threads,
            seed=parent.next_seed(),
        )
        start = None if parent.hints.start is None else stand_in.inward(parent.hints.start)
        super().__init__(stand_in.problem, settings, Hints(start=start, method="heuristic"))
        self._parent, self._stand_in = parent, stand_in

    def offer(self, assignment: Assignment) -> None:
        # First, since the answer may end both solves.
        self._parent.offer(self._stand_in.outward(assignment))
        super().offer(assignment)

    def prove(self, bound: int, method: str, proof: object = None) -> None:
        super().prove(bound, method)
        parent = self._parent
        if bound > self.problem.worst_value:  # there is no partition
            parent.prove(parent.problem.worst_value + 1, method)
        elif bound > 0:  # some edge is cut
            parent.prove(min(least_border(parent.problem), parent.cutoff), method)


@contextmanager
def solving_cut(
    state: SharedState, stand_in: StandIn, find_cuts: Callable[[SharedState], Steps], *, quick: bool
) -> Iterator[Steps]:
    with closing(_CutState(state, stand_in, quick)) as inner, stopping_with(state, [inner]):
        if state.stopped:
            inner.control.stop()
        with closing(find_cuts(inner)) as steps:
            yield _until_stopped(inner, steps)


def _until_stopped(state: SharedState, steps: Steps) -> Steps:
    for step in steps:
        yield step
        if state.stopped:
            return

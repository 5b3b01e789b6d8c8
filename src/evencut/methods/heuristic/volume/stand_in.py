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
from evencut.methods.heuristic.volume import parameters
from evencut.problem import Problem
from evencut.weights import Weights, unit_weights


def stand_in(problem: Problem) -> Problem:
    """Every edge weighs something, and more between large vertices."""
    graph, sizes = problem.graph, problem.value_weights
    weights = unit_weights(len(graph.heads))
    if not sizes.are_ones and sizes.total:
        steps = (sizes.units * (parameters.SIZE_STEPS / sizes.units.mean())).astype(np.int64)
        weights = Weights(1 + steps[graph.tails] + steps[graph.heads])
    elif graph.arc_weights.are_ones:
        return as_cut_problem(problem, graph)
    return as_cut_problem(problem, replace(graph, arc_weights=weights))


class _CutState(SharedState):
    """Passes on its partitions. Of its bounds, only two say something about the volume."""

    def __init__(self, parent: SharedState, problem: Problem, quick: bool) -> None:
        settings = Settings(
            method="heuristic",
            quick=quick,
            time_limit=parent.settings.time_limit,
            memory_limit=parent.memory_limit,
            threads=parent.threads,
            seed=parent.next_seed(),
        )
        super().__init__(problem, settings, Hints(start=parent.hints.start, method="heuristic"))
        self._parent = parent

    def offer(self, assignment: Assignment) -> None:
        # First, since the answer may end both solves.
        self._parent.offer(assignment)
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
    state: SharedState, problem: Problem, find_cuts: Callable[[SharedState], Steps], *, quick: bool
) -> Iterator[Steps]:
    with closing(_CutState(state, problem, quick)) as inner, stopping_with(state, [inner]):
        if state.stopped:
            inner.control.stop()
        with closing(find_cuts(inner)) as steps:
            yield _until_stopped(inner, steps)


def _until_stopped(state: SharedState, steps: Steps) -> Steps:
    for step in steps:
        yield step
        if state.stopped:
            return

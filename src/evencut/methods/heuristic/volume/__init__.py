"""Partitions of low communication volume: good cuts, annealed on the true volume."""

import random
from collections.abc import Callable

from evencut.engine.protocol import Step, Steps
from evencut.engine.state import SharedState
from evencut.methods.heuristic import parameters as cut_parameters
from evencut.methods.heuristic.attempt import Attempt
from evencut.methods.heuristic.volume import parameters
from evencut.methods.heuristic.volume.refiner import Refiner
from evencut.methods.heuristic.volume.stand_in import StandIn, solving_cut


def search(state: SharedState, method: str, find_cuts: Callable[[SharedState], Steps]) -> Steps:
    problem, graph = state.problem, state.problem.graph
    stand_in = StandIn(problem)
    with solving_cut(state, stand_in, find_cuts, quick=True) as steps:
        next(steps)
    size = graph.vertex_count + len(graph.heads)
    if not state.stopped and size <= cut_parameters.MAX_SIZE_FOR_QUICK_BOUNDS:
        from evencut.bounds.volume import counting_bound

        state.prove(min(counting_bound(problem), state.cutoff), method)
    if state.stopped or not graph.vertex_count:
        yield Step(0)
        return
    refiner = Refiner(state, stand_in)
    _refine_quickly(state, refiner)
    yield Step(0)
    if state.settings.quick:
        return
    from evencut.methods.heuristic.volume.evolution import Evolution

    if state.best is None:
        with solving_cut(state, stand_in, find_cuts, quick=False) as steps:
            for step in steps:
                yield step
                if state.best is not None:
                    break
    if state.best is not None:
        yield from Evolution(state, refiner).steps()


def _refine_quickly(state: SharedState, refiner: Refiner) -> None:
    graph = state.problem.graph
    size = graph.vertex_count + len(graph.heads)
    budget = max(parameters.QUICK_EFFORT * size, parameters.MIN_QUICK_WORK)
    coarse = max(1.0, graph.vertex_count / state.problem.parts / parameters.QUICK_SHRINKING)
    # Where neighbourhoods are large, one vertex is seldom the last of its part in any.
    is_dense = len(graph.heads) >= parameters.DENSE_DEGREE * graph.vertex_count
    cycles: list[tuple[float | None, parameters.Schedule]] = [
        (coarse, parameters.QUICK_DENSE) if is_dense else (None, parameters.Schedule())
    ]
    if size <= parameters.MAX_SIZE_FOR_SECOND_CYCLE:
        cycles.append((coarse, parameters.QUICK_SECOND))
    for coarsest, schedule in cycles:
        if state.best is not None and not state.stopped:
            attempt = Attempt(state.control, random.Random(state.next_seed()), 0)
            start = refiner.inward(state.best.assignment)
            refiner.improve(attempt, [start], coarsest, schedule._replace(budget=budget))

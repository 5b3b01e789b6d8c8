"""What follows the opening: restarts for two sides, and then the population."""

import math
from collections.abc import Generator
from contextlib import ExitStack, closing
from importlib.util import find_spec
from itertools import islice

from evencut.arrays import Assignment
from evencut.engine.protocol import Step, Steps
from evencut.engine.state import SharedState
from evencut.methods.heuristic import parameters
from evencut.methods.heuristic.evolution import Evolution
from evencut.methods.heuristic.kahip import Kahip
from evencut.methods.heuristic.opening import Opening
from evencut.methods.heuristic.start_generator import StartGenerator, doubt_after


def search(state: SharedState, opening: Opening) -> Steps:
    problem = state.problem
    is_two_way = problem.parts == 2 and problem.is_plain
    is_small = problem.graph.edge_count < parameters.SMALL_GRAPH_EDGES
    affordable = state.memory_limit // (parameters.THREAD_BYTES * opening.size)
    with ExitStack() as stack:

        def library() -> Kahip | None:
            return stack.enter_context(closing(Kahip(state))) if find_spec("kahip") else None

        generators = [
            StartGenerator(state, opening.whole, library())
            for _ in range(1 if is_small else max(1, min(state.threads, affordable)))
        ]
        if is_two_way and (problem.separator or problem.components is not None):
            yield from _restart(state, generators, parameters.RESTART_PATIENCE, math.inf)
            return
        evidence = None
        if is_two_way:
            evidence = yield from _restart(state, generators, *parameters.OPENING_RESTARTS)
        yield from Evolution(state, opening, generators, evidence).steps()


def search_for_any_answer(state: SharedState, opening: Opening) -> None:
    """Briefly, and on one thread, so that the threads do not change the answer."""
    evolution = Evolution(state, opening, [StartGenerator(state, opening.whole, None)], None)
    for _ in islice(evolution.steps(), parameters.MAX_QUICK_TURNS):
        if state.stopped or evolution.has_answer:
            return


def _restart(
    state: SharedState, generators: list[StartGenerator], patience: int, most_work: float
) -> Generator[Step, None, int]:
    """Refine one two-way start after another. Returns the evidence for the best answer."""

    def run(
        generator: StartGenerator, seed: int, start: Assignment | None
    ) -> tuple[int | None, int]:
        work = generator.work
        found = generator.split_in_two(seed, start)
        return None if found is None or found.overload else found.value, generator.work - work

    known, start = state.best, state.hints.start
    idle_starts = evidence = 0
    while idle_starts < patience and generators[0].work < most_work:
        before = state.best
        if before is not None and before is not known:  # another method found it
            start = before.assignment
        tasks = [
            (generator, state.next_seed(), start if generator is generators[0] else None)
            for generator in generators
        ]
        outcomes = state.in_parallel(lambda task: run(*task), tasks)
        known = state.best
        repeats = sum(known is not None and value == known.value for value, _ in outcomes)
        if known is not before or start is not None:
            idle_starts, evidence = 0, parameters.CONFIRMATION * max(0, repeats - 1)
        else:
            idle_starts += len(generators)
            evidence += len(generators) + parameters.CONFIRMATION * repeats
        start, state.doubt = None, doubt_after(evidence)
        # Threads that are not used wait, which costs the proof as much as if they worked.
        yield Step(state.threads * max(work for _, work in outcomes))
    return evidence

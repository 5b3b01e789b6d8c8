"""Good answers without a proof: many starting partitions, repaired, refined and recombined."""

import math
from collections.abc import Generator
from contextlib import ExitStack, closing
from itertools import islice

from evencut.arrays import Assignment
from evencut.engine.protocol import Method, Step, Steps
from evencut.engine.state import SharedState
from evencut.methods.heuristic import parameters
from evencut.methods.heuristic.kahip import Kahip
from evencut.methods.heuristic.opening import Opening
from evencut.methods.heuristic.start_generator import StartGenerator, doubt_after
from evencut.problem import features


class Heuristic(Method):
    name = "heuristic"
    supports = features.CONSTRAINED_CUT - {features.COMPONENTS} | {features.SEPARATOR}

    def steps(self, state: SharedState) -> Steps:
        problem, graph = state.problem, state.problem.graph
        is_two_way = problem.parts == 2 and problem.is_plain
        opening = Opening(state, self.name)
        opening.find_first_answer()
        if state.settings.quick:
            _finish_quickly(state, opening, self.name)
            yield Step(0)
            return
        passes, head_start = opening.further_passes(), 0
        # A proof for many parts is far off, and to prepare it takes as long as these passes do.
        while problem.parts > 2 and head_start < parameters.HEAD_START:
            head_start += next(passes, parameters.HEAD_START)
        small = graph.edge_count < parameters.SMALL_GRAPH_EDGES
        yield Step(parameters.SMALL_GRAPH_WORK if small else 0)
        if not graph.vertex_count or problem.parts == 1:
            return
        for work in passes:
            yield Step(work)
        affordable = state.memory_limit // (parameters.THREAD_BYTES * opening.size)
        with ExitStack() as stack:
            generators = [
                StartGenerator(state, opening.whole, stack.enter_context(closing(Kahip(state))))
                for _ in range(1 if small else max(1, min(state.threads, affordable)))
            ]
            if is_two_way and (problem.separator or problem.components is not None):
                yield from _restart(state, generators, parameters.RESTART_PATIENCE, math.inf)
                return
            evidence = None
            if is_two_way:
                evidence = yield from _restart(state, generators, *parameters.OPENING_RESTARTS)
            from evencut.methods.heuristic.evolution import Evolution

            yield from Evolution(state, opening, generators, evidence).steps()


def _finish_quickly(state: SharedState, opening: Opening, method: str) -> None:
    problem = state.problem
    if problem.separator or state.stopped or not problem.graph.vertex_count:
        return
    if opening.size <= parameters.MAX_SIZE_FOR_COUNTING:
        from evencut.bounds.counting import degree_bound, pieces_bound

        state.prove(min(max(pieces_bound(problem), degree_bound(problem)), state.cutoff), method)
    if opening.unrepaired is not None:
        from evencut.methods.heuristic.evolution import Evolution

        # One thread, so that the threads still do not change the answer.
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

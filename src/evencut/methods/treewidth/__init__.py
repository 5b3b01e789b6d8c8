"""Tables over a tree decomposition: Theorem 4 for separators, and its siblings for edge cuts."""

import math
from collections.abc import Generator, Iterator
from contextlib import closing

import numpy as np

from evencut.engine.protocol import GaveUp, Method, Step, Steps
from evencut.engine.state import SharedState
from evencut.graph import Graph
from evencut.methods.treewidth import parameters
from evencut.problem import features
from evencut.runtime.libraries import LAUNCH_WORK
from evencut.structure.elimination import Elimination, Goatd, greedy_elimination
from evencut.structure.tables import Rules, Tables, TablesTooLargeError, labellings
from evencut.structure.tree_decomposition import elimination_order


class Treewidth(Method):
    name = "treewidth"
    supports = features.PLAIN
    hints: tuple[str, ...] = ("decomposition",)

    def steps(self, state: SharedState) -> Steps:
        graph, given = state.problem.graph, state.hints.decomposition
        greedy_work = _order_work(graph, parameters.GREEDY_WORK)
        yield Step(0, next_probe=greedy_work)
        if given is not None:
            elimination, work = (
                Elimination.of(graph.native, elimination_order(given, graph)),
                greedy_work,
            )
        else:
            elimination, work = yield from _find_elimination(state, greedy_work)
        try:
            while not state.stopped:
                yield Step(work, _estimate(state, elimination))
                work = 0
                yield from self._refute_or_solve(
                    state, elimination, _rules(state, _next_target(state))
                )
        except TablesTooLargeError as error:
            raise GaveUp(str(error)) from None

    def _refute_or_solve(self, state: SharedState, elimination: Elimination, rules: Rules) -> Steps:
        problem = state.problem
        tables = Tables(problem.graph.native, elimination, rules, state.memory_limit)
        tables.check_estimate()
        expected, spent = _estimate(state, elimination), 0
        for work in tables.fill(state.control):
            spent += work
            done = tables.fraction_done
            measured = (
                spent * (1 - done) / done if done > parameters.MEASURABLE_FRACTION else expected
            )
            yield Step(work, measured if rules.target >= state.cutoff else max(measured, expected))
        if not tables.finished:
            return
        costs, low, high = tables.outcomes().T
        if problem.separator:
            # The other side weighs W - cost - load.
            rest = problem.graph.vertex_weights.total - costs
            low = np.maximum(low, -((problem.max_difference - rest) // 2))
            high = np.minimum(high, (rest + problem.max_difference) // 2)
        balanced = np.flatnonzero(low <= high)
        if not len(balanced):
            state.prove(rules.target, self.name)
            return
        best = int(balanced[costs[balanced].argmin()])
        assignment = tables.trace(
            best, int(low[best]) + int(high[best] - low[best]) // 2, state.control
        )
        if assignment is not None:
            state.offer(assignment)
        state.prove(int(costs[best]), self.name)


def _rules(state: SharedState, target: int) -> Rules:
    problem = state.problem
    return Rules(
        parts=problem.parts,
        separator=problem.separator,
        components=problem.components,
        capacity=problem.capacity,
        target=target,
    )


def _is_well_started(state: SharedState) -> bool:
    """Whether the cutoff comes from a real attempt, and so is near the optimum."""
    answer, problem = state.answer, state.problem
    return answer is not None and problem.components is None and answer.value < problem.worst_value


def _next_target(state: SharedState) -> int:
    """Low targets prune so much that they cost little. They raise the bound on the way, and they
    matter most when there is no good answer to start from."""
    step = state.problem.value_step
    stride = max(
        step,
        state.lower_bound // 2,
        state.cutoff // 2 - state.lower_bound if _is_well_started(state) else 0,
    )
    target = state.lower_bound + stride
    near_enough = _is_well_started(state) and 2 * target > state.cutoff + 2 * step
    return state.cutoff if near_enough else min(target, state.cutoff)


def _estimate(state: SharedState, elimination: Elimination) -> float:
    if not elimination.complete:
        return math.inf
    problem = state.problem
    states = float(labellings(problem.graph.native, elimination, _rules(state, state.cutoff)).sum())
    factor = parameters.SEPARATOR_FACTOR if problem.separator else 1.0
    factor *= 1 if problem.components is None else parameters.COMPONENTS_FACTOR
    factor *= float(min(problem.capacity + 1, parameters.LOADS_PER_PART)) ** min(
        max(problem.parts - 2, 0), 4
    )
    if problem.capacity > 10 * problem.graph.vertex_count:
        factor *= parameters.UNEVEN_WEIGHTS_FACTOR
    return (
        parameters.WORK_PER_LABELLING * factor * states
        + parameters.WORK_PER_VERTEX * problem.graph.vertex_count
    )


def _find_elimination(
    state: SharedState, greedy_work: int
) -> Generator[Step, None, tuple[Elimination, int]]:
    """Look for better orders while that is cheap beside the tables. Returns the unreported work."""
    graph = state.problem.graph
    best, work = greedy_elimination(graph.native, state.control), greedy_work
    if best.width <= 3 or graph.vertex_count <= parameters.TINY_GRAPH:
        return best, work
    base = 3 if state.problem.separator else state.problem.parts
    with closing(Goatd(graph.native, state.control)) as goatd:
        for attempt, (cost, options) in enumerate(_attempts(state)):
            if state.stopped or _estimate(state, best) < parameters.ORDER_PAYOFF * cost:
                break
            if attempt > 0 and best.width > parameters.HOPELESS_WIDTH:
                break
            yield Step(work, next_probe=cost)
            work = cost
            if (order := goatd.order(**options)) is None:
                break
            found = Elimination.of(graph.native, order)
            best = min(best, found, key=lambda each: (each.mass(min(base, 8)), -each.width))
    return best, work


def _order_work(graph: Graph, measured: tuple[int, int]) -> int:
    return measured[0] + measured[1] * (graph.vertex_count + graph.edge_count)


def _attempts(state: SharedState) -> Iterator[tuple[int, dict[str, object]]]:
    """Only those of goatd's modes that do not depend on a clock, so that runs can be repeated."""
    graph = state.problem.graph
    min_fill_work = _order_work(graph, parameters.MIN_FILL_WORK)
    for attempt in range(parameters.MIN_FILL_TRIES):
        options: dict[str, object] = {
            "order": "minfill",
            "ties": "sample",
            "seed": state.next_seed(),
        }
        yield min_fill_work + (LAUNCH_WORK if attempt == 0 else 0), options
    yield (
        _order_work(graph, parameters.FLOW_CUTTER_WORK),
        {"order": "flowcutter", "steps": parameters.FLOW_CUTTER_STEPS},
    )

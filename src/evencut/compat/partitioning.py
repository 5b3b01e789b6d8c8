"""A partition as METIS's callers expect it: at once, with no empty part, and whatever happens.

What had to be given up for that is said in a warning.
"""

import itertools
from collections.abc import Iterator
from dataclasses import dataclass, replace
from fractions import Fraction

import numpy as np

from evencut.api.options import Options
from evencut.api.solving import solve_graph
from evencut.arrays import Indices, Integers
from evencut.compat import balance, parameters, subdomains
from evencut.compat.request import Request, unsigned_seed
from evencut.compat.shapes import component_count, neighbour_counts, piece_counts
from evencut.engine.settings import Settings
from evencut.errors import InputError, counted
from evencut.graph import Graph
from evencut.problem import Problem
from evencut.problem.recount import value_units
from evencut.result import Result, Status


@dataclass(frozen=True, eq=False)
class Parts:
    assignment: Indices
    warnings: tuple[str, ...] = ()


def partition(graph: Graph, request: Request) -> Parts:
    if request.parts == 1 or not graph.vertex_count:
        return Parts(np.zeros(graph.vertex_count, dtype=np.int32))
    if graph.arc_weights.remainders is not None and np.isinf(graph.arc_weights.remainders).any():
        raise InputError("METIS has no edges of infinite weight; evencut partition takes them")
    ratios = request.ratios(len(graph.all_weights))
    weights = [
        balance.clipped(each, request.shares_of(column), ratios[column])
        for column, each in enumerate(graph.all_weights)
    ]
    has_giants = any(new is not old for new, old in zip(weights, graph.all_weights, strict=True))
    components = component_count(graph) if request.contig else 1
    seeds = itertools.count(unsigned_seed(request.seed) << 32)
    posed = graph.with_weights(weights) if has_giants else graph
    options, first = _first_answer(posed, request, components, seeds)
    others = (_solve(posed, options, seeds) for _ in range(request.ncuts - 1))
    assignment = _best(itertools.chain([first], others), request, seeds)

    cause = "no partition within it was found"
    if has_giants:
        cause = "a vertex is too heavy for any part"
    elif options.connected:
        cause = "no contiguous parts within it were found"
    warnings = [f"{miss}: {cause}" for miss in balance.missed_limits(graph, request, assignment)]
    if request.contig and not options.connected:
        warnings += _broken_contiguity(graph, assignment, components)
    if (spare := request.parts - graph.vertex_count) > 0:
        vertices = counted(graph.vertex_count, "vertex", "vertices")
        warnings.append(f"with only {vertices}, {counted(spare, 'part is', 'parts are')} empty")
    return Parts(assignment, tuple(warnings))


def _first_answer(
    graph: Graph, request: Request, components: int, seeds: Iterator[int]
) -> tuple[Options, Result]:
    """Contiguity yields to a balance that was asked for, and the default balance to contiguity."""
    shapes = [False]
    if request.contig and components <= request.parts:
        shapes = [True, False] if request.has_own_balance or components > 1 else [True]
    ratios, tries = request.ratios(len(graph.all_weights)), parameters.SEEDS_BEFORE_LOOSENING
    least_share = min(min(request.shares_of(column)) for column in range(len(ratios)))
    while True:
        for connected in shapes:
            options = _options(graph, request, ratios, connected)
            for _ in range(tries):
                result = _solve(graph, options, seeds)
                if result.assignment is not None:
                    return options, result
                if result.status is Status.INFEASIBLE:
                    break
        if min(ratios) * least_share >= 1:
            raise RuntimeError("no partition was found, though any part may hold the whole graph")
        floor = max(parameters.MIN_LOOSENED, parameters.LOOSENING * (min(ratios) - 1))
        ratios, tries = [max(ratio, 1 + floor) for ratio in ratios], 1


def _options(graph: Graph, request: Request, ratios: list[Fraction], connected: bool) -> Options:
    imbalances = [
        balance.imbalance_within(weights.total, request.shares_of(column), ratios[column])
        for column, weights in enumerate(graph.all_weights)
    ]
    return Options(
        parts=request.parts,
        imbalance=imbalances,
        shares=None if request.shares is None else list(zip(*request.shares, strict=True)),
        connected=connected,
        objective=request.objective,
    )


def _solve(graph: Graph, options: Options, seeds: Iterator[int]) -> Result:
    best = _one_pass(graph, options, next(seeds))
    if best.problem.connected or best.problem.counts_volume:  # those passes are dear already
        return best
    passes = parameters.REPEATED_SIZE // (graph.vertex_count + len(graph.heads))
    for _ in range(min(passes, parameters.MAX_PASSES) - 1):
        if best.value is None or best.status is Status.OPTIMAL:
            break
        other = _one_pass(graph, options, next(seeds))
        if other.value is not None and other.value < best.value:
            best = other
    return best


def _one_pass(graph: Graph, options: Options, seed: int) -> Result:
    result = solve_graph(graph, replace(options, settings=Settings(quick=True, seed=seed)))
    if result.interrupted:
        raise KeyboardInterrupt
    return result


def _best(results: Iterator[Result], request: Request, seeds: Iterator[int]) -> Indices:
    def rank(answer: tuple[Problem, Indices]) -> tuple[int, int]:
        problem, assignment = answer
        if request.ncuts == 1:
            return 0, 0
        degrees = neighbour_counts(problem.graph, assignment, problem.parts)
        return int(degrees.max()) if request.minconn else 0, value_units(problem, assignment)

    answers = (
        (each.problem, _finished(each.problem, each.assignment, request, next(seeds)))
        for each in results
        if each.assignment is not None
    )
    return min(answers, key=rank)[1]


def _finished(problem: Problem, found: Integers, request: Request, seed: int) -> Indices:
    assignment = subdomains.without_empty_parts(problem, found.astype(np.int32))
    if request.minconn:
        return subdomains.with_fewer_neighbours(problem, assignment, seed)
    return assignment


def _broken_contiguity(graph: Graph, assignment: Indices, components: int) -> list[str]:
    if not (broken := np.count_nonzero(piece_counts(graph, assignment) > 1)):
        return []
    cause = "no contiguous parts within the balance were found; a larger ufactor may allow them"
    if components > 1:
        cause = f"the graph is not connected, but has {components:,} components"
    return [f"{counted(int(broken), 'part is', 'parts are')} not contiguous: {cause}"]

"""Follows a proof: its sets, and the tree of cases of each."""

from collections.abc import Callable

import numpy as np

from . import case as cases
from . import flows, matrix, trees
from .case import Case
from .exact import Integers, Invalid, Unreadable, require
from .problem import Problem
from .stream import Step, Stream

# Vertices times parts: of one case, and of all that are open. Trees alone need no such table.
MAX_CELLS, _MAX_OPEN_BYTES = 2**25, 2**32

RULES: dict[Step, Callable[[Case, Stream], list[Case]]] = {
    Step.BRANCH: cases.branch,
    Step.KEEP: cases.keep,
    Step.FORCE: cases.force,
    Step.WEIGHTS: cases.weights,
    Step.RECOUNT: cases.recount,
    Step.UNITS: flows.units,
    Step.FLOW: flows.flow,
    Step.TREES: trees.trees,
    Step.PART_FLOWS: flows.part_flows,
    Step.REACH: cases.reach,
    Step.MATRIX: matrix.matrix,
}


def follow(problem: Problem, bound: int, stream: Stream) -> None:
    """Returns only if no solution has a value below the bound.

    Such a solution would remove items of every set, which the last lines show to cost too much.
    """
    graph, limit = problem.graph, limit_below(problem, bound)
    costs = graph.weights if problem.separator else graph.costs
    uses, needed, number = np.zeros(len(costs), np.int64), 0, 0
    while (step := stream.step()) is not Step.END:
        require(step is Step.SET, "a step belongs to no case")
        items, need = _read_set(problem, limit, stream)
        uses[items] += 1
        needed, number = needed + need, number + 1
        _close(first_case(problem, limit, items), stream, number)
    stream.require_end()
    if not problem.separator:
        uses += uses[graph.reverse]
    used = (uses > 0) & (costs <= limit)
    is_enough = (uses[used].astype(object) * limit < costs[used].astype(object) * needed).all()
    require(limit < 0 or (needed and is_enough), "the sets are too few, or overlap too much")


def limit_below(problem: Problem, bound: int) -> int:
    """The greatest value below the bound that the costs could add up to."""
    return bound - 1 - (bound - 1) % (int(np.gcd.reduce(problem.item_costs)) or 1)


def _read_set(problem: Problem, limit: int, stream: Stream) -> tuple[Integers, int]:
    """Its vertices or arcs, and how many of them a solution removes if it removes any."""
    graph = problem.graph
    if problem.separator:
        return stream.array(graph.size, 0, graph.size), 1
    tails = stream.array(len(graph.tails), 0, graph.size)
    arcs = graph.arcs_between(tails, stream.exactly(len(tails), 0, graph.size))
    # Where arcs lie on directed cycles, one leaves a part only if another enters it.
    uncut = graph.reverse[arcs[graph.costs[arcs] > limit]]
    piece = graph.components(np.concatenate([arcs, uncut]), "strong")
    return arcs, 2 if (piece[graph.tails[arcs]] == piece[graph.heads[arcs]]).all() else 1


def first_case(problem: Problem, limit: int, items: Integers) -> Case:
    """The solutions that remove none of the items."""
    graph, (least, most) = problem.graph, problem.ranges
    if problem.separator:
        kept = np.isin(np.arange(graph.size), items)
        group = graph.components(kept[graph.tails] & kept[graph.heads])
        graph = graph.contracted(group)
        graph = graph.split(np.isin(np.arange(graph.size), group[items]))
    else:
        group = graph.components(items)
        graph = graph.contracted(group)
    allowed = np.broadcast_to(True, (graph.size, len(most)))
    if allowed.size <= MAX_CELLS:
        held, pinned = problem.fixed >= 0, np.zeros(allowed.shape, bool)
        pinned[group[held], problem.fixed[held]] = True
        allowed = pinned.sum(axis=1, keepdims=True) == pinned  # a group's only part, or any
    return Case(problem, group, graph, limit, least, most, allowed)


def _close(first: Case, stream: Stream, number: int) -> None:
    # An open case may hold its own units.
    case_bytes = first.allowed.size + 16 * (first.graph.size + len(first.graph.tails))
    waiting, count = [first], 0
    while waiting:
        step, count = stream.step(), count + 1
        is_large = first.allowed.size > MAX_CELLS and step is not Step.TREES
        if is_large or (len(waiting) - 1) * case_bytes > _MAX_OPEN_BYTES:
            raise Unreadable("its proof needs too much memory")
        try:
            require(step in RULES, "a case is left open")
            waiting += reversed(RULES[step](waiting.pop(), stream))
        except Invalid as error:
            raise Invalid(f"set {number}, step {count} ({step.name}): {error}") from None

"""Quick proofs that no partition keeps the constraints, each as a sentence."""

from collections.abc import Iterator
from itertools import chain

import numpy as np

from evencut.arrays import Indices, sum_by_group
from evencut.errors import counted, quoted
from evencut.graph import cut_vertices
from evencut.problem import Problem
from evencut.problem.part_numbers import FREE
from evencut.solver.presolve.bin_packing import packing_faults, weight_text
from evencut.solver.presolve.groups import group_faults
from evencut.solver.presolve.lone_vertices import lone_vertex_faults


def why_impossible(problem: Problem) -> str | None:
    """For edge cuts. None says nothing: the question is as hard as bin packing."""
    return next(chain(group_faults(problem), packing_faults(problem), _shape_faults(problem)), None)


def _shape_faults(problem: Problem) -> Iterator[str]:
    """Each argument may take for granted that those before it found nothing."""
    graph, wanted = problem.graph, problem.components
    if wanted is None and not problem.connected:
        return
    component = graph.native.groups_joined_by(np.arange(len(graph.heads), dtype=np.int32))
    count = int(component.max(initial=-1)) + 1
    if wanted is not None:
        if wanted < count:
            yield f"the graph has {counted(count, 'component')} before any edge is cut"
        if wanted > graph.vertex_count:
            yield f"the graph has only {counted(graph.vertex_count, 'vertex', 'vertices')}"
        if problem.connected and wanted > problem.parts:
            yield f"{counted(problem.parts, 'connected part')} cannot make {wanted:,} components"
    if not problem.connected or not count:
        return
    if count > problem.parts:
        yield (
            f"the graph has {count:,} components, too many for {counted(problem.parts, 'part')}: "
            "each needs a connected part of its own"
        )
    yield from _scattered_pins(problem, component)
    yield from _unfit_components(problem, component, count)
    yield from _stranded_leaves(problem)
    if len(graph.heads) <= cut_vertices.MAX_ARCS:
        yield from _overloaded_cut_vertices(problem, problem.parts - count)
    yield from lone_vertex_faults(problem)


def _scattered_pins(problem: Problem, component: Indices) -> Iterator[str]:
    if (pinned := problem.pinned) is None:
        return
    held = np.flatnonzero(pinned != FREE)
    _, first, part = np.unique(pinned[held], return_index=True, return_inverse=True)
    partner = held[first][part]
    for at in np.flatnonzero(component[held] != component[partner]).tolist():
        u, v = (quoted(problem.graph.labels[ends[at]]) for ends in (partner, held))
        yield f"vertices {u} and {v} are fixed to part {pinned[held[at]]}, but no path joins them"


def _unfit_components(problem: Problem, component: Indices, count: int) -> Iterator[str]:
    """A connected part lies within one component."""
    loads = sum_by_group(problem.graph.vertex_weights.units, component, count)
    needed = np.maximum(1, -(-loads // max(1, problem.capacity)))
    if problem.pinned is not None:
        held = np.flatnonzero(problem.pinned != FREE)
        one_of_each = held[np.unique(problem.pinned[held], return_index=True)[1]]
        needed = np.maximum(needed, np.bincount(component[one_of_each], minlength=count))
    if (parts := int(needed.sum())) > problem.parts:
        yield f"the graph's {count:,} components need {parts:,} connected parts or more"
    if least := int(problem.minimums.min()):
        if loads.min() < least:
            lightest = weight_text(problem, loads.min())
            yield f"a component of the graph weighs {lightest}, too little for any connected part"
        if (parts := int((loads // least).sum())) < problem.parts:
            yield (
                f"the graph's components have enough weight for only "
                f"{counted(parts, 'connected part')}"
            )


def _stranded_leaves(problem: Problem) -> Iterator[str]:
    """A leaf that is not with its neighbour is a whole part."""
    graph, weights = problem.graph, problem.graph.vertex_weights.units
    degrees = np.diff(graph.first_arcs)
    stalks = (degrees[graph.tails] > 1) & (degrees[graph.heads] == 1)
    hubs, leaves = graph.tails[stalks], weights[graph.heads[stalks]]
    excess = weights + sum_by_group(leaves, hubs, len(weights)) - problem.capacity
    heaviest = np.ones_like(weights)
    np.maximum.at(heaviest, hubs, leaves)
    stranded = -(-excess.clip(min=0) // heaviest)
    if (count := int(stranded.sum())) >= problem.parts:
        yield (
            f"at least {count:,} vertices do not fit in the part of their only neighbour, such as "
            f"those around {quoted(graph.labels[int(stranded.argmax())])}, "
            f"and each needs a connected part of its own"
        )


def _overloaded_cut_vertices(problem: Problem, spare_parts: int) -> Iterator[str]:
    """A connected part without the vertex lies in one branch. What those leave stays with it."""
    graph, capacity = problem.graph, max(1, problem.capacity)
    for vertex, branches in cut_vertices.branch_weights(graph).items():
        full = min(spare_parts, sum(weight // capacity for weight in branches))
        rests = sorted((weight % capacity for weight in branches), reverse=True)
        taken = full * capacity + sum(rests[: spare_parts - full])
        load = int(graph.vertex_weights.units[vertex]) + sum(branches) - taken
        if load > problem.capacity:
            yield (
                f"without vertex {quoted(graph.labels[vertex])} its component falls into "
                f"{len(branches):,} branches, and a connected part reaches into only one unless it "
                f"holds that vertex; so that part weighs at least {weight_text(problem, load)}"
            )

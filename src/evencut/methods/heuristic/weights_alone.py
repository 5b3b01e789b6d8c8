"""What the weights and the components decide, before any cut is looked at.

The proofs use only the largest capacity, so they hold whatever else is asked of the parts.
"""

import numpy as np

from evencut.engine.state import SharedState
from evencut.methods.heuristic.starts import pack_heaviest_first, packed_start
from evencut.problem import SEPARATOR
from evencut.structure.even_split import split_evenly


def share_out_components(state: SharedState, method: str) -> None:
    """Offer an answer of value 0, or else try to prove that something must be removed."""
    problem, graph = state.problem, state.problem.graph
    weights, least_cost = graph.vertex_weights.units, problem.value_weights.lightest_positive
    # What costs nothing is as good as removed.
    if problem.separator:
        holding = (weights[graph.tails] > 0) & (weights[graph.heads] > 0)
        component = graph.native.groups_joined_by(np.flatnonzero(holding).astype(np.int32))
    elif (held := graph.view.held_components(problem.capacity)) is not None:
        component = held
    else:
        state.prove(least_cost, method)
        return
    loads = graph.view.loads(component, int(component.max(initial=-1)) + 1)
    split = split_evenly(loads, problem.capacity) if problem.parts == 2 else None
    least_load = split.heavier if split and split.proven else loads.max(initial=0)
    if least_load > problem.capacity and least_cost:
        state.prove(least_cost, method)
        return
    if split and problem.is_plain:
        parts = (split.second_pile != split.second_pile[:1]).astype(np.int32)
    else:
        parts = pack_heaviest_first(loads, problem.minimums, problem.capacities)
    assignment = parts[component]
    if problem.separator:
        assignment[weights == 0] = SEPARATOR
    state.offer(assignment)


def share_out_vertices(state: SharedState, method: str) -> None:
    """Offer a balanced partition of any value, or else try to prove that there is none."""
    problem, weights = state.problem, state.problem.graph.vertex_weights.units
    if problem.separator:
        state.offer(np.full(len(weights), SEPARATOR, dtype=np.int8))
        return
    impossible = bool(weights.max(initial=0) > problem.capacity)
    if problem.parts != 2 or not problem.is_plain:
        state.offer(packed_start(problem))
    if problem.parts == 2:
        split = split_evenly(weights, problem.capacity)
        state.offer(split.second_pile.astype(np.int8))
        impossible = split.proven and split.heavier > problem.capacity
    if impossible:
        state.prove(problem.worst_value + 1, method)

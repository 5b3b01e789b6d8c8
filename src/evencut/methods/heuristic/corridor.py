"""The vertices near the cut between two sides, and the minimum cuts through them."""

import random
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from evencut import _native
from evencut.arrays import Indices, Integers, Mask, Sides
from evencut.methods.heuristic import parameters
from evencut.structure.chains import shorten_chains


@dataclass(frozen=True, eq=False)
class Candidate:
    parts: Sides
    value: int
    load: int  # what a price on side 1 is charged for
    is_light: bool  # whether side 1 is the lighter
    overload: int

    def beats(self, other: "Candidate") -> bool:
        return (self.overload, self.value) < (other.overload, other.value)


def measure_sides(
    graph: _native.Graph, weights: Integers, capacities: tuple[int, int], sides: Sides
) -> Candidate:
    total, load = int(weights.sum()), int(weights @ sides)
    first, second = total - load - capacities[0], load - capacities[1]
    return Candidate(sides, graph.cut_weight(sides), load, second < first, max(0, first, second))


def corridor_groups(
    graph: _native.Graph,
    boundary: Indices,
    parts: Sides,
    share: float,
    rng: random.Random,
    movable: Mask | None = None,
) -> Indices:
    """Groups 0 and 1 are what stays on each side. Each other vertex is a group of its own."""
    order = graph.breadth_first_order(np.roll(boundary, rng.randrange(len(boundary) + 1)))
    if movable is not None:
        order = order[movable[order]]
    free = parts[order] > 1
    for side in (0, 1):
        places = np.flatnonzero(parts[order] == side)
        free[places[: int(share * len(places))]] = True
    group = np.minimum(parts, 1).astype(np.int32)
    group[order[free]] = np.arange(2, 2 + np.count_nonzero(free), dtype=np.int32)
    return group


def edge_network(
    corridor: _native.Graph, capacities: tuple[int, int], value: int
) -> tuple[_native.PackingBound, Callable[[Sides], Sides]]:
    """With vertices 0 and 1 fixed: the flow network, and the way from its cuts to the vertices."""
    # Flows crawl along chains, and local search makes up for what shortening them blurs.
    chains = shorten_chains(corridor, value // parameters.CHAIN_DIVISOR + 1)
    if chains is not None and chains.group[1] != 1:
        chains = None
    network = _native.PackingBound(chains.graph if chains else corridor, capacities)
    network.fix(0, 0)
    network.fix(1, 1)
    return network, lambda sides: sides[chains.group] if chains else sides


def tilted_cuts(
    network: _native.PackingBound,
    extremes: tuple[Candidate, Candidate],
    measure: Callable[[Sides], Candidate],
    control: _native.Control,
) -> list[Sides]:
    """The minimum cuts of the corridor that come closest to balance from either side.

    A price on the weight of side 1 tilts the minimum cut. Newton's method tries the price at
    which the light and the heavy cut tie, until it finds no new cut between them.
    """
    light, heavy = extremes
    found: dict[bool, Sides] = {}
    price = 0.0
    for _ in range(parameters.MAX_PRICES):
        sides = network.minimum_cut_at(price, control)
        if control.stopped:
            break
        cut = measure(sides)
        found[cut.is_light] = cut.parts
        if not cut.overload or (price and not light.load < cut.load < heavy.load):
            break
        light, heavy = (cut, heavy) if cut.is_light else (light, cut)
        price = (heavy.value - light.value) / max(1, heavy.load - light.load)
    return list(found.values())

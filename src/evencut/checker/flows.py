"""The steps that bound a case by flows and prices."""

from dataclasses import replace

import numpy as np

from .case import Case, Units
from .exact import LARGE, Integers, require, sum_by, total
from .stream import Stream

_FREE = -1


def units(case: Case, stream: Stream) -> list[Case]:
    return [in_units(case, *stream.numbers(4))]


def in_units(case: Case, ceiling: int, cost_shift: int, weight_shift: int, scale: int) -> Case:
    """Rounding down can only lower a value or a load. A part weighs what the others leave."""
    graph = case.graph
    require(max(cost_shift, weight_shift) < 63, "a shift is too large")
    costs = np.minimum(graph.costs, ceiling) >> cost_shift
    require(scale * total(costs) < LARGE // 4, "the scaled costs are too large")
    # An arc that costs more than the limit is never cut. The others decide which values there are.
    cuttable = np.where(graph.costs <= case.limit, graph.costs, 0)
    largest = min(case.limit, total(np.maximum(cuttable, cuttable[graph.reverse])[graph.edges]))
    largest -= largest % (int(np.gcd.reduce(cuttable)) or 1)
    weights, step = graph.weights >> weight_shift, int(np.gcd.reduce(graph.weights)) or 1
    whole, lost = total(weights), total(graph.weights - (weights << weight_shift))
    most = [min(whole, max(-1, each - each % step) >> weight_shift) for each in case.most]
    room = sum(most) - whole
    least = [
        max(0, (a - lost) >> weight_shift, b - room) for a, b in zip(case.least, most, strict=True)
    ]
    return replace(
        case, units=Units(costs * scale, weights, (largest >> cost_shift) * scale, least, most)
    )


def _units_for(case: Case, prices: list[int]) -> Units:
    require(case.units is not None, "there are no units yet")
    assert case.units is not None
    size = max(map(abs, prices)) * int(case.units.weights.sum())
    require(size < LARGE // 2, "a price is too large")
    return case.units


def flow(case: Case, stream: Stream) -> list[Case]:
    """For sides x(v) in {0, 1} and any flow within the costs,

    value = price·load(1) + Σ x(v)·excess(v) + the room left on the arcs from side 0 to side 1.
    """
    graph = case.graph
    require(case.parts == 2, "one flow needs two parts")
    price, closes = stream.numbers(2, 1 - LARGE)
    require(closes in (0, 1), "a flag is neither 0 nor 1")
    scaled = _units_for(case, [price])
    along = graph.edges[(graph.costs | graph.costs[graph.reverse])[graph.edges] > 0]
    against = graph.reverse[along]
    low, high = -scaled.costs[against], scaled.costs[along]
    amounts = stream.exactly(len(along))
    require(((low <= amounts) & (amounts <= high)).all(), "a flow exceeds its edge")
    # Edges at a placed vertex are full: away from side 0, and towards side 1.
    level = np.where(case.placed == _FREE, 1, 2 * case.placed)
    rise = level[graph.heads[along]] - level[graph.tails[along]]
    amounts = np.where(rise > 0, high, np.where(rise < 0, low, amounts))
    flows = np.zeros(len(graph.tails), np.int64)
    flows[along], flows[against] = amounts, -amounts
    excess = sum_by(graph.heads, flows, graph.size) - price * scaled.weights
    bound = min(price * scaled.least[1], price * scaled.most[1])
    bound += int(excess[(level == 2) | ((level == 1) & (excess < 0))].sum())
    slack, allowed = scaled.limit - bound, case.allowed.copy()
    if forced := list(case.pairs(stream)):
        slack = _force(case, forced, excess.tolist(), scaled.costs - flows, slack)
        allowed[tuple(np.transpose(forced))] = False
    require(not closes or slack < 0, "the flow does not lift the bound above the limit")
    return [] if closes else [replace(case, allowed=allowed)]


def _force(
    case: Case, forced: list[tuple[int, int]], excess: list[int], room: Integers, slack: int
) -> int:
    """Keeps each vertex off its side in turn, and fills its edges. Returns the slack left."""
    graph, side = case.graph, case.placed.tolist()
    rooms = room, room[graph.reverse]  # what an arc adds if its tail alone is on side 0, or on 1
    for vertex, barred in forced:
        require(side[vertex] == _FREE, "a forced vertex is placed already")
        arcs = slice(graph.first[vertex], graph.first[vertex + 1])
        sign = 1 if barred else -1  # times an excess: what the barred side costs more
        cost, gain = max(0, sign * excess[vertex]), max(0, -sign * excess[vertex])
        columns = graph.heads[arcs], rooms[barred][arcs], rooms[1 - barred][arcs]
        for other, if_barred, if_not in zip(*(each.tolist() for each in columns), strict=True):
            if side[other] == _FREE:
                # The neighbour follows the vertex at its own cost, or their edge is cut.
                cost += min(max(0, sign * excess[other]), if_barred)
                gain += min(max(0, -sign * excess[other]), if_not)
                excess[other] += sign * if_not
        require(cost > slack, "the flow does not force the vertex")
        side[vertex] = 1 - barred
        slack -= gain
    return slack


def part_flows(case: Case, stream: Stream) -> list[Case]:
    require(not case.problem.separator, "a separator has only one flow")
    (closes,) = stream.numbers(1, 0, 2)
    prices = stream.numbers(case.parts, 1 - LARGE)
    amounts = stream.exactly(len(case.graph.edges) * case.parts).reshape(case.parts, -1)
    slack, extra = reduced_costs(case, prices, amounts.T)
    allowed = case.allowed.copy()
    for pair in case.pairs(stream):
        require(int(extra[pair]) > slack, "the flows do not keep the vertex out of the part")
        allowed[pair] = False
    require(not closes or slack < 0, "the flows do not lift the bound above the limit")
    return [] if closes else [replace(case, allowed=allowed)]


def reduced_costs(case: Case, prices: list[int], flows: Integers) -> tuple[int, Integers]:
    """The slack, and what each vertex costs more in each part than in its cheapest.

    Each part has a price, and a flow within half the costs. A cut edge can then pay for the
    difference of any two flows, so the value is at least what the vertices cost in their parts.
    """
    graph, scaled = case.graph, _units_for(case, prices)
    require((2 * np.abs(flows) <= scaled.costs[graph.edges, None]).all(), "a flow exceeds its edge")
    ranges = zip(prices, scaled.least, scaled.most, strict=True)
    refund = sum(max(price * least, price * most) for price, least, most in ranges)
    costs = np.outer(scaled.weights, prices) + sum_by(graph.heads[graph.edges], flows, graph.size)
    costs -= sum_by(graph.tails[graph.edges], flows, graph.size)
    cheapest = np.where(case.allowed, costs, LARGE).min(axis=1)
    return scaled.limit + refund - total(cheapest), costs - cheapest[:, None]

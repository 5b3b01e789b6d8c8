"""Parts for both the elements and the nodes of a mesh, from a partition of either."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from evencut.arrays import Floats, Indices, Integers, row_of_each_entry
from evencut.compat.partitioning import partition
from evencut.compat.request import Request
from evencut.graph import Graph
from evencut.graph.cells import Cells, dual_graph, nodal_graph
from evencut.weights import Weights


@dataclass(frozen=True, eq=False)
class MeshParts:
    elements: Indices
    nodes: Indices
    graph: Graph  # the one that was partitioned
    assignment: Indices  # its parts
    warnings: tuple[str, ...]


def partition_mesh(
    cells: Cells, request: Request, *, dual: bool, common: int, weights: Sequence[Weights] = ()
) -> MeshParts:
    compact, used = cells.without_unused_nodes()
    graph = dual_graph(compact, common) if dual else nodal_graph(compact)
    if dual and weights:
        graph = graph.with_weights(weights)
    found = partition(graph, request)
    shares = request.share_of_each_part(0)
    owners = row_of_each_entry(cells.first)
    if dual:
        elements = found.assignment
        nodes = _by_vote(used[compact.nodes], elements[owners], np.ones(cells.node_count), shares)
    else:
        loads = weights[0].units.astype(np.float64) if weights else np.ones(len(cells))
        elements = _by_vote(owners, found.assignment[compact.nodes], loads, shares)
        nodes = found.assignment
        if len(used) < cells.node_count:
            nodes = _by_vote(used, nodes, np.ones(cells.node_count), shares)
    return MeshParts(elements, nodes, graph, found.assignment, found.warnings)


def _by_vote(items: Indices, votes: Indices, weights: Floats, shares: Floats) -> Indices:
    """Each item goes to the part with most of its votes that has room, or else is least full.

    Items without a vote fill up the room that is left.
    """
    count = len(shares)
    parts = np.full(len(weights), -1, dtype=np.int32)
    parts[items] = votes
    is_disputed = np.zeros(len(weights), dtype=bool)
    is_disputed[items[parts[items] != votes]] = True
    is_agreed = ~is_disputed & (parts >= 0)
    targets = shares * weights.sum()
    room = (targets - np.bincount(parts[is_agreed], weights[is_agreed], count)).tolist()

    entries = is_disputed[items]
    pairs = items[entries].astype(np.int64) * count + votes[entries]
    pairs, tallies = np.unique(pairs, return_counts=True)
    disputed, choices = np.divmod(pairs[np.lexsort((-tallies, pairs // count))], count)
    starts = np.flatnonzero(np.diff(disputed, prepend=-1, append=-1))
    listed, won = choices.tolist(), []
    disputed_once = disputed[starts[:-1]]
    for (start, end), weight in zip(
        pairwise(starts.tolist()), weights[disputed_once].tolist(), strict=True
    ):
        if room[part := listed[start]] < weight:
            part = max(listed[start:end], key=room.__getitem__)
        room[part] -= weight
        won.append(part)
    parts[disputed_once] = won

    if len(unused := np.flatnonzero(parts < 0)):
        ends = np.cumsum(np.maximum(room, 0))
        places = (np.arange(len(unused)) + 0.5) * ends[-1] / len(unused)
        parts[unused] = np.searchsorted(ends, places).clip(max=count - 1)
    _fill_empty_parts(parts, count, disputed, choices)
    return parts


def _fill_empty_parts(parts: Indices, count: int, items: Integers, votes: Integers) -> None:
    """With an item that voted for the part, if one can be spared."""
    sizes = np.bincount(parts, minlength=count)
    if not (wanted := sizes[votes] == 0).any() and sizes.all():
        return
    for item, part in zip(items[wanted].tolist(), votes[wanted].tolist(), strict=True):
        if sizes[part] == 0 and sizes[parts[item]] > 1:
            sizes[parts[item]] -= 1
            parts[item], sizes[part] = part, 1
    is_spare = np.ones(len(parts), dtype=bool)
    is_spare[np.unique(parts, return_index=True)[1]] = False
    empty = np.flatnonzero(sizes == 0)
    movers = np.flatnonzero(is_spare)[: len(empty)]
    parts[movers] = empty[: len(movers)]

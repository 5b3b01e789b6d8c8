"""The one rule that turns any list of arcs into a simple undirected graph."""

from collections.abc import Hashable, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from evencut import _native
from evencut.arrays import Floats, Indices
from evencut.errors import counted
from evencut.graph import Graph
from evencut.graph.size_limits import check_size
from evencut.weights import Weights, unit_weights

_Arcs = tuple[Indices, Indices, Weights | None]  # first arcs, heads and weights


def simple_graph(
    labels: Sequence[Hashable],
    tails: NDArray[Any],
    heads: NDArray[Any],
    weights: Weights | None,
    *,
    vertex_weights: Weights | None = None,
    may_be_mirrored: bool = True,
    usually_mirrored: bool = False,
    directed: bool = False,
    coordinates: Floats | None = None,
    notes: Sequence[str] = (),
) -> Graph:
    """Drop loops and directions, and merge what joins the same two vertices.

    Without weights, a merged edge counts once. With weights they add up, except that a list in
    which every arc has a reverse of the same weight is taken to name each edge twice. That gets
    no note if the source is `usually_mirrored`, as a matrix is.
    """
    check_size(len(labels), len(tails))
    notes = [*notes, "directions were ignored"] if directed and len(tails) else list(notes)
    proper = tails != heads
    if loops := len(proper) - int(np.count_nonzero(proper)):
        notes.append(f"dropped {counted(loops, 'loop')}, which no cut can hold")
        tails, heads = tails[proper], heads[proper]
        weights = None if weights is None else weights.take(proper)

    arcs = _as_listed(len(labels), tails, heads, weights) if usually_mirrored else None
    if arcs is None:
        arcs = _merged(len(labels), tails, heads, weights, may_be_mirrored, usually_mirrored, notes)
    first_arcs, arc_heads, weights = arcs
    return Graph(
        labels=labels,
        first_arcs=first_arcs,
        heads=arc_heads,
        arc_weights=unit_weights(len(arc_heads)) if weights is None else weights,
        vertex_weights=unit_weights(len(labels)) if vertex_weights is None else vertex_weights,
        coordinates=coordinates,
        notes=tuple(notes),
    )


def _as_listed(
    size: int, tails: NDArray[Any], heads: NDArray[Any], weights: Weights | None
) -> _Arcs | None:
    """The arcs of a list that names each edge once each way, in a fraction of the time to merge."""
    if 2 * np.count_nonzero(tails < heads) != len(tails):
        return None
    ends = (np.ascontiguousarray(each, dtype=np.int32) for each in (tails, heads))
    first_arcs, arc_heads, origins, mirrors = _native.sort_mirrored_entries(size, *ends)
    if len(mirrors) != len(tails):
        return None
    if weights is not None:
        weights = weights.take(origins)
        if (weights.units != weights.units[mirrors]).any():
            return None
    return first_arcs, arc_heads, weights


def _merged(
    size: int,
    tails: NDArray[Any],
    heads: NDArray[Any],
    weights: Weights | None,
    may_be_mirrored: bool,
    usually_mirrored: bool,
    notes: list[str],
) -> _Arcs:
    # Each entry of the list becomes two arcs. The first half runs the way it was listed.
    listed = len(tails)
    ends = np.concatenate([tails, heads, tails], dtype=np.int32, casting="unsafe")
    first_arcs, arc_heads, origins = _native.sort_entries(size, ends[: 2 * listed], ends[listed:])
    del ends
    forward = origins < listed
    if weights is not None:
        origins %= max(1, listed)
        weights = weights.take(origins)
    is_new = np.ones(2 * listed + 1, dtype=bool)
    np.not_equal(arc_heads[1:], arc_heads[:-1], out=is_new[1:-1])
    is_new[first_arcs] = True

    if not is_new.all():
        starts = np.flatnonzero(is_new[:-1])
        first_arcs = np.searchsorted(starts, first_arcs).astype(np.int32)
        arc_heads = arc_heads[starts]
        repeats = listed - len(starts) // 2
        surplus = forward.view(np.int8) * np.int8(2) - np.int8(1)
        flow = surplus if weights is None else surplus * weights.units
        if may_be_mirrored and not np.add.reduceat(flow, starts, dtype=np.int64).any():
            repeats = max(0, listed // 2 - len(starts) // 2)
            weights = None if weights is None else weights.masked(forward)
            if not usually_mirrored:
                notes.append("every edge is listed in both directions, and counts once")
        if repeats:
            outcome = "each edge counts once" if weights is None else "their weights add up"
            notes.append(f"merged {counted(repeats, 'repeated or reversed edge')}; {outcome}")
        weights = None if weights is None else weights.add_runs(starts)
    return first_arcs, arc_heads, weights

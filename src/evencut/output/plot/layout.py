"""Places the vertices of a graph that has no coordinates.

Pivot MDS (Brandes and Pich) gives the outline, and stress majorisation over the edges and the
pivots the detail. Both need the distances from a few pivots only, so the time is linear.
"""

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import connected_components, dijkstra

from evencut.arrays import Floats, Integers
from evencut.graph import Graph

# Edges between parts are drawn longer, so that the parts stand apart.
_CUT_LENGTH = 2.5
_PIVOT_DISTANCES = 600_000
_STRESS_TERMS = 40_000_000
_MARGIN = 1.5


def lay_out(graph: Graph, assignment: Integers) -> Floats:
    count = graph.vertex_count
    if not count:
        return np.zeros((0, 2))
    lengths = np.where(assignment[graph.tails] == assignment[graph.heads], 1.0, _CUT_LENGTH)
    matrix = csr_array((lengths, graph.heads.copy(), graph.first_arcs.copy()), (count, count))
    component = connected_components(matrix, directed=False)[1]
    members = np.split(np.argsort(component, kind="stable"), np.cumsum(np.bincount(component))[:-1])
    pivots, distances = _choose_pivots(matrix, component)
    # Vertices with the same neighbours would otherwise stay on one spot.
    points = np.random.default_rng(0).normal(scale=0.05, size=(count, 2))
    for vertices in members:
        if len(vertices) > 1:
            points[vertices] += _pivot_mds(distances[vertices, : len(vertices)])
    return _pack(_reduce_stress(graph, lengths, points, pivots, distances), members)


def _choose_pivots(matrix: csr_array, component: Integers) -> tuple[Integers, Floats]:
    """In all components at once, each pivot as far as can be from those before.

    Row v of the results has the pivots of v's component, and their distances from v.
    """
    count, sizes = len(component), np.bincount(component)
    wanted = min(int(sizes.max()), int(np.clip(_PIVOT_DISTANCES // count, 12, 300)))
    pivots = np.empty((count, wanted), dtype=np.int64)
    distances, nearest = np.empty((count, wanted)), np.zeros(count)
    for column in range(wanted):
        chosen = np.lexsort((nearest, component))[np.cumsum(sizes) - 1]
        found = dijkstra(matrix, indices=chosen, min_only=True)
        pivots[:, column], distances[:, column] = chosen[component], found
        nearest = np.minimum(nearest, found) if column else found
    return pivots, distances


def _pivot_mds(distances: Floats) -> Floats:
    centred = distances**2
    centred -= centred.mean(axis=0)
    centred -= centred.mean(axis=1, keepdims=True)
    values, vectors = np.linalg.eigh(centred.T @ centred)
    points: Floats = centred @ vectors[:, :-3:-1] / np.maximum(values[:-3:-1], 1e-9) ** 0.25
    drawn = np.linalg.norm(points - points[distances[:, 0].argmin()], axis=1)
    return points * float(distances[:, 0].sum() / max(drawn.sum(), 1e-9))


def _reduce_stress(
    graph: Graph, lengths: Floats, points: Floats, pivots: Integers, distances: Floats
) -> Floats:
    """Move each vertex to the mean of where its neighbours and the pivots would have it."""
    count = len(points)
    # A pivot speaks for the vertices nearest to it, but for few of them at close range.
    region = np.bincount(pivots[np.arange(count), distances.argmin(axis=1)], minlength=count)
    pull = np.minimum(region[pivots], distances) / np.maximum(distances, 1) ** 2
    edge_pull = lengths**-2
    total = pull.sum(axis=1) + np.bincount(graph.tails, edge_pull, count) + 1e-9
    # As complex numbers, which halves the passes over the arrays.
    places = points[:, 0] + 1j * points[:, 1]
    for _ in range(int(np.clip(_STRESS_TERMS // (pull.size + len(lengths)), 5, 150))):
        away = places[:, None] - places[pivots]
        step = (away * (pull * (distances / (np.abs(away) + 1e-9) - 1))).sum(axis=1)
        away = places[graph.tails] - places[graph.heads]
        away *= edge_pull * (lengths / (np.abs(away) + 1e-9) - 1)
        step += np.bincount(graph.tails, away.real, count)
        step += 1j * np.bincount(graph.tails, away.imag, count)
        places += 0.9 * step / total  # a full step of all at once can swing back and forth
    return np.column_stack([places.real, places.imag])


def _pack(points: Floats, members: list[Integers]) -> Floats:
    """Set the components side by side in rows, the tallest first."""
    corners = np.array([points[vertices].min(axis=0) for vertices in members])
    sizes = np.array([points[vertices].max(axis=0) for vertices in members]) - corners + _MARGIN
    row_width = max(sizes[:, 0].max(), 1.2 * np.sqrt(sizes.prod(axis=1).sum()))
    x = top = row_height = 0.0
    for index in np.argsort(-sizes[:, 1], kind="stable"):
        width, height = sizes[index]
        if x + width > row_width:
            x, top, row_height = 0.0, top - row_height, 0.0
        points[members[index]] += (x, top - height) - corners[index]
        x, row_height = x + width, max(row_height, height)
    return points

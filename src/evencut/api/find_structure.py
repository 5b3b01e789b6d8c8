"""Finds deletion sets and q-expressions of the user's graph."""

import math
import time
from collections.abc import Hashable, Iterable, Sequence

import numpy as np

from evencut import _native
from evencut.arrays import Indices
from evencut.engine.settings import Settings
from evencut.graph import Graph
from evencut.io.load import load_graph
from evencut.runtime.stoppable import run_stoppably
from evencut.structure.deletion import DeletionSet
from evencut.structure.deletion.kinds import Kind, kind_named
from evencut.structure.deletion.search import DeletionSearch
from evencut.structure.effort import Effort, finish
from evencut.structure.expression import Expression, from_pieces
from evencut.structure.expression.labelling import operations_for
from evencut.structure.expression.trees import candidate_trees, merges_by_elimination, tree_of
from evencut.structure.files import load_deletion_set
from evencut.structure.pace_td import load_decomposition
from evencut.structure.remainder import other_vertices
from evencut.structure.tree_decomposition import elimination_order

_TURN = 10**5
_SMALL_SET, _SMALL_SET_WORK = 24, 10**7


def deletion_set(graph: object, kind: str, *, time_limit: float | None = 1) -> DeletionSet:
    """Find few vertices whose deletion leaves a simple kind of graph.

    Args:
        graph: Anything that `load_graph` takes. Weights play no role.
        kind: "vertex-cover", "cluster", "cograph", "feedback-vertex-set" or "treewidth-T".
        time_limit: The most seconds to search for. A first, greedy set is always made.

    Returns:
        The smallest `DeletionSet` found. Its `minimum` says whether none is smaller.

    Examples:
        >>> import evencut
        >>> found = evencut.deletion_set([("a", "b"), ("b", "c")], "vertex-cover")
        >>> set(found.vertices), found.minimum
        ({'b'}, True)
    """
    kinds, loaded = [kind_named(kind)], load_graph(graph)
    return find_deletion_sets(loaded, kinds, Settings(time_limit=time_limit).deadline)[0]


def expression(
    graph: object,
    *,
    deletion_set: DeletionSet | Iterable[Hashable] = (),
    decomposition: object = None,
) -> Expression:
    """Find a q-expression with few labels, in which every join is full.

    It has 1 label for a graph without edges, 2 for any other cograph (such as disjoint cliques),
    and at most 3 for a forest. For other graphs it need not have the fewest.

    Args:
        graph: Anything that `load_graph` takes. Weights play no role.
        deletion_set: Vertices to leave out.
        decomposition: A `TreeDecomposition` of the whole graph, or a PACE .td file, to follow.
            Width t gives at most 2^(t+1) + 1 labels.

    Returns:
        An `Expression` that builds the graph less the deletion set.

    Examples:
        >>> import evencut
        >>> evencut.expression([(v, v + 1) for v in range(9)])
        <evencut.Expression: 10 vertices, width 3>
    """
    loaded = load_graph(graph)
    deleted = load_deletion_set(deletion_set, loaded)
    order = None
    if decomposition is not None:
        order = elimination_order(load_decomposition(decomposition, loaded), loaded)
    found = run_stoppably(
        lambda control: finish(_narrowest(loaded, deleted, order, control), control)
    )
    assert found is not None
    return found


def find_deletion_sets(graph: Graph, kinds: Sequence[Kind], deadline: float) -> list[DeletionSet]:
    """Searches for a small set go first, since they soon end where there is none."""
    patient = _native.Control()  # their native calls take linear time, and need no stop
    small, wide = (
        [DeletionSearch(graph, kind, most, patient) for kind in kinds]
        for most in (_SMALL_SET, graph.vertex_count)
    )
    for search in wide:
        while search.best is None:
            finish(search.run(1), patient)

    def improve(control: _native.Control) -> None:
        _take_turns(small, _SMALL_SET_WORK + 20 * len(graph.heads), control)
        pairs = zip(small, wide, strict=True)
        _take_turns([rest for first, rest in pairs if not _is_minimum(first)], math.inf, control)

    run_stoppably(improve, max(0.0, deadline - time.monotonic()))
    return [_smaller_set(graph, pair) for pair in zip(small, wide, strict=True)]


def _take_turns(searches: list[DeletionSearch], most_work: float, control: _native.Control) -> None:
    while going := [search for search in searches if not search.finished]:
        search = min(going, key=lambda search: search.work)
        if control.stopped or search.work > most_work:
            return
        finish(search.run(_TURN), control)


def _is_minimum(search: DeletionSearch) -> bool:
    return search.exhaustive and search.best is not None


def _smaller_set(graph: Graph, searches: tuple[DeletionSearch, ...]) -> DeletionSet:
    best = min((search.best for search in searches if search.best is not None), key=len)
    labels = frozenset(map(graph.labels.__getitem__, best.tolist()))
    return DeletionSet(labels, searches[0].kind.name, minimum=any(map(_is_minimum, searches)))


def _narrowest(
    graph: Graph, deleted: Indices, order: Indices | None, control: _native.Control
) -> Effort[Expression]:
    if order is None:
        trees = yield from candidate_trees(graph, deleted, control, modules=True)
    else:
        merges = yield from merges_by_elimination(graph, order[~np.isin(order, deleted)])
        trees = [(yield from tree_of(other_vertices(graph, deleted).tolist(), merges))]
    found: list[Expression] = []
    for tree in trees:
        most = min((known.width for known in found), default=graph.vertex_count)
        if (operations := (yield from operations_for(graph, tree, most, control))) is not None:
            found.append(from_pieces(operations))
    return min(found, key=lambda known: known.width, default=Expression())

"""The cells of a mesh as sets of nodes, and its dual and nodal graphs."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from evencut import _native
from evencut.arrays import Indices, Integers
from evencut.errors import InputError
from evencut.graph import MAX_EDGES, MAX_VERTICES, Graph
from evencut.weights import unit_weights

MAX_ENTRIES = 2**31 - 1
_SAMPLED_CELLS = 101


@dataclass(frozen=True, eq=False)
class Cells:
    """Cell i has the nodes `nodes[first[i]:first[i + 1]]`, from 0. A repeated node counts once."""

    first: Integers
    nodes: Indices
    node_count: int

    def __post_init__(self) -> None:
        if len(self.nodes) > MAX_ENTRIES or max(len(self), self.node_count) > MAX_VERTICES:
            raise InputError(
                f"a mesh may have {MAX_VERTICES:,} cells and as many nodes, "
                f"and its cells may list {MAX_ENTRIES:,} nodes in all"
            )

    @staticmethod
    def from_blocks(blocks: Sequence[NDArray[Any]], node_count: int) -> "Cells":
        """From arrays with a row for each cell."""
        sizes = np.repeat([block.shape[1] for block in blocks], [len(block) for block in blocks])
        nodes = np.concatenate(blocks, axis=None, dtype=np.int32, casting="unsafe")
        return Cells(np.concatenate([[0], np.cumsum(sizes)], dtype=np.int64), nodes, node_count)

    def __len__(self) -> int:
        return len(self.first) - 1

    def without_unused_nodes(self) -> tuple["Cells", Indices]:
        """The same cells with their nodes renumbered, and the number that each node had."""
        if self.node_count > 2 * len(self.nodes):
            used, nodes = np.unique(self.nodes, return_inverse=True)
            return Cells(self.first, nodes.astype(np.int32), len(used)), used
        is_used = np.zeros(self.node_count, dtype=bool)
        is_used[self.nodes] = True
        used = np.flatnonzero(is_used).astype(np.int32)
        if len(used) == self.node_count:
            return self, used
        renumbered = np.cumsum(is_used, dtype=np.int32) - np.int32(1)
        return Cells(self.first, renumbered[self.nodes], len(used)), used


def dual_graph(cells: Cells, common: int, *, all_but_one: bool = True) -> Graph:
    """A vertex for each cell, and an edge where two cells have so many nodes in common.

    With `all_but_one`, as in METIS, all but one of the nodes of either cell are enough too.
    """
    if cells.node_count > len(cells.nodes):  # else a large number alone would take memory
        cells = cells.without_unused_nodes()[0]
    common = min(common, MAX_ENTRIES)
    rows = _native.dual_graph(
        cells.first, cells.nodes, cells.node_count, common, all_but_one, MAX_EDGES
    )
    return _graph(rows, "dual")


def nodal_graph(cells: Cells) -> Graph:
    """A vertex for each node, used or not, and an edge where two nodes are in one cell."""
    return _graph(
        _native.nodal_graph(cells.first, cells.nodes, cells.node_count, MAX_EDGES), "nodal"
    )


def _graph(rows: tuple[Indices, Indices] | None, kind: str) -> Graph:
    if rows is None:
        raise InputError(f"the {kind} graph of this mesh would have over {MAX_EDGES:,} edges")
    first_arcs, heads = rows
    return Graph(
        labels=range(len(first_arcs) - 1),
        first_arcs=first_arcs,
        heads=heads,
        arc_weights=unit_weights(len(heads)),
        vertex_weights=unit_weights(len(first_arcs) - 1),
    )


def common_for_a_face(cells: Cells) -> int:
    """How many common nodes make a face, where the cells' types are not known.

    Four nodes may be a quadrilateral or a tetrahedron. But the most that a typical cell shares with
    another is a face. Beyond three nodes, over half of that is more than an edge has, and no more
    than a triangular face of the same order.
    """
    if cells.node_count > len(cells.nodes):
        cells = cells.without_unused_nodes()[0]
    sample = np.linspace(0, len(cells) - 1, min(len(cells), _SAMPLED_CELLS), dtype=np.int64)
    own = [cells.nodes[cells.first[cell] : cells.first[cell + 1]] for cell in sample]
    is_sampled = np.zeros(cells.node_count, dtype=bool)
    for nodes in own:
        is_sampled[nodes] = True
    entries = np.flatnonzero(is_sampled[cells.nodes])
    owners = np.searchsorted(cells.first, entries, side="right") - 1
    owners, near = np.divmod(
        np.unique(owners * cells.node_count + cells.nodes[entries]), max(1, cells.node_count)
    )
    largest = []
    for cell, nodes in zip(sample, own, strict=True):
        if len(others := owners[np.isin(near, nodes) & (owners != cell)]):
            largest.append(int(np.unique(others, return_counts=True)[1].max()))
    face = sorted(largest)[len(largest) // 2] if largest else 1
    return face if face <= 3 else face // 2 + 1

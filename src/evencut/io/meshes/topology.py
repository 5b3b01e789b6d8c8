"""Which cells of a mesh are partitioned, and which of them share a face."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from evencut.arrays import Indices, Integers, row_of_each_entry
from evencut.errors import InputError
from evencut.graph import Graph
from evencut.graph.cells import Cells, dual_graph
from evencut.graph.mesh import Block, Mesh
from evencut.io.meshes.cell_types import is_polyhedron, shape_of


@dataclass(frozen=True, eq=False)
class Body:
    """The cells of a mesh's highest dimension. The others mark its boundary and its features."""

    dimension: int
    blocks: list[Block]
    cells: Cells
    members: Indices  # their numbers among all the cells
    lower: list[Block]
    repeats: int  # of a cell straight after itself, which are left out


def body_of(mesh: Mesh, path: str | None) -> Body:
    filled = [(name, rows) for name, rows in mesh.cells if len(rows)]
    dimension = max((shape_of(name, path).dimension for name, _ in filled), default=0)
    if not dimension:
        raise InputError("the mesh has no cells" + ", only points" * bool(filled), path)
    blocks, members, lower, start, repeats = [], [], [], 0, 0
    for name, rows in filled:
        _check_nodes(name, rows, len(mesh.points), path)
        numbers, start = np.arange(start, start + len(rows), dtype=np.int32), start + len(rows)
        if shape_of(name, path).dimension < dimension:
            lower.append((name, rows))
            continue
        # Version 2 of Gmsh's format lists a cell once for each physical group that it is in.
        if not is_polyhedron(name) and (again := (rows[1:] == rows[:-1]).all(axis=1)).any():
            is_new = np.append(True, ~again)
            rows, numbers, repeats = rows[is_new], numbers[is_new], repeats + int(again.sum())
        blocks.append((name, rows))
        members.append(numbers)
    cells = cells_of(blocks, len(mesh.points))
    return Body(dimension, blocks, cells, np.concatenate(members), lower, repeats)


def _check_nodes(name: str, rows: Any, point_count: int, path: str | None) -> None:
    if is_polyhedron(name):
        rows = np.concatenate([face for cell in rows for face in cell])[None, :]
    if rows.ndim != 2 or rows.dtype.kind not in "iu":
        raise InputError(f"the {name} cells must be rows of whole numbers", path)
    if rows.shape[1] < (shape_of(name, path).corners or 3):
        raise InputError(f"a {name} cell has only {rows.shape[1]} nodes", path)
    if rows.min() < 0 or rows.max() >= point_count:
        raise InputError(
            f"a {name} cell has a node that is not among the mesh's {point_count:,} points", path
        )


def cells_of(blocks: Sequence[Block], point_count: int) -> Cells:
    tables: list[NDArray[Any]] = []
    for name, rows in blocks:
        if is_polyhedron(name):
            tables += [np.unique(np.concatenate(faces))[None, :] for faces in rows]
        elif len(rows):
            tables.append(rows)
    return Cells.from_blocks(tables, point_count)


def face_graph(body: Body) -> Graph:
    """Joins cells that share a face: in two dimensions a side, and in one an end."""
    names = [name for name, _ in body.blocks]
    if all(map(is_polyhedron, names)):
        return dual_graph(_polyhedron_faces(body), 1)
    corners = cells_of(
        [
            (name, rows if is_polyhedron(name) else rows[:, : shape_of(name, None).corners])
            for name, rows in body.blocks
        ],
        body.cells.node_count,
    )
    if any(name.startswith("polygon") for name in names):
        return dual_graph(_polygon_sides(corners), 1)
    # Between the standard shapes, so many corners can only be a face or part of one.
    return dual_graph(corners, body.dimension, all_but_one=False)


def _polygon_sides(corners: Cells) -> Cells:
    """Each cell as a set of sides. Polygons that are not convex may touch at two corners."""
    following = np.roll(corners.nodes, -1)
    following[corners.first[1:] - 1] = corners.nodes[corners.first[:-1]]
    low, high = np.minimum(corners.nodes, following), np.maximum(corners.nodes, following)
    keys = low.astype(np.int64) * corners.node_count + high
    keys[low == high] = -1 - np.flatnonzero(low == high)  # a repeated corner is no common side
    distinct, sides = np.unique(keys, return_inverse=True)
    return Cells(corners.first, sides.astype(np.int32), len(distinct))


def _polyhedron_faces(body: Body) -> Cells:
    """Each cell as a set of faces. Three common corners may lie along one edge."""
    numbers: dict[frozenset[int], int] = {}
    cells = [cell for _, rows in body.blocks for cell in rows]
    faces = [
        numbers.setdefault(frozenset(np.asarray(face).tolist()), len(numbers))
        for cell in cells
        for face in cell
    ]
    first = np.cumsum([0, *map(len, cells)], dtype=np.int64)
    return Cells(first, np.array(faces, dtype=np.int32), len(numbers))


def owners(cells: Cells, members: Indices, others: Integers) -> Integers:
    """For each of the other cells, the member that has most of its nodes; -1 if none has any."""
    from scipy.sparse import csr_array

    ones = np.ones(len(cells.nodes), dtype=np.int32)
    incidence = csr_array(
        (ones, cells.nodes, cells.first), (len(cells), cells.node_count), copy=True
    )
    incidence.sum_duplicates()
    incidence.data[:] = 1
    shared = csr_array(incidence[others] @ incidence[members].T)
    rows = row_of_each_entry(shared.indptr)
    order = np.lexsort((shared.indices, -shared.data, rows))
    has_any = np.diff(shared.indptr) > 0
    found = np.full(len(others), -1, dtype=np.int64)
    found[has_any] = members[shared.indices[order[shared.indptr[:-1][has_any]]]]
    return found

"""The mesh that a graph was made from, which is kept so that an answer can be written onto it."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from evencut.arrays import Indices, Integers

# The name of a cell type, and a row of points for each cell. A polyhedron is a list of faces.
Block = tuple[str, Any]

PART_FIELD = "part"
NO_PART = -1


@dataclass(frozen=True, eq=False)
class Mesh:
    """The arguments of a `meshio.Mesh` as plain data, which takes no meshio to hold or unpickle."""

    points: NDArray[Any]
    cells: list[Block]
    point_data: dict[str, NDArray[Any]] = field(default_factory=dict)
    cell_data: dict[str, list[NDArray[Any]]] = field(default_factory=dict)  # an array for a block
    point_sets: dict[str, Any] = field(default_factory=dict)
    cell_sets: dict[str, list[Any]] = field(default_factory=dict)
    field_data: dict[str, Any] = field(default_factory=dict)
    gmsh_periodic: Any = None


@dataclass(frozen=True, eq=False)
class MeshLink:
    """Which cells of a mesh, or in a nodal graph which points, the graph's vertices stand for."""

    mesh: Mesh | None  # METIS's files have no points
    is_nodal: bool
    members: Indices  # rising
    count: int  # of all the mesh's cells, or points

    def spread(self, assignment: Integers) -> Integers:
        """The part of each cell or point of the mesh."""
        parts = np.full(self.count, NO_PART, dtype=np.int64)
        parts[self.members] = assignment[: len(self.members)]
        return parts

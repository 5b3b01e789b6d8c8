"""The dimension and the corners of each type of cell, by the names that meshio gives them."""

import re
from dataclasses import dataclass

from evencut.errors import InputError, quoted
from evencut.graph.mesh import Block


@dataclass(frozen=True)
class Shape:
    dimension: int
    corners: int | None  # they come first among a cell's nodes; None if every node is one


_SHAPES = {
    "vertex": Shape(0, 1),
    "line": Shape(1, 2),
    "curve": Shape(1, 2),
    "triangle": Shape(2, 3),
    "quad": Shape(2, 4),
    "quadrilateral": Shape(2, 4),
    "pixel": Shape(2, 4),
    "polygon": Shape(2, None),
    "tetra": Shape(3, 4),
    "tetrahedron": Shape(3, 4),
    "pyramid": Shape(3, 5),
    "wedge": Shape(3, 6),
    "hexahedron": Shape(3, 8),
    "voxel": Shape(3, 8),
    "penta_prism": Shape(3, 10),
    "hexa_prism": Shape(3, 12),
    "polyhedron": Shape(3, None),
}
# The most nodes that a quadratic cell has.
_QUADRATIC = {
    "line": 3, "triangle": 7, "quad": 9, "tetra": 10, "pyramid": 13, "wedge": 18, "hexahedron": 27
}  # fmt: skip


def shape_of(cell_type: str, path: str | None) -> Shape:
    """A higher order shows as a number of nodes after the name, as in tetra10."""
    family = re.sub(r"^vtk_lagrange_|[0-9]+$", "", cell_type.lower())
    if family not in _SHAPES:
        raise InputError(f"cells of the type {quoted(cell_type)} are not known", path)
    return _SHAPES[family]


def straightened(block: Block) -> Block:
    """Gmsh's cells of the third order and up by their corners, since other formats lack them."""
    name, rows = block
    family = name.rstrip("0123456789")
    if family in _QUADRATIC and rows.shape[1] > _QUADRATIC[family]:
        return family, rows[:, : _SHAPES[family].corners]
    return block


def is_polyhedron(cell_type: str) -> bool:
    return cell_type.startswith("polyhedron")

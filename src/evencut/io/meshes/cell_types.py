"""The dimension and the corners of each type of cell, by the names that meshio gives them."""

import re
from dataclasses import dataclass

from evencut.errors import InputError, quoted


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
    "polyhedron": Shape(3, None),
}


def shape_of(cell_type: str, path: str | None) -> Shape:
    """A higher order shows as a number of nodes after the name, as in tetra10."""
    family = re.sub(r"^vtk_lagrange_|[0-9]+$", "", cell_type.lower())
    if family not in _SHAPES:
        raise InputError(f"cells of the type {quoted(cell_type)} are not known", path)
    return _SHAPES[family]


def is_polyhedron(cell_type: str) -> bool:
    return cell_type.startswith("polyhedron")

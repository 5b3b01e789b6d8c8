"""Mends meshio 5.3 where it refuses or misreads ordinary files. Only its helper process does so."""

import re
from collections import defaultdict
from typing import Any

import meshio
import numpy as np

# Types that meshio's readers know and its Mesh does not: their dimension and number of nodes.
_MISSING_TYPES = {
    "pixel": (2, 4),
    "voxel": (3, 8),
    "quad6": (2, 6),
    "triangle7": (2, 7),
    "wedge12": (3, 12),
    "wedge15": (3, 15),
    "pyramid13": (3, 13),
    "hexahedron24": (3, 24),
}
# Abaqus names an element by its family and its number of nodes, with letters for the physics.
_ABAQUS_SOLIDS = "tetra pyramid wedge hexahedron tetra10 wedge15 hexahedron20 hexahedron27"
_ABAQUS_FAMILIES = {
    r"[DAF]?C3D|SC|COH3D": _ABAQUS_SOLIDS,
    r"CPS|CPEG?|D?CG?AX|[DA]C2D|D?S|S?F?M3D|R3D|COH2D": "triangle quad triangle6 quad8 quad9",
}
_VTK_VOXEL, _VTK_POLYHEDRON = 11, 42
# The corners of each face, by VTK's number for the type of cell.
_VTK_FACES = {
    10: "021 013 123 203",
    11: "0231 4576 0154 1375 3267 2046",
    12: "0321 4567 0154 1265 2376 3047",
    13: "012 354 0341 1452 2530",
    14: "0321 014 124 234 304",
}


def repair_meshio() -> None:
    for name, (dimension, nodes) in _MISSING_TYPES.items():
        meshio._mesh.topological_dimension.setdefault(name, dimension)
        meshio._common.num_nodes_per_cell.setdefault(name, nodes)
    meshio._vtk_common.vtk_to_meshio_type.setdefault(_VTK_VOXEL, "voxel")
    _repair_gmsh()
    _repair_abaqus()
    _repair_polyhedra()


def _repair_gmsh() -> None:
    gmsh = meshio.gmsh
    gmsh.main._readers["4"] = gmsh._gmsh40
    read_entities = gmsh._gmsh41._read_entities

    def for_every_entity(*arguments: Any) -> Any:
        """Cells may be in no physical group, and in a partitioned mesh in no listed entity."""
        groups, boundaries = read_entities(*arguments)
        none = [0] if any(tags for each in groups for tags in each.values()) else []
        groups = [{entity: tags or none for entity, tags in each.items()} for each in groups]
        return (
            [defaultdict(lambda: none, each) for each in groups],
            [defaultdict(list, each) for each in boundaries],
        )

    def split_by_block(cells: Any, data: Any) -> Any:
        ends = np.cumsum([len(rows) for _, rows in cells])[:-1]
        return {name: np.split(values, ends) for name, values in data.items()}

    gmsh._gmsh41._read_entities = for_every_entity
    gmsh._gmsh22.cell_data_from_raw = split_by_block


def _repair_abaqus() -> None:
    abaqus = meshio.abaqus._abaqus
    read_nodes, read_cells = abaqus._read_nodes, abaqus._read_cells
    nodes_of: dict[Any, tuple[Any, dict[int, int]]] = {}

    def with_earlier_nodes(file: Any) -> Any:
        """Each *Node would replace those before it."""
        points, places, line = read_nodes(file)
        if file in nodes_of and len(earlier := nodes_of[file][0]):
            places = nodes_of[file][1] | {node: at + len(earlier) for node, at in places.items()}
            width = max(earlier.shape[1], points.shape[-1])
            tables = [each for each in (earlier, points) if len(each)]
            points = np.vstack([np.pad(t, ((0, 0), (0, width - t.shape[1]))) for t in tables])
        nodes_of[file] = points, places
        return points, places, line

    def of_any_family(file: Any, parameters: dict[str, str], *arguments: Any) -> Any:
        name = parameters["TYPE"] = parameters["TYPE"].upper()
        for family, shapes in _ABAQUS_FAMILIES.items():
            if found := re.fullmatch(rf"(?:{family})([0-9]+)[A-Z]*", name):
                for shape in shapes.split():
                    if meshio._common.num_nodes_per_cell[shape] == int(found[1]):
                        abaqus.abaqus_to_meshio_type[name] = shape
        return read_cells(file, parameters, *arguments)

    abaqus._read_nodes, abaqus._read_cells = with_earlier_nodes, of_any_family


def _repair_polyhedra() -> None:
    """meshio sorts polyhedra apart from their data, and takes no other cells among them."""
    vtu = meshio.vtu._vtu
    organize = vtu._organize_cells

    def in_file_order(point_offsets: Any, pieces: Any, data: Any) -> Any:
        if _VTK_POLYHEDRON not in pieces[0]["types"]:
            return organize(point_offsets, pieces, data)
        cells = _as_polyhedra({name: values.ravel() for name, values in pieces[0].items()})
        fields = {name: [values] for name, values in data[0].items()}
        return [meshio.CellBlock("polyhedron", cells)], fields

    vtu._organize_cells = in_file_order


def _as_polyhedra(arrays: dict[str, Any]) -> list[list[Any]]:
    def runs(values: str, ends: str) -> list[Any]:
        # In the older layout, a cell that is no polyhedron has the offset -1.
        return np.split(arrays[values], np.maximum.accumulate(arrays[ends].clip(0))[:-1])

    if "polyhedron_to_faces" in arrays:
        faces = runs("face_connectivity", "face_offsets")
        numbers = runs("polyhedron_to_faces", "polyhedron_offsets")
        given = [[faces[number] for number in own] for own in numbers]
    else:
        given = [_counted_faces(run) for run in runs("faces", "faceoffsets")]
    cells, corners = [], runs("connectivity", "offsets")
    for kind, nodes, own in zip(arrays["types"], corners, given, strict=True):
        if kind == _VTK_POLYHEDRON:
            cells.append(own)
        elif kind in _VTK_FACES:
            cells.append([nodes[list(map(int, face))] for face in _VTK_FACES[kind].split()])
        else:
            raise ValueError(f"cells of VTK's type {kind} cannot be mixed with polyhedra")
    return cells


def _counted_faces(run: Any) -> list[Any]:
    """From the number of faces, and then each one's number of nodes and its nodes."""
    at, faces = 1, []
    while at < len(run):
        faces.append(run[at + 1 : at + 1 + run[at]])
        at += 1 + len(faces[-1])
    return faces

"""Mends meshio 5.3 where it refuses or misreads ordinary files. Only its helper process does so."""

import io
import itertools
import re
import sys
from collections import defaultdict
from importlib.util import find_spec
from pathlib import Path
from types import ModuleType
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
    "penta_prism": (3, 10),
    "hexa_prism": (3, 12),
}
# Gmsh's numbers for the cells of the third and fourth order that meshio lacks.
_GMSH_TYPES = {
    20: ("triangle", 9),
    22: ("triangle", 12),
    39: ("quad", 12),
    99: ("hexahedron", 32),
    111: ("wedge", 24),
    118: ("pyramid", 30),
    119: ("pyramid", 55),
    125: ("pyramid", 21),
    137: ("tetra", 16),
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
    _repair_med()
    _repair_vtk()
    _repair_xdmf()
    _repair_polyhedra()


def _repair_gmsh() -> None:
    gmsh = meshio.gmsh
    gmsh.main._readers["4"] = gmsh._gmsh40
    for number, (family, nodes) in _GMSH_TYPES.items():
        name, dimensions = f"{family}{nodes}", meshio._mesh.topological_dimension
        dimensions[name], meshio._common.num_nodes_per_cell[name] = dimensions[family], nodes
        gmsh.common._gmsh_to_meshio_type[number] = name
        gmsh.common._meshio_to_gmsh_type[name] = number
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

    gmsh._gmsh41._read_entities = for_every_entity
    gmsh._gmsh22.cell_data_from_raw = _split_by_block


def _split_by_block(cells: Any, data: Any) -> Any:
    ends = np.cumsum([len(rows) for _, rows in cells])[:-1]
    return {name: np.split(values, ends) for name, values in data.items()}


def _repair_vtk() -> None:
    old, new = meshio.vtk._vtk_42, meshio.vtk._vtk_51
    # Each version lacks the other's names for integers, and the newer takes an int for 64 bits.
    names = new.vtk_to_numpy_dtype_name | old.vtk_to_numpy_dtype_name
    names |= {"signed_char": "int8", "vtkidtype": "int32"}
    old.vtk_to_numpy_dtype_name = new.vtk_to_numpy_dtype_name = names
    translate = old.translate_cells

    def with_fields(connectivity: Any, types: Any, data: Any) -> Any:
        """With polygons, the fields of the cells would be lost."""
        cells = translate(connectivity, types, data)[0]
        return cells, _split_by_block(cells, data)

    old.translate_cells = with_fields


def _repair_xdmf() -> None:
    """meshio imports h5py even for a file that holds its numbers as text."""
    meshio.xdmf.main.translate_mixed_cells = _mixed_xdmf_cells
    if find_spec("h5py") is None:
        sys.modules["h5py"] = _MissingUntilUsed("h5py")


class _MissingUntilUsed(ModuleType):
    def __getattr__(self, name: str) -> Any:
        if name.startswith("_"):
            raise AttributeError(name)
        raise ImportError(name=self.__name__)


def _mixed_xdmf_cells(data: Any) -> list[Any]:
    """Each is its type, for some a count, and its nodes. meshio knows only the linear ones."""
    names = meshio.xdmf.common.xdmf_idx_to_meshio_type | {3: "polygon"}
    values, at, cells = data.ravel().tolist(), 0, []
    while at < len(values):
        name = names[values[at]]
        is_counted = name in ("vertex", "line", "polygon")
        count = values[at + 1] if is_counted else meshio._common.num_nodes_per_cell[name]
        if count < 1 or (name == "line" and count > 2):
            raise ValueError(f"a {name} has {count} nodes")
        at += 1 + is_counted + count
        cells.append((name, values[at - count : at]))
    runs = itertools.groupby(cells, lambda cell: (cell[0], len(cell[1])))
    return [meshio.CellBlock(name, [nodes for _, nodes in run]) for (name, _), run in runs]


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
        if name in abaqus.abaqus_to_meshio_type:
            nodes = meshio._common.num_nodes_per_cell[abaqus.abaqus_to_meshio_type[name]]
            _check_records(file, name, nodes)
        return read_cells(file, parameters, *arguments)

    abaqus._read_nodes, abaqus._read_cells = with_earlier_nodes, of_any_family
    meshio._helpers.reader_map["abaqus"] = lambda path: abaqus.read_buffer(
        io.StringIO(_abaqus_text(Path(path)))
    )


def _abaqus_text(path: Path, parents: tuple[Path, ...] = ()) -> str:
    """With its includes, and without its comments, since meshio ends a list at either."""
    if path.resolve() in parents:
        raise ValueError(f"{path.name} includes itself")
    text = re.sub(r"(?m)^[ \t]*\*\*.*\n?", "", path.read_text("utf-8-sig", "replace"))

    def included(line: re.Match[str]) -> str:
        file = path.parent / line[1].strip().strip('"')
        if not file.is_file():
            raise ValueError(f"it includes {file.name}, which is not found")
        return _abaqus_text(file, (*parents, path.resolve()))

    return re.sub(r"(?im)^\*include\s*,\s*input\s*=(.*)", included, text)


def _check_records(file: io.StringIO, name: str, nodes: int) -> None:
    """meshio ignores line ends, so with other numbers of nodes it would make up elements."""
    start, count = file.tell(), 0
    while (line := file.readline()) and not line.startswith("*"):
        count += len(line.replace(",", " ").split())
        if count > nodes + 1:
            raise ValueError(f"an element of the type {name} does not have {nodes} nodes")
        count %= nodes + 1
    file.seek(start)


def _repair_med() -> None:
    """A family may be in no group."""
    read_families = meshio.med._med._read_families
    meshio.med._med._read_families = lambda families: read_families(
        {name: family for name, family in families.items() if "GRO" in family}
    )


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

"""The mesh that was partitioned, with a field that holds the parts."""

from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from evencut.arrays import Integers
from evencut.errors import InputError
from evencut.graph import Graph
from evencut.graph.mesh import NO_PART, PART_FIELD, Mesh, MeshLink
from evencut.io.meshes.cell_types import is_polyhedron, shape_of, straightened
from evencut.io.meshes.formats import MESH_FORMATS
from evencut.io.source import suffix_of


@dataclass(frozen=True)
class _Writer:
    format: str  # as meshio knows it
    options: dict[str, Any] = field(default_factory=dict)
    widths: tuple[int, ...] | None = None  # the numbers of components that a field may have


_XDMF = _Writer("xdmf", {"data_format": "XML"}, (1, 2, 3, 6, 9))  # so that it is one file
_WRITERS = {
    ".vtu": _Writer("vtu"),
    ".vtk": _Writer("vtk"),
    ".msh": _Writer("gmsh22", {"binary": False}, (1, 3, 9)),
    ".xdmf": _XDMF,
    ".xmf": _XDMF,
}
# Names that are as likely to be meant for a plain part file.
_PLAIN_SUFFIXES = (".dat", ".node", ".post")


def is_mesh_output(graph: Graph, path: str) -> bool:
    """Whether the name asks for a mesh. One that cannot be written is an error."""
    suffix = suffix_of(path)
    if suffix in _WRITERS:
        if graph.mesh is None or graph.mesh.mesh is None:
            lack = "the input is no mesh" if graph.mesh is None else "a METIS mesh has no points"
            raise InputError(
                f"{lack}, so it cannot be written as {suffix}; use .part or .csv", path
            )
        return True
    is_mesh_name = any(each.has_suffix(suffix) for each in MESH_FORMATS.values())
    if graph.mesh is not None and is_mesh_name and suffix not in _PLAIN_SUFFIXES:
        raise InputError(
            f"a mesh cannot be written as {suffix} with a field of parts; "
            f"use .vtu, .vtk, .msh or .xdmf",
            path,
        )
    return False


def check_mesh_output(graph: Graph, path: str) -> None:
    """Find out now what would otherwise fail after the solve, such as polygons in Gmsh's format."""
    if is_mesh_output(graph, path) and suffix_of(path) != ".vtu":
        format_parted_mesh(graph, np.zeros(graph.vertex_count, dtype=np.int64), path)


def format_parted_mesh(graph: Graph, assignment: Integers, path: str) -> bytes:
    from evencut.io.meshes.meshio_files import format_mesh

    link, writer = graph.mesh, _WRITERS[suffix_of(path)]
    assert link is not None
    assert link.mesh is not None
    if writer.format != "vtu" and any(is_polyhedron(name) for name, _ in link.mesh.cells):
        raise InputError("a mesh of polyhedra can be written only as .vtu", path)
    mesh, parts = _sets_as_fields(link.mesh), link.spread(assignment).astype(np.int32)
    if link.is_nodal:
        mesh.point_data[PART_FIELD] = parts
    else:
        _follow_owners(mesh, link, parts)
        ends = np.cumsum([len(rows) for _, rows in mesh.cells])
        mesh.cell_data[PART_FIELD] = np.split(parts, ends[:-1])
    return format_mesh(_fitted(mesh, writer), path, writer.format, writer.options)


def _follow_owners(mesh: Mesh, link: MeshLink, parts: NDArray[np.int32]) -> None:
    """A boundary cell goes with the cell that it lies on."""
    from evencut.io.meshes.topology import cells_of, owners

    if len(others := np.flatnonzero(parts == NO_PART)):
        found = owners(cells_of(mesh.cells, len(mesh.points)), link.members, others)
        parts[others] = np.where(found < 0, NO_PART, parts[found])


def _sets_as_fields(mesh: Mesh) -> Mesh:
    """A copy with a field of 0 and 1 for each set, since none of these formats has sets."""

    def marks(count: int, chosen: Any) -> NDArray[np.int32]:
        given = np.asarray([] if chosen is None else chosen, dtype=np.int64)
        return np.isin(np.arange(count), given).astype(np.int32)

    point_data = {name: marks(len(mesh.points), chosen) for name, chosen in mesh.point_sets.items()}
    is_in_a_field = mesh.field_data if "gmsh:physical" in mesh.cell_data else ()
    cell_data = {
        name: [
            marks(len(rows), blocks[at] if at < len(blocks) else None)
            for at, (_, rows) in enumerate(mesh.cells)
        ]
        for name, blocks in mesh.cell_sets.items()
        if not name.startswith("gmsh:") and name not in is_in_a_field
    }
    point_data |= {name: data for name, data in mesh.point_data.items() if name != "gmsh:dim_tags"}
    cell_data |= mesh.cell_data
    return replace(mesh, point_data=point_data, cell_data=cell_data, point_sets={}, cell_sets={})


def _fitted(mesh: Mesh, writer: _Writer) -> Mesh:
    """With points, names and fields in the shapes that the format takes."""

    def fitted(name: str, blocks: list[Any]) -> dict[str, list[NDArray[Any]]]:
        name = "_".join(name.split()) if writer.format == "vtk" else name
        tables = [np.asarray(block).reshape(len(block), -1) for block in blocks]
        # In a .vtk file, VTK does not know meshio's names for the narrower integers.
        if tables[0].dtype.kind in ("biu" if writer.format == "vtk" else "b"):
            tables = [table.astype(np.int64) for table in tables]
        if (width := tables[0].shape[1]) == 1:
            return {name: [table[:, 0] for table in tables]}
        if writer.widths is None or width in writer.widths:
            return {name: tables}
        return {f"{name}_{at}": [table[:, at] for table in tables] for at in range(width)}

    filled = [at for at, (_, rows) in enumerate(mesh.cells) if len(rows)]
    if writer is _XDMF:  # meshio garbles points and lines among other cells
        dimensions = {at: shape_of(mesh.cells[at][0], None).dimension for at in filled}
        highest = max(dimensions.values())
        filled = [at for at in filled if dimensions[at] == highest]
    point_data: dict[str, NDArray[Any]] = {}
    cell_data: dict[str, list[NDArray[Any]]] = {}
    for name, values in mesh.point_data.items():
        point_data |= {key: blocks[0] for key, blocks in fitted(name, [values]).items()}
    for name, blocks in mesh.cell_data.items():
        cell_data |= fitted(name, [blocks[at] for at in filled])
    points = np.asarray(mesh.points).reshape(len(mesh.points), -1)
    points = points if points.dtype.kind == "f" else points.astype(np.float64)
    cells = [mesh.cells[at] for at in filled]
    return replace(
        mesh,
        points=np.pad(points, ((0, 0), (0, max(0, 3 - points.shape[1])))),
        cells=cells if writer.format == "gmsh22" else list(map(straightened, cells)),
        point_data=point_data,
        cell_data=cell_data,
        field_data=mesh.field_data if writer.format == "gmsh22" else {},
    )

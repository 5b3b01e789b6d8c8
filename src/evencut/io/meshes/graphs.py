"""From a mesh to the graph that the options ask for."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from evencut.arrays import Floats
from evencut.errors import InputError, counted, quoted
from evencut.graph import Graph, Origin
from evencut.graph.attributes import listed
from evencut.graph.cells import Cells, common_for_a_face, dual_graph, nodal_graph
from evencut.graph.mesh import Block, Mesh, MeshLink
from evencut.graph.read_options import DEFAULT_WEIGHT, ReadOptions
from evencut.graph.size_limits import MAX_UNLISTED_VERTICES
from evencut.io.meshes.formats import METIS_MESH, MeshFormat
from evencut.io.meshes.metis import MetisMesh, read_metis_mesh
from evencut.io.meshes.topology import body_of, face_graph
from evencut.io.text.file import TextFile, text_of
from evencut.weights import Weights, scale_weights

_FACES = {1: "an end", 2: "a side", 3: "a face"}
# No standard cell has more faces, and those of a strip have two neighbours.
_MAX_FACES = 6
_MIN_EDGES_PER_CELL = 0.75


def read_mesh_file(path: str, data: bytes, found: MeshFormat, options: ReadOptions) -> Graph:
    if found is METIS_MESH:
        return _from_metis_file(text_of(path, data), options)
    from evencut.io.meshes.meshio_files import read_mesh

    _check_options(options, path)
    return _from_mesh(read_mesh(path, data, found), found.title, options, path)


def read_lookalike(file: TextFile, options: ReadOptions) -> Graph | None:
    """Rows of integers that nothing calls a mesh are one only if they fit together as cells do."""
    if not options.asks_for_mesh:
        cells = read_metis_mesh(file).cells
        if (common := common_for_a_face(cells)) < 2:
            return None
        dual = dual_graph(cells, common)
        is_sparse = dual.edge_count < _MIN_EDGES_PER_CELL * (len(cells) - 1)
        if is_sparse or np.diff(dual.first_arcs).max() > _MAX_FACES:
            return None
    return _from_metis_file(file, options)


def from_meshio(source: Any, options: ReadOptions) -> Graph:
    _check_options(options, None)
    mesh = Mesh(
        np.asarray(source.points),
        [(block.type, block.data) for block in source.cells],
        dict(source.point_data),
        dict(source.cell_data),
        dict(source.point_sets),
        dict(source.cell_sets),
        dict(source.field_data),
        source.gmsh_periodic,
    )
    return _from_mesh(mesh, "meshio", options, None)


def _check_options(options: ReadOptions, path: str | None, *, is_metis: bool = False) -> None:
    if options.ends is not None:
        raise InputError(
            "the ends can be chosen only in a table of edges, and this is a mesh", path
        )
    if options.weight_column is not None and not is_metis:
        raise InputError("a weight column can be chosen only in a METIS file", path)
    options.refuse_names("a mesh", vertices=False)


def _from_mesh(mesh: Mesh, title: str, options: ReadOptions, path: str | None) -> Graph:
    body = body_of(mesh, path)
    used = {"graph": options.mesh_graph or "dual", "cells": _census(body.blocks)}
    notes = []
    if body.repeats:
        notes.append(f"{counted(body.repeats, 'cell repeats', 'cells repeat')} the one before, and "
                     f"each counts once")  # fmt: skip
    if options.mesh_graph == "nodal":
        graph, link = _nodal(body.cells, mesh, 0, notes)
    else:
        if options.common is None:
            graph, used["joined by"] = face_graph(body), _FACES[body.dimension]
        else:
            graph = dual_graph(body.cells, options.common)
            used["joined by"] = counted(options.common, "common node")
        link = MeshLink(mesh, False, body.members, sum(len(rows) for _, rows in mesh.cells))
        notes += _note_if_apart(graph, body.cells)
    if body.lower:
        used["left out"] = _census(body.lower)
    if (weights := _field_weights(mesh, link, options.vertex_weight, path)) is not None:
        used["vertex weight"], graph = weights[0], graph.with_weights(weights[1])
    return replace(
        graph,
        coordinates=_places(mesh, link, body.cells),
        notes=tuple(notes),
        origin=Origin(f"{title} mesh", tuple(used.items())),
        mesh=link,
    )


def _from_metis_file(file: TextFile, options: ReadOptions) -> Graph:
    _check_options(options, file.path, is_metis=True)
    mesh = read_metis_mesh(file)
    cells, notes = mesh.cells, list(mesh.notes)
    if not len(cells):
        raise file.error("the mesh has no cells")
    sizes = np.bincount(np.diff(cells.first))
    census = ", ".join(
        f"{sizes[n]:,} of {counted(n, 'node')}" for n in np.flatnonzero(sizes).tolist()
    )
    used = {"graph": options.mesh_graph or "dual", "cells": census}
    weights = _metis_weights(file, mesh, options)
    if options.mesh_graph == "nodal":
        if cells.node_count > len(cells.nodes) + MAX_UNLISTED_VERTICES:
            raise file.error(
                f"over {MAX_UNLISTED_VERTICES:,} node numbers are unused; renumber them"
            )
        if weights and (options.weight_column or options.vertex_weight != DEFAULT_WEIGHT):
            raise file.error("the file's weights belong to its cells, and so to the dual graph")
        if weights:
            notes.append("the cells' weights play no role in the nodal graph")
        graph, link = _nodal(cells, None, mesh.first_node, notes)
    else:
        common = options.common or common_for_a_face(cells)
        graph = replace(dual_graph(cells, common), labels=range(1, len(cells) + 1))
        used["joined by"] = counted(common, "common node")
        link = MeshLink(None, False, np.arange(len(cells), dtype=np.int32), len(cells))
        notes += _note_if_apart(graph, cells)
        graph = graph.with_weights(weights) if weights else graph
    origin = Origin("METIS mesh", tuple(used.items()))
    return replace(graph, notes=tuple(notes), origin=origin, mesh=link)


def _metis_weights(file: TextFile, mesh: MetisMesh, options: ReadOptions) -> Sequence[Weights]:
    name, column = options.vertex_weight, options.weight_column
    if column is None and name is not None and name.isdecimal() and int(name[:9]):
        column = int(name[:9])
    else:
        options.refuse_names("a METIS mesh")
    if column is None:
        return () if name is None else mesh.weights
    if column > len(mesh.weights):
        has = counted(len(mesh.weights), "weight")
        raise file.error(
            f"weight column {column} was asked for, but the file has {has} per element"
        )
    return [mesh.weights[column - 1]]


def _nodal(cells: Cells, mesh: Mesh | None, base: int, notes: list[str]) -> tuple[Graph, MeshLink]:
    """A point without a cell would take up room in a part, and keep it from being connected."""
    compact, used = cells.without_unused_nodes()
    labels: Sequence[int] = range(base, base + len(used))
    if unused := cells.node_count - len(used):
        notes.append(f"left out {counted(unused, 'point')} that no cell uses")
        labels = tuple((used + base).tolist())
    return replace(nodal_graph(compact), labels=labels), MeshLink(
        mesh, True, used, cells.node_count
    )


def _note_if_apart(dual: Graph, cells: Cells) -> list[str]:
    if dual.edge_count or len(cells) < 2:
        return []
    if cells.without_unused_nodes()[0].node_count == len(cells.nodes):
        return ["no two cells share a point; if they touch, merge the points that coincide"]
    return ["no two cells have enough nodes in common to be joined; --common sets how many"]


def _census(blocks: Sequence[Block]) -> str:
    counts: Counter[str] = Counter()
    for name, rows in blocks:
        counts[name.rstrip("0123456789") if name.startswith("poly") else name] += len(rows)
    return ", ".join(f"{count:,} {name}" for name, count in counts.items())


def field_values(link: MeshLink, mesh: Mesh, name: str, path: str | None) -> NDArray[Any]:
    """A row for each of the link's members."""
    blocks = [mesh.point_data[name]] if link.is_nodal else mesh.cell_data[name]
    tables = [np.asarray(block).reshape(len(block), -1) for block in blocks if len(block)]
    if sum(map(len, tables)) != link.count or len({table.shape[1] for table in tables}) != 1:
        raise InputError(f"the field {quoted(name)} does not fit the mesh", path)
    values: NDArray[Any] = np.concatenate(tables)[link.members]
    return values


def _field_weights(
    mesh: Mesh, link: MeshLink, wanted: str | None, path: str | None
) -> tuple[str, list[Weights]] | None:
    if wanted is None:
        return None
    kind, names = ("point", mesh.point_data) if link.is_nodal else ("cell", mesh.cell_data)
    alike = (name for name in names if name.casefold() == wanted.casefold())
    if (name := wanted if wanted in names else next(alike, None)) is None:
        if wanted == DEFAULT_WEIGHT:
            return None
        raise InputError(
            f"the mesh has no {kind} field {quoted(wanted)}; there are: {listed(list(names))}", path
        )

    def blame(vertex: int, cause: str) -> InputError:
        return InputError(f"{quoted(name)} of {kind} {link.members[vertex]}: {cause}", path)

    columns = np.ascontiguousarray(field_values(link, mesh, name, path).T)
    return name, [scale_weights(column, blame) for column in columns]


def _places(mesh: Mesh, link: MeshLink, cells: Cells) -> Floats | None:
    """The points or the cells' centres, seen along the axis in which the mesh is thinnest."""
    points = np.asarray(mesh.points, dtype=np.float64).reshape(len(mesh.points), -1)
    if link.is_nodal:
        axes = [axis[link.members] for axis in points.T]
    else:
        sizes = np.diff(cells.first)
        axes = [np.add.reduceat(axis[cells.nodes], cells.first[:-1]) / sizes for axis in points.T]
    if not axes or not all(np.isfinite(axis).all() for axis in axes):
        return None
    axes += [np.zeros(len(link.members))] * (len(axes) == 1)
    extents = np.array([np.ptp(axis) for axis in axes])
    widest = np.sort(np.argsort(-extents, kind="stable")[:2])
    return np.column_stack([axes[axis] for axis in widest]) if extents.any() else None

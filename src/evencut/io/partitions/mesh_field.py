"""A partition as the field `part` of a mesh file."""

from dataclasses import replace

import numpy as np

from evencut.arrays import Integers
from evencut.errors import InputError, counted
from evencut.graph.mesh import PART_FIELD, MeshLink
from evencut.io.meshes.formats import MeshFormat
from evencut.io.meshes.graphs import field_values
from evencut.io.meshes.meshio_files import read_mesh
from evencut.io.meshes.topology import body_of


def read_part_field(path: str, data: bytes, found: MeshFormat, link: MeshLink) -> Integers:
    mesh = read_mesh(path, data, found)
    kind, fields = ("point", mesh.point_data) if link.is_nodal else ("cell", mesh.cell_data)
    if PART_FIELD not in fields:
        other = "dual" if link.is_nodal else "nodal"
        hint = f"; it has one for --mesh-graph {other}"
        is_elsewhere = PART_FIELD in mesh.point_data or PART_FIELD in mesh.cell_data
        raise InputError(f"this mesh has no {kind} field {PART_FIELD!r}{hint * is_elsewhere}", path)
    if link.is_nodal:
        present, expected = len(mesh.points), link.count
    else:  # its boundary cells may be others, or gone
        members, expected = body_of(mesh, path).members, len(link.members)
        present = len(members)
        link = replace(link, members=members, count=sum(len(rows) for _, rows in mesh.cells))
    if present != expected:
        raise InputError(f"this mesh has {counted(present, kind)}, and not {expected:,}", path)
    values = field_values(link, mesh, PART_FIELD, path)[:, 0]
    if values.dtype.kind not in "iuf" or not (abs(values) < 2**31).all() or (values % 1).any():
        raise InputError(f"the field {PART_FIELD!r} must hold part numbers", path)
    return values.astype(np.int64)

"""Rewrites what Gmsh, ParaView and their like save into the forms that meshio reads correctly."""

import base64
import re

import numpy as np

from evencut.errors import InputError, quoted
from evencut.graph.mesh import Mesh

_HEAD_BYTES = 4096
_OFFSET = rb"""(?<=\soffset=["'])\s*+([0-9]++)"""
_VERSION_2 = rb"""(?<=\sversion=["'])2\.[0-3]"""


def in_meshio_dialect(path: str, data: bytes, format_name: str) -> bytes:
    if format_name == "vtu":
        return _plain_vtu(path, data)
    if format_name == "vtk":  # binary data must be followed by a line end
        return data + b"\n"
    if format_name == "nastran" and b"BEGIN BULK" not in data:
        return b"BEGIN BULK\n" + data
    if format_name == "medit" and re.search(rb"(?m)^[ \t]*+[A-Za-z]+[PQ][2-9]\b", data):
        raise InputError("Medit's cells of a higher order cannot be read; use Gmsh's format", path)
    if format_name == "off":
        return re.sub(rb"\AOFF[ \t]++(?=[0-9])", b"OFF\n", data)
    return data


def to_old_vtk_order(data: bytes, mesh: Mesh) -> None:
    """VTU 2.1 swapped two edges of Lagrange hexahedra, and meshio writes an older version."""
    if re.search(rb"""<VTKFile\b[^>]*\sversion=["']2\.[1-3]""", data[:_HEAD_BYTES]):
        for name, rows in mesh.cells:
            if name == "VTK_LAGRANGE_HEXAHEDRON":
                inner = round(rows.shape[1] ** (1 / 3)) - 2
                if (inner + 2) ** 3 == rows.shape[1]:
                    edges = rows[:, 8 + 10 * inner : 8 + 12 * inner]
                    edges[:] = np.roll(edges, inner, axis=1)


def _plain_vtu(path: str, data: bytes) -> bytes:
    markup, mark, appended = data.partition(b"<AppendedData")
    if (head := re.search(rb"<VTKFile\b[^>]*+>", markup)) is None:
        return data
    if (kind := _attribute(head[0], "type")) != "UnstructuredGrid":
        raise InputError(
            f"this VTK file holds {quoted(kind)}; save it as one unstructured grid", path
        )
    if (pieces := len(re.findall(rb"<Piece\s", markup))) > 1:  # meshio would keep only the last
        raise InputError(f"this grid is in {pieces:,} pieces; merge them and their points", path)
    if "LZ4" in _attribute(head[0], "compressor"):
        raise InputError("this grid is compressed with LZ4; save it with ZLib or LZMA", path)
    # meshio refuses version 2 by its number alone.
    markup = markup.replace(head[0], re.sub(_VERSION_2, b"1.0", head[0]), 1)
    tag, _, content = appended.partition(b">")
    if _attribute(tag, "encoding") != "raw":
        return markup + mark + appended
    if (end := content.rfind(b"</AppendedData>")) < 0:
        raise InputError("the appended data has no end; the file may be truncated", path)
    return _with_base64(markup, head[0], content[content.find(b"_") + 1 : end])


def _attribute(tag: bytes, name: str) -> str:
    found = re.search(rb"""\s%b\s*+=\s*+["']([^"']*+)""" % name.encode(), tag)
    return found[1].decode(errors="replace") if found else ""


def _with_base64(markup: bytes, head: bytes, raw: bytes) -> bytes:
    """meshio does this too, but mixes up the arrays where an old offset equals a new one."""
    word = 8 if _attribute(head, "header_type") == "UInt64" else 4
    is_big = _attribute(head, "byte_order") == "BigEndian"
    starts = sorted(set(map(int, re.findall(_OFFSET, markup))))
    moved, encoded = {}, bytearray()
    for start, end in zip(starts, [*starts[1:], len(raw)], strict=False):
        moved[start], array = len(encoded), raw[start:end]
        if _attribute(head, "compressor"):  # then the table of blocks is encoded apart
            table = word * (3 + int.from_bytes(array[:word], "big" if is_big else "little"))
            encoded += base64.b64encode(array[:table])
            array = array[table:]
        encoded += base64.b64encode(array)
    markup = re.sub(_OFFSET, lambda offset: b"%d" % moved[int(offset[1])], markup)
    return markup + b'<AppendedData encoding="base64">_' + encoded + b"</AppendedData></VTKFile>"

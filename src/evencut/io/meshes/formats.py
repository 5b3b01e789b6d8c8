"""The formats of mesh files, and which one a file is in."""

import codecs
import re
from dataclasses import dataclass

from evencut.io.formats.signatures import COMMENTS, XML_PROLOG
from evencut.io.source import suffix_of

_SAMPLED_BYTES = 2**16
_HDF5 = b"\x89HDF"


@dataclass(frozen=True)
class MeshFormat:
    name: str  # as --format takes it, and as meshio knows it
    title: str
    suffixes: str
    signature: bytes | None = None  # a pattern for the start of the file, which beats the suffix
    shared_suffixes: str = ""  # other files have these too, so they decide nothing
    has_side_files: bool = False  # so it must be read where it lies

    def has_suffix(self, suffix: str) -> bool:
        return suffix in f"{self.suffixes} {self.shared_suffixes}".split()


METIS_MESH = MeshFormat("metis-mesh", "METIS", ".mesh")
_FORMATS = (
    METIS_MESH,
    MeshFormat("gmsh", "Gmsh", ".msh", rb"\s*+\$(MeshFormat|Comments)\s"),
    MeshFormat("vtk", "VTK", ".vtk", rb"(?i)\s*+# vtk DataFile"),
    MeshFormat("vtu", "VTU", ".vtu", XML_PROLOG + rb"<VTKFile\b"),
    MeshFormat("xdmf", "XDMF", ".xdmf .xmf", XML_PROLOG + rb"<Xdmf\b", has_side_files=True),
    MeshFormat("medit", "Medit", ".meshb", COMMENTS + rb"MeshVersionFormatted", ".mesh"),
    MeshFormat(
        "abaqus",
        "Abaqus",
        "",
        rb"(?i)(?:\s++|\*\*.*+)*+\*(heading|node|part|preprint|include)[ \t]*+[,\r\n]",
        ".inp",
        has_side_files=True,
    ),
    MeshFormat("ansys", "Fluent", "", rb'\s*+\([0-2] ++("|[23]\))', ".msh"),
    MeshFormat("avsucd", "AVS UCD", ".avs"),
    MeshFormat("cgns", "CGNS", ".cgns"),
    MeshFormat("dolfin-xml", "DOLFIN", "", XML_PROLOG + rb"<dolfin\b", ".xml", has_side_files=True),
    MeshFormat("exodus", "Exodus", ".exo .ex2", rb"CDF[\x01\x02\x05]", ".e"),
    MeshFormat("flac3d", "FLAC3D", ".f3grid"),
    MeshFormat("h5m", "MOAB", ".h5m"),
    MeshFormat("mdpa", "Kratos", ".mdpa"),
    MeshFormat("med", "MED", ".med"),
    MeshFormat("nastran", "Nastran", ".bdf .nas .fem"),
    MeshFormat("netgen", "Netgen", "", COMMENTS + rb"mesh3d\s++dimension", ".vol"),
    MeshFormat("obj", "OBJ", ".obj"),
    MeshFormat("off", "OFF", ".off", rb"\s*+OFF(?:(?:[ \t]++[0-9]++){3})?[ \t]*+[\r\n]"),
    MeshFormat("permas", "PERMAS", ".post .dato"),
    MeshFormat("ply", "PLY", ".ply", rb"\s*+ply[ \t]*+[\r\n]"),
    MeshFormat("stl", "STL", ".stl", rb"\s*+solid\b[^\r\n]*+\s++facet normal"),
    MeshFormat("su2", "SU2", ".su2", COMMENTS + rb"NDIME ?="),
    MeshFormat("tecplot", "Tecplot", ".tec", rb"(?i)\s*+(title *+=.*+\s++)?variables *+=", ".dat"),
    MeshFormat("tetgen", "TetGen", ".ele", None, ".node", has_side_files=True),
    MeshFormat("ugrid", "UGRID", ".ugrid"),
    MeshFormat("wkt", "WKT", ".wkt"),
)
MESH_FORMATS = {each.name: each for each in _FORMATS}
_BY_SUFFIX = {suffix: each for each in _FORMATS for suffix in each.suffixes.split()}


def mesh_format(path: str, data: bytes) -> MeshFormat | None:
    """By the file's own mark, or else by its name."""
    opening, suffix = data[:_SAMPLED_BYTES].removeprefix(codecs.BOM_UTF8), suffix_of(path)
    if opening.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        opening = opening.decode("utf-16", "ignore").encode()
    for each in _FORMATS:
        if each.signature and re.match(each.signature, opening):
            return each
    if suffix == ".e" and is_hdf5(data):
        return MESH_FORMATS["exodus"]
    if opening.lstrip().startswith((b"MFEM", b"$NOD")):  # which are refused by name later
        return None
    return _BY_SUFFIX.get(suffix)


def is_hdf5(data: bytes) -> bool:
    return data.startswith(_HDF5)

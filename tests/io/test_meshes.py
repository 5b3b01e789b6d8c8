"""Meshes with points and types of cells. Each file that is read or written costs a process."""

import gzip
import itertools
import pickle
import sys

import meshio
import numpy as np
import pytest

import evencut
from support import SHARED, needs_shared

SQUARE = [(0, 0, 0), (1, 0, 0), (1, 1, 0), (0, 1, 0)]
CUBE = [*SQUARE, *((x, y, 1) for x, y, _ in SQUARE)]
# Ways to fill a unit square or cube, as corners of it.
FILLINGS = {
    "quad": [(0, 1, 2, 3)],
    "triangle": [(0, 1, 2), (0, 2, 3)],
    "hexahedron": [tuple(range(8))],
    "wedge": [(0, 1, 2, 4, 5, 6), (0, 2, 3, 4, 6, 7)],
    "tetra": [(0, a, b, 6) for a, b in itertools.pairwise([1, 2, 3, 7, 4, 5, 1])],
}
EDGES = {
    "quad": ("quad8", "01 12 23 30"),
    "triangle": ("triangle6", "01 12 20"),
    "hexahedron": ("hexahedron20", "01 12 23 30 45 56 67 74 04 15 26 37"),
    "tetra": ("tetra10", "01 12 20 03 13 23"),
}


def box(kinds, *, quadratic=False):
    """3 x 3 squares or 3 x 3 x 3 cubes, in columns that take turns with the kinds."""
    numbers, blocks = {}, {}
    layers = 1 if kinds[0] in ("quad", "triangle") else 3
    for place in itertools.product(range(3), range(3), range(layers)):
        kind = kinds[(place[0] + place[1]) % len(kinds)]
        for corners in FILLINGS[kind]:
            name, points = kind, [np.add(place, CUBE[corner]) for corner in corners]
            if quadratic:
                name, edges = EDGES[kind]
                points += [(points[int(a)] + points[int(b)]) / 2 for a, b in edges.split()]
            nodes = [numbers.setdefault(tuple(point), len(numbers)) for point in points]
            blocks.setdefault(name, []).append(nodes)
    return meshio.Mesh(np.array(list(numbers), dtype=float), blocks)


def pairs(graph):
    return [(u, v) for u, v, _ in graph.edges()]


@pytest.mark.parametrize(
    ("kinds", "quadratic"),
    [
        *itertools.product([[kind] for kind in EDGES] + [["quad", "triangle"]], [False, True]),
        (["wedge", "hexahedron"], False),
    ],
)
def test_cells_are_joined_by_faces_with_or_without_their_types(kinds, quadratic, write):
    mesh = box(kinds, quadratic=quadratic)
    cells = [set(row) for block in mesh.cells for row in block.data.tolist()]
    faces = []
    for (i, one), (j, other) in itertools.combinations(enumerate(cells), 2):
        common = mesh.points[list(one & other)]
        if len(common) > 1 and np.linalg.matrix_rank(common - common[0]) == mesh.cells[0].dim - 1:
            faces.append((i, j))
    assert pairs(evencut.load_graph(mesh)) == faces
    lines = [" ".join(str(node + 1) for node in cell) for cell in cells]
    untyped = evencut.load_graph(write("\n".join([str(len(cells)), *lines]), "g.mesh"))
    assert pairs(untyped) == [(i + 1, j + 1) for i, j in faces]


def test_polygons_and_polyhedra_need_a_whole_side_or_face():
    pinched = [("polygon", [[0, 1, 2, 3, 4]]), ("quad", [[0, 5, 2, 6]]), ("triangle", [[3, 4, 7]])]
    assert pairs(evencut.load_graph(meshio.Mesh(np.eye(8, 2), pinched))) == [(0, 2)]

    def pyramid(base, tip):
        return [base, *([a, b, tip] for a, b in itertools.pairwise([*base, base[0]]))]

    cells = [pyramid([0, 1, 2, 3], 5), pyramid([0, 1, 2, 4], 6), pyramid([3, 2, 1, 0], 7)]
    assert pairs(evencut.load_graph(meshio.Mesh(np.eye(8, 3), [("polyhedron5", cells)]))) == [
        (0, 2)
    ]


@pytest.fixture
def strip():
    """Four cells in a row in the plane y = 0, two sides of the boundary, and a stray point."""
    points = [(9, 0, 9), *((x, 0, z) for x in range(4) for z in (0, 1))]
    cells = [
        ("line", [[1, 2]]),
        ("quad", [[1, 3, 4, 2], [3, 5, 6, 4]]),
        ("vertex", [[0]]),
        ("triangle", [[5, 7, 6], [7, 8, 6]]),
        ("line", [[7, 8]]),
    ]
    return meshio.Mesh(
        np.array(points, dtype=float),
        cells,
        point_data={"wind speed": np.arange(18.0).reshape(9, 2)},
        cell_data={"Cost": [[0], [3, 1], [0], [1, 1], [0]]},
        cell_sets={"ends": [[0], None, None, None, [0]]},
    )


def test_what_is_partitioned(strip):
    dual = evencut.load_graph(strip, vertex_weight="cost")
    assert pairs(dual) == [(0, 1), (1, 2), (2, 3)]
    assert dual.vertex_weights.to_numbers() == [3, 1, 1, 1]
    assert dual.coordinates[:2].tolist() == [[0.5, 0.5], [1.5, 0.5]]
    assert dict(dual.origin.columns)["left out"] == "2 line, 1 vertex"
    assert evencut.load_graph(strip, common=1).edge_count == 4
    nodal = evencut.load_graph(strip, mesh_graph="nodal", vertex_weight="wind speed")
    assert (nodal.labels, nodal.edge_count) == (tuple(range(1, 9)), 15)
    assert [each.to_numbers()[0] for each in nodal.all_weights] == [2, 3]
    assert nodal.notes == ("left out 1 point that no cell uses",)
    assert b"meshio._" not in pickle.dumps(nodal)
    with pytest.raises(evencut.InputError, match="no point field 'cost'; there are: 'wind speed'"):
        evencut.load_graph(strip, mesh_graph="nodal", vertex_weight="cost")


@pytest.mark.parametrize(
    ("cells", "cause"),
    [
        ([], "no cells"),
        ([("vertex", [[0]])], "only points"),
        ([("triangle", [[0, 1, 4]])], "not among the mesh's 4 points"),
        ([("triangle", [[0, 1, -1]])], "not among"),
        ([("tetra", [[0, 1, 2]])], "only 3 nodes"),
        ([("triangle", [[0, 1, 2.5]])], "whole numbers"),
    ],
)
def test_faulty_cells(cells, cause):
    with pytest.raises(evencut.InputError, match=cause):
        evencut.load_graph(meshio.Mesh(SQUARE, cells))


@pytest.mark.parametrize("suffix", [".vtu", ".vtk"])
def test_the_parts_are_written_onto_the_mesh(suffix, strip, tmp_path, capfd):
    result = evencut.bisect(strip, vertex_weight="Cost", fixed={0: 1}, threads=1)
    result.save(path := tmp_path / f"parts{suffix}")
    assert capfd.readouterr() == ("", "")
    written = meshio.read(path)
    fields = {name: np.concatenate(data).tolist() for name, data in written.cell_data.items()}
    assert fields == {
        "part": [1, 1, 0, -1, 0, 0, 0],
        "Cost": [0, 3, 1, 0, 1, 1, 0],
        "ends": [1, 0, 0, 0, 0, 0, 1],
    }
    assert next(iter(written.point_data.values()))[8, :2].tolist() == [16, 17]
    assert "part" not in strip.cell_data


@pytest.mark.parametrize("kind", ["dual", "nodal"])
def test_a_written_mesh_is_a_partition_file(kind, strip, tmp_path):
    result = evencut.bisect(strip, mesh_graph=kind, threads=1)
    result.save(path := tmp_path / "parts.msh.gz")
    check = evencut.verify(strip, path, mesh_graph=kind)
    assert (check.valid, check.value) == (True, result.value)


def test_names_that_cannot_hold_the_answer(strip, tmp_path):
    with pytest.raises(evencut.InputError, match=r"cannot be written as \.stl"):
        evencut.bisect(strip, threads=1).save(tmp_path / "parts.stl")
    with pytest.raises(evencut.InputError, match="the input is no mesh"):
        evencut.bisect([(1, 2)], threads=1).save(tmp_path / "parts.vtu")


GMSH_2 = """$MeshFormat\n2.2 0 8\n$EndMeshFormat
$Nodes\n4\n1 0 0 0\n2 1 0 0\n3 1 1 0\n7 0 1 0\n$EndNodes
$Elements\n4\n1 1 2 1 1 1 2\n2 2 2 2 1 1 2 3\n3 2 2 3 1 1 2 3\n4 2 2 2 1 1 3 7\n$EndElements
"""
GMSH_4 = """$MeshFormat\n4.1 0 8\n$EndMeshFormat
$Entities\n0 1 1 0\n1 0 0 0 1 0 0 0 0\n1 0 0 0 1 1 0 1 5 0\n$EndEntities
$Nodes\n1 4 1 4\n2 1 0 4\n1\n2\n3\n4\n0 0 0\n1 0 0\n1 1 0\n0 1 0\n$EndNodes
$Elements\n2 3 1 3\n1 1 1 1\n1 1 2\n2 1 2 2\n2 1 2 3\n3 1 3 4\n$EndElements
"""
ABAQUS = """** two lists of nodes
*Node\n1, 0, 0\n2, 1, 0\n3, 1, 1\n*Node\n4, 0, 1\n*Element, type=cpe3\n1, 1, 2, 3
** a comment among the elements\n2, 1, 3, 4
"""
MEDIT = """MeshVersionFormatted 2\nDimension 2\nVertices\n4\n0 0 0\n1 0 0\n1 1 0\n0 1 0
Triangles\n2\n1 2 3 0\n1 3 4 0\nEnd
"""
XDMF = """<Xdmf Version="3.0"><Domain><Grid><Geometry GeometryType="XY">
<DataItem DataType="Float" Dimensions="9 2" Format="XML">0 0 2 0 2 2 0 2 1 0 2 1 1 1 1 2 0 1
</DataItem></Geometry><Topology TopologyType="Mixed"><DataItem DataType="Int" Dimensions="18"
Format="XML">2 2 0 1 36 0 1 2 4 5 6 36 0 2 3 6 7 8</DataItem></Topology></Grid></Domain></Xdmf>
"""


def binary_vtk():
    """Two triangles with a field of integers, as ParaView saves the legacy format."""
    sections = [
        ("POINTS 4 float", np.array(SQUARE, ">f4")),
        ("CELLS 3 6\nOFFSETS vtktypeint64", np.array([0, 3, 6], ">i8")),
        ("CONNECTIVITY vtktypeint64", np.array(FILLINGS["triangle"], ">i8")),
        ("CELL_TYPES 2", np.array([5, 5], ">i4")),
        ("CELL_DATA 2\nSCALARS id int\nLOOKUP_TABLE default", np.array([1, 2], ">i4")),
    ]
    head = b"# vtk DataFile Version 5.1\nvtk output\nBINARY\nDATASET UNSTRUCTURED_GRID\n"
    return head + b"".join(b"%b\n%b\n" % (text.encode(), data.tobytes()) for text, data in sections)


def raw_vtu():
    """A tetrahedron and a polyhedron on one of its faces, as ParaView saves them."""
    arrays = {
        "Points": CUBE[:5],
        "connectivity": [0, 1, 2, 4, 0, 2, 3, 4],
        "offsets": [4, 8],
        "types": [10, 42],
        "face_connectivity": [0, 2, 4, 0, 3, 2, 2, 3, 4, 0, 4, 3],
        "face_offsets": [3, 6, 9, 12],
        "polyhedron_to_faces": [0, 1, 2, 3],
        "polyhedron_offsets": [0, 4],
    }
    tags, raw = [], b""
    for name, values in arrays.items():
        data = np.array(values, dtype="<i4")
        tags.append(
            f'<DataArray type="Int32" Name="{name}" NumberOfComponents="{data[0].size}" '
            f'format="appended" offset="{len(raw)}"/>'
        )
        raw += data.nbytes.to_bytes(4, "little") + data.tobytes()
    head = (
        f'<VTKFile type="UnstructuredGrid" version="2.3" byte_order="LittleEndian">'
        f'<UnstructuredGrid><Piece NumberOfPoints="5" NumberOfCells="2"><Points>{tags[0]}</Points>'
        f"<Cells>{''.join(tags[1:])}</Cells></Piece></UnstructuredGrid>"
        f'<AppendedData encoding="raw">'
    )
    return head.encode() + b"\n_" + raw + b"\n</AppendedData></VTKFile>"


FILES = {
    "two physical groups.msh": GMSH_2.replace("\n", "\r\n").encode("utf-16"),
    "cells in no group.gz": gzip.compress(GMSH_4.encode()),
    "abaqus.inp": ABAQUS,
    "medit.mesh": MEDIT,
    "paraview.vtu": raw_vtu(),
    "paraview.vtk": binary_vtk(),
    "quadratic.xdmf": XDMF,
}


@pytest.mark.parametrize("name", FILES)
def test_files_as_their_programs_save_them(name, write):
    graph = evencut.load_graph(write(FILES[name], name))
    assert (graph.vertex_count, pairs(graph)) == (2, [(0, 1)])


@pytest.mark.parametrize(
    ("name", "content", "cause"),
    [
        ("g.msh", GMSH_2.removesuffix("$EndElements\n"), "Gmsh format: .*not closed"),
        ("g.off", "OFF\n", "ends too soon"),
        ("g.inp", ABAQUS.replace("1, 2, 3", "1, 2, 3, 4"), "CPE3 does not have 3 nodes"),
        ("g.mesh", MEDIT.replace("Triangles", "TrianglesP2"), "higher order"),
        ("g.unv", "    -1\n  2411\n", "universal file"),
        ("g.vtu", "", "empty"),
        ("g.vtp", '<VTKFile type="PolyData">', "holds 'PolyData'"),
        ("g.vtu", '<VTKFile type="UnstructuredGrid"><Piece /><Piece />', "in 2 pieces"),
    ],
)
def test_faulty_files_are_named_and_nothing_is_printed(name, content, cause, write, capfd):
    with pytest.raises(evencut.InputError, match=cause):
        evencut.load_graph(write(content, name))
    assert capfd.readouterr() == ("", "")


def test_an_abaqus_deck_takes_its_nodes_from_an_include(write):
    nodes, mark, elements = ABAQUS.partition("*Element")
    write(nodes, "nodes.inp")
    deck = write(f"*Include, input=nodes.inp\n{mark}{elements}", "deck.inp")
    assert pairs(evencut.load_graph(deck)) == [(0, 1)]


def test_the_extra_is_named_where_meshio_is_missing(write, monkeypatch):
    monkeypatch.setitem(sys.modules, "meshio", None)
    with pytest.raises(evencut.InputError, match="its mesh extra"):
        evencut.load_graph(write(GMSH_2, "g.msh"))


@needs_shared
@pytest.mark.parametrize(
    ("name", "cells", "faces"), [("wheelset.vtu", 21_934, 40_550), ("metis.mesh", 7_434, 10_826)]
)
def test_public_meshes(name, cells, faces):
    graph = evencut.load_graph(SHARED / "meshes" / name)
    assert (graph.vertex_count, graph.edge_count) == (cells, faces)

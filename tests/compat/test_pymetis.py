"""evencut.pymetis, side by side with the real one."""

import inspect
import pickle
import random

import networkx as nx
import numpy as np
import pytest

from compat_support import adjacency, cut, grid, is_contiguous, loads, quads, volume
from evencut import InputError, pymetis

GRID = grid(12, 12)
PATH = [[1], [0, 2], [1, 3], [2]]


@pytest.fixture(scope="module")
def real():
    return pytest.importorskip("pymetis")


def csr(module, graph, dtype=np.int64):
    matrix = nx.to_scipy_sparse_array(graph, nodelist=range(len(graph)), dtype=np.int64)
    rows = module.CSRAdjacency(matrix.indptr.astype(dtype), matrix.indices.astype(dtype))
    return rows, matrix.data


def shape_of(answer):
    fields = [(type(each), np.shape(each)) for each in answer]
    return type(answer).__name__, getattr(answer, "_fields", None), fields


def test_names_and_signatures(real):
    assert set(real.__all__) <= set(pymetis.__all__)
    for name in ("part_graph", "part_mesh", "nested_dissection", "verify_nd", "CSRAdjacency"):
        ours, theirs = (
            [(p.name, p.kind, p.default) for p in inspect.signature(call).parameters.values()]
            for call in (getattr(pymetis, name), getattr(real, name))
        )
        assert ours == theirs


@pytest.mark.parametrize(
    "name", ["CType", "DebugLevel", "GType", "IPType", "OPType", "ObjType", "PType", "RType"]
)
def test_codes(real, name):
    theirs = getattr(real, name)
    codes = {key: int(getattr(theirs, key)) for key in dir(theirs) if key.isupper()}
    assert codes == getattr(pymetis, name).__members__


def test_options(real):
    for module in (real, pymetis):
        options = module.Options(seed=3, contig=True)
        options.ufactor = 50
        assert (options.seed, options.contig, options.ufactor, options.niter) == (3, 1, 50, -1)
        options.set_defaults()
        assert options.seed == -1
        with pytest.raises(AttributeError):
            module.Options(sead=3)
        with pytest.raises(TypeError):
            module.Options(ufactor=1.5)
    assert pickle.loads(pickle.dumps(pymetis.Options(seed=3))).seed == 3


@pytest.mark.parametrize("count", [1, 2, 7, 12])
@pytest.mark.parametrize(
    "form",
    [
        lambda module: adjacency(GRID),
        lambda module: {v: np.array(GRID[v]) for v in GRID},
        lambda module: csr(module, GRID)[0],
        lambda module: csr(module, GRID, np.int32)[0],
    ],
)
def test_part_graph(real, form, count):
    ours, theirs = (module.part_graph(count, form(module)) for module in (pymetis, real))
    assert shape_of(ours) == shape_of(theirs)
    assert ours.edge_cuts == cut(GRID, ours.vertex_part) <= 1.1 * theirs.edge_cuts
    assert max(loads(ours.vertex_part, count)) == -(-len(GRID) // count)


def test_the_real_ones_objects_and_old_keywords_are_taken(real):
    rows = csr(real, GRID)[0]
    expected = pymetis.part_graph(3, adjacency(GRID), options=pymetis.Options(seed=4, contig=1))
    assert pymetis.part_graph(3, rows, options=real.Options(seed=4, contig=1)) == expected
    keywords = {"xadj": rows.adj_starts, "adjncy": rows.adjacent, "contiguous": True}
    assert pymetis.part_graph(3, **keywords, options=pymetis.Options(seed=4)) == expected
    assert is_contiguous(GRID, expected.vertex_part)


def test_weights_and_shares(real):
    chance, graph, shares = random.Random(0), grid(15, 15), [0.5, 0.3, 0.2]
    nx.set_edge_attributes(graph, {edge: chance.randint(1, 9) for edge in graph.edges}, "weight")
    weights = [chance.randint(1, 5) for _ in graph]
    for module in (real, pymetis):
        rows, eweights = csr(module, graph)
        value, parts = module.part_graph(
            3, rows, vweights=weights, eweights=eweights, tpwgts=shares, recursive=False
        )
        assert value == cut(graph, parts)
        assert (loads(parts, 3, weights) <= 1.03 * sum(weights) * np.array(shares)).all()


def test_the_default_balance_is_looser_above_eight_parts():
    def heaviest(count, **keywords):
        sizes = [102, 98] + [100] * (count - 2)
        rings = nx.disjoint_union_all(map(nx.cycle_graph, sizes))
        return max(loads(pymetis.part_graph(count, adjacency(rings), **keywords)[1], count))

    assert heaviest(8) == heaviest(9, recursive=True) == 100
    assert heaviest(9) == heaviest(8, recursive=False) == 102
    assert heaviest(8, options=pymetis.Options(ufactor=10)) == 101


def test_volume_is_what_is_returned(real):
    for module in (real, pymetis):
        options = module.Options(objtype=int(module.ObjType.VOL))
        value, parts = module.part_graph(9, adjacency(GRID), options=options)
        assert value == volume(GRID, parts)


@pytest.mark.parametrize("count", [1, 4])
@pytest.mark.parametrize("kind", ["NODAL", "DUAL"])
def test_part_mesh(real, kind, count):
    cells = quads(11)
    ours, theirs = (
        module.part_mesh(count, cells, gtype=getattr(module.GType, kind), ncommon=2)
        for module in (pymetis, real)
    )
    assert shape_of(ours) == shape_of(theirs)
    if kind == "DUAL":
        graph, field = grid(11, 11), "element_part"
    else:
        graph = nx.Graph((u, v) for cell in cells for u in cell for v in cell if u < v)
        field = "vertex_part"
    assert ours.edge_cuts == cut(graph, getattr(ours, field))
    assert ours.edge_cuts <= 1.1 * cut(graph, getattr(theirs, field))
    for parts in ours[1:]:
        assert max(loads(parts, count)) <= 1.1 * len(parts) / count
    for cell, part in zip(cells, ours.element_part, strict=True):
        assert kind == "DUAL" or part in {ours.vertex_part[node] for node in cell}


@pytest.mark.parametrize("kind", pymetis.GType)
def test_each_part_gets_an_element_and_a_node(kind):
    for count in range(2, 10):
        found = pymetis.part_mesh(count, np.array(quads(3)), gtype=kind)
        assert set(found.element_part) == set(found.vertex_part) == set(range(count))


def test_nested_dissection(real):
    def fill(order):
        rows, total = {v: set(GRID[v]) for v in GRID}, 0
        for v in order:
            total += len(rows[v])
            for u in rows[v]:
                rows[u] = (rows[u] | rows[v]) - {u, v}
        return total

    ours, theirs = (module.nested_dissection(adjacency(GRID)) for module in (pymetis, real))
    assert shape_of(ours) == shape_of(theirs)
    assert fill(ours[0]) <= fill(theirs[0]) < fill(theirs[1])
    assert real.verify_nd(*map(list, ours)) == pymetis.verify_nd(*theirs) == 0
    assert pymetis.verify_nd([1, 2, 0], [1, 2, 0]) != 0
    weighted = pymetis.nested_dissection(PATH, vweights=[0, 10**12, 5, 1])
    assert pymetis.verify_nd(*weighted) == 0


def test_odd_but_harmless_graphs():
    assert pymetis.part_graph(2, [[0, 1], [0, 2, 2], [1, 1, 3], [2]]).edge_cuts == 1
    assert sorted(pymetis.part_graph(2, [[], []]).vertex_part) == [0, 1]
    assert list(pymetis.part_graph(2, []).vertex_part) == []
    assert [list(each) for each in pymetis.nested_dissection([])] == [[], []]


@pytest.mark.parametrize(
    ("keywords", "message"),
    [
        ({"adjacency": [[1], [2], []]}, "vertex 0 lists 1, but vertex 1 does not list 0"),
        ({"adjacency": [[1], [0, 7]]}, "vertex 1 lists neighbour 7, which is out of range"),
        ({"adjacency": [[1], [0, 2**32]]}, "out of range"),
        ({"adjacency": [[-1], [0]]}, "out of range"),
        ({"adjacency": [[2], [1, 3], [2]]}, "numbered from 1"),
        ({"adjacency": {1: [2], 2: [1]}}, "numbered from 1"),
        ({"adjacency": {0: [5], 5: [0]}}, "no entry for 1"),
        ({"adjacency": [[1.5], [0]]}, "whole numbers"),
        ({"xadj": [1, 2, 3], "adjncy": [2, 1]}, "numbered from 1"),
        ({"xadj": [0, 1, 3], "adjncy": [1, 0]}, "must rise from 0 to the length"),
        ({"adjacency": PATH, "vweights": [1, 1, 1]}, "3 weights, but the graph has 4"),
        ({"adjacency": PATH, "vweights": [1, -1, 1, 1]}, "vweights, vertex 1"),
    ],
)
def test_bad_graphs(keywords, message):
    with pytest.raises(InputError, match=message):
        pymetis.part_graph(2, **keywords)
    with pytest.raises(InputError, match=message):
        pymetis.nested_dissection(**keywords)


@pytest.mark.parametrize(
    ("keywords", "message"),
    [
        ({"eweights": [1, 1, 1]}, "needs 6"),
        ({"eweights": [1, 2, 1, 1, 1, 1]}, "from 0 to 1 weighs 1, and from 1 to 0 it weighs 2"),
        ({"tpwgts": [1.0, 0.0]}, r"tpwgts\[1\] must be above 0"),
        ({"options": pymetis.Options(numbering=1)}, "numbering"),
        ({"options": pymetis.Options(ufactor=-5)}, "ufactor"),
        ({"nparts": 0}, "number of parts"),
    ],
)
def test_bad_arguments(keywords, message):
    with pytest.raises(ValueError, match=message):
        pymetis.part_graph(**{"nparts": 2, "adjacency": PATH} | keywords)


@pytest.mark.parametrize(
    ("cells", "message"),
    [
        ([[1, 2, 3], [2, 3, 4]], "numbered from 1"),
        ([[0, 1, 2], [1, 2, 10**12]], "node 3 is in no element"),
        ([[0, 1, 2], [1, 2, -1]], "element 1 has node -1"),
        ([[0, 1, 2], []], "element 1 has no nodes"),
    ],
)
def test_bad_meshes(cells, message):
    with pytest.raises(InputError, match=message):
        pymetis.part_mesh(2, cells)

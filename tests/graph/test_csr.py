"""The native way in gives what the general one does, and leaves to it whatever it cannot take."""

import random

import numpy as np
import pytest

import evencut
from evencut.graph import csr
from evencut.io.formats import metis


def random_rows(rng):
    """Lists of (neighbour, weight) in any order, often with one fault."""
    size = rng.choice([1, 2, 6, 25])
    rows = [[] for _ in range(size)]
    for v in range(size):
        for u in rng.sample(range(v), rng.randint(0, v)):
            weight = rng.choice([0, 1, 1, 7, 2**40])
            rows[u].append((v, weight))
            rows[v].append((u, weight))
    row = rng.choice(rows)
    fault = rng.choice(["none", "none", "none", "add", "drop", "redirect", "reweigh", "double"])
    if fault == "add":
        row.append((rng.randint(-1, size), 1))
    elif row and fault == "double":
        rows[row[0][0]].append((rows.index(row), row[0][1]))
        row.append(row[0])
    elif row and fault != "none":
        u, weight = row.pop()
        row += {"drop": [], "redirect": [(rng.randrange(size), weight)], "reweigh": [(u, 3)]}[fault]
    for row in rows:
        rng.shuffle(row)
    return rows


def outcome(read, *arguments, **options):
    try:
        graph = read(*arguments, **options)
    except evencut.InputError as error:
        return str(error)
    arrays = graph.first_arcs, graph.heads, graph.arc_weights.units, graph.vertex_weights.units
    return list(graph.labels), graph.notes, [array.tolist() for array in arrays]


def test_arrays_give_the_same_graph_either_way(monkeypatch):
    for seed in range(300):
        rng = random.Random(seed)
        rows, base, kind = random_rows(rng), seed % 2, rng.choice([np.int32, np.int64])
        xadj = np.cumsum([base, *map(len, rows)], dtype=kind)
        adjncy = np.array([u + base for row in rows for u, _ in row], dtype=kind)
        weights = rng.choice([None, [weight for row in rows for _, weight in row]])
        fast = outcome(evencut.Graph.from_csr, xadj, adjncy, edge_weights=weights)
        with monkeypatch.context() as patch:
            patch.setattr(csr, "simple_rows", lambda *_: None)
            assert fast == outcome(evencut.Graph.from_csr, xadj, adjncy, edge_weights=weights)


def test_metis_files_give_the_same_graph_either_way(monkeypatch, write):
    for seed in range(300):
        rng = random.Random(seed)
        rows = random_rows(rng)
        sizes, columns, weighted = rng.randrange(2), rng.randrange(3), rng.randrange(2)
        lines = [f"{len(rows)} {sum(map(len, rows)) // 2} {sizes}{min(columns, 1)}{weighted}"]
        lines[0] += f" {columns}" * (columns > 1)
        for row in rows:
            fields = [rng.randrange(9) for _ in range(sizes + columns)]
            fields += [field for u, weight in row for field in (u + 1, weight)[: 1 + weighted]]
            lines += ["% a comment"] * (rng.random() < 0.1)
            lines.append(rng.choice([" ", "\t "]).join(map(str, fields)))
        path = write("\n".join(lines) + rng.choice(["", "\n", "\n", " \n\n", "\n1\n", "x\n"]))
        options = rng.choice([{}, {}, {"weight_column": 2}, {"edge_weight": None}])
        fast = outcome(evencut.load_graph, path, format="metis", **options)
        with monkeypatch.context() as patch:
            patch.setattr(metis, "read_plain_metis", lambda *_: None)
            assert fast == outcome(evencut.load_graph, path, format="metis", **options)


@pytest.mark.parametrize("kind", [np.int32, np.int64])
def test_the_arrays_stay_the_callers(kind):
    xadj, adjncy = np.array([0, 1, 3, 4], kind), np.array([1, 2, 0, 1], kind)
    graph = evencut.Graph.from_csr(xadj, adjncy)
    assert adjncy.tolist() == [1, 2, 0, 1]
    xadj[:], adjncy[:] = 0, 0
    assert list(graph.edges()) == [(0, 1, 1), (1, 2, 1)]


@pytest.mark.parametrize("heavy", ["inf", "1e30"])
def test_a_metis_edge_can_be_too_heavy_to_cut(heavy, write):
    ring = write(f"4 4 1\n2 {heavy} 4 5\n1 {heavy} 3 7\n2 7 4 1\n3 1 1 5\n")
    graph = evencut.load_graph(ring, format="metis")
    assert evencut.bisect(graph).value == evencut.bisect(graph, quick=True).value == 12
    assert not evencut.verify(graph, [0, 1, 1, 0], at_most=20).valid

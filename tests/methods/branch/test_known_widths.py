import csv

import networkx as nx
import pytest

import evencut
from support import SHARED, needs_shared


def core_rows():
    if not SHARED.is_dir():
        return [("absent", 0)]
    with (SHARED / "graphs" / "reference.tsv").open() as file:
        rows = csv.DictReader(file, delimiter="\t")
        return [(row["graph"], int(row["value"])) for row in rows if row["suite"] == "core"]


def assert_width(graph, width):
    result = evencut.bisect(graph)
    assert (result.status, result.value, result.lower_bound) == ("optimal", width, width)
    assert evencut.verify(graph, result.assignment).valid


@needs_shared
@pytest.mark.parametrize(("name", "width"), core_rows())
def test_core_graphs(name, width):
    assert_width(SHARED / "graphs" / f"{name}.graph", width)


@pytest.mark.parametrize(("short", "long"), [(1, 9), (2, 8), (5, 5), (6, 9), (7, 12), (20, 30)])
def test_a_grid_is_cut_across_with_a_step_if_its_length_is_odd(short, long):
    assert_width(nx.grid_2d_graph(short, long), short + (long % 2 == 1 and short > 1))


@pytest.mark.parametrize("dimension", range(1, 9))
def test_a_hypercube_loses_an_edge_for_every_two_vertices(dimension):
    assert_width(nx.hypercube_graph(dimension), 2 ** (dimension - 1))


@pytest.mark.parametrize("size", [1, 2, 3, 8, 15, 40, 101])
def test_complete_graphs(size):
    assert_width(nx.complete_graph(size), size * size // 4)


def test_cycles_stars_and_tori():
    assert_width(nx.cycle_graph(5001), 2)
    assert_width(nx.star_graph(999), 500)
    assert_width(nx.grid_2d_graph(8, 12, periodic=True), 16)


@pytest.mark.usefixtures("without_heuristic")
def test_the_search_alone_cuts_a_grid():
    assert_width(nx.grid_2d_graph(12, 16), 12)

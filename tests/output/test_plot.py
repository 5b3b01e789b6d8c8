import itertools
from xml.etree import ElementTree

import matplotlib.image
import networkx as nx
import numpy as np
import pytest
from scipy.spatial.distance import cdist, pdist

import evencut
from evencut.io.coordinates import load_coordinates
from evencut.output.plot.drawing import COLOURS, part_colours
from evencut.output.plot.layout import lay_out
from evencut.result import Progress
from evencut.solver.history import History

PATH = [("a", "b"), ("b", "c")]


def test_a_png_shows_both_parts_and_the_cut(tmp_path):
    result = evencut.bisect(nx.grid_2d_graph(4, 6))
    figure = result.plot(tmp_path / "cut.png")
    pixels = matplotlib.image.imread(tmp_path / "cut.png")[..., :3]
    for colour in COLOURS[:2]:
        assert np.isclose(pixels, matplotlib.colors.to_rgb(colour)).all(axis=2).sum() > 1000
    inner, cut, _ = figure.axes[0].collections
    assert (len(inner.get_segments()), len(cut.get_segments())) == (34, 4)
    assert [line.get_ydata()[-1] for line in figure.axes[1].lines] == [4, 4]


def test_a_separator_is_marked_at_its_given_place():
    figure = evencut.separate(PATH).plot(coordinates={"c": (5, 6), "b": (3, 4), "a": (1, 2)})
    assert figure.axes[0].collections[-1].get_offsets().tolist() == [[3, 4]]


def test_labels_stay_text_in_an_svg(tmp_path):
    labels = ["<script>alert(1)</script>", "$\\frac$", "]]>-->&", "東京", "\x00"]
    evencut.bisect(nx.path_graph(labels)).plot(tmp_path / "cut.svg")
    elements = list(ElementTree.parse(tmp_path / "cut.svg").iter())
    assert not any("script" in element.tag for element in elements)
    assert {*labels[1:4], "\\x00"} <= {element.text for element in elements}


@pytest.mark.parametrize("size", [0, 1])
def test_the_smallest_graphs_and_a_missing_answer_have_a_picture(size):
    assert evencut.bisect(nx.empty_graph(size)).plot()._repr_png_().startswith(b"\x89PNG")
    assert len(evencut.bisect(PATH, at_most=0).plot().axes) == 1


def test_the_layout_unfolds_a_grid_and_keeps_components_apart():
    grid = nx.grid_2d_graph(12, 12)
    graph = evencut.load_graph(nx.disjoint_union_all([grid, nx.star_graph(8), nx.empty_graph(5)]))
    points = lay_out(graph, np.zeros(graph.vertex_count, dtype=np.int64))
    assert np.corrcoef(pdist(points[:144]), pdist(list(grid)))[0, 1] > 0.99
    assert cdist(points[:144], points[144:]).min() > 1
    assert pdist(points).min() > 0.2


def test_parts_that_touch_differ_in_colour():
    graph = evencut.load_graph(nx.grid_2d_graph(8, 8))
    colour = part_colours(graph, np.arange(64), 64)
    assert (colour[graph.tails] != colour[graph.heads]).all()


@pytest.mark.parametrize(
    "content",
    [
        "1.5 2\n3 4\n5 6\n",
        "1.5 2 0\n3 4 0\n5 6 0\n",
        "c 5 6\nb 3 4\nunused 0 0\na 1.5 2\n",
        "Towns\nname;lat;lon\na;2;1,5\nb;4;3\nc;6;5\n",
        "c roads\np aux sp co 3\nv a 1.5 2\nv b 3 4\nv c 5 6\n",
    ],
)
def test_files_of_coordinates(content, write):
    points = load_coordinates(write(content, "places"), evencut.load_graph(PATH))
    assert points.tolist() == [[1.5, 2], [3, 4], [5, 6]]


@pytest.mark.parametrize("given", [[(0, 0)], {"a": (0, 0)}, [(0, 0), (0, 1), (0, np.nan)], 3])
def test_bad_coordinates_are_refused(given):
    with pytest.raises(evencut.InputError, match="coordinates"):
        evencut.bisect(PATH).plot(coordinates=given)


def test_a_graph_brings_its_own_coordinates():
    source = nx.random_geometric_graph(9, 0.5, seed=1)
    drawn = evencut.bisect(source).plot().axes[0].collections[-1].get_offsets()
    assert drawn.tolist() == [place for _, place in source.nodes(data="pos")]


def test_the_history_closes_in_on_the_result():
    result = evencut.bisect(nx.grid_2d_graph(12, 15))
    for early, late in itertools.pairwise(result.history):
        assert early.seconds <= late.seconds
        assert early.lower_bound <= late.lower_bound
        assert early.value is None or early.value >= late.value
    assert (result.history[-1].value, result.history[-1].lower_bound) == (result.value,) * 2


def test_a_long_history_is_thinned():
    history = History()
    for step in range(1, 10_001):
        history.record(Progress(value=None, lower_bound=step, gap=None, seconds=step))
    assert len(history.points) <= 2000
    assert (history.points[0].seconds, history.points[-1].seconds) == (0, 10_000)

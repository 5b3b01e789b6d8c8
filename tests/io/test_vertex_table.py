import io

import networkx as nx
import pandas as pd
import pytest

import evencut
from evencut.io.coordinates import load_coordinates
from support import SHARED, edges_by_label, needs_shared


def _joined(vertices, edges="from,to\n1,2\n2,3\n", **options):
    return evencut.load_graph(io.StringIO(edges), vertices=io.StringIO(vertices), **options)


def _weights(graph):
    return dict(zip(graph.labels, graph.vertex_weights.to_numbers(), strict=True))


@pytest.mark.parametrize(
    ("vertices", "column"),
    [
        ("id,pop\n3,30\n1,10\n2,20\n4,40\n", "pop"),
        ("pop;site\n30;3\n10;1\n20;2\n40;4\n", "POP"),
        (",id,pop\n0,3,30\n1,1,10\n2,2,20\n3,4,40\n", "pop"),
        ("fid,node,pop\n1,3,30\n2,1,10\n3,2,20\n4,4,40\n", "pop"),
        ('"code" "pop"\n"1" 3 30\n"2" 1 10\n"3" 2 20\n"4" 4 40\n', "pop"),
        ("Towns\n\nOrt,2010,2020\n3,1,30\n1,1,10\n2,1,20\n4,1,40\n", "2020"),
        ("# id pop\n3 30\n1 10\n2 20\n4 40\n", "pop"),
        ("3 30\n1 10\n2 20\n4 40\n", "2"),
        ("id,weight\n3.0,30\n1.0,10\n2.0,20\n4.0,40\n", "weight"),
    ],
)
def test_a_table_gives_weights_and_isolated_vertices(vertices, column):
    graph = _joined(vertices, vertex_weight=column)
    assert _weights(graph) == {1: 10, 2: 20, 3: 30, 4: 40}
    assert graph.labels == (3, 1, 2, 4)
    assert set(map(frozenset, edges_by_label(graph))) == {frozenset((1, 2)), frozenset((2, 3))}


def test_the_weights_change_the_bisection(write):
    edges = write("source,target\na,b\nb,c\nc,d\n", "roads.csv")
    towns = write("name,people\na,1\nb,2\nc,2\nd,1\ne,2\n", "towns.csv")
    assert evencut.bisect(edges, vertices=towns).value == 1
    assert evencut.bisect(edges, vertices=towns, vertex_weight="people").value == 2


def test_lines_may_name_buses_by_their_row():
    graph = _joined(
        ",name,kv\n0,1,20\n1,2,21\n2,3,22\n", "from_bus,to_bus\n0,1\n1,2\n", vertex_weight="kv"
    )
    assert _weights(graph) == {0: 20, 1: 21, 2: 22}


@pytest.mark.parametrize(
    ("vertices", "cause"),
    [
        ("id,pop\n1,5\n2,6\n", "lacks 1 vertex of the graph: '3'"),
        (",name,pop\n0,1,5\n1,2,6\n2,8,7\n3,9,7\n", "lacks 1 vertex"),
        ("id,pop\n1,5\n2,6\n3,7\n2,6\n", "line 5: vertex '2' is listed twice"),
        ("id,pop\n1,5\n2,\n3,7\n", "line 3: the vertex weight is missing"),
        ("id,pop\n1,5\n2,-6\n3,7\n", "line 3: vertex weight -6 is negative"),
        ("id,pop\n1,5\n2,6\n3,7\nTotal,18\n", "a total"),
        ("id,people\n1,5\n2,6\n3,7\n", "no column 'pop'; the columns are 'id', 'people'"),
        ("id,pop\nx,1\ny,2\nz,3\n", "no column holds the labels"),
        ("id,code,pop\n1,3,5\n2,1,6\n3,2,7\n", "both 'id' and 'code'"),
    ],
)
def test_a_table_that_does_not_fit_is_refused(vertices, cause):
    with pytest.raises(evencut.InputError, match=cause):
        _joined(vertices, vertex_weight="pop")


def test_a_data_frame_joins_by_its_index_and_keeps_a_graphs_order():
    frame = pd.DataFrame({"load": [3, 1, 2, 4]}, index=list("cabd"))
    graph = evencut.load_graph(nx.path_graph("abc"), vertices=frame, vertex_weight="load")
    assert list(_weights(graph).items()) == [("a", 1), ("b", 2), ("c", 3), ("d", 4)]


def test_places_come_from_the_table():
    graph = _joined("stop_id,stop_lat,stop_lon,a,b\n1,50,7,1,2\n2,51,8,3,4\n3,52,9,5,6\n")
    assert graph.coordinates.tolist() == [[7, 50], [8, 51], [9, 52]]
    assert load_coordinates("b,a", graph).tolist() == [[2, 1], [4, 3], [6, 5]]


@pytest.mark.parametrize(
    "content",
    [
        "fid,node,x,y\n1,3,30,7\n2,1,10,5\n3,2,20,6\n",
        ",id,x,y\n0,3,30,7\n1,1,10,5\n2,2,20,6\n",
        "X,Y,id\n30,7,3\n10,5,1\n20,6,2\n",
        '"","lat","lon","site"\n"1",7,30,3\n"2",5,10,1\n"3",6,20,2\n',
        "x,y,z\n10,5,3\n20,6,1\n30,7,2\n",
    ],
)
def test_coordinates_find_their_vertices_in_any_column(content, write):
    graph = evencut.load_graph([(1, 2), (2, 3)])
    points = load_coordinates(write(content, "places.csv"), graph)
    assert points.tolist() == [[10, 5], [20, 6], [30, 7]]


@needs_shared
def test_each_bus_of_a_public_grid_is_at_its_place():
    lines, buses = (SHARED / "formats" / f"scigrid_{name}.csv" for name in ("lines", "buses"))
    graph = evencut.load_graph(lines, vertices=buses)
    assert (graph.vertex_count, graph.edge_count) == (585, 705)
    places = pd.read_csv(buses, index_col="name").loc[list(graph.labels), ["x", "y"]]
    assert graph.coordinates == pytest.approx(places.to_numpy())

"""Which columns become an edge's ends."""

import csv
import io
import random

import networkx as nx
import pandas as pd
import pytest

import evencut
from random_tables import random_table
from support import SHARED, edges_by_label, needs_shared

GRID = list(nx.convert_node_labels_to_integers(nx.grid_2d_graph(4, 6), 1).edges)
PATH = list(nx.path_graph(range(1, 9)).edges)
STAR = list(nx.star_graph(range(1, 9)).edges)

# The header and a row of what programs write. {u} and {v} are the ends, {i} and {j} count the rows
# from 0 and 1, {k} and {m} are small integers, and {f} is a fraction.
EXPORTS = [
    ("name,bus0,bus1,bus2,efficiency", "L{i},{u},{v},,0.9"),
    ("name,type,bus1,s_nom,bus0", "{i},Al/St 240/40,{v},1200,{u}"),
    (",name,from_bus,to_bus,length_km,p_from_mw,p_to_mw", "{i},,{u},{v},{f},{f},{f}"),
    (",name,hv_bus,lv_bus,vn_hv_kv,vn_lv_kv", "{i},,{u},{v},110,20"),
    ("id,from_junction,to_junction,diameter", "10{i},{u},{v},{k}00"),
    ("from_stop_id,to_stop_id,from_trip_id,to_trip_id", "{u},{v},T{i},T{j}"),
    ("osmid,geometry,u,v,key,from,to", '7{k},"LINESTRING (1 2, 3 4)",{u},{v},0,{v},{u}'),
    ("Source,Target,Type,Id,Label,timeset,Weight", "{u},{v},Undirected,{i},,,1.0"),
    (":START_ID,role,:END_ID,:TYPE", "{u},boss,{v},KNOWS"),
    ("#node1\tnode2\tnode1_string_id\tnode2_string_id", "{u}\t{v}\t9606.{u}\t9606.{v}"),
    ("# FromNodeId\tToNodeId", "{u}\t{v}"),
    ("YEAR,MONTH,CARRIER,ORIGIN,DEST,PASSENGERS", "2020,{k},AA,{u},{v},1{m}0"),
    ("gid,osm_id,source,target,cost,x1,y1,x2,y2", "{j},4{k},{u},{v},{f},{k},{m},{m},{k}"),
    ("OBJECTID,src_GEOID,nbr_GEOID,LENGTH", "{j},{u},{v},{f}"),
    ("County Name|County GEOID|Neighbor Name|Neighbor GEOID", "Lake, MI|{u}|Lake, MI|{v}"),
    ("node1,node2,start,end", "{u},{v},199{k},200{m}"),
    ("target,start,end,source", "{v},199{k},200{m},{u}"),
    ("start,end,from,to", "199{k},200{m},{u},{v}"),
    ("from,to,source,target", "{u},{v},survey,adults"),
    ("from_zone,to_zone,from_id,to_id", "{k},{m},{u},{v}"),
    ("w_geocode,h_geocode,S000,SA01", "{u},{v},{k},{m}"),
    ("subject,predicate,object", "{u},likes,{v}"),
    ("row,col,data", "{u},{v},{k}"),
    ("Leitung;Von;Nach;Länge", "L{i};{u};{v};{k},5"),
    ("\tsource\ttarget", "{i}\t{u}\t{v}"),
    (",0,1", "{i},{u},{v}"),
    ("Unnamed: 0,Unnamed: 0.1,a,b", "{i},{i},{u},{v}"),
    ('"","V1","V2","V3"', '"{j}",{u},{v},{k}'),
    ('"V1" "V2"', '"{j}" {u} {v}'),
    ("from\tto", "{j}\t{u}\t{v}"),
    ("source,target,modes", "{u},{v},walk;bike"),
    ("source,target,tags", "{u},{v},a|b|c"),
    ("source;target;remark", "{u};{v};old, narrow, steep"),
    ("source target modes", "{u} {v} walk;bike"),
]


def _table(header, row, edges):
    rng = random.Random(1)
    lines = [header] * bool(header)
    for i, (u, v) in enumerate(edges):
        k, m, f = rng.randint(1, 5), rng.randint(1, 5), rng.randint(1, 99) + 0.5
        lines.append(row.format(u=u, v=v, i=i, j=i + 1, k=k, m=m, f=f))
    return "\n".join(lines) + "\n"


def _pairs(graph):
    return {frozenset(pair) for pair in edges_by_label(graph)}


@pytest.mark.parametrize(("header", "row"), EXPORTS)
def test_exports_of_other_programs(header, row, write):
    for edges in (GRID, PATH, STAR, [(f"B{u}", f"B{v}") for u, v in GRID]):
        graph = evencut.load_graph(write(_table(header, row, edges), "g.csv"))
        assert _pairs(graph) == set(map(frozenset, edges))


@pytest.mark.parametrize(
    ("header", "row"),
    [
        ("id,caller,callee", "{j},{u},{v}"),
        ("name,mistä,mihin,lanes", "L{i},{u},{v},{k}"),
        ("", "10{i:02},{u},{v}"),
        ("", "{u} -> {v}"),
    ],
)
def test_the_data_shows_the_ends_where_no_name_does(header, row, write):
    graph = evencut.load_graph(write(_table(header, row, GRID), "g.csv"), format="edges")
    assert _pairs(graph) == set(map(frozenset, GRID))


@pytest.mark.parametrize(
    ("header", "row", "ends"),
    [
        ("person,friend,start,end", "{u},{v},{k},{m}", "person,friend"),
        ("season,week,winner,loser", "2020,{k},{u},{v}", "winner,loser"),
        ("employee,department,manager", "{u},D{k},{v}", "employee,manager"),
        ("", "e {u} {v}", "2,3"),
        ("", "{f} {u} {v}", "2,3"),
    ],
)
def test_in_doubt_the_error_names_the_flag_that_settles_it(header, row, ends, write):
    path = write(_table(header, row, GRID), "g.csv")
    with pytest.raises(evencut.InputError, match=f"--ends {ends}"):
        evencut.load_graph(path, format="edges")
    assert _pairs(evencut.load_graph(path, ends=ends)) == set(map(frozenset, GRID))


@pytest.mark.parametrize(
    ("header", "row", "cause"),
    [
        ("stop_id,stop_name,stop_lat,stop_lon", "{i},Stop {i},{f},{f}", "--vertices"),
        ("name,v_nom,x,y", "B{i},380,{f},{f}", "--vertices"),
        ("id,population", "{i},{k}00", "--vertices"),
        ("trip_id,arrival_time,stop_id,stop_sequence", "T{k},08:00:00,{u},{i}", "--ends"),
        ("x1,y1,x2,y2", "{u},{k},{v},{m}", "--ends"),
        ("", "({u}, {v})", "is no label"),
        ("", "{u}: {v}", "is no label"),
        ("node,neighbors", '{j},"{u},{v}"', "list of neighbours"),
        ("from,to\n7,NA", "{u},{v}", "one is missing"),
        ("0,1", "10{u},10{v}", "could number the columns"),
    ],
)
def test_other_tables_are_refused(header, row, cause, write):
    with pytest.raises(evencut.InputError, match=cause):
        evencut.load_graph(write(_table(header, row, GRID), "g.csv"))


def test_two_ends_and_a_small_weight_need_no_header(write):
    for seed in range(60):
        rng = random.Random(seed)
        edges = rng.choice([PATH, [*PATH, (8, 1)], STAR, [(v, u) for u, v in STAR], GRID])
        weights = {edge: rng.randint(1, 9) for edge in edges}
        text = "".join(f"{u} {v} {weight}\n" for (u, v), weight in weights.items())
        graph = evencut.load_graph(write(text, "g.edges"))
        assert edges_by_label(graph) == {tuple(sorted(e)): w for e, w in weights.items()}


@pytest.mark.parametrize("label", ["{}", "n{}"])
def test_a_sample_of_a_large_table_finds_its_ends(label, write):
    edges = [tuple(map(label.format, edge)) for edge in nx.gnm_random_graph(2000, 4000, 1).edges]
    random.Random(1).shuffle(edges)
    path = write(_table("id,caller,callee,calls", "{i},{u},{v},{k}", edges), "g.csv")
    pairs = {frozenset(map(str, pair)) for pair in _pairs(evencut.load_graph(path))}
    assert pairs == set(map(frozenset, edges))


@pytest.mark.parametrize("seed", range(0, 400, 100))
def test_a_random_layout_gives_the_same_graph_or_a_refusal(seed, write):
    read = 0
    for table in map(random_table, range(seed, seed + 100)):
        path = write(table.text, "g.csv")
        try:
            graph, refusal = evencut.load_graph(path), None
        except evencut.InputError as error:
            refusal = error.cause
            unweighted = {} if table.has_header else {"edge_weight": None}
            graph = evencut.load_graph(path, ends=table.ends, **unweighted)
        read += refusal is None
        assert refusal is None or ("--e" in refusal and not table.is_usual), table.text
        edges = {frozenset(pair): weight for pair, weight in edges_by_label(graph).items()}
        if table.has_header:
            assert edges == table.edges, table.text
        elif table.is_decidable:
            assert edges.keys() == table.edges.keys(), table.text
    assert read > 60


@pytest.mark.parametrize(
    ("header", "row"), [each for each in EXPORTS if each[0].count(",") > 2 and '"' not in each[0]]
)
def test_data_frames_follow_the_same_rules(header, row):
    frame = pd.read_csv(io.StringIO(_table(header, row, GRID)))
    assert _pairs(evencut.load_graph(frame)) == set(map(frozenset, GRID))


def test_the_origin_names_the_columns(write):
    path = write("name,bus0,bus1,s_nom\nL0,a,b,9\nL1,b,c,4\n", "g.csv")
    graph = evencut.load_graph(path, edge_weight="s_nom")
    assert edges_by_label(graph) == {("a", "b"): 9, ("b", "c"): 4}
    assert dict(graph.origin.columns) == {"ends": "bus0, bus1", "edge weight": "s_nom"}


@pytest.mark.parametrize(
    ("ends", "cause"), [("a", "two different"), ("a,1", "different"), ("a,z", "no column 'z'")]
)
def test_bad_ends_are_named(ends, cause, write):
    with pytest.raises(evencut.InputError, match=cause):
        evencut.load_graph(write("a,b,c\n1,2,3\n", "g.csv"), ends=ends)


@pytest.mark.parametrize("heavy", ["inf", "Infinity", "1e30", "1E+30", str(10**30)])
def test_a_huge_weight_keeps_its_ends_together(heavy, write):
    rows = "".join(f"{v},{v + 1},{heavy if v == 3 else 1}\n" for v in range(1, 6))
    result = evencut.bisect(write(f"source,target,weight\n{rows}", "g.csv"), threads=1)
    assert (result.status, result.value) == ("optimal", 2)


@needs_shared
def test_the_shared_tables_have_their_bisections():
    folder = SHARED / "cases" / "inputs"
    with (folder / "index.tsv").open() as index:
        rows = list(csv.DictReader(index, delimiter="\t"))
    rows = [row for row in rows if row["file"].endswith((".csv", ".tsv", ".xlsx"))]
    assert len(rows) > 10
    for row in rows:
        flags = row["flags"].split()
        options = {
            flag[2:].replace("-", "_"): folder / value if flag == "--vertices" else value
            for flag, value in zip(flags[::2], flags[1::2], strict=True)
        }
        if not row["bisection"]:
            with pytest.raises(evencut.InputError):
                evencut.load_graph(folder / row["file"], **options)
            continue
        graph = evencut.load_graph(folder / row["file"], **options)
        assert graph.vertex_count == int(row["vertices"]), row
        assert evencut.bisect(graph, threads=1).value == int(row["bisection"]), row

"""JSON as networkx, GerryChain, d3, Cytoscape and their like write it."""

import json
import re
from collections.abc import Sequence
from dataclasses import replace
from typing import Any, TypeAlias

import numpy as np

from evencut.errors import quoted
from evencut.graph import Graph
from evencut.graph.attributes import listed
from evencut.graph.read_options import ReadOptions
from evencut.graph.size_limits import check_unlisted
from evencut.io.formats.elements import Column, Elements
from evencut.io.formats.network import Network, from_pairs
from evencut.io.text.file import TextFile

_Record: TypeAlias = dict[str, Any]

_VERTEX_LISTS = ("nodes", "vertices")
_EDGE_LISTS = ("links", "edges")
_ID_NAMES = ("id", "key", "name", "label")
# Where links hold numbers, only an attribute with such a name is taken for what they refer to.
_NUMBERING = re.compile(r"(?i).*id|key|name|label|node|index|idx|number")
_COUNTS = ("n", "nodes", "vertices", "num_nodes", "num_vertices", "n_nodes", "node_count")
_END_NAMES = (
    *(("source", "target"), ("from", "to"), ("src", "dst"), ("u", "v"), ("node1", "node2")),
    *(("sourceid", "targetid"), ("source_id", "target_id"), ("fromid", "toid")),
)
_MAX_TRIED_ATTRIBUTES = 50
_MAX_UNLISTED = 1_000_000
# Objects inside an element that hold more of its attributes.
_NESTS = frozenset(("data", "attributes", "metadata", "properties", "position"))
_LAYOUTS = (
    "a graph has nodes and links, nodes and adjacency, Cytoscape's elements, "
    "or a key for every vertex with its neighbours"
)


def read_json_graph(file: TextFile, options: ReadOptions) -> Graph:
    document = _unwrapped(file, _parse(file))
    nodes = next((document[name] for name in _VERTEX_LISTS if name in document), None)
    lists = [name for name in _EDGE_LISTS if name in document]
    lists = [name for name in lists if document[name]] or lists[:1]
    if len(lists) > 1:
        raise file.error("the file has both links and edges; keep one of them")
    if "incidences" in document or "hyperedges" in document:
        raise file.error("this is a hypergraph, which cannot be read")
    if "adjacency" in document and nodes is not None:
        network = _from_adjacency(file, document, _vertex_records(file, nodes))
    elif lists:
        counts = (document[name] for name in _COUNTS if type(document.get(name)) is int)
        nodes = next(counts, None) if nodes is None else nodes
        network = _from_links(file, nodes, _edge_records(file, document[lists[0]]))
    else:
        network = _from_mapping(file, document)
    network.directed = document.get("directed") is True
    return network.graph(options)


def _parse(file: TextFile) -> Any:
    try:
        return json.loads(file.data.decode())
    except json.JSONDecodeError as error:
        raise file.error(f"this is not valid JSON: {error.msg}", error.lineno) from None
    except (RecursionError, ValueError):
        raise file.error("this JSON is nested too deeply, or has too long a number") from None


def _unwrapped(file: TextFile, document: Any) -> _Record:
    """The object that holds the lists of vertices and edges."""
    if isinstance(document, dict) and isinstance(graphs := document.get("graphs"), list):
        if len(graphs) != 1:
            raise file.error(f"the file holds {len(graphs):,} graphs, and not one")
        document = graphs[0]
    if isinstance(document, dict) and document.keys().isdisjoint(_EDGE_LISTS + _VERTEX_LISTS):
        folded = {name.casefold(): value for name, value in document.items()}
        inner = [each for each in map(folded.get, ("graph", "data", "network")) if _has_edges(each)]
        if inner or (_has_edges(folded) and not folded.keys().isdisjoint(_VERTEX_LISTS)):
            document = inner[0] if inner else folded
        elif _has_elements(elements := document.get("elements")):
            document = {"edges": [], **elements} if isinstance(elements, dict) else elements
    if isinstance(document, list) and _lists_edges(document):
        document = {"edges": document}
    if isinstance(document, list) and document and all(isinstance(e, dict) for e in document):
        is_edge = list(map(_end_names, _records(document)))
        edges = [each for each, ends in zip(document, is_edge, strict=True) if ends]
        nodes = [each for each, ends in zip(document, is_edge, strict=True) if not ends]
        document = {"nodes": nodes or None, "edges": edges} if edges else None
    if not isinstance(document, dict):
        raise file.error(f"this JSON is no graph: {_LAYOUTS}", 1)
    return document


def _has_edges(inner: Any) -> bool:
    return isinstance(inner, dict) and not inner.keys().isdisjoint(_EDGE_LISTS)


def _lists_edges(rows: list[Any]) -> bool:
    """Whether these are pairs or triples that cannot be a matrix or the neighbours of each row."""
    if not _are(rows, list) or set(map(len, rows)) not in ({2}, {3}):
        return False
    if any(type(entry) not in (int, float) for row in rows for entry in row):
        return True
    arcs = {(tail, head) for tail, row in enumerate(rows) for head in row}
    return len(rows) > 3 and not all((head, tail) in arcs for tail, head in arcs)


def _has_elements(elements: Any) -> bool:
    if isinstance(elements, list):
        return bool(elements) and isinstance(elements[0], dict)
    return isinstance(elements, dict) and "nodes" in elements


def _records(elements: Sequence[_Record]) -> list[_Record]:
    def flattened(record: _Record) -> _Record:
        nests = [name for name, value in record.items() if name in _NESTS and type(value) is dict]
        inner = {key: value for name in nests for key, value in record[name].items()}
        return inner | {name: value for name, value in record.items() if name not in nests}

    return [each if _NESTS.isdisjoint(each) else flattened(each) for each in elements]


def _vertex_records(file: TextFile, nodes: Any) -> list[_Record]:
    if isinstance(nodes, dict):
        nodes = [{**(v if isinstance(v, dict) else {}), "id": key} for key, v in nodes.items()]
    if not isinstance(nodes, list):
        raise file.error("the nodes must be a list")

    def record(node: Any) -> _Record:
        if isinstance(node, list) and len(node) == 2 and isinstance(node[1], dict):
            return {**node[1], "id": node[0]}  # as networkx's nodes(data=True) gives them
        return node if isinstance(node, dict) else {"id": node}

    return _records(list(map(record, nodes)))


def _edge_records(file: TextFile, links: Any) -> list[_Record]:
    def record(link: Any) -> _Record:
        if not isinstance(link, list) or len(link) not in (2, 3):
            raise file.error(f"an edge has two ends and perhaps a weight, unlike {quoted(link)}")
        return {**_weighted(*link[2:]), "source": link[0], "target": link[1]}

    if not isinstance(links, list):
        raise file.error("the links must be a list")
    return _records([link if isinstance(link, dict) else record(link) for link in links])


def _weighted(given: Any = None) -> _Record:
    return given if isinstance(given, dict) else {} if given is None else {"weight": given}


def _end_names(record: _Record) -> tuple[str, str] | None:
    own = {name.casefold(): name for name in record}
    return next(((own[a], own[b]) for a, b in _END_NAMES if a in own and b in own), None)


def _text(name: Any) -> str:
    """One spelling for an id, since 1, 1.0 and "1" name one vertex. A list was a tuple."""
    if isinstance(name, list):
        return str(tuple(name))
    return str(int(name) if isinstance(name, float) and name.is_integer() else name)


def _values(file: TextFile, records: list[_Record], name: str, kind: str) -> list[Any]:
    values = [record.get(name) for record in records]
    if None in values:
        raise file.error(f"{kind} {values.index(None) + 1:,} of the list lacks its {name}")
    return values


def _id_name(nodes: list[_Record]) -> str | None:
    own = {name.casefold(): name for name in (nodes[0] if nodes else ())}
    return next((own[name] for name in _ID_NAMES if name in own), None)


def _from_links(file: TextFile, nodes: Any, edges: list[_Record]) -> Network:
    names = _end_names(edges[0]) if edges else _END_NAMES[0]
    if names is None:
        raise file.error(f"an edge needs a source and a target, but has {listed(list(edges[0]))}")
    ends = _in_turn(*(_values(file, edges, name, "edge") for name in names))
    if nodes is None or type(nodes) is int:
        nodes = _unlisted_nodes(file, ends, nodes)
    vertices = _vertex_records(file, nodes)
    key = _id_name(vertices)
    if dict in set(map(type, ends)):  # d3's simulation puts the nodes themselves there
        ends = [end.get(key or "index") if isinstance(end, dict) else end for end in ends]
    is_list = isinstance(nodes, list)
    is_cytoscape = is_list and all(isinstance(v, dict) and "data" in v for v in nodes)
    is_plain = not is_list or (is_cytoscape and key == "id")
    link = "id" if is_plain else _linking_attribute(file, vertices, key, ends)
    ids = list(range(len(vertices))) if link is None else _values(file, vertices, link, "node")
    network = _network(file, "node-link JSON", ids, vertices, ends, edges, names)
    if key is not None and key != link:
        labels = Column.of(None if v.get(key) is None else _text(v[key]) for v in vertices)
        columns = {**network.vertices.columns, key: lambda: labels}
        network.vertices, network.label = replace(network.vertices, columns=columns), key
    if is_cytoscape:  # a parent is a box around its children
        parents = {_text(vertex["parent"]) for vertex in vertices if "parent" in vertex}
        network.groups = np.array([name in parents for name in network.ids], dtype=bool)
    return network


def _unlisted_nodes(file: TextFile, ends: list[Any], count: int | None) -> _Record:
    """Those that the links name, and with a count also the numbers that they leave out."""
    names = dict.fromkeys(map(_text, ends))
    if count is None or count == len(names):
        return names
    check_unlisted(count, len(names), file.path, None, _MAX_UNLISTED)
    numberings = (dict.fromkeys(map(str, range(first, first + count))) for first in (0, 1))
    fitting = [each for each in numberings if each.keys() >= names.keys()]
    if not fitting:
        raise file.error(f"the links name other nodes than the {count:,} that the file counts")
    return fitting[0]


def _linking_attribute(
    file: TextFile, nodes: list[_Record], key: str | None, ends: list[Any]
) -> str | None:
    """By which the links name nodes. None if they count them from 0, as in older d3."""
    if not nodes or not ends:
        return key
    are_numbers, used = set(map(type, ends)) == {int}, set(map(_text, ends))
    are_places = are_numbers and min(ends) >= 0 and max(ends) < len(nodes)
    has_id = key is not None and key.casefold() in ("id", "key")
    others = [name for name in nodes[0] if not are_numbers or _NUMBERING.fullmatch(name)]
    for name in dict.fromkeys(([key] if key else []) + others[:_MAX_TRIED_ATTRIBUTES]):
        ids = [_text(node.get(name)) for node in nodes]
        is_id = has_id and name == key
        if not used <= set(ids) or (name != key and len(set(ids)) < len(ids)):
            if is_id and not used.isdisjoint(ids):  # so a link is at fault
                return key
            continue
        is_number = not isinstance(nodes[0][name], str)
        is_sure = is_number and name.casefold() not in ("name", "label")
        if are_places and not is_sure and any(ids[end] != str(end) for end in set(ends)):
            raise file.error(
                f"the links could name nodes by their {quoted(name)} or by their place in the "
                f"list; give each node an id, of the same type as in the links"
            )
        return name
    return None if are_places or (are_numbers and key is None) else key or "id"


def _from_adjacency(file: TextFile, document: _Record, vertices: list[_Record]) -> Network:
    rows, key = document["adjacency"], _id_name(vertices) or "id"
    if not (isinstance(rows, list) and len(rows) == len(vertices) and _are(rows, list)):
        raise file.error("the adjacency must have a list of neighbours for each node")
    edges = [each for row in rows for each in row]
    if not _are(edges, dict):
        raise file.error("each neighbour in the adjacency must be an object with an id")
    ids = _values(file, vertices, key, "node")
    tails = [name for name, row in zip(ids, rows, strict=True) for _ in row]
    heads = _values(file, edges, key, "neighbour")
    is_undirected = document.get("directed") is not True
    network = _network(file, "adjacency JSON", ids, vertices, _in_turn(tails, heads), edges, (key,))
    network.usually_mirrored = is_undirected
    network.is_simple = is_undirected and document.get("multigraph") is not True
    return network


def _from_mapping(file: TextFile, document: _Record) -> Network:
    """Each key is a vertex, and its value has the neighbours, all of which are keys too."""
    ends, edges = [], []
    for name, row in document.items():
        for neighbour in row if isinstance(row, list | dict) else [None]:
            if neighbour is None or _text(neighbour) not in document:
                raise file.error(f"this JSON is no graph: {_LAYOUTS}", 1)
            ends += [name, neighbour]
            edges.append(_weighted(row[neighbour]) if isinstance(row, dict) else {})
    if not edges:
        raise file.error(f"this JSON lists no edge: {_LAYOUTS}", 1)
    ids = list(document)
    network = _network(file, "adjacency JSON", ids, [{}] * len(ids), ends, edges, ())
    network.usually_mirrored = True
    return network


def _are(values: list[Any], kind: type) -> bool:
    return all(isinstance(value, kind) for value in values)


def _network(
    file: TextFile,
    title: str,
    ids: list[Any],
    vertices: list[_Record],
    ends: list[Any],
    edges: list[_Record],
    end_names: Sequence[str],
) -> Network:
    """`ends` has the two of each edge in turn."""
    links = Elements.of(edges)
    columns = {name: column for name, column in links.columns.items() if name not in end_names}
    names, texts = list(map(_text, ids)), list(map(_text, ends))
    return from_pairs(
        file, title, names, texts, replace(links, columns=columns), Elements.of(vertices)
    )


def _in_turn(tails: list[Any], heads: list[Any]) -> list[Any]:
    return [end for pair in zip(tails, heads, strict=True) for end in pair]

"""GraphML files. Nested graphs are flattened into one."""

from collections.abc import Callable
from functools import partial

import numpy as np

from evencut.errors import quoted
from evencut.graph import Graph
from evencut.graph.read_options import ReadOptions
from evencut.io.formats.elements import Column, Elements
from evencut.io.formats.markup import CONTENT, Chosen, Tree, keyed_columns
from evencut.io.formats.network import Network
from evencut.io.text.file import TextFile


def read_graphml(file: TextFile, options: ReadOptions) -> Graph:
    return parse_graphml(file)[0].graph(options)


def parse_graphml(file: TextFile) -> tuple[Network, Elements]:
    """The network, and the attributes of the graph itself."""
    tree = Tree(file, is_xml=True)
    if tree.tag(1) != "graphml":
        raise tree.error(f"this XML is {quoted(tree.tag(1))}, not GraphML or GEXF", 1)
    graphs, nodes, edges, hyperedges = (
        _own_elements(tree, tag) for tag in ("graph", "node", "edge", "hyperedge")
    )
    if len(hyperedges):
        raise tree.error("this is a hypergraph, and hyperedges cannot be read", hyperedges[0])
    outermost = tree.enclosing(graphs, tree.tagged("graph", "node", "edge")) == 0
    graph = tree.only_graph(graphs[outermost], "<graph>")
    arrows = graphs[tree.column(graphs, "edgedefault").has("directed")]
    stated = tree.column(edges, "directed").filled("")
    by_default = stated.has("") & tree.marked(arrows)[tree.parents[edges]]
    network = Network(
        file,
        "GraphML",
        tree.full_column(nodes, "node", "id").tolist(),
        tree.elements(nodes, _drawn_places(tree, nodes) | _columns(tree, nodes, "node")),
        tree.full_column(edges, "edge", "source"),
        tree.full_column(edges, "edge", "target"),
        tree.elements(edges, _columns(tree, edges, "edge")),
        groups=(tree.marked(tree.parents[graphs]) | tree.has_attribute("yfiles.foldertype"))[nodes],
        directed=bool((stated.has("true", "1") | by_default).any()),
    )
    return network, tree.elements(graph, _columns(tree, graph, "graph"))


def _own_elements(tree: Tree, tag: str) -> Chosen:
    """What stands inside a value is another program's markup, whatever its tags."""
    found = np.flatnonzero(tree.tagged(tag))
    return np.asarray(found[tree.enclosing(found, tree.tagged("data", "default")) == 0])


def _columns(tree: Tree, owners: Chosen, kind: str) -> dict[str, Callable[[], Column]]:
    keys = _own_elements(tree, "key")
    names, defaults = {}, {}
    for key, name, scope, default in zip(
        *(tree.column(keys, field).tolist() for field in ("id", "attr.name", "for")),
        tree.column_below(keys, "default", CONTENT).tolist(),
        strict=True,
    ):
        applies = scope in (kind, "all", None)
        if applies or key not in names:  # rustworkx gives nodes and edges keys with the same id
            names[key] = name or key
        if applies and key is not None and default is not None:
            defaults[names[key]] = default
    entries = tree.children(owners, "data")
    used = tree.column(entries, "key")
    named = Column(used.codes, [names.get(key, key) for key in used.values])
    places = np.searchsorted(owners, tree.parents[entries])
    return keyed_columns(tree, owners, entries, places, named, CONTENT, defaults)


def _drawn_places(tree: Tree, nodes: Chosen) -> dict[str, Callable[[], Column]]:
    """yEd keeps a node's position deep inside its data."""
    boxes = np.flatnonzero(tree.tagged("Geometry"))
    owners = tree.enclosing(boxes, tree.marked(nodes))
    boxes, places = boxes[owners > 0], np.searchsorted(nodes, owners[owners > 0])

    def column(axis: str) -> Column:
        return tree.column(boxes, axis).placed(places, len(nodes))

    return {axis: partial(column, axis) for axis in ("x", "y") if len(boxes)}

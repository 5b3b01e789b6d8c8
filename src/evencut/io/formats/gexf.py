"""GEXF files, as Gephi and networkx write them. A graph that changes in time is read whole."""

from collections.abc import Callable
from functools import partial

import numpy as np

from evencut.errors import quoted
from evencut.graph import Graph
from evencut.graph.read_options import ReadOptions
from evencut.io.formats.elements import Column
from evencut.io.formats.markup import CONTENT, Chosen, Tree, keyed_columns
from evencut.io.formats.network import Network
from evencut.io.text.file import TextFile

_TIMES = ("start", "end", "startopen", "endopen", "timestamp", "timestamps", "intervals")


def read_gexf(file: TextFile, options: ReadOptions) -> Graph:
    tree = Tree(file, is_xml=True)
    if tree.tag(1) != "gexf":
        raise tree.error(f"this XML is {quoted(tree.tag(1))}, not GEXF", 1)
    graph = tree.only_graph(np.flatnonzero(tree.tagged("graph")), "<graph>")
    nodes, edges = (np.flatnonzero(tree.tagged(tag)) for tag in ("node", "edge"))
    ids = tree.full_column(nodes, "node", "id")
    columns = _columns(tree, nodes, "node", options.vertex_weight)
    if len(tree.children(nodes, "position")):
        columns |= {axis: partial(tree.column_below, nodes, "position", axis) for axis in "xy"}
    default = tree.column(graph, "defaultedgetype").tolist()[0]
    is_dynamic = any(tree.has_attribute(name).any() for name in _TIMES)
    return Network(
        file,
        "GEXF",
        ids.tolist(),
        tree.elements(nodes, columns),
        tree.full_column(edges, "edge", "source"),
        tree.full_column(edges, "edge", "target"),
        tree.elements(edges, _columns(tree, edges, "edge", options.edge_weight)),
        label="label",
        groups=_groups(tree, nodes, ids),
        directed=bool(tree.column(edges, "type").filled(default).has("directed").any()),
        notes=["times were ignored: all that ever exists is in the graph"] * is_dynamic,
    ).graph(options)


def _columns(
    tree: Tree, owners: Chosen, kind: str, weight: object
) -> dict[str, Callable[[], Column]]:
    lists = np.flatnonzero(tree.tagged("attributes"))
    declared = tree.children(lists[tree.column(lists, "class").has(kind)], "attribute")
    titles, defaults = {}, {}
    for key, title, default in zip(
        tree.full_column(declared, "attribute", "id").tolist(),
        tree.column(declared, "title").tolist(),
        tree.column_below(declared, "default", CONTENT).tolist(),
        strict=True,
    ):
        titles[key] = title or key
        if default is not None:
            defaults[titles[key]] = default
    entries = tree.children(tree.children(owners, "attvalues"), "attvalue")
    places = np.searchsorted(owners, tree.parents[tree.parents[entries]])
    # The first version of the format has id in place of for.
    used = tree.column(entries, "for" if tree.has_attribute("for").any() else "id")
    names = Column(used.codes, [titles.get(key, key) for key in used.values])
    weighing = names.has(*{name for name in titles.values() if _is_called(name, weight)})
    if (repeated := np.diff(places[weighing]) == 0).any():
        option = "--edge-weight" if kind == "edge" else "--vertex-weight"
        cause = f"this {kind}'s {quoted(weight)} changes in time; use {option} none"
        raise tree.error(cause, entries[weighing][repeated.argmax()])
    columns = keyed_columns(tree, owners, entries, places, names, "value", defaults)
    for name in ("label", "weight"):
        if tree.has_attribute(name)[owners].any():
            columns[name] = partial(tree.column, owners, name)
    return columns


def _is_called(name: str, wanted: object) -> bool:
    return wanted is not None and name.casefold() == str(wanted).casefold()


def _groups(tree: Tree, nodes: Chosen, ids: Column) -> Chosen:
    """The nodes that hold others, or that others name as their parent."""
    holders = tree.enclosing(nodes, tree.marked(nodes))
    parents = set(tree.column(nodes, "pid").values)
    named = np.array([name in parents for name in ids.values], dtype=bool)[ids.codes]
    return np.asarray(tree.marked(holders)[nodes] | named)

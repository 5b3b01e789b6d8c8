"""GML files. networkx's reader refuses common ones: with repeated edges or labels, or not ASCII."""

from collections.abc import Callable
from functools import partial

import numpy as np

from evencut.graph import Graph
from evencut.graph.read_options import ReadOptions
from evencut.io.formats.elements import Column
from evencut.io.formats.markup import Chosen, Tree
from evencut.io.formats.network import Network
from evencut.io.text.file import TextFile


def read_gml(file: TextFile, options: ReadOptions) -> Graph:
    tree = Tree(file, is_xml=False)
    graph = tree.only_graph(tree.children(np.arange(1), "graph"), "'graph ['")
    nodes, edges = tree.children(graph, "node"), tree.children(graph, "edge")
    columns = _columns(tree, nodes, "id")
    drawn = tree.attribute_names(tree.children(nodes, "graphics"))
    for axis in ("x", "y"):
        if axis in drawn:
            columns.setdefault(axis, partial(tree.column_below, nodes, "graphics", axis))
    return Network(
        file,
        "GML",
        tree.full_column(nodes, "node", "id").tolist(),
        tree.elements(nodes, columns),
        tree.full_column(edges, "edge", "source"),
        tree.full_column(edges, "edge", "target"),
        tree.elements(edges, _columns(tree, edges, "source", "target")),
        label="label" if "label" in columns else "name",
        groups=tree.column(nodes, "isGroup").has("1"),  # yEd's mark
        directed=bool(tree.column(graph, "directed").has("1").any()),
    ).graph(options)


def _columns(tree: Tree, chosen: Chosen, *ids: str) -> dict[str, Callable[[], Column]]:
    names = (name for name in tree.attribute_names(chosen) if name not in ids)
    return {name: partial(tree.column, chosen, name) for name in names}

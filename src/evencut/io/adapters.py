"""The graphs of other libraries: networkx, igraph and rustworkx."""

import numbers
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import replace
from typing import Any

from evencut.graph import Graph, Origin, containers
from evencut.graph.attributes import Attributes, attribute_values, find_places
from evencut.graph.read_options import ReadOptions


def from_networkx(source: Any, options: ReadOptions) -> Graph:
    return _from_records(
        "networkx",
        tuple(source),
        list(source.nodes.values()),
        list(source.edges(data=True)),
        options,
        directed=source.is_directed(),
        multigraph=source.is_multigraph(),
    )


def from_igraph(source: Any, options: ReadOptions) -> Graph:
    def records(items: Any) -> list[dict[str, Any]]:
        """igraph has None where an attribute was never set."""
        columns = {name: items[name] for name in items.attributes()}
        return [
            {name: column[row] for name, column in columns.items() if column[row] is not None}
            for row in range(len(items))
        ]

    vertices = records(source.vs)
    names = [record.get("name", record.get("_nx_name")) for record in vertices]
    labels = names if _can_be_labels(names) else range(len(names))
    pairs = zip(source.get_edgelist(), records(source.es), strict=True)
    return _from_records(
        "igraph",
        labels,
        vertices,
        [(labels[u], labels[v], record) for (u, v), record in pairs],
        options,
        directed=source.is_directed(),
        multigraph=source.has_multiple(),
    )


def from_rustworkx(source: Any, options: ReadOptions, *, directed: bool) -> Graph:
    def record(payload: object) -> Attributes:
        carries_weight = isinstance(payload, Mapping | numbers.Number)
        return containers.weight_record(payload) if carries_weight else {}

    indices, payloads = list(source.node_indices()), list(source.nodes())
    labels = payloads if _can_be_labels(payloads) else indices
    label = dict(zip(indices, labels, strict=True))
    return _from_records(
        "rustworkx",
        labels,
        [payload if isinstance(payload, Mapping) else {} for payload in payloads],
        [(label[u], label[v], record(payload)) for u, v, payload in source.weighted_edge_list()],
        options,
        directed=directed,
        multigraph=source.has_parallel_edges(),
    )


def _can_be_labels(names: list[Any]) -> bool:
    try:
        return len(set(names) - {None}) == len(names)
    except TypeError:
        return False


def _from_records(
    library: str,
    labels: Sequence[Hashable],
    vertices: list[Any],
    edges: list[tuple[Hashable, Hashable, Any]],
    options: ReadOptions,
    *,
    directed: bool,
    multigraph: bool,
) -> Graph:
    weights = attribute_values([record for _, _, record in edges], options.edge_weight, "edge")
    loads = attribute_values(vertices, options.vertex_weight, "vertex")
    axes, points = find_places(vertices)
    used = {
        "edge weight": str(options.edge_weight) if weights else "",
        "vertex weight": str(options.vertex_weight) if loads else "",
        "places": ", ".join(axes),
    }
    if weights is None and multigraph:
        weights = [1] * len(edges)  # parallel edges are there on purpose, and each counts
    graph = containers.labelled_graph(
        labels,
        edges,
        weights,
        loads=loads,
        coordinates=points,
        may_be_mirrored=directed,
        directed=directed,
    )
    return replace(graph, origin=Origin(library, tuple(item for item in used.items() if item[1])))


def from_edge_view(view: Any, options: ReadOptions) -> Graph:
    """networkx's `edges`, with or without data. In a multigraph's, the third item is a key."""
    rows = list(view)
    if "Multi" not in type(view).__name__:
        return containers.from_edges(rows, options)
    has_keys = isinstance(view, Mapping) or view.keys
    rows = [row[:2] + row[3:] for row in rows] if has_keys else rows
    is_directed = type(view).__name__.startswith(("Out", "In"))
    return containers.from_edges(rows, options, multigraph=True, may_be_mirrored=is_directed)

"""The graphs of other libraries: networkx, igraph, rustworkx, and pandas tables."""

import numbers
from collections.abc import Hashable, Mapping, Sequence
from typing import Any

from evencut.errors import InputError, quoted
from evencut.graph import Graph, containers
from evencut.graph.attributes import Attributes, attribute_values, find_coordinates, listed
from evencut.graph.read_options import DEFAULT_WEIGHT, ReadOptions
from evencut.io.text.columns import named_ends, plain_name


def from_networkx(source: Any, options: ReadOptions) -> Graph:
    return _from_records(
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
        labels,
        [payload if isinstance(payload, Mapping) else {} for payload in payloads],
        [(label[u], label[v], record(payload)) for u, v, payload in source.weighted_edge_list()],
        options,
        directed=directed,
        multigraph=source.has_parallel_edges(),
    )


def from_data_frame(source: Any, options: ReadOptions) -> Graph:
    names = list(source.columns)
    if names == list(source.index) and (len(names) > 3 or names != list(range(len(names)))):
        if not _can_be_labels(names):
            raise InputError("the rows and columns of a matrix need labels that differ")
        return containers.from_matrix(source.to_numpy(), options, tuple(names))
    if len(names) < 2:
        raise InputError("a table of edges needs a column for each of the two ends")
    chosen = list(named_ends(list(map(str, names))) or (0, 1))
    if (gaps := source.iloc[:, chosen].isna().any(axis=1)).any():
        raise InputError(f"the edge in row {quoted(gaps.idxmax())} lacks one of its ends")
    if options.edge_weight is not None:
        wanted = plain_name(options.edge_weight)
        chosen += [column for column, name in enumerate(names) if plain_name(name) == wanted][:1]
        if len(chosen) == 2 and options.edge_weight != DEFAULT_WEIGHT:
            raise InputError(
                f"there is no column {quoted(options.edge_weight)}; there are: {listed(names)}"
            )
    columns = [source.iloc[:, column].tolist() for column in chosen]
    edges = list(zip(*columns, strict=True))
    return containers.from_edges(edges, ReadOptions(vertex_weight=options.vertex_weight))


def _can_be_labels(names: list[Any]) -> bool:
    try:
        return len(set(names) - {None}) == len(names)
    except TypeError:
        return False


def _from_records(
    labels: Sequence[Hashable],
    vertices: list[Any],
    edges: list[tuple[Hashable, Hashable, Any]],
    options: ReadOptions,
    *,
    directed: bool,
    multigraph: bool,
) -> Graph:
    weights = attribute_values([record for _, _, record in edges], options.edge_weight, "edge")
    if weights is None and multigraph:
        weights = [1] * len(edges)  # parallel edges are there on purpose, and each counts
    return containers.labelled_graph(
        labels,
        edges,
        weights,
        loads=attribute_values(vertices, options.vertex_weight, "vertex"),
        coordinates=find_coordinates(vertices),
        may_be_mirrored=directed,
        directed=directed,
    )

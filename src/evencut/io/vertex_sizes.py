"""The sizes of the vertices, for the communication volume. They are read as weights are."""

import numbers
from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any, TypeAlias

from evencut.errors import InputError, quoted
from evencut.graph import Graph
from evencut.weights import Numbers, Weights

VertexSize: TypeAlias = str | float | Numbers | Mapping[Any, Any] | None


def with_sizes(
    graph: Graph,
    given: VertexSize,
    with_weight: Callable[[str], Graph],
    as_weights: Callable[[object], list[Weights]],
) -> Graph:
    """`with_weight` reads the source again, with the named vertex weight."""
    origin = graph.origin
    try:
        if isinstance(given, str):
            sized = with_weight(given)
            if list(sized.labels) != list(graph.labels):
                raise InputError(f"the column {quoted(given)} was read as the vertices' labels")
            columns = list(sized.all_weights)
            origin = origin and replace(origin, columns=(*origin.columns, ("vertex size", given)))
        else:
            is_one = isinstance(given, numbers.Real)
            columns = as_weights([given] * graph.vertex_count if is_one else given)
    except InputError as error:
        cause = error.cause.replace("vertex_weight", "vertex_size").split("; for several")[0]
        raise InputError(f"in the vertex sizes: {cause}", error.path, error.line) from None
    if len(columns) > 1:
        raise InputError(f"a vertex has one size, but vertex_size gives it {len(columns)}")
    return replace(graph, vertex_sizes=columns[0], origin=origin)

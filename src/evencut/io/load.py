"""From whatever the user has to a Graph."""

import dataclasses
import io
import os
import sys
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sized
from functools import partial
from typing import IO, TYPE_CHECKING, Any, cast

import numpy as np

from evencut.errors import InputError, counted, quoted
from evencut.graph import Graph
from evencut.graph.read_options import (
    DEFAULT_WEIGHT,
    MESH_GRAPHS,
    Ends,
    ReadOptions,
    VertexWeight,
    column_pair,
)
from evencut.io.detect import read_graph_file
from evencut.io.several_weights import listed_names, read_each, split_names
from evencut.io.source import is_zip, read_bytes, read_packed, unzip_one, zip_members
from evencut.io.text.file import TextFile, text_of
from evencut.io.vertex_sizes import VertexSize, with_sizes
from evencut.problem import check_integer
from evencut.weights import Weights, unit_weights

if TYPE_CHECKING:
    from evencut.io.vertex_table import VertexTable


def load_graph(
    source: object,
    *,
    format: str | None = None,
    edge_weight: Hashable = DEFAULT_WEIGHT,
    vertex_weight: VertexWeight = DEFAULT_WEIGHT,
    vertex_size: VertexSize = None,
    weight_column: int | None = None,
    ends: Ends = None,
    vertices: object = None,
    mesh_graph: str | None = None,
    common: int | None = None,
) -> Graph:
    """Read and check a graph once, to solve it many times.

    Args:
        source: A path, an open file, or "-" for standard input; a graph of networkx, igraph or
            rustworkx; a sparse or dense adjacency matrix; a list, array or pandas table of
            edges; a 2 x E `edge_index`; an adjacency list or mapping; a `meshio.Mesh`;
            or a `Graph`.
        format: For a file whose content and name leave it open: "metis", "edges",
            "matrix", or another of those that docs/formats.md lists.
        edge_weight: The attribute or column that holds the edge weights; None to give every
            edge weight 1. The default is the source's own weights, if it has any.
        vertex_weight: Likewise for vertices. It may also be the weights themselves, as a
            sequence in vertex order or as a mapping from labels. For several weights, each to be
            balanced: "A,B", a list of names, or a row of weights for each vertex.
        vertex_size: What a vertex adds to the communication volume: a name, a sequence or a
            mapping as for weights, or one number for all. By default a METIS file's own, or else 1.
        weight_column: Which weight to use, from 1, in a METIS file with several per vertex. By
            default all are used.
        ends: The two columns of a table that hold an edge's ends, as "A,B" or a pair. Each is a
            name, or a number from 1. By default the names and the data decide.
        vertices: A table with a row for each vertex, as a path, an open file or a data frame.
            It is joined by label and adds isolated vertices. `vertex_weight` may name one of
            its columns, and its x and y, or longitude and latitude, place the vertices.
        mesh_graph: For a mesh: "dual", the default, has a vertex for each cell, and "nodal" one
            for each point.
        common: In the dual graph, join cells that have this many nodes in common, as METIS's
            `ncommon` does. By default, cells that share a face are joined.

    Returns:
        A `Graph`, whose `notes` say what was done to the input.

    Raises:
        InputError: If the source cannot be read as a graph.

    Examples:
        >>> import evencut
        >>> evencut.load_graph([("a", "b", 2.5), ("b", "c", 1)]).labels
        ('a', 'b', 'c')
    """
    if not isinstance(edge_weight, Hashable):
        raise InputError(f"edge_weight must be a name or None, not {quoted(edge_weight)}")
    named = vertex_weight if isinstance(vertex_weight, str) else None
    names = listed_names(vertex_weight)
    pair = None if ends is None else column_pair(ends, "ends")
    options = ReadOptions(
        edge_weight,
        named,
        weight_column,
        pair,
        vertices is not None,
        mesh_graph=mesh_graph,
        common=common,
    )
    _check_mesh_options(options)
    if weight_column is not None:
        check_integer(weight_column, "the weight column", least=1)
        if names is not None:
            raise InputError("give either a weight column or a list of vertex weights, not both")
        if named is None:
            raise InputError(
                "a weight column was chosen, but the file's vertex weights are not used"
            )
    table = None if vertices is None else _vertex_table(vertices, options)
    has_several = names is not None or "," in (named or "")
    read: Callable[[ReadOptions], Graph] = partial(_read, source, format)
    if has_several or isinstance(vertex_size, str):
        read = _rereader(source, format)
    if has_several:
        graph = _read_several_weights(read, options, table, names)
    else:
        graph = _read_with_vertices(read, options, table)
        if vertex_weight is not None and named is None:
            graph = graph.with_weights(_given_weights(graph, vertex_weight))
    if vertex_size is None:
        return graph

    def with_weight(name: str) -> Graph:
        chosen = dataclasses.replace(options, vertex_weight=name, weight_column=None)
        return _read_with_vertices(read, chosen, table)

    return with_sizes(graph, vertex_size, with_weight, partial(_given_weights, graph))


def _rereader(source: object, format: str | None) -> Callable[[ReadOptions], Graph]:
    """Reads the source once for each vertex weight that is asked for."""
    file = _as_file(source)
    path, data = ("", b"") if file is None else read_packed(file)  # a stream can be read only once
    if file is None and isinstance(source, Iterator):
        source = list(source)
    graphs: dict[str | None, Graph] = {}

    def read(chosen: ReadOptions) -> Graph:
        if chosen.vertex_weight not in graphs:
            stream = io.BytesIO(data)
            stream.name = path
            graphs[chosen.vertex_weight] = _read(source if file is None else stream, format, chosen)
        return graphs[chosen.vertex_weight]

    return read


def _check_mesh_options(options: ReadOptions) -> None:
    kind = options.mesh_graph
    if kind is not None and not (isinstance(kind, str) and kind in MESH_GRAPHS):
        raise InputError(f"a mesh's graph is {' or '.join(MESH_GRAPHS)}, not {quoted(kind)}")
    if options.common is not None:
        check_integer(options.common, "the number of common nodes", least=1)
        if kind == "nodal":
            raise InputError("common nodes join the cells of a dual graph, and this one is nodal")


def _read_several_weights(
    read: Callable[[ReadOptions], Graph],
    options: ReadOptions,
    table: "VertexTable | None",
    names: list[str | None] | None,
) -> Graph:
    """Without names, the vertex weight of the options has commas. One name may have those too."""

    def with_weight(name: str | None) -> Graph:
        return _read_with_vertices(read, dataclasses.replace(options, vertex_weight=name), table)

    if names is None:
        text = str(options.vertex_weight)
        pieces = [name.strip() for name in text.split(",")]
        if table is None or table.has_column(text) or not all(map(table.has_column, pieces)):
            try:
                return with_weight(text)
            except InputError as error:
                if quoted(text) not in error.cause:
                    raise
        names = split_names(text)
    return read_each(with_weight, names)


def _as_file(source: object) -> str | IO[Any] | None:
    if isinstance(source, str | os.PathLike):
        return os.fsdecode(source)
    return cast(IO[Any], source) if isinstance(source, io.IOBase) else None


def _read(source: object, format: str | None, options: ReadOptions) -> Graph:
    if (file := _as_file(source)) is not None:
        return read_graph_file(file, format, options)
    if format is not None or options.weight_column is not None:
        raise InputError("format and weight_column apply only to files")
    return _from_object(source, options)


def _vertex_table(source: object, options: ReadOptions) -> "VertexTable":
    from evencut.io.text.table import read_table
    from evencut.io.vertex_table import VertexTable, vertex_table_of

    if _is_a(source, "pandas", "DataFrame"):
        from evencut.io.frames import vertex_sheet

        return VertexTable(vertex_sheet(source), "the data frame")
    if (file := _as_file(source)) is None:
        raise InputError(f"vertices must be a file or a data frame, not {quoted(source)}")
    path, data = read_bytes(file)
    if is_zip(data) and "xl/workbook.xml" in zip_members(path, data):
        from evencut.io.formats.excel import read_vertex_sheet

        return read_vertex_sheet(TextFile(path, data), options)
    return vertex_table_of(
        read_table(text_of(*(unzip_one(path, data) if is_zip(data) else (path, data))))
    )


def _read_with_vertices(
    read: Callable[[ReadOptions], Graph], options: ReadOptions, table: "VertexTable | None"
) -> Graph:
    """A vertex weight is looked for in the table first, and then in the source."""
    if table is None:
        return read(options)
    from evencut.io.vertex_table import join_vertices, table_weight

    name = options.vertex_weight
    options = dataclasses.replace(options, table_lists=table.lists)
    weight = table_weight(table, name) if options.weight_column is None else None
    try:
        graph = read(dataclasses.replace(options, vertex_weight=None) if weight else options)
    except InputError as error:
        if name not in (None, DEFAULT_WEIGHT, weight) and quoted(name) in error.cause:
            table.sheet(set()).find(name)  # the table's complaint lists its columns
        raise
    return join_vertices(graph, table, weight)


def _from_object(source: object, options: ReadOptions) -> Graph:
    if _is_a(source, "meshio", "Mesh"):
        from evencut.io.meshes.graphs import from_meshio

        return from_meshio(source, options)
    options.refuse_mesh(f"a {type(source).__name__}")
    if _is_a(source, "pandas", "DataFrame"):
        from evencut.io import frames

        return frames.from_data_frame(source, options)
    if options.ends is not None:
        raise InputError("ends names two columns, so it applies only to a table of edges")
    if isinstance(source, Graph):
        options.refuse_names("an evencut.Graph")
        if options.edge_weight is None:
            source = dataclasses.replace(source, arc_weights=unit_weights(len(source.heads)))
        if options.vertex_weight is None:
            source = source.with_weights([unit_weights(source.vertex_count)])
        return source
    from evencut.graph import containers
    from evencut.io import adapters, shapes  # a command never needs them

    if _is_a(source, "networkx", "Graph"):
        return adapters.from_networkx(source, options)
    if _is_a(source, "igraph", "Graph"):
        return adapters.from_igraph(source, options)
    if (directed := _is_a(source, "rustworkx", "PyDiGraph")) or _is_a(
        source, "rustworkx", "PyGraph"
    ):
        return adapters.from_rustworkx(source, options, directed=directed)
    if (sparse := sys.modules.get("scipy.sparse")) and sparse.issparse(source):
        return containers.from_matrix(source, options)
    views = "networkx.classes.reportviews"
    if _is_a(source, views, "OutEdgeView") or _is_a(source, views, "OutEdgeDataView"):
        return adapters.from_edge_view(source, options)
    is_collection = isinstance(source, Iterable) or hasattr(source, "__array__")
    if is_collection and not isinstance(source, bytes | bytearray):
        return shapes.from_collection(source, options)
    raise InputError(
        f"cannot read a graph from a {type(source).__name__}; give a path, a graph of networkx, "
        f"igraph or rustworkx, a matrix, an adjacency list, a list of edges or a mesh"
    )


def _is_a(source: object, module: str, name: str) -> bool:
    """A library that was never imported cannot have made the object, so none is imported here."""
    return isinstance(source, getattr(sys.modules.get(module), name, ()))


def _given_weights(graph: Graph, given: Any) -> list[Weights]:
    from evencut.graph import containers
    from evencut.graph.weight_columns import weight_columns

    if isinstance(given, Mapping):
        for label in graph.labels:
            if label not in given:
                raise InputError(f"vertex_weight has no weight for vertex {quoted(label)}")
        if len(given) > graph.vertex_count:
            known = set(graph.labels)
            stranger = next(label for label in given if label not in known)
            raise InputError(f"vertex_weight names {quoted(stranger)}, which is not in the graph")
        given = [given[label] for label in graph.labels]
    columns = weight_columns(given, graph.labels)
    if columns is None and (not isinstance(given, Sized) or len(given) != graph.vertex_count):
        vertices = counted(graph.vertex_count, "vertex", "vertices")
        raise InputError(
            f"vertex_weight must be a name, or one weight for each of the {vertices}; "
            f"for several weights, a list of names or a row for each vertex"
        )
    return [
        containers.scale_vertex_weights(
            graph.labels, values if isinstance(values, np.ndarray) else list(values)
        )
        for values in columns or [given]
    ]

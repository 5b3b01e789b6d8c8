"""METIS graph files: a header, and then a line for each vertex that lists its neighbours."""

import re
from dataclasses import dataclass

import numpy as np

from evencut import _native
from evencut.arrays import Indices, Integers, row_of_each_entry
from evencut.errors import InputError, counted
from evencut.graph import Graph
from evencut.graph.read_options import ReadOptions
from evencut.graph.size_limits import check_size
from evencut.io.formats.plain_metis import read_plain_metis
from evencut.io.text.file import Rows, TextFile
from evencut.weights import Weights, scale_edge_weights, scale_weights, unit_weights

_FORMAT_CODES = (0, 1, 10, 11, 100, 101, 110, 111)


@dataclass(frozen=True)
class _Header:
    row: int
    line: int
    vertices: int
    edges: int
    has_sizes: bool
    weights_per_vertex: int
    has_edge_weights: bool

    @property
    def leading_fields(self) -> int:
        return self.has_sizes + self.weights_per_vertex


def read_metis(file: TextFile, options: ReadOptions) -> Graph:
    if options.weight_column is None and re.fullmatch(
        "[1-9][0-9]{0,8}", str(options.vertex_weight)
    ):
        options = ReadOptions(options.edge_weight, weight_column=int(str(options.vertex_weight)))
    options.refuse_names("a METIS file")
    if (graph := read_plain_metis(file, options)) is not None:
        return graph
    rows, notes = file.rows, list(file.notes)
    header = _read_header(rows)
    starts = _vertex_rows(rows, header, notes)
    first_arcs, tokens = _neighbour_tokens(rows, header, starts)
    tails = row_of_each_entry(first_arcs)
    numbers = rows.integers(tokens, "neighbour")
    first = 0 if _counts_from_zero(header, tails, numbers) else 1
    if first == 0:
        notes.append("the vertices are numbered from 0")
    heads = _check_neighbours(rows, header, tails, numbers + 1 if first == 0 else numbers, tokens)
    del numbers
    sorted_heads, order, backward_order = _pair_arcs(rows, header, tails, heads, tokens)
    if len(heads) != 2 * header.edges:
        hint = "; it should count each edge once" if len(heads) == header.edges else ""
        raise file.error(
            f"the header promises {counted(header.edges, 'edge')}, "
            f"but the file lists {len(heads) // 2:,}{hint}",
            header.line,
        )
    if header.has_edge_weights and options.edge_weight is not None:
        reverse = np.empty_like(order)
        reverse[order] = backward_order
        arc_weights = _read_edge_weights(rows, tails, heads, tokens + 1, reverse).take(order)
    else:
        arc_weights = unit_weights(len(heads))
    weights = _read_vertex_weights(rows, header, starts[:-1], options)
    return Graph(
        labels=range(first, first + header.vertices),
        first_arcs=first_arcs.astype(np.int32),
        heads=sorted_heads,
        arc_weights=arc_weights,
        vertex_weights=weights[0],
        further_weights=tuple(weights[1:]),
        vertex_sizes=_weights_at(rows, starts[:-1], "size") if header.has_sizes else None,
        notes=tuple(notes),
    )


def _read_header(rows: Rows) -> _Header:
    if not len(rows.values):
        raise rows.file.error("there is no header line: the file is empty", 1)
    row = int((rows.lengths > 0).argmax())
    line = int(rows.lines[row])
    if not 2 <= rows.lengths[row] <= 4:
        raise rows.file.error("the header must be: vertices edges [fmt [ncon]]", line)
    fields = rows.integers(np.arange(rows.lengths[row]), "header field").tolist()
    vertices, edges, code, columns = [*fields, 0, 0][:4]
    if min(fields) < 0:
        raise rows.file.error("a number in the header is negative", line)
    check_size(vertices, edges, rows.file.path, line)
    if code not in _FORMAT_CODES:
        raise rows.file.error(f"fmt must be up to three digits, each 0 or 1, not {code}", line)
    has_vertex_weights = code // 10 % 10 == 1
    if columns > 1 and not has_vertex_weights:
        raise rows.file.error(f"ncon is {columns}, but fmt has no vertex weights", line)
    if columns > max(1, len(rows.values)):
        raise rows.file.error(f"ncon is {columns:,}, which is more than the file holds", line)
    columns = max(1, columns) if has_vertex_weights else 0
    return _Header(row, line, vertices, edges, code >= 100, columns, code % 10 == 1)


def _vertex_rows(rows: Rows, header: _Header, notes: list[str]) -> Integers:
    """The first token of each vertex's line, and then the token count."""
    starts = rows.starts[header.row + 1 :]
    present = len(starts) - 1
    promise = f"the header promises {counted(header.vertices, 'vertex', 'vertices')}"
    # Lines joined without a final newline make an empty last line vanish.
    complete = starts[-1] - starts[0] == 2 * header.edges * (1 + header.has_edge_weights)
    last_is_blank = complete and not header.leading_fields and rows.file.data.endswith(b"\n")
    if present == header.vertices - 1 and last_is_blank:
        notes.append(f"vertex {header.vertices} has no line, and was read as isolated")
        return np.append(starts, starts[-1])
    if present < header.vertices:
        raise rows.file.error(
            f"{promise}, but the file ends after {present:,}; it may be truncated",
            int(rows.lines[-1]),
        )
    if starts[header.vertices] < starts[-1]:
        raise rows.file.error(
            f"{promise}, but this line would be one more (a blank line is an isolated vertex)",
            rows.line_of(int(starts[header.vertices])),
        )
    return starts[: header.vertices + 1]


def _neighbour_tokens(rows: Rows, header: _Header, starts: Integers) -> tuple[Integers, Integers]:
    """The first arc of each vertex, and the token of each arc's head."""
    stride = 1 + header.has_edge_weights
    listed = np.diff(starts) - header.leading_fields
    if (malformed := (listed < 0) | (listed % stride != 0)).any():
        vertex = int(malformed.argmax())
        lacking = "its size or weight" if listed[vertex] < 0 else "the weight of its last edge"
        raise rows.file.error(
            f"vertex {vertex + 1} lacks {lacking}, which the header's fmt promises",
            int(rows.lines[header.row + 1 + vertex]),
        )
    degrees = listed // stride
    first_arcs = np.concatenate([[0], np.cumsum(degrees)])
    if not header.leading_fields:
        return first_arcs, np.arange(starts[0], starts[-1], stride)
    offsets = starts[:-1] + header.leading_fields - stride * first_arcs[:-1]
    return first_arcs, np.repeat(offsets, degrees) + stride * np.arange(first_arcs[-1])


def _counts_from_zero(header: _Header, tails: Indices, numbers: Integers) -> bool:
    """Only if every edge then has its reverse, so that a stray 0 is still an error."""
    if not len(numbers) or numbers.min() != 0 or numbers.max() >= header.vertices:
        return False
    ends = (tails.astype(np.int64), numbers)
    forward, backward = (np.sort(u * header.vertices + v) for u, v in (ends, ends[::-1]))
    return bool((forward == backward).all() and (tails != numbers).all())


def _check_neighbours(
    rows: Rows, header: _Header, tails: Indices, numbers: Integers, tokens: Integers
) -> Indices:
    if (outside := (numbers < 1) | (numbers > header.vertices)).any():
        arc = int(outside.argmax())
        raise rows.file.error(
            f"neighbour {numbers[arc]} is out of range: "
            f"vertices are numbered from 1 to {header.vertices}",
            rows.line_of(int(tokens[arc])),
        )
    heads = numbers.astype(np.int32)
    heads -= 1
    if (loops := heads == tails).any():
        arc = int(loops.argmax())
        raise rows.file.error(
            f"vertex {numbers[arc]} lists itself, but a METIS graph has no loops",
            rows.line_of(int(tokens[arc])),
        )
    return heads


def _pair_arcs(
    rows: Rows, header: _Header, tails: Indices, heads: Indices, tokens: Integers
) -> tuple[Indices, Indices, Indices]:
    """The heads in sorted order, that order, and the reverse of each arc in it."""

    def blame(arc: int, cause: str) -> InputError:
        u, v = tails[arc] + 1, heads[arc] + 1
        return rows.file.error(cause.format(u=u, v=v), rows.line_of(int(tokens[arc])))

    first_arcs, ahead, order = _native.sort_entries(header.vertices, tails, heads)
    if (repeated := (ahead[1:] == ahead[:-1]) & (tails[1:] == tails[:-1])).any():
        raise blame(int(order[repeated.argmax()]), "vertex {u} lists neighbour {v} twice")
    first_reversed, behind, backward_order = _native.sort_entries(header.vertices, heads, tails)
    if (first_arcs != first_reversed).any() or (ahead != behind).any():
        forward = tails.astype(np.int64) * header.vertices + heads
        backward = heads.astype(np.int64) * header.vertices + tails
        raise blame(
            int(np.isin(backward, forward).argmin()),
            "edge {u}-{v} has no reverse: vertex {u} lists {v}, but vertex {v} does not list {u}",
        )
    return ahead, order, backward_order


def _read_edge_weights(
    rows: Rows, tails: Indices, heads: Indices, tokens: Integers, reverse: Indices
) -> Weights:
    listed = rows.numbers(tokens, "edge weight")
    numbers = listed if isinstance(listed, np.ndarray) else np.array(listed, dtype=object)

    def blame(arc: int, cause: str) -> InputError:
        edge = f"edge {tails[arc] + 1}-{heads[arc] + 1}"
        return rows.file.error(f"{edge}: {cause}", rows.line_of(int(tokens[arc])))

    upward = np.flatnonzero(tails < heads)
    weights = scale_edge_weights(
        numbers[upward], lambda edge, cause: blame(int(upward[edge]), cause)
    )
    if (differs := numbers[upward] != numbers[reverse[upward]]).any():
        first = int(upward[differs.argmax()])
        second = int(reverse[first])
        raise blame(
            second,
            f"it has two weights, {numbers[second]} here and {numbers[first]} "
            f"on line {rows.line_of(int(tokens[first]))}",
        )
    edge_of_arc = np.empty_like(reverse)
    edge_of_arc[upward] = edge_of_arc[reverse[upward]] = np.arange(len(upward))
    return weights.take(edge_of_arc)


def _read_vertex_weights(
    rows: Rows, header: _Header, starts: Integers, options: ReadOptions
) -> list[Weights]:
    column, columns = options.weight_column, header.weights_per_vertex
    has_columns = f"the file has {counted(columns, 'weight')} per vertex"
    if column is not None and column > columns:
        raise rows.file.error(
            f"weight column {column} was asked for, but {has_columns}", header.line
        )
    if not columns or options.vertex_weight is None:
        return [unit_weights(header.vertices)]
    chosen = range(columns) if column is None else [column - 1]
    return [_weights_at(rows, starts + header.has_sizes + at) for at in chosen]


def _weights_at(rows: Rows, tokens: Integers, what: str = "weight") -> Weights:
    return scale_weights(
        rows.numbers(tokens, f"vertex {what}"),
        lambda v, cause: rows.file.error(
            f"vertex {v + 1}: {cause.replace('weight', what)}", rows.line_of(int(tokens[v]))
        ),
    )

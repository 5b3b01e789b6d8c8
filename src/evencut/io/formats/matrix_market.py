"""Matrix Market files. A square matrix is read as its pattern, unless weights are asked for."""

import re
from dataclasses import replace

import numpy as np

from evencut.arrays import Integers
from evencut.errors import counted, quoted
from evencut.graph import Graph, Origin
from evencut.graph.read_options import DEFAULT_WEIGHT, ReadOptions
from evencut.graph.simplify import simple_graph
from evencut.graph.size_limits import check_size, check_unlisted
from evencut.io.labels import number_in_range
from evencut.io.text.file import Rows, TextFile
from evencut.weights import Weights, scale_edge_weights

BANNER = re.compile(rb"(?i)\s*%+ ?MatrixMarket(.*)")
_WEIGHTINGS = ("value", "abs")


def read_matrix_market(file: TextFile, options: ReadOptions) -> Graph:
    options.refuse_names("a Matrix Market file", edges=False)
    if options.edge_weight not in (None, DEFAULT_WEIGHT, *_WEIGHTINGS):
        raise file.error(
            f"a matrix has no edge weight named {quoted(options.edge_weight)}; use value or abs"
        )
    banner = BANNER.match(file.data)
    words = banner[1].decode().lower().split() if banner else []
    rows, notes = file.rows, list(file.notes)
    filled = np.flatnonzero(rows.lengths)
    if not len(filled):
        raise file.error("there is no line with the size of the matrix", 1)
    line, entries, dense = int(rows.lines[filled[0]]), filled[1:], "array" in words
    if rows.lengths[filled[0]] != 3 - dense:
        raise file.error(f"the size must be: rows columns{'' if dense else ' entries'}", line)
    size, columns, *promised = rows.integers(np.arange(3 - dense), "size").tolist()
    if size != columns:
        raise file.error(f"only a square matrix is a graph, but this is {size} by {columns}", line)
    check_size(size, sum(promised), file.path, line)
    skew = "skew-symmetric" in words
    triangular = skew or "symmetric" in words or "hermitian" in words
    if dense:
        promised = [size * (size + 1 - 2 * skew) // 2 if triangular else size * size]
    if len(entries) != promised[0]:
        hint = "; it may be truncated" if len(entries) < promised[0] else ""
        raise file.error(
            f"the header promises {counted(promised[0], 'entry', 'entries')}, "
            f"but the file has {len(entries):,}{hint}",
            line,
        )
    check_unlisted(size, 2 * len(entries), file.path, line)
    indices = 0 if dense else 2
    # Files that call themselves patterns do come with values, so the first entry decides.
    width = int(rows.lengths[entries[0]]) if len(entries) else indices
    if (odd := (rows.lengths[entries] != width) | (not indices <= width <= indices + 2)).any():
        raise file.error(
            "an entry is a row, a column and perhaps a value, and all have the same form",
            int(rows.lines[entries[odd.argmax()]]),
        )
    starts = rows.starts[entries]
    values = [starts + part for part in range(indices, width)]
    if dense:
        labels = range(1, size + 1)
        everywhere = np.divmod(np.arange(len(entries)), max(1, size))
        tails, heads = np.triu_indices(size, int(skew)) if triangular else everywhere
        kept = np.zeros(len(entries), dtype=bool)
        for tokens in values:
            kept |= np.asarray(rows.numbers(tokens, "value")) != 0
    else:
        labels, ends = number_in_range(
            rows, np.column_stack([starts, starts + 1]).ravel(), size, notes
        )
        tails, heads, kept = ends[0::2], ends[1::2], np.ones(len(entries), dtype=bool)
    kept &= tails != heads  # the diagonal is no part of the graph, whatever it holds
    weights = None
    if options.edge_weight in _WEIGHTINGS:
        weights = _read_weights(rows, [tokens[kept] for tokens in values], options)
    elif values and options.edge_weight is not None:
        notes.append("the matrix was read as its pattern; --edge-weight value or abs weighs it")
    graph = simple_graph(
        labels, tails[kept], heads[kept], weights, usually_mirrored=True, notes=notes
    )
    used = () if weights is None else (("edge weight", str(options.edge_weight)),)
    return replace(graph, origin=Origin("Matrix Market", used))


def _read_weights(rows: Rows, values: list[Integers], options: ReadOptions) -> Weights:
    """From the tokens of the real parts, and of the imaginary parts if there are any."""
    if not values:
        raise rows.file.error("this matrix is a pattern, and has no values to weigh edges by")
    numbers = rows.numbers(values[0], "value")
    if len(values) == 2:
        if options.edge_weight != "abs":
            raise rows.file.error("this matrix is complex; use --edge-weight abs")
        imaginary = rows.numbers(values[1], "value")
        with np.errstate(over="ignore"):
            numbers = np.hypot(np.asarray(numbers, float), np.asarray(imaginary, float))
    elif options.edge_weight == "abs":
        numbers = np.abs(numbers) if isinstance(numbers, np.ndarray) else list(map(abs, numbers))
    return scale_edge_weights(
        numbers,
        lambda entry, cause: rows.file.error(
            cause + "; --edge-weight abs drops the signs" * cause.endswith("negative"),
            rows.line_of(int(values[0][entry])),
        ),
    )

"""METIS mesh files: the number of elements, and then a line for each with its weights and nodes."""

from dataclasses import dataclass

import numpy as np

from evencut.arrays import Integers
from evencut.errors import counted
from evencut.graph import MAX_VERTICES
from evencut.graph.cells import Cells
from evencut.io.text.file import Rows, TextFile
from evencut.weights import Weights, scale_weights

# In METIS 4 the header's second number was one of these types, and not a number of weights.
_OLD_TYPES = {1: ("triangles", 3), 2: ("tetrahedra", 4), 3: ("hexahedra", 8), 4: ("quads", 4)}
# Weights take few values, whereas a node comes first in only so many cells.
_MAX_CELLS_PER_FIRST_NODE = 50


@dataclass(frozen=True, eq=False)
class MetisMesh:
    cells: Cells
    weights: tuple[Weights, ...]  # a column for each weight that an element has
    first_node: int  # the file's number for node 0
    notes: tuple[str, ...]


def read_metis_mesh(file: TextFile) -> MetisMesh:
    rows, notes = file.rows, list(file.notes)
    starts = np.append(rows.starts[:-1][rows.lengths > 0], len(rows.values))
    columns = _read_header(rows, starts)
    starts = starts[1:]
    widths = np.diff(starts)
    if (old_type := _old_type(rows, widths, columns)) is not None:
        notes.append(f"the header's {columns} was read as in METIS 4, where it means {old_type}")
        columns = 0
    if (is_short := widths <= columns).any():
        cell = int(is_short.argmax())
        raise file.error(
            f"element {cell + 1} has no nodes after the {counted(columns, 'weight')} "
            f"that the header promises",
            rows.line_of(int(starts[cell])),
        )
    leading = starts[:-1] + np.arange(columns if len(widths) else 0)[:, None]
    numbers = _node_numbers(rows, int(starts[0]), leading)
    first_node = int(numbers.min(initial=1))
    if first_node == 0:
        notes.append("the nodes are numbered from 0")
    nodes = np.subtract(numbers, first_node, dtype=np.int32, casting="unsafe")
    first = starts - starts[0] - columns * np.arange(len(starts))
    return MetisMesh(
        Cells(first, nodes, int(nodes.max(initial=-1)) + 1),
        tuple(_read_weights(rows, tokens) for tokens in leading),
        first_node,
        tuple(notes),
    )


def _read_header(rows: Rows, starts: Integers) -> int:
    """Checks the number of elements, and returns the second number."""
    if len(starts) < 2:
        raise rows.file.error("there is no header line: the file is empty", 1)
    line = rows.line_of(0)
    if starts[1] > 2:
        raise rows.file.error("the header of a METIS mesh must be: elements [weights]", line)
    count, columns = [*rows.integers(np.arange(starts[1]), "header field").tolist(), 0][:2]
    if min(count, columns) < 0:
        raise rows.file.error("a number in the header is negative", line)
    promise, present = f"the header promises {counted(count, 'element')}", len(starts) - 2
    if present < count:
        raise rows.file.error(
            f"{promise}, but the file ends after {present:,}; it may be truncated",
            int(rows.lines[-1]),
        )
    if present > count:
        raise rows.file.error(
            f"{promise}, but this line would be one more", rows.line_of(int(starts[count + 1]))
        )
    return int(columns)


def _old_type(rows: Rows, widths: Integers, code: int) -> str | None:
    """Read with weights, such a file would hold only bars, pyramids, or cells without nodes."""
    name, width = _OLD_TYPES.get(code, (None, 0))
    if name is None or not len(widths) or (widths != width).any() or len(rows.others):
        return None
    if code == width:
        return name
    table = rows.values[2:].reshape(-1, width)
    ordered = np.sort(table, axis=1)
    has_repeats = (ordered[:, 1:] == ordered[:, :-1]).any(axis=1)
    has_gaps = len(np.unique(table)) <= table.max() - table.min()
    has_few_firsts = _MAX_CELLS_PER_FIRST_NODE * len(np.unique(table[:, 0])) < len(table)
    # Only hexahedra are collapsed into other shapes.
    is_collapsed = has_repeats.all() if name == "hexahedra" else has_repeats.any()
    return None if is_collapsed or has_gaps or has_few_firsts else name


def _node_numbers(rows: Rows, start: int, leading: Integers) -> Integers:
    def tokens() -> Integers:
        return np.delete(np.arange(start, len(rows.values)), leading.ravel() - start)

    is_plain = not leading.size and not len(rows.others)
    numbers = rows.values[start:] if is_plain else rows.integers(tokens(), "node")
    if numbers.min(initial=0) < 0 or numbers.max(initial=0) > MAX_VERTICES:
        at = int(((numbers < 0) | (numbers > MAX_VERTICES)).argmax())
        raise rows.file.error(
            f"node {numbers[at]} is out of range: nodes are numbered from 1 to {MAX_VERTICES:,}",
            rows.line_of(int(tokens()[at])),
        )
    return numbers


def _read_weights(rows: Rows, tokens: Integers) -> Weights:
    return scale_weights(
        rows.numbers(tokens, "element weight"),
        lambda cell, cause: rows.file.error(
            f"element {cell + 1}: {cause}", rows.line_of(int(tokens[cell]))
        ),
    )

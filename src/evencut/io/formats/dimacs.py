"""DIMACS .col and .gr files, and PACE .gr files: a problem line, and then a line for each edge."""

import re

import numpy as np

from evencut.arrays import Integers
from evencut.errors import counted, quoted
from evencut.graph import Graph
from evencut.graph.read_options import ReadOptions
from evencut.graph.simplify import simple_graph
from evencut.graph.size_limits import check_size, check_unlisted
from evencut.io.labels import number_in_range
from evencut.io.text.file import Rows, TextFile
from evencut.weights import Weights, scale_weights

_NOT_GRAPHS = ("cnf", "wcnf", "aux")
_HYPERGRAPHS = ("hs", "htd", "hypergraph")
# In these, an n line marks a source or a sink, and holds no weight.
_FLOW_PROBLEMS = ("max", "min", "asn")
_NUMBER = 0  # the kind of a line that starts with no letter


def read_dimacs(file: TextFile, options: ReadOptions) -> Graph:
    options.refuse_names("a DIMACS or PACE file")
    rows, notes = file.rows, list(file.notes)
    kinds = _line_kinds(rows)
    problem, vertices, promised, line = _read_problem(rows, kinds)
    edges = np.flatnonzero(np.isin(kinds, [_NUMBER, *b"ea"]))
    # Some colouring files list each edge once, and count it twice.
    counted_twice = promised == 2 * len(edges) and problem in ("edge", "edges", "col")
    mismatch = f"the header promises {counted(promised, 'edge')}, but the file lists {len(edges):,}"
    if len(edges) < promised and not counted_twice:
        raise file.error(f"{mismatch}; it may be truncated", line)
    if promised != len(edges):
        notes.append(mismatch)
    check_unlisted(vertices, len(rows.values), file.path, line)

    starts = rows.starts[edges] + (kinds[edges] != _NUMBER)
    widths = rows.starts[edges + 1] - starts
    if (odd := (widths < 2) | (widths > 3) | (widths != widths[:1])).any():
        raise file.error(
            "an edge is two vertices and perhaps a weight, and all have the same form",
            int(rows.lines[edges[odd.argmax()]]),
        )
    labels, ends = number_in_range(rows, (starts[:, None] + [0, 1]).ravel(), vertices, notes)
    weights = loads = None
    if options.edge_weight is not None and (widths == 3).any():
        weights = rows.weights(starts + 2, "edge weight")
    if options.vertex_weight is not None and problem not in _FLOW_PROBLEMS:
        loads = _read_loads(rows, np.flatnonzero(kinds == ord("n")), labels)
    return simple_graph(
        labels,
        ends[0::2],
        ends[1::2],
        weights,
        vertex_weights=loads,
        directed=bool((kinds == ord("a")).any()),
        notes=notes,
    )


def _line_kinds(rows: Rows) -> Integers:
    """The letter that starts each row, in lower case. A blank row counts as a comment."""
    kinds = np.where(rows.lengths > 0, _NUMBER, ord("c"))
    row = np.searchsorted(rows.starts, rows.others[:, 0], side="right") - 1
    leading = rows.starts[row] == rows.others[:, 0]
    row, (_, begins, ends) = row[leading], rows.others[leading].T
    letters = np.frombuffer(rows.file.data, np.uint8)[begins] | 0x20
    is_number = (letters >= ord("0")) & (letters <= ord("9"))
    # Lines that start with d, v or x say how a geometric graph was made.
    known = (letters == ord("c")) | (np.isin(letters, list(b"peandvx")) & (ends - begins == 1))
    if not (known | is_number).all():
        at = int((known | is_number).argmin())
        word = rows.file.data[begins[at] : ends[at]].decode()
        raise rows.file.error(
            f"a line starts with c, p, e, a, n or a vertex, not with {quoted(word)}",
            int(rows.lines[row[at]]),
        )
    kinds[row[known]] = letters[known]
    return kinds


def _read_problem(rows: Rows, kinds: Integers) -> tuple[str, int, int, int]:
    """The problem's name, the counts of vertices and edges, and the line."""
    found = np.flatnonzero(kinds == ord("p"))
    if len(found) != 1:
        line = int(rows.lines[found[1]]) if len(found) else 1
        raise rows.file.error("there must be one problem line, such as: p edge 4 5", line)
    line, start, length = (int(a[found[0]]) for a in (rows.lines, rows.starts, rows.lengths))
    begin = int(rows.others[np.searchsorted(rows.others[:, 0], start), 1])
    named = re.compile(rb"[pP][ \t]+([A-Za-z]\S*)").match(rows.file.data, begin)
    problem = named[1].decode().lower() if named else ""
    if problem in _NOT_GRAPHS:
        raise rows.file.error(f"a file of the kind 'p {problem}' holds no graph", line)
    if problem in _HYPERGRAPHS:
        raise rows.file.error(f"'p {problem}' starts a hypergraph, which cannot be read", line)
    counts = rows.integers(np.arange(start + 1 + bool(named), start + length), "count").tolist()
    if problem == "ocr" and len(counts) > 2:  # counts the two sides of a bipartite graph
        counts[:2] = [counts[0] + counts[1]]
    if len(counts) < 2:
        raise rows.file.error("the problem line must be: p NAME VERTICES EDGES", line)
    check_size(counts[0], counts[1], rows.file.path, line)
    return problem, counts[0], counts[1], line


def _read_loads(rows: Rows, listed: Integers, labels: range) -> Weights | None:
    if not len(listed):
        return None
    lines = rows.lines[listed].tolist()
    if (odd := rows.lengths[listed] != 3).any():
        raise rows.file.error("a vertex weight must be: n VERTEX WEIGHT", lines[odd.argmax()])
    vertices = rows.integers(rows.starts[listed] + 1, "vertex").tolist()
    numbers = rows.numbers(rows.starts[listed] + 2, "vertex weight")
    loads, line_of = [1] * len(labels), {}
    for vertex, number, line in zip(vertices, numbers, lines, strict=True):
        if vertex not in labels or vertex in line_of:
            fault = "has two weights" if vertex in labels else "is out of range"
            raise rows.file.error(f"vertex {vertex} {fault}", line)
        loads[vertex - labels.start], line_of[vertex] = number, line
    return scale_weights(loads, lambda v, cause: rows.file.error(cause, line_of.get(labels[v])))

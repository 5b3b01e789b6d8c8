"""Formats without a mark of their own, which would pass for edge lists and be misread."""

import re

import numpy as np

from evencut.arrays import Integers
from evencut.io.text.file import Rows, TextFile, parse_number

_SAMPLED_BYTES = 2**16
_INTERACTIONS = re.compile(r"(?i)p[pdrm]|rc|cr|gl|mp|interacts[-_ ]with|(activat|inhibit)\w*+")
_HYPERGRAPH_CODES = (0, 1, 10, 11)
# With fewer lines, an edge list's first could too easily count the others by chance.
_MIN_COUNTED_ROWS = 8


def guess_format(file: TextFile) -> str | None:
    """SIF or LGL, where the content leaves no other reading."""
    sample = file.data[:_SAMPLED_BYTES]
    if len(sample) < len(file.data):
        sample = sample.rpartition(b"\n")[0]
    text = sample.decode()
    if re.match(r"\s*+#[ \t]++\S++[ \t]*+\n", text) and _is_lgl(file, text):
        return "lgl"
    return "sif" if _is_sif(file, text) else None


def _is_lgl(file: TextFile, text: str) -> bool:
    vertices: list[str] = []
    rows: list[list[str]] = []
    for fields in filter(None, map(str.split, text.split("\n"))):
        if fields[0] == "#" and len(fields) == 2:
            vertices.append(fields[1])
        elif len(fields) > 2 or fields[0][0] in "#%" or re.search("[,;|]", fields[0]):
            return False
        else:
            rows.append([vertices[-1], *fields])
    weights = [parse_number(row[2]) for row in rows if len(row) > 2]
    if not rows or None in weights:
        return False
    if 2 * len(weights) <= len(rows):
        return True
    # What is left could be an edge list with comments of one word.
    if len(vertices) < 2 or 4 * sum(row[0] in row[1:] for row in rows) > len(rows) + len(vertices):
        return False
    has_decimals = any(weight is not None and weight % 1 for weight in weights)
    has_words = all(parse_number(row[1]) is None for row in rows)
    is_linked = not set(vertices).isdisjoint(row[1] for row in rows)
    if has_decimals or (has_words and is_linked):
        return True
    if has_words or is_linked:
        raise file.error("this could be LGL or an edge list; say which with --format lgl or edges")
    return False


def _is_sif(file: TextFile, text: str) -> bool:
    """The second column has a few words, and the columns around it share their values."""
    if not re.search(r"(?m)^[^#%\s][^\t\n]*?[ \t]++[^\s\d].*?[ \t]\S", text[:1000]):
        return False
    from evencut.io.formats.sif import sif_rows

    rows = [fields for _, fields in sif_rows(text) if len(fields) > 1]
    if not rows or any(len(row) == 2 or row[0][-1] in ",;|" for row in rows):
        return False
    kinds = [row[1] for row in rows]
    sources, partners = {row[0] for row in rows}, {name for row in rows for name in row[2:]}
    if not (sources | partners).isdisjoint(kinds) or any(
        parse_number(k) is not None for k in kinds
    ):
        return False
    if all(map(_INTERACTIONS.fullmatch, kinds)):
        return True
    # A header is for the reader of edge lists, and so are further columns.
    is_plain = kinds.count(kinds[0]) > 1 and {len(row) for row in rows} == {3}
    if not is_plain or sources.isdisjoint(partners) or 2 * len(set(kinds)) > len(kinds):
        return False
    if any(parse_number(name) is None for name in partners):
        return True
    if 2 * len(sources & partners) >= max(len(sources), len(partners)):
        raise file.error("this could be SIF or an edge list; say which with --format sif or edges")
    return False


def lists_edges(file: TextFile) -> bool:
    """Whether a file that is called SIF has two ends first, and perhaps a weight."""
    from evencut.io.formats.sif import sif_rows

    rows = [fields for _, fields in sif_rows(file.data[:_SAMPLED_BYTES].decode(errors="ignore"))]
    rows = rows[:-1] if len(file.data) > _SAMPLED_BYTES else rows
    if (widths := {len(row) for row in rows}) != {3}:
        return widths == {2}
    sources = {row[0] for row in rows}
    if any(parse_number(row[2]) is None for row in rows):
        return False
    seconds, thirds = (sources.intersection(row[at] for row in rows) for at in (1, 2))
    has_words = all(parse_number(name) is None for name in sources)
    return has_words or len(seconds) > len(thirds) + 1


def other_structure(file: TextFile) -> str | None:
    """What a file of integers is, if its first line counts the rest as in a mesh or hypergraph."""
    if not re.match(rb"(?:\s++|[%#].*+)*+[0-9]++(?:[ \t]++[0-9]++){0,4}[ \t]*+\n", file.data):
        return None
    rows = file.rows
    filled = np.flatnonzero(rows.lengths)
    if len(rows.others) or len(filled) < 3:
        return None
    header, widths = rows.values[: rows.lengths[filled[0]]].tolist(), rows.lengths[filled[1:]]
    if _is_mesh(rows, header, widths):
        return "a METIS mesh"
    if _is_hmetis(rows, header, widths):
        return "an hMETIS hypergraph"
    if len(header) >= 4 and header[0] < 2 and header[2] <= len(widths) and len(set(widths)) > 1:
        return "a PaToH hypergraph" if header[3] <= widths.sum() else None
    return None


def _is_mesh(rows: Rows, header: list[int], widths: Integers) -> bool:
    """A count of cells, perhaps with a small code, and then each cell's nodes."""
    if len(header) > 2 or header[0] != len(widths) or max(header[1:], default=0) > 4:
        return False
    if widths.min() < 3 or rows.values[len(header) :].max() <= max(header[1:], default=0):
        return False
    if widths.max() > 3:
        return len(header) == 1 or bool(widths.min() == widths.max())
    # Unlike edges with weights, triangles share their sides, and only two do at a time.
    corners = np.sort(rows.values[len(header) :].reshape(-1, 3), axis=1)
    if (corners[:, 1:] == corners[:, :-1]).any():
        return False
    sides = corners[:, [0, 0, 1]] * (corners.max() + 1) + corners[:, [1, 2, 2]]
    uses = np.unique(sides, return_counts=True)[1]
    shared, crowded = np.count_nonzero(uses == 2), np.count_nonzero(uses > 2)
    return bool(shared >= 0.75 * (len(widths) - 1) and 20 * crowded <= shared)


def _is_hmetis(rows: Rows, header: list[int], widths: Integers) -> bool:
    """Counts of nets and vertices, then each net's vertices, and perhaps each vertex's weight."""
    if len(header) not in (2, 3) or (code := [*header, 0][2]) not in _HYPERGRAPH_CODES:
        return False
    nets, vertices = header[:2]
    if not nets or len(widths) != nets + vertices * (code >= 10) or (widths[nets:] != 1).any():
        return False
    pins = rows.values[len(header) : len(header) + widths[:nets].sum()]
    if code % 10:
        pins = np.delete(pins, np.cumsum(widths[:nets]) - widths[:nets])
    if not len(pins) or pins.min() < 1 or pins.max() != vertices:
        return False
    is_even = widths.min() == widths.max()
    if nets == vertices and len(header) == 2:  # as in a METIS file, or above an edge list
        return bool(is_even and widths[0] > 3)
    could_be_edges = is_even and widths[0] == len(header) and nets <= vertices + 1
    return nets >= _MIN_COUNTED_ROWS or not could_be_edges

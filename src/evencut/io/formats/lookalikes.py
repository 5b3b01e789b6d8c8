"""Formats without a mark of their own, which would pass for edge lists and be misread."""

import re

from evencut.io.source import suffix_of
from evencut.io.text.file import TextFile, parse_number

_SAMPLED_BYTES = 2**16
_INTERACTIONS = re.compile(
    r"(?i)p[pdrm]|rc|cr|gl|mp|interacts([-_ ]with)?|(activat|inhibit)\w*+|<?-++>|--"
)


def guess_format(file: TextFile) -> str | None:
    """SIF or LGL, where the content leaves no other reading."""
    text = _sample(file)
    if re.match(r"\s*+#[ \t]*+\S++[ \t]*+\n", text) and _is_lgl(file, text):
        return "lgl"
    return "sif" if _is_sif(file, text) else None


def _sample(file: TextFile) -> str:
    """The first lines, each of them whole."""
    sample = file.data[:_SAMPLED_BYTES]
    return (sample if len(sample) == len(file.data) else sample.rpartition(b"\n")[0]).decode()


def _rows(text: str) -> list[list[str]]:
    return list(filter(None, map(str.split, text.split("\n"))))


def _is_lgl(file: TextFile, text: str) -> bool:
    vertices: list[str] = []
    rows: list[list[str]] = []
    for fields in _rows(text):
        if fields[0][0] == "#" and len(named := " ".join(fields)[1:].split()) == 1:
            vertices += named
        elif not vertices or len(fields) > 2 or re.search("^[#%]|[,;|]", fields[0]):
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
    if not rows or any(len(row) == 2 or {row[0][-1], row[1][0]} & set(",;|") for row in rows):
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
    widths = {len(row) for row in rows}
    is_plain = kinds.count(kinds[0]) > 1 and min(widths) == 3
    if not is_plain or sources.isdisjoint(partners) or 2 * len(set(kinds)) > len(kinds):
        return False
    if len(widths) > 1 or any(parse_number(name) is None for name in partners):
        return True
    if len(set(kinds)) == 1 or 2 * len(sources & partners) >= max(len(sources), len(partners)):
        raise file.error("this could be SIF or an edge list; say which with --format sif or edges")
    return False


def lists_edges(file: TextFile) -> bool:
    """Whether a file that is called SIF is CSV, or has two ends first and perhaps a weight."""
    from evencut.io.formats.sif import sif_rows

    rows = [fields for _, fields in sif_rows(_sample(file))]
    if rows and all(re.search("[,;]", row[0]) for row in rows):
        return True
    if (widths := {len(row) for row in rows}) != {3}:
        return widths == {2}
    sources = {row[0] for row in rows}
    if any(parse_number(row[2]) is None for row in rows):
        return False
    seconds, thirds = (sources.intersection(row[at] for row in rows) for at in (1, 2))
    has_words = all(parse_number(name) is None for name in sources)
    return has_words or len(seconds) > len(thirds) + 1


def list_of_vertices(file: TextFile) -> str | None:
    """The name of a format that is not read, in which some lines declare a vertex."""
    text = _sample(file)
    is_adjacency = suffix_of(file.path) == ".adjlist" or re.match(r"#.*+\n# GMT ", text)
    if is_adjacency or re.match(r"(?:#.*+\n|\S++ 0\n)*+\S++ [0-9]++\n\S++ \{", text):
        rows = [row for row in _rows(text) if row[0][0] != "#"]
        if any(len(row) != 2 or row[1][0] == "{" for row in rows):
            return "one of networkx's adjacency lists"
    above, mark, below = text.partition("\n#\n")
    if mark and not above.startswith(("#", "%")):
        vertices, edges = _rows(above), _rows(below)
        ids, ends = {row[0] for row in vertices}, {end for row in edges for end in row[:2]}
        is_declared = len(ids) == len(vertices) and bool(ends) and ends <= ids
        if is_declared and ids.isdisjoint(row[1] for row in vertices if len(row) > 1):
            return "the Trivial Graph Format"
    return None

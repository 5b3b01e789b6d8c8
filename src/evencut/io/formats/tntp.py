"""TNTP road networks: lines of metadata in angle brackets, and then a line for each link."""

import re

from evencut.errors import counted, quoted
from evencut.graph import Graph
from evencut.graph.read_options import ReadOptions
from evencut.graph.size_limits import check_size, check_unlisted
from evencut.io.formats.elements import Elements
from evencut.io.formats.lines import filled_lines
from evencut.io.formats.network import from_pairs
from evencut.io.text.file import TextFile, parse_number

_COLUMNS = ("capacity", "length", "free_flow_time", "b", "power", "speed", "toll", "link_type")
_METADATA = re.compile(r"<([^>]*+)>\s*+(\S*+)")
_MAX_UNLISTED = 1_000_000


def read_tntp(file: TextFile, options: ReadOptions) -> Graph:
    counts: dict[str, tuple[int, int]] = {}  # each with its line
    ends: list[int] = []
    rows: list[list[str]] = []
    lines, header = [], ""
    for line, text in filled_lines(file.data.decode()):
        if text[0] == "~":
            header = header if rows else text
        elif given := _METADATA.match(text):
            if isinstance(count := parse_number(given[2]), int):
                counts[given[1].strip().upper()] = count, line
        elif text.lower().startswith("origin"):
            raise file.error("this is a TNTP table of trips; the network is in a _net file", line)
        elif fields := re.sub("[;:]", " ", text.partition("~")[0]).split():
            if len(fields) < 2 or (rows and len(fields) < len(rows[0]) and ";" not in text):
                raise file.error("this link is not complete; the file may be truncated", line)
            ends += (_node(file, line, field) for field in fields[:2])
            rows.append(fields)
            lines.append(line)
    promised, line = counts.get("NUMBER OF LINKS", (len(rows), 1))
    mismatch = f"the header promises {counted(promised, 'link')}, but the file lists {len(rows):,}"
    if len(rows) < max(1, promised):
        raise file.error(f"{mismatch}; it may be truncated", line)
    notes = [mismatch] * (promised != len(rows))
    ids = _nodes(file, ends, *counts.get("NUMBER OF NODES", (0, 1)), notes)
    edges = Elements.of_rows(rows, ("", "", *_column_names(header, len(rows[0]))), lines)
    network = from_pairs(file, "TNTP", ids, ends, edges)
    network.directed, network.notes = True, notes
    return network.graph(options)


def _node(file: TextFile, line: int, text: str) -> int:
    if not isinstance(number := parse_number(text), int):
        raise file.error(f"node {quoted(text)} is not a whole number", line)
    return number


def _nodes(file: TextFile, ends: list[int], count: int, line: int, notes: list[str]) -> list[int]:
    """They run from 1 to their count in most files, and then some may have no link."""
    named = sorted(set(ends))
    if named[0] >= 1 and named[-1] <= count:
        check_size(count, 0, file.path, line)
        check_unlisted(count, len(named), file.path, line, _MAX_UNLISTED)
        return list(range(1, count + 1))
    if count > 0 and count != len(named):
        notes.append(f"the header promises {counted(count, 'node')}; the links name {len(named):,}")
    return named


def _column_names(header: str, width: int) -> list[str]:
    """Those after the two ends. Files spell the usual ten columns in many ways."""
    fields = re.sub(r"[~;:]|\([^()]*+\)", "", header).split("\t" if "\t" in header else None)
    names = ["_".join(field.lower().split()) for field in fields if field.strip()][2:]
    if len(names) != width - 2:
        return list(_COLUMNS)
    return [{"speed_limit": "speed", "type": "link_type"}.get(name, name) for name in names]

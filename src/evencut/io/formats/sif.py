"""Cytoscape's simple interaction format: a vertex, a kind of interaction, and its partners."""

import re

from evencut.errors import quoted
from evencut.graph import Graph
from evencut.graph.read_options import ReadOptions
from evencut.io.formats.elements import Elements
from evencut.io.formats.lines import filled_lines
from evencut.io.formats.network import from_pairs
from evencut.io.text.file import TextFile, parse_number

_HEADER = re.compile(r"(?i)(interaction|relation|edge)[\w. ]*+|type|kind|sign|effect")
# Cytoscape's own name for an interaction has a space.
_SPACED_FIELD = re.compile(r'"([^"]*+)"(?!\S)|(interacts with(?!\S)|\S+)')
_AS_TABLE = "for a table with more columns, use --format edges with --ends"


def read_sif(file: TextFile, options: ReadOptions) -> Graph:
    options.refuse_names("a SIF file")
    rows, notes = sif_rows(file.data.decode()), []
    if len(rows) > 1 and _is_header([fields for _, fields in rows]):
        if len(rows[0][1]) > 3:
            raise file.error(f"this header is not part of SIF; {_AS_TABLE}", rows[0][0])
        notes.append(f"line {rows.pop(0)[0]} was read as the header")
    names: list[str] = []
    ends: list[str] = []
    for line, (name, *rest) in rows:
        if len(rest) == 1:
            raise file.error(
                "a line of SIF is a vertex, a kind of interaction and other vertices; "
                "for an edge list, use --format edges",
                line,
            )
        names += [name, *rest[1:]]
        for partner in rest[1:]:
            ends += (name, partner)
    _check_last_column(file, rows)
    network = from_pairs(file, "SIF", list(dict.fromkeys(names)), ends, Elements(len(ends) // 2))
    network.notes = notes
    return network.graph(options)


def sif_rows(text: str) -> list[tuple[int, list[str]]]:
    """Names may hold spaces if tabs part them."""
    lines = [(number, line) for number, line in filled_lines(text) if line[0] not in "#%"]
    tabbed = {
        number: [field.strip().strip('"') for field in line.split("\t") if field]
        for number, line in lines
        if "\t" in line
    }
    kinds = {fields[1] for fields in tabbed.values()}
    rows = []
    for number, line in lines:
        if (fields := tabbed.get(number)) is None:
            fields = list(map("".join, _SPACED_FIELD.findall(line)))
            if tabbed and not (len(fields) > 2 and fields[1] in kinds):  # a vertex on its own
                fields = [line.strip('"')]
        if filled := list(filter(None, fields)):
            rows.append((number, filled))
    return rows


def _is_header(rows: list[list[str]]) -> bool:
    first = rows[0]
    is_named = len(first) > 2 and _HEADER.fullmatch(first[1])
    return bool(is_named and not any(set(first[:3]).intersection(row) for row in rows[1:]))


def _check_last_column(file: TextFile, rows: list[tuple[int, list[str]]]) -> None:
    """A score or a class after each interaction would otherwise become a vertex."""
    long = [(line, fields) for line, fields in rows if len(fields) > 1]
    if not long or any(len(fields) == 3 for _, fields in long):
        return
    sources = {fields[0] for _, fields in rows}
    lasts = [fields[-1] for _, fields in long]
    kinds = [{type(parse_number(name)) for name in names} for names in (sources, lasts)]
    is_table = len({len(fields) for _, fields in long}) == 1
    thirds = {fields[2] for _, fields in long}
    is_class = 2 * len(set(lasts)) <= len(lasts) and thirds.isdisjoint(lasts) and thirds & sources
    if is_table and sources.isdisjoint(lasts) and (kinds[0] != kinds[1] or is_class):
        cause = f"{quoted(lasts[0])} looks like a score or class, not a vertex; {_AS_TABLE}"
        raise file.error(cause, long[0][0])

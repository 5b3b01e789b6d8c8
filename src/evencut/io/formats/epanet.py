"""EPANET water networks. Junctions, reservoirs and tanks are joined by pipes, pumps and valves."""

import re
from collections import defaultdict
from decimal import Decimal, DecimalException

from evencut.errors import counted, quoted
from evencut.graph import Graph
from evencut.graph.read_options import ReadOptions
from evencut.io.formats.elements import Elements
from evencut.io.formats.lines import filled_lines
from evencut.io.formats.network import from_pairs
from evencut.io.text.file import TextFile

# The attributes in each section, after the id, or after the id and the two ends.
_VERTEX_SECTIONS = {"JUNCTIONS": ("elevation", "demand"), "RESERVOIRS": (), "TANKS": ("elevation",)}
_EDGE_SECTIONS = {
    "PIPES": ("length", "diameter", "roughness"),
    "PUMPS": (),
    "VALVES": ("diameter",),
}
# SWMM's files look the same, and have other kinds of links.
_SWMM_SECTIONS = ("CONDUITS", "OUTFALLS", "SUBCATCHMENTS", "XSECTIONS")
_FIELD = re.compile(r'"([^"]*+)"|(\S+)')

_Rows = list[tuple[int, list[str]]]


def read_epanet(file: TextFile, options: ReadOptions) -> Graph:
    sections = _split(file)
    if any(name in sections for name in _SWMM_SECTIONS):
        raise file.error("this is a SWMM model and not an EPANET network, and cannot be read")
    if not any(sections.get(name) for name in _EDGE_SECTIONS):
        raise file.error("there are no [PIPES], [PUMPS] or [VALVES]; the file may be truncated")
    ids, vertices, vertex_lines = [], [], []
    for name, attributes in _VERTEX_SECTIONS.items():
        for line, fields in sections.get(name, ()):
            ids.append(fields[0])
            vertices.append({"demand": "0"} | dict(zip(attributes, fields[1:], strict=False)))
            vertex_lines.append(line)
    by_id = dict(zip(ids, vertices, strict=True))
    for _, (name, *point) in sections.get("COORDINATES", ()):
        by_id.get(name, {}).update(zip("xy", point, strict=False))
    for name, demand in _demands(file, sections.get("DEMANDS", [])).items():
        by_id.get(name, {})["demand"] = str(demand)
    ends: list[str] = []
    edges, lines = [], []
    for name, attributes in _EDGE_SECTIONS.items():
        for line, fields in sections.get(name, ()):
            if len(fields) < 3:
                raise file.error("a link needs an id and two nodes, but one is missing", line)
            ends += fields[1:3]
            edges.append(dict(zip(attributes, fields[3:], strict=False)))
            lines.append(line)
    network = from_pairs(
        file, "EPANET", ids, ends, Elements.of(edges, lines), Elements.of(vertices, vertex_lines)
    )
    # EPANET needs no [END], but it does not allow a node without links either.
    if next(reversed(sections)) in _EDGE_SECTIONS and (lone := len(set(ids) - set(ends))):
        cause = f"the file has no [END], and {counted(lone, 'node')} without a link"
        raise file.error(f"{cause}; it may be truncated", max(lines))
    network.demand, network.may_be_mirrored = "demand", False
    network.notes = ["there is no [END]; the file may be truncated"] * ("END" not in sections)
    return network.graph(options)


def _split(file: TextFile) -> dict[str, _Rows]:
    sections: dict[str, _Rows] = {}
    rows: _Rows = []
    for line, text in filled_lines(file.data.decode()):
        text = text.partition(";")[0]
        if text.startswith("["):
            name = text[1:].partition("]")[0].strip().upper()
            known = (*_VERTEX_SECTIONS, *_EDGE_SECTIONS, "DEMANDS", "COORDINATES")
            # EPANET also takes [JUNCTION] or [PIPE].
            name = next((each for each in known if name == each[:-1]), name)
            rows = sections.setdefault(name, [])
            if name == "END":
                break
        elif fields := list(map("".join, _FIELD.findall(text))) if '"' in text else text.split():
            rows.append((line, fields))
    return sections


def _demands(file: TextFile, rows: _Rows) -> dict[str, Decimal]:
    """A junction's lines in this section add up, and replace the demand on its own line."""
    totals: dict[str, Decimal] = defaultdict(Decimal)
    for line, (name, *values) in rows:
        try:
            totals[name] += Decimal(values[0])
        except (DecimalException, IndexError):
            raise file.error(f"the demand of {quoted(name)} is not a number", line) from None
    return totals

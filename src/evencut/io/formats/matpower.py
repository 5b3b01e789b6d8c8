"""MATPOWER cases. The tables of buses and branches are read as text, and no code is run."""

import re
from dataclasses import dataclass, replace

from evencut.errors import counted, quoted
from evencut.graph import Graph
from evencut.graph.read_options import ReadOptions
from evencut.io.formats.elements import Elements
from evencut.io.formats.lines import filled_lines
from evencut.io.formats.network import from_pairs
from evencut.io.text.file import TextFile, parse_number

# As the cases' comments name them. The ends and the states have no name, since they weigh nothing.
_COLUMNS = {
    "bus": ("", "", "Pd", "Qd", "Gs", "Bs", "area", "Vm", "Va", "baseKV", "zone", "Vmax", "Vmin"),
    "branch": ("", "", "r", "x", "b", "rateA", "rateB", "rateC", "ratio", "angle"),
}
_BUS_TYPE, _ISOLATED, _STATUS = 1, 4, 10
_COMMENT = re.compile(r"(?ms)^[ \t]*+%\{[ \t]*+$.*?(?:^[ \t]*+%\}|\Z)|[%#][^\n]*+")
_ASSIGNMENT = r"(?m)(?:^|[;,])[ \t]*+(?:\w++\.)?{}[ \t]*+(?:\(([^=\n]*)\)[ \t]*+)?=(?!=)\s*+"
# Many cases convert units below their tables. Those columns do not change the graph.
_CONVERTED = re.compile(
    r"[^,]*+,[\s\[\],]*+(?:(?:[PQ]D|[GB]S|BR_[RXB]|RATE_[ABC]|V\w++)[\s\],]*+)++"
)


@dataclass(frozen=True)
class _Table:
    rows: list[list[str]]
    lines: list[int]
    is_converted: bool


def read_matpower(file: TextFile, options: ReadOptions) -> Graph:
    text = _COMMENT.sub(lambda comment: "\n" * comment[0].count("\n"), file.data.decode())
    buses, branches = _table(file, text, "bus", 3), _table(file, text, "branch", _STATUS + 1)
    if re.search(_ASSIGNMENT.format("bus3p") + r"\[\s*+[0-9]", text):
        raise file.error("this case has three-phase buses, which cannot be read")
    ids = _integers(file, buses, 0)
    kinds = zip(ids, _integers(file, buses, _BUS_TYPE), strict=True)
    isolated = {bus for bus, kind in kinds if kind == _ISOLATED}
    tails, heads, states = (_integers(file, branches, column) for column in (0, 1, _STATUS))
    kept = [
        at
        for at, state in enumerate(states)
        if state and isolated.isdisjoint((tails[at], heads[at]))
    ]
    edges = Elements.of_rows(
        [branches.rows[at] for at in kept], _COLUMNS["branch"], [branches.lines[at] for at in kept]
    )
    notes = []
    if unused := len(states) - len(kept):
        notes.append(f"left out {counted(unused, 'branch', 'branches')} out of service")
    if re.search(_ASSIGNMENT.format("dcline"), text):
        notes.append("DC lines are no branches, and were left out")
    ends = [end for at in kept for end in (tails[at], heads[at])]
    vertices = Elements.of_rows(buses.rows, _COLUMNS["bus"], buses.lines)
    network = from_pairs(file, "MATPOWER", ids, ends, edges, vertices)
    network.demand, network.may_be_mirrored, network.notes = "Pd", False, notes
    graph = network.graph(options)
    roles = dict(graph.origin.columns if graph.origin else ())
    if (buses.is_converted and "vertex weight" in roles) or (
        branches.is_converted and "edge weight" in roles
    ):
        note = "weights are as the tables have them; the code that converts them was not run"
        graph = replace(graph, notes=(*graph.notes, note))
    return graph


def _table(file: TextFile, text: str, name: str, min_width: int) -> _Table:
    def line_of(offset: int) -> int:
        return text.count("\n", 0, offset) + 1

    start, is_converted = None, False
    for found in re.finditer(_ASSIGNMENT.format(name), text):
        if start is None and found[1] is None and text.startswith("[", found.end()):
            start = found.end() + 1
        elif found[1] is not None and _CONVERTED.fullmatch(found[1]):
            is_converted = True
        else:
            raise file.error(
                f"this code changes the {name} table, and code is not run; "
                f"write the case anew with MATPOWER's savecase",
                line_of(found.end()),
            )
    if start is None:
        raise file.error(f"this is no MATPOWER case: there is no mpc.{name} = [...]", 1)
    first, end = line_of(start), text.find("]", start)
    if end < 0:
        raise file.error(f"the {name} table is not closed; the file may be truncated", first)
    if not re.compile(r"][ \t]*+(?:[;,\n]|\Z)").match(text, end):
        raise file.error(
            f"the {name} table is part of a formula, and code is not run", line_of(end)
        )
    rows, lines = [], []
    fields: list[str] = []
    for line, content in filled_lines(text[start:end] + ";"):
        content, continued, _ = content.partition("...")
        for index, piece in enumerate(pieces := content.split(";"), 1):
            fields += piece.replace(",", " ").split()
            if fields and not (continued and index == len(pieces)):
                rows.append(fields)
                lines.append(first + line - 1)
                fields = []
    for row, line in zip(rows, lines, strict=True):
        if len(row) != len(rows[0]) or len(row) < min_width:
            needed = max(min_width, len(rows[0]))
            raise file.error(f"this {name} has {counted(len(row), 'column')}, not {needed}", line)
    return _Table(rows, lines, is_converted)


def _integers(file: TextFile, table: _Table, column: int) -> list[int]:
    numbers = []
    for row, line in zip(table.rows, table.lines, strict=True):
        if (number := parse_number(row[column])) is None or number % 1 != 0:
            raise file.error(f"{quoted(row[column])} is not a whole number", line)
        numbers.append(int(number))
    return numbers

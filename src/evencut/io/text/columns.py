"""Finds the header of an edge list, and the columns of the ends and the weight."""

import re
from collections.abc import Hashable
from dataclasses import dataclass

from evencut.errors import counted, quoted
from evencut.graph.attributes import listed
from evencut.graph.read_options import DEFAULT_WEIGHT
from evencut.io.text.file import parse_number
from evencut.io.text.table import Table

_NOUN = r"(node|vertex|bus|station|user)?(id|name|label)?"
_THING = r"(node|vertex|id|bus|protein|gene|user|person|name)(id)?"
_END_NAMES = [
    (re.compile(first), re.compile(second))
    for first, second in (
        (
            f"{_NOUN}(source|src|from|origin|start|tail){_NOUN}",
            f"{_NOUN}(target|tgt|dst|dest|destination|to|end|head){_NOUN}",
        ),
        (rf"[^\W\d]+1|{_THING}a", rf"[^\W\d]+2|{_THING}b"),
        ("u|i|von|quelle", "v|j|nach|ziel"),
    )
]
_WEIGHT_NAMES = ("weight", "weights", "edgeweight", "w", "value")
_MAX_TITLE_LINES = 8


@dataclass(frozen=True)
class Columns:
    tail: int = 0
    head: int = 1
    weight: int | None = None
    header: list[str] | None = None


def plain_name(field: object) -> str:
    return re.sub(r"[\W_]", "", str(field).casefold())


def named_ends(fields: list[str]) -> tuple[int, int] | None:
    names = list(map(plain_name, fields[:1000]))
    for first, second in _END_NAMES:
        tails = [column for column, name in enumerate(names) if first.fullmatch(name)]
        heads = [column for column, name in enumerate(names) if second.fullmatch(name)]
        if tails and heads:
            return tails[0], heads[0]
    return None


def take_header(table: Table, weight: Hashable, notes: list[str]) -> Columns:
    """Remove the header, and any title above it, from the table."""
    records = [fields for _, fields in table.records]
    row = _named_header(records)
    if row is None:
        titles = _count_titles(records)
        if _has_words_above_numbers(records[titles:]) or _names_column(records[titles:], weight):
            row = titles
        elif titles:
            notes.append(f"line {table.records[0][0]} was skipped as a title")
            del table.records[:titles]
    if row is None:
        if (commented := _commented_header(table)) is None:
            return unnamed_columns(table, weight)
        line, header = commented
    else:
        line, header = table.records[row]
        table.records[:] = [record for record in table.records[row + 1 :] if record[1] != header]
        if row or not any(map(_END_NAMES[0][0].fullmatch, map(plain_name, header))):
            notes.append(f"line {line} was read as the header")
    if len(header) > 2 and header[1:] == [fields[0] for _, fields in table.records]:
        raise table.file.error("this is an adjacency matrix; a table must list edges", line)
    widest = max((len(fields) for _, fields in table.records), default=0)
    if table.records and all(len(fields) == len(header) + 1 > 3 for _, fields in table.records):
        header = ["", *header]  # R writes no name above its row numbers
    elif widest > len(header) == 2 and not named_ends(header):
        return unnamed_columns(table, weight)
    return _named_columns(table, line, header, weight, notes)


def _named_header(records: list[list[str]]) -> int | None:
    for row, fields in enumerate(records[: _MAX_TITLE_LINES + 1]):
        if ends := named_ends(fields):
            # Vertices may be called node1 and node2, but then they come up again.
            names = {fields[column] for column in ends}
            if any(names.intersection(other) for other in records if other != fields):
                continue
            if any(parse_number(field) is not None for field in fields):
                continue
            # Such names are also doubtful below lines that could be edges, or beside their like.
            if _END_NAMES[0][0].fullmatch(plain_name(fields[ends[0]])) or (
                row <= _count_titles(records) and not _has_their_like(records[row:], ends[0])
            ):
                return row
    return None


def _has_their_like(records: list[list[str]], column: int) -> bool:
    """Whether v3 stands below v1, or x below u."""
    shapes = [
        "letter" if re.fullmatch("[a-zA-Z]", name) else re.sub("[0-9]+", "0", name)
        for fields in records[:2]
        for name in fields[column : column + 1]
    ]
    weighted = "weight" in map(plain_name, records[0])
    return len(shapes) == 2 and shapes[0] == shapes[1] and not weighted


def _count_titles(records: list[list[str]]) -> int:
    """The first lines, if they hold no numbers and are not as wide as the lines that follow."""
    early = records[:_MAX_TITLE_LINES]
    usual = len(records[min(len(records) - 1, _MAX_TITLE_LINES)]) if records else 0
    count = 0
    while count < len(early) and (
        len(early[count]) == 1 < usual
        or (
            len(early[count]) > 3 >= usual > 1
            and all(parse_number(field) is None for field in early[count][:3])
        )
    ):
        count += 1
    return count


def _has_words_above_numbers(records: list[list[str]]) -> bool:
    if len(records) < 2:
        return False
    first = records[0]
    if first[0] == "" and len(first) > 2:  # pandas leaves the cell above its row numbers empty
        return True
    if any(parse_number(field) is not None for field in first):
        return False
    if any(set(first[:2]).intersection(other) for other in records if other != first):
        return False  # an edge between known vertices, with a fault in its weight

    def is_numeric(column: int) -> bool:
        return all(
            len(r) > column and parse_number(r[column].replace(",", ".")) is not None
            for r in records[1:]
            if r != first
        )

    return (is_numeric(0) and is_numeric(1)) or (
        len(first) > 2 and parse_number(first[2].replace(",", ".")) is None and is_numeric(2)
    )


def _names_column(records: list[list[str]], weight: Hashable) -> bool:
    named = isinstance(weight, str) and not weight.isdigit()
    return bool(named and records and plain_name(weight) in map(plain_name, records[0][2:]))


def _commented_header(table: Table) -> tuple[int, list[str]] | None:
    """As SNAP and NumPy write it, on the line above the first edge."""
    if not table.records or table.records[0][0] == 1:
        return None
    line, first = table.records[0]
    above = table.file.data.split(b"\n", line - 1)[line - 2].decode().lstrip("#% ")
    fields = [field.strip() for field in above.split(table.delimiter)]
    return (line - 1, fields) if len(fields) == len(first) and named_ends(fields) else None


def _named_columns(
    table: Table, line: int, header: list[str], weight: Hashable, notes: list[str]
) -> Columns:
    # A first column without a name holds row numbers.
    tail, head = named_ends(header) or ((1, 2) if header[0] == "" and len(header) > 2 else (0, 1))
    names = list(map(plain_name, header))
    if "weight" in (names[tail : tail + 1] + names[head : head + 1]):
        raise table.file.error("call the columns of the two ends source and target", line)
    others = [column for column, name in enumerate(header) if name and column not in (tail, head)]
    if weight is None:
        return Columns(tail, head, None, header)
    default = weight == DEFAULT_WEIGHT
    for wanted in _WEIGHT_NAMES if default else (plain_name(weight),):
        if matching := [column for column in others if names[column] == wanted]:
            return Columns(tail, head, matching[0], header)
    if (column := _numbered_column(weight)) in others:
        return Columns(tail, head, column, header)
    choices = listed([header[column] for column in others])
    if not default:
        raise table.file.error(
            f"there is no column {quoted(weight)}; the other columns are {choices}", line
        )
    if others:
        notes.append(f"every edge weighs 1; --edge-weight can name a column: {choices}")
    elif len(header) == 2 and any(len(fields) > 2 for _, fields in table.records):
        return Columns(tail, head, unnamed_columns(table, weight).weight, header)
    return Columns(tail, head, None, header)


def _numbered_column(weight: Hashable) -> int | None:
    number = parse_number(str(weight))
    return number - 1 if isinstance(number, int) else None


def unnamed_columns(table: Table, weight: Hashable) -> Columns:
    if weight is None or not table.records:
        return Columns()
    file, (first_line, first) = table.file, table.records[0]
    if len(first) == 3 and first[2].startswith("{"):
        return Columns(weight=2)
    if weight != DEFAULT_WEIGHT:
        column = _numbered_column(weight)
        if column is None or not 2 <= column < len(first):
            raise file.error(
                f"there is no column {quoted(weight)}: the file has no header, "
                f"and its {len(first)} columns are numbered from 1, the first two being the ends",
                first_line,
            )
        return Columns(weight=column)
    for line, fields in table.records:
        if len(fields) not in (2, 3):
            hint = "; add a header, or give --edge-weight a column's number or none"
            raise file.error(
                f"an edge is two vertices and perhaps a weight, "
                f"but this line has {counted(len(fields), 'field')}{hint * (len(fields) > 3)}",
                line,
            )
        if len(fields) != len(first):
            raise file.error(
                f"this line has {len(fields)} fields, but line {first_line} has {len(first)}: "
                f"every edge needs a weight, or none",
                line,
            )
    return Columns(weight=2 if len(first) == 3 else None)

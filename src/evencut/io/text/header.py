"""Finds the header of a table of edges, and any title above it."""

import re

import numpy as np

from evencut.errors import InputError
from evencut.graph.read_options import ReadOptions
from evencut.io.text.columns import column_named, is_column_word, name_pairs, plain_name
from evencut.io.text.file import parse_number
from evencut.io.text.spelled_numbers import is_number
from evencut.io.text.table import Table, TextSheet

MAX_TITLE_LINES = 8
_SAMPLED_FIELDS = 20_000
_USUAL_HEADERS = (["source", "target"], ["from", "to"])

_Rows = list[list[str]]


def take_header(table: Table, options: ReadOptions) -> TextSheet:
    """The rows of edges. What was skipped is added to the table's notes."""
    count = max(2 * MAX_TITLE_LINES, _SAMPLED_FIELDS // int(table.widths.max(initial=1)))
    rows = table[:count].rows
    row = _header_asked_for(rows, options)
    row = _header_that_names_ends(rows) if row is None else row
    if row is None:
        row = _count_titles(rows)
        if not (_stands_apart(rows[row:]) or _names_weight(rows[row:], options)):
            if row:
                table.notes.append(f"line {table.lines[0]} was skipped as a title")
            elif options.ends is None and list(map(plain_name, rows[0])) in _USUAL_HEADERS:
                raise doubt_about_first_row(TextSheet(table))
            return TextSheet(table[row:], _commented_header(table[row:], options))
    header = rows[row]
    if row or not any(pair.is_clear for pair in name_pairs(header)):
        table.notes.append(f"line {table.lines[row]} was read as the header")
    sheet = TextSheet(rows_below(table, row), header)
    if table.delimiter and table.first_line(row).endswith(table.delimiter.encode()):
        # A spreadsheet pads its header, where columns on the right have no names.
        padding = sheet.width - len(header) if len(header) > 2 else 0
        return TextSheet(sheet.body, header + [""] * padding)
    return with_row_names(sheet)


def rows_below(table: Table, row: int) -> Table:
    """Without repeats of that row, the header, as where files were joined."""
    line = b"\n" + table.first_line(row) + b"\n"
    body, data = table[row + 1 :], table.file.data
    repeats, at = [], int(table.offsets[row])
    while (at := data.find(line, at) + 1) > 0:
        repeats.append(at)
    return body[~np.isin(body.offsets, repeats)] if repeats else body


def doubt_about_first_row(sheet: TextSheet, ends: tuple[int, int] = (0, 1)) -> InputError:
    names = ",".join(sheet.body[:1].rows[0][column] for column in ends)
    return sheet.error(
        f"this line could be a header or an edge; give --ends {names[:80]} if it is a header, "
        f"or --ends {ends[0] + 1},{ends[1] + 1} if not (ends in Python)",
        0,
    )


def _header_asked_for(rows: _Rows, options: ReadOptions) -> int | None:
    if options.ends is None or all(str(name).isdigit() for name in options.ends):
        return None
    names = [name for name in options.ends if not str(name).isdigit()]
    for row, fields in enumerate(rows[: MAX_TITLE_LINES + 1]):
        if all(column_named(fields, name) is not None for name in names):
            return row
    return None


def _header_that_names_ends(rows: _Rows) -> int | None:
    for row, fields in enumerate(rows[: MAX_TITLE_LINES + 1]):
        pairs = sorted(name_pairs(fields), key=lambda pair: not pair.is_clear)
        if not pairs:
            continue
        pair = pairs[0]
        if any(map(is_number, fields)) and not (pair.is_clear and fields[3:]):
            continue
        elsewhere = {field for other in rows if other != fields for field in other}
        is_first = row <= _count_titles(rows)
        rest = [field for at, field in enumerate(fields) if at not in pair.columns]
        if is_first and any(_is_plain_column_word(f) and f not in elsewhere for f in rest):
            return row
        # Vertices may be called node1 and node2, but then they come up again, or their like does.
        if fields[pair.tail] in elsewhere or fields[pair.head] in elsewhere:
            continue
        is_numbered = _shape(fields[pair.tail]) != fields[pair.tail]
        below = {_shape(field) for other in rows[row + 1 :] for field in other[pair.tail :][:1]}
        if (pair.is_clear and not is_numbered) or (
            (is_first or len(fields) > 3) and below and _shape(fields[pair.tail]) not in below
        ):
            return row
    return None


def _shape(name: str) -> str:
    """The same for v1 and v3, and for u and x."""
    return "letter" if re.fullmatch("[a-zA-Z]", name) else re.sub("[0-9]+", "0", name)


def _is_plain_column_word(field: str) -> bool:
    return not re.search("[0-9]", field) and is_column_word(field)


def _count_titles(rows: _Rows) -> int:
    """The first lines, if they hold no numbers and are not as wide as the lines that follow."""
    early = rows[:MAX_TITLE_LINES]
    usual = len(rows[min(len(rows) - 1, MAX_TITLE_LINES)]) if rows else 0
    count = 0
    while count < len(early) and (
        len(early[count]) == 1 < usual
        or (
            len(early[count]) > 3 >= usual > 1
            and early[count][0] != ""
            and all(parse_number(field) is None for field in early[count][:3])
            and all(len(other) <= 3 for other in rows[MAX_TITLE_LINES:] or rows[count + 1 :][-2:])
        )
    ):
        count += 1
    return count


def _stands_apart(rows: _Rows) -> bool:
    """Whether the first row is words above numbers, or otherwise unlike the rest."""
    if len(rows) < 2:
        return False
    first, rest = rows[0], [row for row in rows[1:] if row != rows[0]]
    if first[0] == "" and len(first) > 2 and all(row[0] for row in rest):
        return True  # pandas leaves the cell above its row numbers empty
    elsewhere = {field for row in rest for field in row}
    if first == list(map(str, range(len(first)))):  # and numbers columns that have no names
        return bool(rest) and not any(is_number(field) for row in rest for field in row[:2])
    if any(parse_number(field) is not None for field in first):
        return False
    if elsewhere.intersection(first[:2]) - {""}:
        return False  # an edge between known vertices, perhaps with a fault in its weight
    is_counted = all(row[0] == str(number) for number, row in enumerate(rest, 1))
    if rest and is_counted and any(len(row) == len(first) + 1 for row in rest):
        return True  # R writes no name above its row numbers
    is_capitalised = all(field[:1].isupper() for row in rest for field in row[:2])
    if len(rest) > 2 and is_capitalised and all(map(str.islower, first)):
        return True
    columns = [[row[at] for row in rest if at < len(row) and row[at]] for at in range(len(first))]
    numeric = [bool(column) and all(map(is_number, column)) for column in columns]
    if all(numeric[:2]) or any(
        is_numeric and not is_number(name)
        for name, is_numeric in zip(first[2:], numeric[2:], strict=True)
    ):
        return True
    has_digit = re.compile("[0-9]").search
    unlike = sum(
        not has_digit(name) and len(column) > 1 and all(map(has_digit, column))
        for name, column in zip(first, columns, strict=True)
    )
    # Labels such as "Central Station" are made of the same words as names of columns.
    words = sum(_is_plain_column_word(name) and name not in elsewhere for name in first)
    is_wordy = any(map(_is_plain_column_word, elsewhere))
    return unlike >= 2 or (words + unlike >= 2 and not is_wordy)


def _names_weight(rows: _Rows, options: ReadOptions) -> bool:
    weight = options.edge_weight
    named = isinstance(weight, str) and not weight.isdigit()
    return bool(named and rows and column_named(rows[0][2:], weight) is not None)


def _commented_header(table: Table, options: ReadOptions) -> list[str] | None:
    fields = comment_above(table)
    names_ends = fields and (name_pairs(fields) or _header_asked_for([fields], options) is not None)
    return fields if names_ends else None


def comment_above(table: Table) -> list[str] | None:
    """SNAP and NumPy write the header as a comment above the first row."""
    if not len(table) or table.lines[0] == 1:
        return None
    data, end = table.file.data, int(table.offsets[0]) - 1
    above = data[data.rfind(b"\n", 0, end) + 1 : end].decode().lstrip("#% ")
    fields = [field.strip() for field in above.split(table.delimiter)]
    return fields if len(fields) == table.widths[0] else None


def with_row_names(sheet: TextSheet) -> TextSheet:
    """R writes no name above its row numbers, so its header is one short."""
    header = sheet.header or []
    if not sheet.length or sheet.width != len(header) + 1 or header[0] == "":
        return sheet
    # Empty fields at the end of a row do not count towards its width.
    delimiter = (sheet.body.delimiter or " ").encode()
    short = np.flatnonzero(sheet.body.widths < sheet.width)[:_SAMPLED_FIELDS].tolist()
    if not all(sheet.body.first_line(row).rstrip(b'"').endswith(delimiter) for row in short):
        return sheet
    # Below two names, a third field may also be a weight. Unless R's quotes tell, the data must.
    is_quoted = re.match(rb'"[0-9]+"', sheet.body.first_line(0))
    if (len(header) > 2 or is_quoted) and sheet.cells(0).never_repeats:
        return TextSheet(sheet.body, ["", *header])
    return sheet

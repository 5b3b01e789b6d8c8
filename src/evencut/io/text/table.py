"""Splits a text file into records, whether commas, semicolons, tabs or spaces part the fields."""

import re
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from evencut import _native
from evencut.arrays import Indices, Integers
from evencut.errors import InputError, counted
from evencut.io.text.dialect import SPACES, Dialect, find_dialect
from evencut.io.text.file import TextFile
from evencut.io.text.sheet import Cells, Sheet
from evencut.weights import Numbers

_DELIMITER_HINT = re.compile(rb'"?sep=([^"\n\x80-\xff])"?\1*(?=\n)')  # a spreadsheet's own


@dataclass(frozen=True, eq=False)
class Table:
    """Where each record starts. Its fields are split out when they are asked for."""

    file: TextFile
    dialect: Dialect
    offsets: Integers
    lines: Integers
    widths: Indices
    notes: list[str]

    def __len__(self) -> int:
        return len(self.offsets)

    def __getitem__(self, rows: slice | NDArray[Any]) -> "Table":
        kept = {name: getattr(self, name)[rows] for name in ("offsets", "lines", "widths")}
        return replace(self, **kept)

    @property
    def delimiter(self) -> str | None:
        """None for runs of whitespace."""
        return None if self.dialect.delimiter == SPACES else self.dialect.delimiter

    @property
    def rows(self) -> list[list[str]]:
        return _native.split_records(self.file.data, self.dialect, self.offsets)

    @cached_property
    def records(self) -> list[tuple[int, list[str]]]:
        """The line number and the fields of each."""
        return list(zip(self.lines.tolist(), self.rows, strict=True))

    def first_line(self, row: int) -> bytes:
        """A record as it is written, up to the end of its first line."""
        start = int(self.offsets[row])
        end = self.file.data.find(b"\n", start)
        return self.file.data[start : None if end < 0 else end]


class TextSheet(Sheet):
    def __init__(self, body: Table, header: list[str] | None = None) -> None:
        super().__init__(header, max(len(header or ()), int(body.widths.max(initial=0))), len(body))
        self.body = body
        self.decimal_hint = body.delimiter

    def error(self, cause: str, row: int | None = None) -> InputError:
        return self.body.file.error(cause, None if row is None else int(self.body.lines[row]))

    def first_rows(self, count: int) -> "TextSheet":
        return self if count >= self.length else TextSheet(self.body[:count], self.header)

    def integers(self, *columns: int) -> Integers | None:
        """Row by row, if all are plain integers of at least 0."""
        return _native.integer_cells(*self._selection(columns))

    def numbers(self, column: int, what: str) -> Numbers:
        numbers: Numbers | None = self.integers(column)
        if numbers is None and self.decimal_hint != ";":  # there a point may part thousands
            numbers = _native.decimal_cells(*self._selection((column,)))
        return super().numbers(column, what) if numbers is None else numbers

    def _read_cells(self, columns: tuple[int, ...]) -> Cells:
        return Cells(*_native.number_cells(*self._selection(columns)))

    def _selection(self, columns: tuple[int, ...]) -> tuple[bytes, Dialect, Integers, Indices]:
        body = self.body
        return body.file.data, body.dialect, body.offsets, np.array(columns, dtype=np.int32)


def read_table(file: TextFile, delimiter: str | None = None) -> Table:
    """Comment lines, blank records and empty fields at the end of a record are left out."""
    if hint := _DELIMITER_HINT.match(file.data):
        delimiter, file = hint[1].decode(), replace(file, data=file.data[hint.end() :])
    dialect = find_dialect(file.data, delimiter)
    offsets, lines, widths, doubtful, unclosed = _native.find_records(file.data, dialect)
    if unclosed:
        raise file.error("a quote is not closed on this line", unclosed)
    notes = []
    if len(doubtful):
        notes.append(
            f"skipped {counted(len(doubtful), 'comment')} with fields, as on line {doubtful[0]}; "
            f"a label that starts with # or % needs quotes"
        )
    return Table(file, dialect, offsets, lines, widths, notes)

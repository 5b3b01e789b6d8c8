"""The rows below a header, seen as columns, whether they come from a file or a data frame."""

import abc
import re
from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from evencut.arrays import Indices, Mask
from evencut.errors import InputError, quoted
from evencut.graph.attributes import listed
from evencut.io.labels import whole_number
from evencut.io.text.columns import column_named, column_numbered
from evencut.io.text.spelled_numbers import is_number, read_numbers
from evencut.weights import Numbers

_SAMPLED_TEXTS = 200
_TIME = re.compile(
    r"[0-9]{4}([-/])[0-9]{1,2}\1[0-9]{1,2}([ T].*)?|[0-9]{1,2}([-/.])[0-9]{1,2}\3[0-9]{4}( .*)?"
    r"|[0-9]{1,2}:[0-9]{2}(:[0-9]{2})?"
)


@dataclass(frozen=True, eq=False)
class Cells:
    texts: Sequence[str]  # the distinct ones, in order of first appearance; "" for an empty cell
    codes: Indices  # for each cell, row by row, its place among them
    objects: Sequence[Hashable] | None = None  # what a data frame holds in place of the texts

    def first_cell(self, code: int) -> int:
        return int((self.codes == code).argmax())

    @cached_property
    def keys(self) -> list[str]:
        """The texts, with one spelling for 3 and 3.0."""
        joined = "".join(self.texts)
        if "." not in joined and "+" not in joined:
            return list(self.texts)
        wholes = (whole_number(text) if "." in text or "+" in text else None for text in self.texts)
        return [t if w is None else str(w) for t, w in zip(self.texts, wholes, strict=True)]

    @cached_property
    def values(self) -> frozenset[str]:
        return frozenset(self.keys) - {""}

    @property
    def is_empty(self) -> Mask:
        return np.array([not text for text in self.texts], dtype=bool)[self.codes]

    @property
    def never_repeats(self) -> bool:
        return len(self.values) == len(self.codes)

    @cached_property
    def counts_up(self) -> bool:
        """Whether the cells are consecutive integers."""
        first = whole_number(self.texts[0]) if self.never_repeats and self.texts else None
        return first is not None and all(key == str(n) for n, key in enumerate(self.keys, first))

    @property
    def sample(self) -> list[str]:
        return [text for text in self.texts[:_SAMPLED_TEXTS] if text]

    @cached_property
    def is_numeric(self) -> bool:
        return bool(self.sample) and all(map(is_number, self.sample))

    @cached_property
    def are_measures(self) -> bool:
        """Fractions, dates or times of day, which are seldom labels."""
        if self.is_numeric:
            return any(re.search("[.,][0-9]*[1-9]", key) for key in self.keys[:_SAMPLED_TEXTS])
        return bool(self.sample) and all(map(_TIME.fullmatch, self.sample))


class Sheet(abc.ABC):
    """Columns are numbered from 0."""

    def __init__(self, header: list[str] | None, width: int, length: int) -> None:
        self.header, self.width, self.length = header, width, length
        self.decimal_hint: str | None = None  # the delimiter, since ";" goes with decimal commas
        self._cells: dict[tuple[int, ...], Cells] = {}
        self._shared: dict[tuple[int, int], frozenset[str]] = {}

    @abc.abstractmethod
    def error(self, cause: str, row: int | None = None) -> InputError: ...

    @abc.abstractmethod
    def first_rows(self, count: int) -> "Sheet": ...

    @abc.abstractmethod
    def _read_cells(self, columns: tuple[int, ...]) -> Cells: ...

    def cells(self, *columns: int) -> Cells:
        if columns not in self._cells:
            self._cells[columns] = self._read_cells(columns)
        return self._cells[columns]

    def shared(self, first: int, second: int) -> frozenset[str]:
        """The values that are in both columns."""
        if (first, second) not in self._shared:
            self._shared[first, second] = self.cells(first).values & self.cells(second).values
        return self._shared[first, second]

    def numbers(self, column: int, what: str) -> Numbers:
        """What is no number stays text, for the caller to complain of."""
        cells = self.cells(column)
        if "" in cells.texts:
            raise self.error(f"the {what} is missing", int(cells.is_empty.argmax()))
        numbers = read_numbers(
            cells.texts,
            self.decimal_hint,
            lambda code, cause: self.error(f"{what} {cause}", cells.first_cell(code)),
        )
        if all(isinstance(number, float) for number in numbers):
            return np.array(numbers, dtype=np.float64)[cells.codes]
        return [numbers[code] for code in cells.codes.tolist()]

    def name(self, column: int) -> str:
        """For messages and the summary."""
        named = self.header[column : column + 1] if self.header else []
        return named[0] if named and named[0] else f"column {column + 1}"

    def find(self, name: Hashable) -> int:
        """The column of that name, or else of that number from 1."""
        column = column_named(self.header or [], name)
        column = column_numbered(name, self.width) if column is None else column
        if column is not None:
            return column
        present = f"the columns are {listed(self.header or [])}"
        unnamed = f"there is no header, and the {self.width} columns are numbered from 1"
        raise self.error(
            f"there is no column {quoted(name)}; {present if self.header else unnamed}"
        )

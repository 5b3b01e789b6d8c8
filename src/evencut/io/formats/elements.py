"""The vertices or the edges of a file, with a column of values for each attribute."""

import re
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from evencut import _native
from evencut.arrays import Indices, Integers
from evencut.graph.numbering import number_integers
from evencut.io.text.file import parse_number
from evencut.weights import Numbers

MISSING = -1
# networkx writes a NumPy number as its repr, such as NP.FLOAT64(2.5).
_NUMPY_NUMBER = re.compile(r"(?i)(?:np|numpy)\.(?:float|u?int)[0-9]+\((.*)\)")


@dataclass(frozen=True, eq=False)
class Column:
    """Element i has `values[codes[i]]`, so a value that many share is looked at once."""

    codes: NDArray[Any]
    values: Sequence[Any]

    @staticmethod
    def of(values: Iterable[Any]) -> "Column":
        """From each element's value, or None."""
        listed = list(values)
        present = np.array([value is not None for value in listed], dtype=bool)
        codes = np.where(present, np.cumsum(present) - 1, MISSING)
        return Column(codes, [value for value in listed if value is not None])

    @staticmethod
    def of_names(names: Iterable[Hashable]) -> "Column":
        """Its values are the distinct names, in order of first appearance."""
        number: dict[Hashable, int] = {}
        codes = np.array([number.setdefault(name, len(number)) for name in names], dtype=np.int32)
        return Column(codes, list(number))

    @staticmethod
    def of_spans(data: bytes, spans: Integers) -> "Column":
        values, codes = _native.number_spans(data, spans.ravel())
        return Column(codes, values)

    @staticmethod
    def of_integers(numbers: Integers) -> "Column":
        values, codes = number_integers(numbers)
        return Column(codes, values)

    def take(self, chosen: NDArray[Any]) -> "Column":
        return Column(self.codes[chosen], self.values)

    def placed(self, places: NDArray[Any], count: int) -> "Column":
        """The column of `count` elements, among which these stand at `places`."""
        codes: Indices = np.full(count, MISSING, dtype=np.int32)
        present = self.codes != MISSING
        codes[places[present]] = self.codes[present]
        return Column(codes, self.values)

    def filled(self, default: Any) -> "Column":
        if default is None:
            return self
        codes = np.where(self.codes == MISSING, len(self.values), self.codes)
        return Column(codes, [*self.values, default])

    def has(self, *wanted: Hashable) -> NDArray[np.bool_]:
        matches = np.array([*map(set(wanted).__contains__, self.values), False])
        return matches.take(self.codes) if matches.any() else np.zeros(len(self.codes), dtype=bool)

    def tolist(self) -> list[Any]:
        return list(map([*self.values, None].__getitem__, self.codes.tolist()))

    def numbers(self) -> Numbers:
        """Each element's value, of a full column. What is no number stays as it is."""
        if (array := _plain_numbers(self.values)) is not None:
            return np.asarray(array[self.codes])
        return Column(self.codes, list(map(_number, self.values))).tolist()


def _plain_numbers(values: Sequence[Any]) -> NDArray[Any] | None:
    """The fast way, where all are written as plain numbers that a float holds."""
    try:
        letters = "".join(values)
        if not re.fullmatch(r"[-+.eE0-9]*+", letters):
            return None
        array = np.fromiter(map(float, values), np.float64, len(values))
    except (TypeError, ValueError):
        return None
    if not (np.abs(array) < 2**53).all():
        return None
    return array if re.search("[.eE]", letters) else array.astype(np.int64)


def _number(value: Any) -> Any:
    number = value
    if isinstance(value, str):
        wrapped = _NUMPY_NUMBER.fullmatch(text := value.strip())
        number = parse_number(wrapped[1] if wrapped else text)
    if isinstance(number, int) and 2**64 <= number < 10**100:  # Rust writes 1e30 out in full
        return float(number)
    return value if number is None else number


@dataclass(frozen=True)
class Elements:
    count: int
    # A file may have thousands of attributes, so a column is made only when it is asked for.
    columns: Mapping[str, Callable[[], Column]] = field(default_factory=dict)
    line_of: Callable[[int], int | None] = lambda _: None

    @staticmethod
    def of(records: Sequence[Mapping[str, Any]], lines: Sequence[int] | None = None) -> "Elements":
        def column(name: str) -> Column:
            return Column.of(record.get(name) for record in records)

        names = dict.fromkeys(name for record in records for name in record)
        columns = {name: partial(column, name) for name in names}
        return Elements(len(records), columns, lambda at: lines[at] if lines else None)

    @staticmethod
    def of_rows(
        rows: Sequence[Sequence[str]], names: Sequence[str], lines: Sequence[int]
    ) -> "Elements":
        """From a table whose columns have these names. One without a name is left out."""

        def column(index: int) -> Column:
            return Column.of(row[index] if index < len(row) else None for row in rows)

        named = enumerate(names[: max(map(len, rows), default=0)])
        columns = {name: partial(column, index) for index, name in named if name}
        return Elements(len(rows), columns, lines.__getitem__)

    def column(self, name: str) -> Column:
        if name in self.columns:
            return self.columns[name]()
        return Column(np.full(self.count, MISSING), [])

    def find(self, name: Hashable) -> str | None:
        """The attribute with this name, if need be in another case."""
        if (text := str(name)) in self.columns:
            return text
        return next((own for own in self.columns if own.casefold() == text.casefold()), None)

    def take(self, chosen: NDArray[Any]) -> "Elements":
        def column(name: str) -> Column:
            return self.columns[name]().take(chosen)

        columns = {name: partial(column, name) for name in self.columns}
        return Elements(len(chosen), columns, lambda at: self.line_of(int(chosen[at])))

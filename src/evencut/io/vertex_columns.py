"""Finds the labels and the places among the columns of a table of vertices."""

import re
from collections.abc import Hashable, Sequence

import numpy as np

from evencut.arrays import Floats
from evencut.errors import quoted
from evencut.graph.attributes import AXES
from evencut.io.text.columns import VERTEX_WORDS, is_key, is_measure, is_row_number, plain_name
from evencut.io.text.sheet import Cells, Sheet

_MAX_SEARCHED_COLUMNS = 500
_AXIS_PATTERNS = (
    *AXES,
    (
        "(x_?coord|coord_?x|pos_?x|x_?pos|point_?x)[a-z]*",
        "(y_?coord|coord_?y|pos_?y|y_?pos|point_?y)[a-z]*",
    ),
    ("east(ing)?", "north(ing)?"),
    (r"\w*(lon|lng|longitude)[0-9]*", r"\w*(lat|latitude)[0-9]*"),
    (
        f"({VERTEX_WORDS}|centroid|cent(er|re)|geo|utm)x",
        f"({VERTEX_WORDS}|centroid|cent(er|re)|geo|utm)y",
    ),
)
# How strongly a column's name says that it holds the labels.
_VERTEX, _ID, _NAME, _OTHER, _ROW_NUMBER = range(5)


def label_keys(labels: Sequence[Hashable]) -> list[str]:
    """The labels as a table's cells are compared with them."""
    return Cells([str(label).strip() for label in labels], np.empty(0, dtype=np.int32)).keys


def label_column(sheet: Sheet, keys: Sequence[str], skipped: Sequence[int] = ()) -> int | None:
    """The column that lists the vertices. It may lack some, which the caller has to report."""
    wanted, ranks = set(keys), {}
    for column in range(min(sheet.width, _MAX_SEARCHED_COLUMNS)):
        if column in skipped or (column and sheet.header and is_measure(sheet.name(column))):
            continue
        found = len(wanted & sheet.cells(column).values)
        rank = _rank(sheet, column)
        # pandapower names its buses from 1, while its lines use their row numbers from 0.
        is_shifted = rank == _NAME and "0" in wanted and "0" not in sheet.cells(column).values
        if 2 * found >= len(wanted) and not is_shifted:
            # Row numbers that happen to cover all vertices must not hide one that the ids lack.
            ranks[column] = (rank > _VERTEX, rank > _NAME, found < len(wanted), rank)
    if not ranks:
        return None
    best, *rest = [column for column in ranks if ranks[column] == min(ranks.values())]
    is_plain = sheet.header is None and best == 0 and sheet.width <= 3
    for other in (
        [] if is_plain or (best == 0 and ranks[0][-1] == _OTHER and sheet.header) else rest
    ):
        if sheet.cells(other).keys != sheet.cells(best).keys and sheet.cells(other).never_repeats:
            raise sheet.error(
                f"both {quoted(sheet.name(best))} and {quoted(sheet.name(other))} could hold the "
                f"labels of the vertices; call the right column vertex"
            )
    return best


def _rank(sheet: Sheet, column: int) -> int:
    if sheet.header is None:
        return _OTHER
    name = "".join(sheet.header[column : column + 1])
    if is_row_number(name):
        return _ROW_NUMBER if sheet.cells(column).is_numeric else _NAME
    if re.fullmatch(f"({VERTEX_WORDS})(id|i|no|nr|number)?", plain_name(name)):
        return _VERTEX
    if not is_key(name):
        return _OTHER
    return _NAME if re.search("name|label", plain_name(name)) else _ID


def axis_columns(header: Sequence[str]) -> tuple[int, int] | None:
    names = list(map(plain_name, header))
    for patterns in _AXIS_PATTERNS:
        xs, ys = ([at for at, name in enumerate(names) if re.fullmatch(p, name)] for p in patterns)
        if len(xs) == len(ys) == 1:
            return xs[0], ys[0]
    return None


def coordinate_column(sheet: Sheet, column: int) -> Floats:
    numbers = sheet.numbers(column, "coordinate")
    for row, number in enumerate(() if isinstance(numbers, np.ndarray) else numbers):
        if isinstance(number, str):
            raise sheet.error(f"coordinate {quoted(number)} is not a number", row)
    values = np.array(numbers, dtype=np.float64)
    if not (finite := np.isfinite(values)).all():
        raise sheet.error("coordinates must be finite", int(finite.argmin()))
    return values

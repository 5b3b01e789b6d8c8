"""Divides the options of a problem with several weights for each vertex among those weights."""

from collections.abc import Mapping, Set
from typing import Any

from evencut.errors import InputError, counted, quoted
from evencut.problem.part_limits import is_per_part


class WrittenRows(list[list[Any]]):
    """Rows from text such as 2,1;1,1. With one weight for each vertex that is a plain list."""


def as_meant(given: Any, weights: int) -> Any:
    is_flat = isinstance(given, WrittenRows) and weights == 1
    return [number for row in given for number in row] if is_flat else given


def has_rows(given: Any) -> bool:
    return is_per_part(given) and any(map(is_per_part, _listed(given)))


def checked_imbalance(given: Any, weights: int) -> Any:
    """One number for all weights, or a tuple with one for each."""
    if not is_per_part(given):
        return given
    numbers = _listed(given)
    if len(numbers) not in (1, weights):
        raise InputError(
            f"imbalance has {counted(len(numbers), 'number')}, "
            f"but each vertex has {counted(weights, 'weight')}"
        )
    return numbers if len(numbers) > 1 else numbers[0]


def checked_table(given: Any, name: str, parts: int, weights: int) -> Any:
    """A row for each part with a column for each weight, or else what holds for every weight."""
    if not is_per_part(given) or isinstance(given, Mapping | Set):
        return given
    rows = _listed(given)
    if not has_rows(rows):
        if name == "shares" or weights == 1:
            return rows
        # The weights have units of their own, so one limit seldom suits them all.
        if len(rows) != weights or weights == parts:
            raise InputError(
                f"with {weights} weights for each vertex, {name} needs a row for each part with a "
                f"number for each weight, such as [[9, 5], [8, 4]], or '9,5;8,4' for a command"
            )
        rows = (rows,)
    if len(rows) == 1 and name != "shares":
        rows *= parts
    if len(rows) != parts:
        raise InputError(
            f"{name} has {counted(len(rows), 'row')}, "
            f"but needs one for each of {counted(parts, 'part')}"
        )
    for row in rows:
        if not is_per_part(row) or len(_listed(row)) != weights:
            raise InputError(
                f"each vertex has {counted(weights, 'weight')}, so each row of {name} needs "
                f"{counted(weights, 'number')}, unlike {quoted(row)}"
            )
    table = tuple(map(_listed, rows))
    return table if weights > 1 else column(table, 0)


def column(table: Any, weight: int) -> Any:
    return tuple(row[weight] for row in table) if has_rows(table) else table


def _listed(given: Any) -> tuple[Any, ...]:
    """A data frame would list the names of its columns."""
    return tuple(given.to_numpy() if hasattr(given, "to_numpy") else given)

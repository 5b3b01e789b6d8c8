"""Several weights for each vertex, as a table of numbers."""

from collections.abc import Sequence, Sized
from typing import Any

import numpy as np

from evencut.errors import InputError, counted, quoted


def weight_columns(rows: Any, labels: Sequence[Any]) -> list[Any] | None:
    """The columns; None unless there is a row of weights for each vertex."""
    if hasattr(rows, "toarray"):
        rows = rows.toarray()
    if not isinstance(rows, Sized) or getattr(rows, "ndim", 1) == 0 or len(rows) != len(labels):
        return None
    table: Any = rows
    if hasattr(table, "iloc") and table.ndim == 2:  # each column keeps its own type
        columns = [table.iloc[:, at].to_numpy() for at in range(table.shape[1])]
    elif getattr(table, "ndim", None) == 2:
        columns = list(np.asarray(table).T)
    elif _is_row(first := next(iter(table), ...)):
        width = len(first)  # type: ignore[arg-type]
        for label, row in zip(labels, table, strict=True):
            if not _is_row(row) or len(row) != width:
                raise InputError(
                    f"vertex {quoted(label)} must have {counted(width, 'weight')} as the first "
                    f"vertex does, not {quoted(row)}"
                )
        columns = list(map(list, zip(*table, strict=True)))
    else:
        return None
    if not columns:
        raise InputError("each vertex must have at least one weight")
    return columns


def _is_row(item: object) -> bool:
    return isinstance(item, list | tuple) or getattr(item, "ndim", 0) == 1

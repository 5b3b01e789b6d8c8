"""Weights and coordinates among the attributes of vertices and edges."""

from collections.abc import Hashable, Mapping, Sequence
from typing import Any, TypeAlias

import numpy as np

from evencut.arrays import Floats
from evencut.errors import InputError, quoted
from evencut.graph.read_options import DEFAULT_WEIGHT

Attributes: TypeAlias = Mapping[Any, Any]

AXES = (("x", "y"), ("longitude", "latitude"), ("lon", "lat"), ("lng", "lat"), ("long", "lat"))
_MAX_LISTED = 12


def attribute_names(records: Sequence[Attributes]) -> list[Any]:
    return list(dict.fromkeys(name for record in records for name in record))


def listed(names: Sequence[object]) -> str:
    shown = ", ".join(map(quoted, names[:_MAX_LISTED])) or "none"
    return shown + ", ..." * (len(names) > _MAX_LISTED)


def attribute_values(
    records: Sequence[Attributes], name: Hashable, kind: str, path: str | None = None
) -> list[Any] | None:
    """As in networkx, a missing weight is 1."""
    if name is not None and any(name in record for record in records):
        return [record.get(name, 1) for record in records]
    if name not in (None, DEFAULT_WEIGHT) and records:
        present = listed(attribute_names(records))
        raise InputError(f"no {kind} has an attribute {quoted(name)}; there are: {present}", path)
    return None


def find_coordinates(records: Sequence[Attributes]) -> Floats | None:
    return find_places(records)[1]


def find_places(records: Sequence[Attributes]) -> tuple[list[str], Floats | None]:
    """The attributes that give them, and coordinates: if every vertex has some, and they differ."""
    names = {str(name).casefold(): name for name in (records[0] if records else ())}
    for keys in (("pos",), *AXES):
        if not names.keys() >= set(keys):
            continue
        try:
            values = [[record[names[key]] for key in keys] for record in records]
            points = np.array(values, dtype=np.float64).reshape(len(records), -1)[:, :2]
        except (KeyError, TypeError, ValueError, OverflowError):
            continue
        if points.shape[1] == 2 and np.isfinite(points).all() and (points != points[0]).any():
            return [str(names[key]) for key in keys], points
    return [], None

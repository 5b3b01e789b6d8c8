"""Several weights for each vertex: by a list of names."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

from evencut.errors import InputError, quoted
from evencut.graph import Graph

_ROLE = "vertex weight"


def listed_names(given: object) -> list[str | None] | None:
    """None unless that is a list of names. In one, None counts the vertices."""
    is_vector = getattr(given, "ndim", 0) == 1 and getattr(given, "dtype", None) is not None
    if is_vector and given.dtype.kind not in "OU":  # type: ignore[attr-defined]
        return None
    if not (is_vector or isinstance(given, list | tuple)):
        return None
    items: Any = given
    if not all(name is None or isinstance(name, str) for name in items):
        return None
    # Numbers that were left as text are a mistake in the weights, and no names.
    is_numeric = all(name is None or name.replace(".", "").isdigit() for name in items)
    return None if is_numeric else [name and str(name) for name in items]


def split_names(text: str) -> list[str | None]:
    names = [name.strip() for name in text.split(",")]
    if "" in names:
        raise InputError(f"the vertex weights must be named as A,B, not {quoted(text)}")
    return [None if name.casefold() == "none" else name for name in names]


def read_each(read: Callable[[str | None], Graph], names: Sequence[str | None]) -> Graph:
    """Every reader knows how to find one weight, so it is asked once for each."""
    graph, *others = graphs = list(map(read, names))
    if any(tuple(other.labels) != tuple(graph.labels) for other in others):
        raise InputError(f"the weights {quoted(list(names))} are not those of the same vertices")
    notes = dict.fromkeys(note for each in graphs for note in each.notes)
    weights = [column for each in graphs for column in each.all_weights]
    graph = replace(graph.with_weights(weights), notes=tuple(notes))
    if graph.origin is None:
        return graph
    found = [dict(each.origin.columns if each.origin else ()).get(_ROLE) for each in graphs]
    shown = ", ".join(title or name or "none" for title, name in zip(found, names, strict=True))
    columns = dict(graph.origin.columns) | {_ROLE: shown}
    return replace(graph, origin=replace(graph.origin, columns=tuple(columns.items())))

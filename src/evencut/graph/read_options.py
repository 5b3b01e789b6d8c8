"""The choices that say how a source is to be read as a graph."""

from collections.abc import Hashable, Mapping
from dataclasses import dataclass
from typing import Any, TypeAlias

from evencut.errors import InputError, quoted
from evencut.weights import Numbers

VertexWeight: TypeAlias = str | Numbers | Mapping[Any, Any] | None

# Names the source's own weights, and unlike any other name is no error where there are none.
DEFAULT_WEIGHT = "weight"


@dataclass(frozen=True)
class ReadOptions:
    edge_weight: Hashable = DEFAULT_WEIGHT
    vertex_weight: str | None = DEFAULT_WEIGHT
    weight_column: int | None = None

    def refuse_names(self, source: str, *, edges: bool = True, vertices: bool = True) -> None:
        """For a source whose weights have no names to choose from."""
        choices = (("edge", self.edge_weight, edges), ("vertex", self.vertex_weight, vertices))
        for kind, name, unnamed in choices:
            if unnamed and name not in (None, DEFAULT_WEIGHT):
                raise InputError(f"{source} has no {kind} weight named {quoted(name)}")

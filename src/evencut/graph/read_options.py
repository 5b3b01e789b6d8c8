"""The choices that say how a source is to be read as a graph."""

from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, TypeAlias

from evencut.errors import InputError, quoted
from evencut.weights import Numbers

VertexWeight: TypeAlias = str | Numbers | Mapping[Any, Any] | None
Ends: TypeAlias = str | Sequence[Hashable] | None

# Names the source's own weights, and unlike any other name is no error where there are none.
DEFAULT_WEIGHT = "weight"
MESH_GRAPHS = ("dual", "nodal")


@dataclass(frozen=True)
class ReadOptions:
    edge_weight: Hashable = DEFAULT_WEIGHT
    vertex_weight: str | None = DEFAULT_WEIGHT
    weight_column: int | None = None
    ends: tuple[Hashable, Hashable] | None = None  # two columns, by name or number
    has_vertex_table: bool = False  # then a source's own such table is not joined
    # Whether that table lists these labels: in the column with the given name, or else in any.
    table_lists: Callable[[Sequence[Hashable], str | None], bool] | None = None
    mesh_graph: str | None = None  # one of MESH_GRAPHS; None is the first, if the source is a mesh
    common: int | None = None

    @property
    def asks_for_mesh(self) -> bool:
        return self.mesh_graph is not None or self.common is not None

    def refuse_mesh(self, source: str, path: str | None = None) -> None:
        if self.asks_for_mesh:
            raise InputError(
                f"--mesh-graph and --common (mesh_graph and common in Python) apply only to "
                f"a mesh, and this is {source}",
                path,
            )

    def refuse_names(self, source: str, *, edges: bool = True, vertices: bool = True) -> None:
        """For a source whose weights have no names to choose from."""
        choices = (("edge", self.edge_weight, edges), ("vertex", self.vertex_weight, vertices))
        for kind, name, unnamed in choices:
            if unnamed and name not in (None, DEFAULT_WEIGHT):
                raise InputError(f"{source} has no {kind} weight named {quoted(name)}")


def column_pair(given: object, keyword: str) -> tuple[Hashable, Hashable]:
    """Two columns, from "A,B" or from a pair."""
    pair = [name.strip() for name in given.split(",")] if isinstance(given, str) else given
    if (
        not isinstance(pair, list | tuple)
        or len(pair) != 2
        or not all(isinstance(name, Hashable) and name not in ("", None) for name in pair)
        or pair[0] == pair[1]
    ):
        raise InputError(f"{keyword} must be two different columns, as A,B, not {quoted(given)}")
    return pair[0], pair[1]

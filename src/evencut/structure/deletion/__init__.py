"""Sets of vertices whose deletion leaves a simple kind of graph: the type, and their finders."""

from collections.abc import Hashable
from dataclasses import KW_ONLY, dataclass

from evencut.io.load import load_graph
from evencut.structure.deletion.kinds import kind_named
from evencut.structure.deletion.obstructions import check_remainder
from evencut.structure.vertex_names import VertexNames


@dataclass(frozen=True, repr=False)
class DeletionSet:
    """Vertices whose deletion leaves a simple kind of graph.

    Attributes:
        vertices: A set of vertex labels.
        kind: "vertex-cover" leaves no edge, "cluster" disjoint cliques, "cograph" no induced path
            on four vertices, "feedback-vertex-set" a forest, and "treewidth-T", for a number T,
            a graph of treewidth at most T.
        minimum: Whether it is proved that no smaller set does so.

    Examples:
        >>> import evencut
        >>> evencut.DeletionSet({"a"}, "vertex-cover").validate([("a", "b"), ("b", "c")])
        Traceback (most recent call last):
        evencut.errors.InputError: the deletion set is no vertex cover: it leaves the edge 'b'-'c'
    """

    vertices: frozenset[Hashable]
    kind: str
    _: KW_ONLY
    minimum: bool = False

    def __post_init__(self) -> None:
        kind_named(self.kind)
        object.__setattr__(self, "vertices", frozenset(self.vertices))

    def validate(self, graph: object) -> None:
        """Check that the deletion leaves its kind of graph. A treewidth above 1 is taken on trust.

        Args:
            graph: Anything that `load_graph` takes.

        Raises:
            InputError: It names an edge, path or cycle that is left.
        """

        loaded = load_graph(graph)
        deleted = VertexNames(loaded).numbers(self.vertices, "the deletion set")
        check_remainder(loaded, deleted, kind_named(self.kind))

    def __repr__(self) -> str:
        return f"<evencut.DeletionSet: {self.kind}, size {len(self.vertices):,}>"

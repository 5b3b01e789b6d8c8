"""The graph that every problem is posed on."""

from collections.abc import Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any

from evencut import _native
from evencut.arrays import Floats, Indices, read_only, row_of_each_entry
from evencut.errors import InputError
from evencut.weights import Number, Weights

if TYPE_CHECKING:
    from evencut.graph.mesh import MeshLink

# Arcs, two for each edge, are numbered in 32 bits.
MAX_VERTICES = 1_000_000_000
MAX_EDGES = 1_000_000_000


@dataclass(frozen=True)
class Origin:
    """What a graph was read from, for the summary."""

    format: str
    # For each role, such as "ends" or "edge weight", the columns or attributes that gave it.
    columns: tuple[tuple[str, str], ...] = ()


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Graph:
    """An undirected graph without loops or parallel edges. Get one from `load_graph`.

    Where the shape of a list or an array leaves open what it is, `from_edges`, `from_matrix`,
    `from_adjacency` and `from_csr` say so.

    Attributes:
        labels: The user's name for each vertex, in the graph's vertex order.
        notes: What was done to the input to make it such a graph.
        vertex_count: The number of vertices.
        edge_count: The number of edges.

    Apart from those and `edges`, the rest is private: compressed sparse rows of two arcs an edge.
    """

    labels: Sequence[Hashable]
    first_arcs: Indices
    heads: Indices
    arc_weights: Weights
    vertex_weights: Weights
    notes: tuple[str, ...] = ()
    coordinates: Floats | None = None  # x and y of each vertex, if the source had them
    origin: Origin | None = None
    vertex_columns: dict[str, Floats] | None = None  # the numbers in a table of vertices
    further_weights: tuple[Weights, ...] = ()  # if a vertex has several: those after the first
    vertex_sizes: Weights | None = None  # for the communication volume; by default all 1
    mesh: "MeshLink | None" = None

    def __post_init__(self) -> None:
        read_only(self.first_arcs)
        read_only(self.heads)

    @staticmethod
    def from_edges(edges: Iterable[Any], *, vertices: Iterable[Hashable] | None = None) -> "Graph":
        """Make a graph from its edges.

        Args:
            edges: Rows (u, v) or (u, v, weight), where u and v are labels.
            vertices: All labels, which sets their order and adds isolated vertices.

        Returns:
            The graph.

        Examples:
            >>> import evencut
            >>> evencut.Graph.from_edges([["a", "b"]], vertices=["c", "b", "a"]).labels
            ('c', 'b', 'a')
        """
        from evencut.graph import containers

        return containers.from_edges(edges, vertices=vertices)

    @staticmethod
    def from_matrix(matrix: Any) -> "Graph":
        """Make a graph from its adjacency matrix.

        Args:
            matrix: A square matrix, dense or sparse, whose entries are the weights of the edges.

        Returns:
            The graph, with the rows from 0 as its labels.

        Examples:
            >>> import evencut
            >>> list(evencut.Graph.from_matrix([[0, 5], [5, 0]]).edges())
            [(0, 1, 5)]
        """
        from evencut.graph import containers

        return containers.from_matrix(matrix)

    @staticmethod
    def from_adjacency(neighbours: Any) -> "Graph":
        """Make a graph from the neighbours of each vertex.

        Args:
            neighbours: A sequence of lists of vertices from 0, or a mapping from labels.

        Returns:
            The graph.

        Examples:
            >>> import evencut
            >>> evencut.Graph.from_adjacency([[1, 2], [0, 2], [0, 1]])
            <evencut.Graph: 3 vertices, 3 edges>
        """
        from evencut.graph import containers

        return containers.from_adjacency(neighbours)

    @staticmethod
    def from_csr(
        xadj: Any, adjncy: Any, *, edge_weights: Any = None, vertex_weights: Any = None
    ) -> "Graph":
        """Make a graph from METIS's arrays, which are compressed sparse rows.

        Args:
            xadj: The neighbours of vertex i are `adjncy[xadj[i]:xadj[i + 1]]`. If it starts at 1,
                so do the vertices, as in Fortran.
            adjncy: The neighbours of all vertices, one vertex after another.
            edge_weights: A weight for each entry of `adjncy`.
            vertex_weights: A weight for each vertex, or a row of several.

        Returns:
            The graph.

        Examples:
            >>> import evencut
            >>> evencut.Graph.from_csr([0, 1, 3, 4], [1, 0, 2, 1])
            <evencut.Graph: 3 vertices, 2 edges>
        """
        from evencut.graph import csr

        return csr.from_csr(xadj, adjncy, edge_weights, vertex_weights)

    @property
    def vertex_count(self) -> int:
        return len(self.labels)

    @property
    def edge_count(self) -> int:
        return len(self.heads) // 2

    def edges(self) -> Iterator[tuple[Hashable, Hashable, Number]]:
        """List each edge once.

        Returns:
            An iterator of the labels of an edge's ends, and its weight.

        Examples:
            >>> import evencut
            >>> list(evencut.load_graph([("a", "b", 2.5)]).edges())
            [('a', 'b', 2.5)]
        """
        upward = self.tails < self.heads
        ends = (
            map(self.labels.__getitem__, end[upward].tolist()) for end in (self.tails, self.heads)
        )
        return zip(*ends, self.arc_weights.take(upward).to_numbers(), strict=True)

    @property
    def all_weights(self) -> tuple[Weights, ...]:
        return self.vertex_weights, *self.further_weights

    def with_weights(self, weights: Sequence[Weights]) -> "Graph":
        """The same graph, with these as all the weights of its vertices."""
        graph = replace(self, vertex_weights=weights[0], further_weights=tuple(weights[1:]))
        if "tails" in vars(self):
            vars(graph)["tails"] = self.tails
        return graph

    def require_one_weight(self, who: str) -> None:
        if self.further_weights:
            raise InputError(
                f"{who} takes one weight for each vertex, and this graph has "
                f"{len(self.all_weights)}: choose one with --vertex-weight, or in a METIS file "
                f"with --weight-column (vertex_weight and weight_column in Python)"
            )

    @cached_property
    def tails(self) -> Indices:
        return read_only(row_of_each_entry(self.first_arcs))

    @cached_property
    def native(self) -> _native.Graph:
        return _native.Graph(
            self.first_arcs, self.heads, self.arc_weights.units, self.vertex_weights.units
        )

    @cached_property
    def view(self) -> _native.GraphView:
        """Unlike `native`, it reads the arrays in place."""
        return _native.GraphView(
            self.first_arcs, self.heads, self.arc_weights.stored, self.vertex_weights.stored
        )

    def __getstate__(self) -> dict[str, Any]:
        return {name: getattr(self, name) for name in self.__dataclass_fields__}

    def __repr__(self) -> str:
        return f"<evencut.Graph: {self.vertex_count:,} vertices, {self.edge_count:,} edges>"

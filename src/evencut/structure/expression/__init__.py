"""The q-expressions that define cliquewidth: the type, its text form and its builders."""

from collections.abc import Hashable, Iterable
from functools import cached_property
from typing import Any

from evencut.errors import InputError, quoted
from evencut.graph import Graph
from evencut.graph.simplify import simple_graph
from evencut.io.load import load_graph
from evencut.problem import check_integer
from evencut.structure.deletion import DeletionSet
from evencut.structure.expression.check import matched_vertices
from evencut.structure.expression.operations import (
    Join,
    Operation,
    Relabel,
    Union,
    Vertex,
    edges_of,
    without_repeated_joins,
)
from evencut.structure.expression.text import format_operations, parse_operations


class Expression:
    """A q-expression: it builds a graph from vertices that each carry one of q labels.

    Start from `Expression.vertex`, `Expression.parse` or `evencut.expression`. `Expression()` has
    no vertices. An expression never changes, and `str` gives its text form.

    Attributes:
        width: The number of different labels, q.
        vertices: The names of the vertices, as they appear.

    Examples:
        >>> from evencut import Expression
        >>> leaves = Expression.vertex("a", 1).union(Expression.vertex("b", 1))
        >>> star = leaves.union(Expression.vertex("hub", 2)).join(1, 2)
        >>> list(star.evaluate().edges())
        [('a', 'hub', 1), ('b', 'hub', 1)]
        >>> star.validate([("a", "hub"), ("b", "hub"), ("b", "c")], deletion_set={"c"})
        >>> star.join(1, 2).with_full_joins() == Expression.parse(str(star))
        True
        >>> star.relabel(2, 3).width
        3
    """

    # Operands are held and not copied, so that each step of building takes constant time.
    _pieces: tuple["Expression | Operation", ...] = ()

    @staticmethod
    def vertex(name: Hashable, label: int = 1) -> "Expression":
        """Make one vertex.

        Args:
            name: What the graph calls it.
            label: A whole number from 1.

        Returns:
            An expression with that vertex alone.
        """
        check_integer(label, "a label", least=1)
        try:
            hash(name)
        except TypeError:
            raise InputError(f"a vertex name must be hashable, unlike {quoted(name)}") from None
        return from_pieces([Vertex(name, int(label))])

    @staticmethod
    def parse(text: str) -> "Expression":
        """Read the text form.

        Args:
            text: What `str` of an expression gives.

        Returns:
            The expression.
        """
        if not isinstance(text, str):
            raise InputError(f"parse takes the text of an expression, not {quoted(text)}")
        return from_pieces(parse_operations(text))

    def union(self, *others: "Expression") -> "Expression":
        """Put graphs side by side.

        Args:
            *others: Expressions that share no vertex with this one or each other.

        Returns:
            An expression for their disjoint union.
        """
        pieces: list[Expression | Operation] = []
        for operand in (self, *others):
            if not isinstance(operand, Expression):
                raise InputError(f"a union takes expressions, not {quoted(operand)}")
            if operand._pieces:
                pieces += [operand, Union()] if pieces else [operand]
        return from_pieces(pieces)

    def join(self, first: int, second: int) -> "Expression":
        """Add every edge between the vertices of two labels.

        Args:
            first: One label.
            second: Another.

        Returns:
            A new expression.
        """
        return self._then(Join(*_two_labels("join", first, second)))

    def relabel(self, old: int, new: int) -> "Expression":
        """Give the vertices of one label another.

        Args:
            old: The label that they have.
            new: The label that they get.

        Returns:
            A new expression.
        """
        return self._then(Relabel(*_two_labels("relabel", old, new)))

    def with_full_joins(self) -> "Expression":
        """Drop each join whose edges a later one adds again.

        Returns:
            An expression for the same labelled graph, no longer, that adds no edge twice.
        """
        return from_pieces(without_repeated_joins(self._operations))

    @cached_property
    def vertices(self) -> tuple[Hashable, ...]:
        return tuple(step.name for step in self._operations if isinstance(step, Vertex))

    @cached_property
    def width(self) -> int:
        labels = {step.label for step in self._operations if isinstance(step, Vertex)}
        for step in self._operations:
            if isinstance(step, Join | Relabel):
                labels.update((step.first, step.second))
        return len(labels)

    def evaluate(self) -> Graph:
        """Build the graph.

        Returns:
            A `Graph` whose weights are all 1.
        """

        return simple_graph(self.vertices, *edges_of(self._operations), None)

    def validate(
        self, graph: object, *, deletion_set: DeletionSet | Iterable[Hashable] = ()
    ) -> None:
        """Check that this builds the graph less the deletion set.

        Args:
            graph: Anything that `load_graph` takes. Its weights play no role.
            deletion_set: Vertices that the expression leaves out.

        Raises:
            InputError: It names a vertex or an edge in which the two differ.
        """
        from evencut.structure.files import load_deletion_set

        loaded = load_graph(graph)
        matched_vertices(self._operations, loaded, load_deletion_set(deletion_set, loaded))

    def __str__(self) -> str:
        return format_operations(self._operations)

    def __repr__(self) -> str:
        return f"<evencut.Expression: {len(self.vertices):,} vertices, width {self.width}>"

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Expression) and self._operations == other._operations

    def __hash__(self) -> int:
        return hash(self._operations)

    def __getstate__(self) -> dict[str, Any]:
        return {"_pieces": self._operations}

    def _then(self, operation: Operation) -> "Expression":
        return from_pieces([self, operation]) if self._pieces else self

    @cached_property
    def _operations(self) -> tuple[Operation, ...]:
        operations, names = [], set()
        pending = list(reversed(self._pieces))
        while pending:
            if isinstance(piece := pending.pop(), Expression):
                pending += reversed(piece._pieces)
                continue
            if isinstance(piece, Vertex):
                if piece.name in names:
                    raise InputError(f"vertex {quoted(piece.name)} appears twice in the expression")
                names.add(piece.name)
            operations.append(piece)
        return tuple(operations)


def from_pieces(pieces: Iterable[Expression | Operation]) -> Expression:
    expression = Expression()
    expression._pieces = tuple(pieces)
    return expression


def _two_labels(operation: str, first: int, second: int) -> tuple[int, int]:
    for label in (first, second):
        check_integer(label, "a label", least=1)
    if first == second:
        raise InputError(f"{operation} needs two different labels")
    return int(first), int(second)

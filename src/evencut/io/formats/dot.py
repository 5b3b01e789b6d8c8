"""Graphviz's DOT language. pydot is far too slow for it, and pygraphviz needs Graphviz itself."""

import re
from dataclasses import dataclass, field, replace
from itertools import pairwise, product

from evencut.errors import InputError, quoted
from evencut.graph import Graph
from evencut.graph.read_options import ReadOptions
from evencut.graph.size_limits import MAX_NESTING
from evencut.io.formats.elements import Column, Elements
from evencut.io.formats.network import from_pairs
from evencut.io.text.file import TextFile

_TOKEN = re.compile(
    r"""(?s)(?:\s++|//[^\n]*+|\#[^\n]*+|/\*.*?\*/)*+(?:
        (?P<word>(?:(?<!\w)-(?=[0-9.]))?(?:[0-9.]++[eE][-+][0-9]++|[\w.\x80-\U0010ffff]++))
      | "(?P<text>(?:[^"\\]++|\\.)*+)"
      | (?P<mark>--|->|.|\Z))""",
    re.VERBOSE,
)
# Most of a large file is such statements, which are read much faster whole than by tokens.
_PLAIN_NAME = r'(?:(?!(?i:strict|(?:di|sub)?graph|node|edge)\b)(\w++)|"([^"\\]*+)")'
_PLAIN_STATEMENT = re.compile(
    rf"\s*+{_PLAIN_NAME}(?:[ \t]*+-[->][ \t]*+{_PLAIN_NAME})?+[ \t]*+"
    r'(\[(?:[-+.,=\w \t\n]++|"[^"\\]*+")*+\])?+[ \t]*+(?:;|(?=\n\s*+[\w"}]))'
)
_MAX_REMEMBERED_LISTS = 100_000
_BRACKET = re.compile("[<>]")
_ESCAPE = re.compile(r"(?s)\\.")
_ESCAPES = {'\\"': '"', "\\\n": ""}
_KEYWORDS = frozenset(("strict", "graph", "digraph", "subgraph", "node", "edge"))
_NAME, _END = "a name", ""  # two kinds of token; a keyword or a mark is its own kind
_ALWAYS_KEPT = ("value", "name", "label", "pos", "x", "y", "lon", "lat", "longitude", "latitude")
# {a b} -- {c d} is four edges, so a short file could stand for billions.
_MAX_IMPLIED_EDGES = 2_000_000


def read_dot(file: TextFile, options: ReadOptions) -> Graph:
    parser = _Parser(file, options)
    parser.parse()
    ids = list(parser.vertices)
    vertices = parser.elements("node", list(parser.vertices.values()), parser.vertex_offsets)
    edges = parser.elements("edge", parser.edges, parser.edge_offsets)
    network = from_pairs(file, "DOT", ids, parser.ends, edges, vertices)
    network.directed = parser.directed
    return network.graph(options)


@dataclass
class _Scope:
    """A graph or subgraph. Its dictionaries of defaults are shared, so they are never changed."""

    defaults: dict[str, dict[str, str]]
    members: dict[str, None] = field(default_factory=dict)
    subgraphs: dict[str, "_Scope"] = field(default_factory=dict)


class _Parser:
    def __init__(self, file: TextFile, options: ReadOptions) -> None:
        self.file, self.source = file, file.data.decode()
        self.vertices: dict[str, dict[str, str]] = {}
        self.edges: list[dict[str, str]] = []
        self.ends: list[str] = []
        self.vertex_offsets: list[int] = []
        self.edge_offsets: list[int] = []
        self.directed = self.strict = False
        # Defaults are copied to elements, so only the values that may be needed are kept.
        weights = (str(name).casefold() for name in (options.edge_weight, options.vertex_weight))
        self.kept = {*_ALWAYS_KEPT, *weights}
        self.names: dict[str, dict[str, None]] = {"node": {}, "edge": {}, "graph": {}}
        self.strict_edges: dict[tuple[str, str], int] = {}
        self.budget = _MAX_IMPLIED_EDGES + len(self.source)
        self.lists: dict[tuple[str, str], dict[str, str]] = {}  # of attributes, by their text
        # The current token, which ends at the offset, and where the one before it ended.
        self.kind, self.text, self.offset, self.before = _END, "", 0, 0
        self._advance()

    def parse(self) -> None:
        self.strict = self._accept("strict")
        self.directed = self._accept("digraph")
        if not self.directed:
            self._expect("graph")
        if self.kind == _NAME:
            self._name()
        self._block(_Scope({"node": {}, "edge": {}, "graph": {}}), 0)
        self._accept(";")
        if self.kind in ("strict", "graph", "digraph"):
            raise self._error("the file holds more than one graph")
        self._expect(_END)

    def elements(self, kind: str, records: list[dict[str, str]], offsets: list[int]) -> Elements:
        found = Elements.of(records)
        unused = {name: lambda: Column.of([None] * len(records)) for name in self.names[kind]}
        columns = {n: c for n, c in unused.items() if n.casefold() not in self.kept}
        return replace(
            found,
            columns={**found.columns, **columns},
            line_of=lambda at: self._line(offsets[at]),
        )

    def _block(self, scope: _Scope, depth: int) -> None:
        if depth > MAX_NESTING:
            raise self._error("the subgraphs are nested too deeply")
        self._expect("{")
        while not self._accept("}"):
            if (kind := self.kind) in scope.defaults:
                self._advance()
                given = self._attributes(kind)
                scope.defaults = scope.defaults | {kind: scope.defaults[kind] | given}
            elif not self._accept(";") and not self._plain_statements(scope):
                self._statement(scope, depth)

    def _plain_statements(self, scope: _Scope) -> bool:
        """Read a run of single vertices and edges, if one starts here."""
        start = at = self.before
        while match := _PLAIN_STATEMENT.match(self.source, at):
            at, (word, text, other_word, other_text, listed) = match.end(), match.groups()
            tail, head = word or text, other_word or other_text
            kind = "node" if head is None else "edge"
            given = {} if listed is None else self._remembered(kind, listed, match.start(5))
            self._add_vertex(scope, tail, at)
            if head is not None:
                self._add_vertex(scope, head, at)
                defaults = scope.defaults["edge"]
                record = defaults | given if defaults and given else defaults or given
                self._add_edge(tail, head, record, given, at)
            elif given:
                self.vertices[tail] = self.vertices[tail] | given
        if at > start:
            self._seek(at)
        return at > start

    def _remembered(self, kind: str, listed: str, start: int) -> dict[str, str]:
        if (given := self.lists.get((kind, listed))) is None:
            self._seek(start)
            given = self._attributes(kind)
            if len(self.lists) < _MAX_REMEMBERED_LISTS:
                self.lists[kind, listed] = given
        return given

    def _add_vertex(self, scope: _Scope, name: str, offset: int) -> None:
        if name not in self.vertices:
            self.vertices[name] = scope.defaults["node"]
            self.vertex_offsets.append(offset)
        scope.members[name] = None

    def _statement(self, scope: _Scope, depth: int) -> None:
        offset, is_subgraph = self.offset, self.kind != _NAME
        name = None if is_subgraph else self._name()
        if name is not None and self._accept("="):  # an attribute of the graph
            self._name()
            return
        chain = [self._operand(scope, depth, name)]
        while self._accept("--") or self._accept("->"):
            chain.append(self._operand(scope, depth, None))
        given = self._attributes("edge" if len(chain) > 1 else "node")
        if len(chain) == 1 and given and not is_subgraph:
            for vertex in chain[0]:
                self.vertices[vertex] = self.vertices[vertex] | given
        record = scope.defaults["edge"] | given if given else scope.defaults["edge"]
        for tails, heads in pairwise(chain):
            self._spend(len(tails) * len(heads))
            for tail, head in product(tails, heads):
                self._add_edge(tail, head, record, given, offset)

    def _add_edge(
        self, tail: str, head: str, record: dict[str, str], given: dict[str, str], offset: int
    ) -> None:
        if self.strict:  # naming an edge again only changes its attributes
            pair = (tail, head) if self.directed or tail < head else (head, tail)
            if (edge := self.strict_edges.setdefault(pair, len(self.edges))) < len(self.edges):
                self.edges[edge] = self.edges[edge] | given
                return
        self.ends += (tail, head)
        self.edges.append(record)
        self.edge_offsets.append(offset)

    def _operand(self, scope: _Scope, depth: int, name: str | None) -> list[str]:
        """The vertices on one side of an edge: a subgraph's, or a list whose first may be known."""
        if name is None and self.kind in ("subgraph", "{"):
            inner = _Scope(scope.defaults)
            if self._accept("subgraph") and self.kind == _NAME:
                inner = scope.subgraphs.setdefault(self._name(), inner)
            if self.kind == "{":
                self._block(inner, depth + 1)
            self._spend(len(inner.members))
            scope.members |= inner.members
            return list(inner.members)
        names = [self._name() if name is None else name]
        while True:
            while self._accept(":"):  # a port, which is a place on the vertex
                self._name()
            self._add_vertex(scope, names[-1], self.offset)
            if not self._accept(","):
                return names
            names.append(self._name())

    def _attributes(self, kind: str) -> dict[str, str]:
        given = {}
        while self._accept("["):
            while not self._accept("]"):
                name = self._name()
                value = self._name() if self._accept("=") else "true"
                self.names[kind][name] = None
                if name.casefold() in self.kept and value:
                    given[name] = value
                _ = self._accept(",") or self._accept(";")
        return given

    def _spend(self, count: int) -> None:
        self.budget -= count
        if self.budget < 0:
            raise self._error(f"subgraphs may stand for {_MAX_IMPLIED_EDGES:,} edges at most")

    def _name(self) -> str:
        name = self.text
        self._expect(_NAME)
        while self._accept("+"):
            name += self.text
            self._expect(_NAME)
        return name

    def _advance(self) -> None:
        self._seek(self.offset)

    def _accept(self, kind: str) -> bool:
        if self.kind != kind:
            return False
        self._seek(self.offset)
        return True

    def _expect(self, kind: str) -> None:
        if self._accept(kind):
            return
        if self.kind == _END:
            raise self._error("the graph is not closed; the file may be truncated")
        hint = "; a name with a hyphen needs quotes" * (self.kind == "-")
        raise self._error(f"{kind or 'nothing'} should come here, not {quoted(self.text)}{hint}")

    def _line(self, offset: int) -> int:
        return self.source.count("\n", 0, offset) + 1

    def _error(self, cause: str) -> InputError:
        return self.file.error(cause, self._line(self.offset))

    def _seek(self, at: int) -> None:
        """Make the first token from this offset on the current one."""
        match = _TOKEN.match(self.source, at)
        assert match  # anything is a mark, and so is the end
        self.before, self.offset, (word, text, mark) = at, match.end(), match.groups()
        if word is not None:
            self.kind, self.text = word.lower() if word.lower() in _KEYWORDS else _NAME, word
        elif text is not None:
            if "\\" in text:
                text = _ESCAPE.sub(lambda each: _ESCAPES.get(each[0], each[0]), text)
            self.kind, self.text = _NAME, text
        elif mark == "<":
            self.offset = self._end_of_html(match.end())
            self.kind, self.text = _NAME, self.source[match.end() : self.offset - 1]
        else:
            self.kind = self.text = mark

    def _end_of_html(self, begin: int) -> int:
        depth = 1
        for bracket in _BRACKET.finditer(self.source, begin):
            if not (depth := depth + (1 if bracket[0] == "<" else -1)):
                return bracket.end()
        raise self.file.error("a < is not closed", self._line(begin))

"""GraphML files. Unlike networkx's reader, this one knows the line of each fault."""

from xml.parsers import expat

from evencut.errors import quoted
from evencut.graph import Graph
from evencut.graph.read_options import ReadOptions
from evencut.io.formats.network import Element, Network
from evencut.io.text.file import TextFile

_ID_KEYS = {"node": ("id",), "edge": ("source", "target")}


def read_graphml(file: TextFile, options: ReadOptions) -> Graph:
    return parse_graphml(file).graph(options)


def parse_graphml(file: TextFile) -> Network:
    return _Parser(file).parse()


class _Parser:
    """Nested graphs are flattened into one."""

    def __init__(self, file: TextFile) -> None:
        self.network = Network(file)
        self.names: dict[str, str] = {}  # of each key's attribute
        self.defaults: dict[str, dict[str, str]] = {"node": {}, "edge": {}}
        self.key: dict[str, str] = {}  # the latest <key>
        self.owners: list[dict[str, str]] = []  # the attributes of each open graph, node and edge
        self.open_tags: list[tuple[str, dict[str, str]]] = []
        self.text: list[str] = []
        self.has_graph = self.directed_by_default = False
        # The text has been made UTF-8, whatever it declares.
        self.expat = expat.ParserCreate("utf-8")
        self.expat.buffer_text = True
        self.expat.StartElementHandler = self._start
        self.expat.EndElementHandler = self._end
        self.expat.CharacterDataHandler = self.text.append
        self.expat.EntityDeclHandler = self._refuse_entity

    def parse(self) -> Network:
        file = self.network.file
        content = file.data.lstrip()
        self.skipped_lines = file.data.count(b"\n", 0, len(file.data) - len(content))
        try:
            self.expat.Parse(content, True)
        except expat.ExpatError as error:
            cause = f"this is not well-formed XML: {expat.ErrorString(error.code)}"
            raise file.error(cause, error.lineno + self.skipped_lines) from None
        if not self.has_graph:
            raise file.error("there is no <graph> in this file", 1)
        return self.network

    @property
    def _line(self) -> int:
        return self.expat.CurrentLineNumber + self.skipped_lines

    def _refuse_entity(self, *_: object) -> None:
        raise self.network.file.error("entities, which can expand without end, are not read", 1)

    def _start(self, name: str, given: dict[str, str]) -> None:
        network, tag = self.network, name.rpartition(":")[2]
        parent = self.open_tags[-1][0] if self.open_tags else None
        self.text.clear()
        if parent is None and tag != "graphml":
            raise network.file.error(f"this XML is {quoted(tag)}, not GraphML", self._line)
        if parent in ("data", "default", "foreign"):  # another program's markup
            if tag == "Geometry" and self.owners and given.keys() >= {"x", "y"}:
                self.owners[-1].update(x=given["x"], y=given["y"])
            tag = "foreign"
        elif tag == "key":
            self.key = given
            self.names[given.get("id", "")] = given.get("attr.name", given.get("id", ""))
        elif tag == "graph":
            if self.has_graph and not self.owners:
                raise network.file.error("the file holds more than one graph", self._line)
            self.has_graph = True
            self.directed_by_default = given.get("edgedefault") == "directed"
            self.owners.append({} if self.owners else network.attributes)
        elif tag in _ID_KEYS:
            self._add_element(tag, given)
        elif tag == "hyperedge":
            raise network.file.error("hyperedges cannot be read", self._line)
        self.open_tags.append((tag, given))

    def _add_element(self, tag: str, given: dict[str, str]) -> None:
        network, keys = self.network, _ID_KEYS[tag]
        if not given.keys() >= set(keys):
            raise network.file.error(f"this {tag} lacks its {' or '.join(keys)}", self._line)
        element = Element(self._line, tuple(given[key] for key in keys), dict(self.defaults[tag]))
        self.owners.append(element.attributes)
        (network.vertices if tag == "node" else network.edges).append(element)
        if tag == "edge":
            stated = given.get("directed")
            network.directed |= stated in ("true", "1") if stated else self.directed_by_default

    def _end(self, name: str) -> None:
        tag, given = self.open_tags.pop()
        text = "".join(self.text).strip()
        self.text.clear()
        if tag == "graph" or tag in _ID_KEYS:
            self.owners.pop()
        elif tag == "data" and text and self.owners:
            key = given.get("key", "")
            self.owners[-1][self.names.get(key, key)] = text
        elif tag == "default" and text and "id" in self.key:
            for kind, defaults in self.defaults.items():
                if self.key.get("for", "all") in (kind, "all"):
                    defaults[self.names[self.key["id"]]] = text

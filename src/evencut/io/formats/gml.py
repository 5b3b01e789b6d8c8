"""GML files. networkx's reader refuses common ones: with repeated edges or labels, or not ASCII."""

import html
import re
from collections.abc import Iterator

from evencut.errors import quoted
from evencut.graph import Graph
from evencut.graph.read_options import ReadOptions
from evencut.io.formats.network import Element, Network
from evencut.io.text.file import TextFile

_TOKEN = re.compile(r'\n|#.*|"[^"]*"?|[\[\]]|[^\s\[\]"]+')
_ENTITY = re.compile(r"&#?\w{1,10};")
_ID_KEYS = {"node": ("id",), "edge": ("source", "target")}


def read_gml(file: TextFile, options: ReadOptions) -> Graph:
    network, graphs = Network(file), 0
    inside: list[str] = []
    attributes: dict[str, str] = {}
    began = line = 1
    for line, key, value in _pairs(file):
        in_graph = bool(inside) and inside[0] == "graph"
        if value is not None:
            if in_graph and len(inside) == 1 and key == "directed":
                network.directed = value == "1"
            elif len(inside) == 2:
                attributes[key] = value
            elif len(inside) == 3 and inside[2] == "graphics" and key in ("x", "y"):
                attributes.setdefault(key, value)
        elif key != "]":
            inside.append(key.lower())
            if len(inside) == 2:
                attributes, began = {}, line
            elif len(inside) == 1 and inside[0] == "graph" and (graphs := graphs + 1) > 1:
                raise file.error("the file holds more than one graph", line)
        elif not inside:
            raise file.error("this ] closes nothing", line)
        elif (kind := inside.pop()) in _ID_KEYS and in_graph and len(inside) == 1:
            if not attributes.keys() >= set(_ID_KEYS[kind]):
                raise file.error(f"this {kind} lacks its {' or '.join(_ID_KEYS[kind])}", began)
            element = Element(began, tuple(map(attributes.pop, _ID_KEYS[kind])), attributes)
            (network.vertices if kind == "node" else network.edges).append(element)
    if inside:
        raise file.error("a [ is not closed; the file may be truncated", line)
    if not graphs:
        raise file.error("there is no 'graph [' in this file", 1)
    has_labels = any("label" in vertex.attributes for vertex in network.vertices)
    return network.graph(options, "label" if has_labels else "name")


def _pairs(file: TextFile) -> Iterator[tuple[int, str, str | None]]:
    """Line, key and value. Without a value, the key opens a list, or is the ] that closes one."""
    line, key = 1, None
    for match in _TOKEN.finditer(file.data.decode()):
        token = match[0]
        if token[0] in "\n#":
            line += token == "\n"
        elif key is None:
            if token == "]":
                yield line, token, None
            elif token[0].isalpha() or token[0] == "_":
                key = token
            else:
                raise file.error(f"a key should come here, not {quoted(token)}", line)
        elif token == "]":
            raise file.error(f"{quoted(key)} has no value", line)
        elif token[0] == '"':
            if len(token) < 2 or token[-1] != '"':
                raise file.error("a quote is not closed", line)
            yield line, key, _ENTITY.sub(lambda entity: html.unescape(entity[0]), token[1:-1])
            line, key = line + token.count("\n"), None
        else:
            yield line, key, None if token == "[" else token
            key = None
    if key is not None:
        raise file.error(f"{quoted(key)} has no value; the file may be truncated", line)

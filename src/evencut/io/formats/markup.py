"""An XML or GML file as arrays: a tree of elements, and the uses of each attribute."""

import html
import re
from collections.abc import Callable, Mapping
from functools import cached_property
from typing import Any, TypeAlias
from xml.parsers import expat

import numpy as np
from numpy.typing import NDArray

from evencut import _native
from evencut.errors import InputError, quoted
from evencut.graph.size_limits import MAX_ATTRIBUTES, MAX_NESTING
from evencut.io.formats.elements import MISSING, Column, Elements
from evencut.io.formats.network import required
from evencut.io.text.file import TextFile

Chosen: TypeAlias = NDArray[Any]  # elements, in ascending order
CONTENT = ""  # the attribute that stands for the text inside an XML element

_XML_ESCAPE = re.compile(r"(?s)<!\[CDATA\[(.*?)]]>|<!--.*?-->|<\?.*?\?>|&(#?\w+);")
_XML_ENTITIES = {"lt": "<", "gt": ">", "amp": "&", "quot": '"', "apos": "'"}
_UNCOMMON_ENTITY = re.compile(rb"&(?!(?:lt|gt|amp|quot|apos);)")
_GML_ENTITY = re.compile(r"&#?\w{1,10};")
_EXPAT_BYTES = 2**30  # it takes less than 2 GiB at a time


class Tree:
    """Element 0 is the whole file."""

    def __init__(self, file: TextFile, *, is_xml: bool) -> None:
        self.file, self._is_xml = file, is_xml
        scan = _native.scan_xml if is_xml else _native.scan_gml
        try:
            scanned = scan(file.data, MAX_NESTING, MAX_ATTRIBUTES)
        except ValueError as fault:
            cause, begin, end = fault.args
            line = file.data.count(b"\n", 0, begin) + 1
            raise file.error(cause.format(quoted(file.data[begin:end].decode())), line) from None
        self.parents, self._tags, self._offsets, names, self._uses, is_regular = scanned
        self._tag_names = [name.rpartition(":")[2] if is_xml else name.lower() for name in names]
        # Expat takes as long as all the rest, so it sees only what the scan cannot vouch for.
        if is_xml and (not is_regular or _UNCOMMON_ENTITY.search(file.data)):
            _check_well_formed(file)

    def tag(self, element: int) -> str:
        return self._tag_names[int(self._tags[element])]

    def tagged(self, *names: str) -> NDArray[np.bool_]:
        return Column(self._tags, self._tag_names).has(*names)

    def marked(self, chosen: Chosen) -> NDArray[np.bool_]:
        mask = np.zeros(len(self.parents), dtype=bool)
        mask[chosen] = True
        return mask

    def children(self, chosen: Chosen, name: str) -> Chosen:
        return np.flatnonzero(self.tagged(name) & self.marked(chosen)[self.parents])

    def enclosing(self, chosen: Chosen, mask: NDArray[np.bool_]) -> NDArray[Any]:
        """The nearest ancestor of each that the mask has, or else 0."""
        above = self.parents[chosen]
        pending = np.arange(len(chosen))
        while len(pending := pending[(above[pending] > 0) & ~mask[above[pending]]]):
            above[pending] = self.parents[above[pending]]
        return above

    def has_attribute(self, name: str) -> NDArray[np.bool_]:
        return self.marked(self._uses[name][0] if name in self._uses else np.arange(0))

    def attribute_names(self, chosen: Chosen) -> list[str]:
        mask = self.marked(chosen)
        return [name for name, (owners, _) in self._uses.items() if mask[owners].any()]

    def column(self, chosen: Chosen, name: str) -> Column:
        if name not in self._uses or not len(chosen):
            return Column(np.full(len(chosen), MISSING), [])
        owners, spans = self._uses[name]
        if not (wanted := self.marked(chosen)[owners]).all():
            owners, spans = owners[wanted], spans.reshape(-1, 2)[wanted]
        raw = Column.of_spans(self.file.data, spans)
        column = Column(raw.codes, self._decoded(list(raw.values), name))
        if name == CONTENT and "" in column.values:
            column.codes[column.has("")] = MISSING
        if np.array_equal(owners, chosen):
            return column
        return column.placed(np.searchsorted(chosen, owners), len(chosen))

    def column_below(self, chosen: Chosen, tag: str, name: str) -> Column:
        """An attribute that each element has in a child with this tag."""
        children = self.children(chosen, tag)
        places = np.searchsorted(chosen, self.parents[children])
        return self.column(children, name).placed(places, len(chosen))

    def full_column(self, chosen: Chosen, kind: str, name: str) -> Column:
        column = self.column(chosen, name)
        return required(self.file, column, f"this {kind} lacks its {name}", self._liner(chosen))

    def elements(self, chosen: Chosen, columns: Mapping[str, Callable[[], Column]]) -> Elements:
        return Elements(len(chosen), columns, self._liner(chosen))

    def only_graph(self, graphs: Chosen, spelling: str) -> Chosen:
        if not len(graphs):
            raise self.file.error(f"there is no {spelling} in this file", 1)
        if len(graphs) > 1:
            raise self.error("the file holds more than one graph", graphs[1])
        return graphs

    def error(self, cause: str, element: int) -> InputError:
        return self.file.error(cause, self._line(element))

    def _line(self, element: int) -> int:
        return int(np.searchsorted(self._line_ends, self._offsets[element])) + 1

    def _liner(self, chosen: Chosen) -> Callable[[int], int]:
        return lambda at: self._line(chosen[at])

    @cached_property
    def _line_ends(self) -> NDArray[Any]:
        return np.flatnonzero(np.frombuffer(self.file.data, np.uint8) == ord("\n"))

    def _decoded(self, values: list[str], name: str) -> list[str]:
        letters = "".join(values)
        if not self._is_xml:
            return list(map(_from_gml, values)) if "&" in letters else values
        if name != CONTENT and ("\n" in letters or "\t" in letters):
            values = [value.replace("\n", " ").replace("\t", " ") for value in values]
        if "&" in letters or "<" in letters:
            values = [_XML_ESCAPE.sub(_from_xml, value) for value in values]
        return list(map(str.strip, values)) if name == CONTENT else values


def _from_gml(value: str) -> str:
    return _GML_ENTITY.sub(lambda entity: html.unescape(entity[0]), value)


def _from_xml(escape: re.Match[str]) -> str:
    if not (name := escape[2]):
        return escape[1] or ""
    if name[0] != "#":
        return _XML_ENTITIES.get(name, escape[0])
    # XML allows any number of leading zeros, and int() does not.
    return chr(int(name[2:], 16) if name[1] == "x" else int(name[1:].lstrip("0")))


def _check_well_formed(file: TextFile) -> None:
    def refuse(*_: object) -> None:
        cause = "entities and default attributes, which can expand without end, are not read"
        raise file.error(cause, 1)

    # The text has been made UTF-8, whatever it declares.
    parser = expat.ParserCreate("utf-8")
    parser.EntityDeclHandler = parser.AttlistDeclHandler = refuse
    start = re.compile(rb"\S|\Z").search(file.data).start()  # type: ignore[union-attr]
    try:
        for begin in range(start, len(file.data), _EXPAT_BYTES):
            parser.Parse(memoryview(file.data)[begin : begin + _EXPAT_BYTES], False)
        parser.Parse(b"", True)
    except expat.ExpatError as error:
        cause = f"this is not well-formed XML: {expat.ErrorString(error.code)}"
        raise file.error(cause, error.lineno + file.data.count(b"\n", 0, start)) from None


def keyed_columns(
    tree: Tree,
    owners: Chosen,
    entries: Chosen,
    places: NDArray[Any],
    names: Column,
    value: str,
    defaults: Mapping[str, str],
) -> dict[str, Callable[[], Column]]:
    """For attributes that are elements themselves, as in GraphML and GEXF.

    Each entry belongs to the owner at its place, has its name, and holds its `value`.
    """

    def column_of(name: str) -> Callable[[], Column]:
        def column() -> Column:
            own = names.has(name)
            given = tree.column(entries[own], value).placed(places[own], len(owners))
            return given.filled(defaults.get(name))

        return column

    filled = names.codes[tree.has_attribute(value)[entries] & (names.codes != MISSING)]
    present = [names.values[code] for code in np.flatnonzero(np.bincount(filled)).tolist()]
    if len(present) + len(defaults) > MAX_ATTRIBUTES:
        raise tree.file.error(f"a file may have {MAX_ATTRIBUTES:,} attributes, and this has more")
    return {name: column_of(name) for name in (*defaults, *present)}

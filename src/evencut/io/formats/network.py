"""What GML, GraphML and Pajek files hold: vertices and edges, each with attributes as text."""

from collections import Counter
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field

import numpy as np

from evencut.errors import quoted
from evencut.graph import Graph
from evencut.graph.attributes import attribute_names, attribute_values, find_coordinates
from evencut.graph.read_options import DEFAULT_WEIGHT, ReadOptions
from evencut.graph.simplify import simple_graph
from evencut.io.labels import typed_labels
from evencut.io.text.file import TextFile, parse_number
from evencut.weights import Weights, scale_weights


@dataclass(frozen=True, slots=True)
class Element:
    line: int
    ids: tuple[str, ...]  # a vertex's own, or those of an edge's ends
    attributes: dict[str, str]


@dataclass
class Network:
    file: TextFile
    vertices: list[Element] = field(default_factory=list)
    edges: list[Element] = field(default_factory=list)
    attributes: dict[str, str] = field(default_factory=dict)
    directed: bool = False
    notes: list[str] = field(default_factory=list)

    def graph(self, options: ReadOptions, label: str | None = None) -> Graph:
        """Vertices are called by the attribute `label` where they have it, and else by their id."""
        number: dict[str, int] = {}
        for vertex in self.vertices:
            if vertex.ids[0] in number:
                raise self.file.error(f"vertex {quoted(vertex.ids[0])} comes twice", vertex.line)
            number[vertex.ids[0]] = len(number)
        ends = []
        for edge in self.edges:
            for end in edge.ids:
                if end not in number:
                    raise self.file.error(f"there is no vertex {quoted(end)}", edge.line)
                ends.append(number[end])
        notes = [*self.file.notes, *self.notes]
        labels = self._labels(label, notes)
        weights = self._weights(self.edges, options.edge_weight, "edge", notes)
        loads = self._weights(self.vertices, options.vertex_weight, "vertex", notes)
        tails, heads = np.array(ends, dtype=np.int32).reshape(-1, 2).T
        return simple_graph(
            labels,
            tails,
            heads,
            weights,
            vertex_weights=loads,
            directed=self.directed,
            coordinates=find_coordinates([vertex.attributes for vertex in self.vertices]),
            notes=notes,
        )

    def _labels(self, label: str | None, notes: list[str]) -> Sequence[Hashable]:
        ids = [vertex.ids[0] for vertex in self.vertices]
        if label is None:
            return typed_labels(ids)
        names = [vertex.attributes.get(label) or vertex.ids[0] for vertex in self.vertices]
        uses = Counter(names)
        if len(uses) < len(names):
            notes.append("vertices that share a label have their id added to it")
            names = [f"{n} ({i})" if uses[n] > 1 else n for n, i in zip(names, ids, strict=True)]
            names = names if len(set(names)) == len(names) else ids
        return typed_labels(names)

    def _weights(
        self, elements: list[Element], name: Hashable, kind: str, notes: list[str]
    ) -> Weights | None:
        records = [element.attributes for element in elements]
        present = attribute_names(records)
        if name is not None and name not in present:
            # On a vertex, a value is more often a class than a weight.
            wanted = [
                str(name).casefold(),
                *["value"] * (name == DEFAULT_WEIGHT and kind == "edge"),
            ]
            name = next((p for w in wanted for p in present if p.casefold() == w), name)
            if str(name).casefold() != wanted[0]:
                notes.append(f"edges weigh their {quoted(name)}; --edge-weight none ignores it")
        texts = attribute_values(records, name, kind, self.file.path)
        if texts is None:
            return None
        if missing := sum(name not in record for record in records):
            notes.append(f"each {kind} without {quoted(name)} weighs 1; there are {missing:,}")
        numbers = [parse_number(str(text).strip()) for text in texts]
        return scale_weights(
            [text if n is None else n for text, n in zip(texts, numbers, strict=True)],
            lambda index, cause: self.file.error(f"{kind} {cause}", elements[index].line),
        )

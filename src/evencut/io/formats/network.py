"""What most formats hold: vertices with ids, edges between those, and attributes on both."""

from collections import Counter
from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass, field, replace
from itertools import islice, repeat

import numpy as np
from numpy.typing import NDArray

from evencut.arrays import Floats, Indices
from evencut.errors import InputError, counted, quoted
from evencut.graph import Graph, Origin
from evencut.graph.attributes import AXES, listed
from evencut.graph.read_options import DEFAULT_WEIGHT, ReadOptions
from evencut.graph.simplify import simple_graph
from evencut.io.formats.elements import MISSING, Column, Elements
from evencut.io.labels import typed_labels
from evencut.io.text.file import TextFile
from evencut.weights import Numbers, Weights, scale_edge_weights, scale_weights

_LOAD = "load"
_MAX_JOINED_ATTRIBUTES = 500
# As districting graphs have them: a centroid, or the United States census's internal point.
_CENSUS_AXES = (("c_x", "c_y"), *((f"intptlon{y}", f"intptlat{y}") for y in ("", "20", "10")))


@dataclass
class Network:
    file: TextFile
    format: str
    ids: Sequence[Hashable]
    vertices: Elements
    tails: Column  # of ids
    heads: Column
    edges: Elements
    label: str | None = None  # the attribute that names a vertex; one without it goes by its id
    groups: NDArray[np.bool_] | None = None  # the vertices that are boxes around others
    demand: str | None = None  # the attribute that gives the load, where it is not negative
    directed: bool = False
    may_be_mirrored: bool = True
    usually_mirrored: bool = False
    is_simple: bool = False  # so an edge that is listed from both ends is one edge
    notes: list[str] = field(default_factory=list)

    def graph(self, options: ReadOptions) -> Graph:
        notes = [*self.file.notes, *self.notes]
        ids, vertices = self.ids, self.vertices
        tails, heads = self._ends()
        if (kept := self._without_groups(tails, heads, notes)) is not None:
            ids, vertices = [ids[vertex] for vertex in kept.tolist()], vertices.take(kept)
            tails, heads = np.searchsorted(kept, [tails, heads])
        labels = self._labels(list(map(str, ids)), vertices, notes)
        if options.table_lists and not options.table_lists(labels, None):
            labels = _labels_in_table(ids, vertices, options.table_lists, notes) or labels
        used: list[tuple[str, str]] = []
        weights = self._weights(self.edges, options.edge_weight, "edge", notes, used)
        loads = self._weights(vertices, options.vertex_weight, "vertex", notes, used)
        if self.is_simple and weights is not None:
            once = self._each_edge_once(tails, heads, weights)
            tails, heads, weights = tails[once], heads[once], weights.take(once)
        graph = simple_graph(
            labels,
            tails,
            heads,
            weights,
            vertex_weights=loads,
            may_be_mirrored=self.may_be_mirrored,
            usually_mirrored=self.usually_mirrored,
            directed=self.directed,
            coordinates=_places(vertices, used),
            notes=notes,
        )
        return replace(graph, origin=Origin(self.format, tuple(used)))

    def _ends(self) -> list[Indices]:
        number = dict(zip(self.ids, range(len(self.ids)), strict=True))
        if len(number) < len(self.ids):
            first: dict[Hashable, int] = {}
            at = next(at for at, name in enumerate(self.ids) if first.setdefault(name, at) != at)
            cause = f"vertex {quoted(str(self.ids[at]))} comes twice"
            raise self.file.error(cause, self.vertices.line_of(at))
        ends = []
        for column in (self.tails, self.heads):
            known = map(number.get, column.values, repeat(MISSING))
            ends.append(np.fromiter(known, np.int32, len(column.values))[column.codes])
        if (unknown := np.minimum(*ends) == MISSING).any():
            at = int(unknown.argmax())
            column = self.tails if ends[0][at] == MISSING else self.heads
            cause = f"there is no vertex {quoted(str(column.values[column.codes[at]]))}"
            raise self.file.error(cause, self.edges.line_of(at))
        return ends

    def _each_edge_once(self, tails: Indices, heads: Indices, weights: Weights) -> NDArray[np.intp]:
        pairs = np.minimum(tails, heads).astype(np.int64) << 32 | np.maximum(tails, heads)
        _, once, edge_of = np.unique(pairs, return_index=True, return_inverse=True)
        if (differs := weights.units != weights.units[once][edge_of]).any():
            at = int(differs.argmax())
            ends = " and ".join(quoted(str(self.ids[each[at]])) for each in (tails, heads))
            raise self.file.error(f"the edge between {ends} has two weights")
        return once

    def _without_groups(
        self, tails: Indices, heads: Indices, notes: list[str]
    ) -> NDArray[np.intp] | None:
        """The vertices to keep, unless that is all. A group that an edge ends at is one."""
        if self.groups is None or not self.groups.any():
            return None
        dropped = self.groups.copy()
        dropped[tails] = dropped[heads] = False
        if count := int(dropped.sum()):
            notes.append(f"left out {counted(count, 'group node')}, and kept the members")
        if count := int(self.groups.sum()) - count:
            notes.append(f"kept {counted(count, 'group node')} with edges, beside the members")
        return np.flatnonzero(~dropped)

    def _labels(self, ids: list[str], vertices: Elements, notes: list[str]) -> Sequence[Hashable]:
        if self.label is None or self.label not in vertices.columns:
            return typed_labels(ids)
        given = vertices.column(self.label).tolist()
        names = [name or own for name, own in zip(given, ids, strict=True)]
        uses = Counter(names)
        if len(uses) < len(names):
            notes.append("vertices that share a label have their id added to it")
            names = [f"{n} ({i})" if uses[n] > 1 else n for n, i in zip(names, ids, strict=True)]
            names = names if len(set(names)) == len(names) else ids
        return typed_labels(names)

    def _weights(
        self,
        elements: Elements,
        wanted: Hashable,
        kind: str,
        notes: list[str],
        used: list[tuple[str, str]],
    ) -> Weights | None:
        if wanted is None or not elements.count:
            return None
        has_load = kind == "vertex" and self.demand is not None
        is_load = has_load and str(wanted).casefold() == _LOAD
        name = self.demand if is_load else elements.find(wanted)
        if name is None and wanted != DEFAULT_WEIGHT:
            present = listed([_LOAD] * has_load + list(elements.columns))
            raise self.file.error(
                f"no {kind} has an attribute {quoted(wanted)}; there are: {present}"
            )
        # On a vertex, a value is more often a class than a weight.
        if name is None and kind == "edge" and (name := elements.find("value")):
            notes.append(f"edges weigh their {quoted(name)}; --edge-weight none ignores it")
        if name is None:
            return None
        column = elements.column(name)
        if missing := np.count_nonzero(column.codes == MISSING):
            notes.append(f"each {kind} without {quoted(name)} weighs 1; there are {missing:,}")
        used.append((f"{kind} weight", name))
        numbers = column.filled("1").numbers()

        def blame(at: int, cause: str) -> InputError:
            if has_load and name == self.demand and cause.endswith("negative"):
                cause += f"; --vertex-weight {_LOAD} counts such a {name} as 0"
            subject = f"{kind} " * cause.startswith("weight")
            return self.file.error(subject + cause, elements.line_of(at))

        scale = scale_edge_weights if kind == "edge" else scale_weights
        return scale(_without_supplies(numbers, notes) if is_load else numbers, blame)


def _labels_in_table(
    ids: Sequence[Hashable],
    vertices: Elements,
    table_lists: Callable[[Sequence[Hashable], str | None], bool],
    notes: list[str],
) -> Sequence[Hashable] | None:
    """The id or attribute, such as GEOID, that a table of vertices has under the same name."""
    for name in dict.fromkeys(("id", *islice(vertices.columns, _MAX_JOINED_ATTRIBUTES))):
        if not table_lists((), name):
            continue
        values = vertices.column(name).tolist() if name in vertices.columns else ids
        labels = typed_labels(list(map(str, values)))
        if None not in values and len(set(labels)) == len(ids) and table_lists(labels, name):
            notes.append(f"vertices go by their {quoted(name)}, which the table of vertices has")
            return labels
    return None


def _without_supplies(demands: Numbers, notes: list[str]) -> Numbers:
    supplies = [not isinstance(demand, str) and demand < 0 for demand in demands]
    if count := sum(supplies):
        notes.append(f"a vertex that feeds in has no load; there are {count:,}")
    return [0 if feeds else demand for demand, feeds in zip(demands, supplies, strict=True)]


def from_pairs(
    file: TextFile,
    title: str,
    ids: Sequence[Hashable],
    ends: Sequence[Hashable],
    edges: Elements,
    vertices: Elements | None = None,
) -> Network:
    """`ends` has the two of each edge in turn."""
    named = Column.of_names(ends)
    tails, heads = (Column(named.codes[side::2], named.values) for side in (0, 1))
    return Network(file, title, ids, vertices or Elements(len(ids)), tails, heads, edges)


def required(
    file: TextFile, column: Column, what: str, line_of: Callable[[int], int | None]
) -> Column:
    """A column that must be full. `what` says so, as in "this edge lacks its source"."""
    if (missing := column.codes == MISSING).any():
        raise file.error(what, line_of(int(missing.argmax())))
    return column


def _places(vertices: Elements, used: list[tuple[str, str]]) -> Floats | None:
    """Only if every vertex has them, and they are not all the same."""
    own = {name.casefold(): name for name in vertices.columns}
    for keys in (("pos",), *AXES, *_CENSUS_AXES):
        if not own.keys() >= set(keys) or not vertices.count:
            continue
        columns = [vertices.column(own[key]) for key in keys]
        if any((column.codes == MISSING).any() for column in columns):
            continue
        try:
            if keys == ("pos",):
                points = np.array(list(map(_point, columns[0].tolist())), dtype=np.float64)
            else:
                points = np.column_stack([np.array(c.numbers(), np.float64) for c in columns])
        except (TypeError, ValueError, OverflowError):
            continue
        is_flat = points.shape == (vertices.count, 2)
        if is_flat and np.isfinite(points).all() and (points != points[0]).any():
            used.append(("places", ", ".join(own[key] for key in keys)))
            return points
    return None


def _point(position: str | list[float]) -> Sequence[str | float]:
    """From a list, or from text such as Graphviz's "1.5,2!"."""
    return (position.strip("()[]! ").split(",") if isinstance(position, str) else position)[:2]

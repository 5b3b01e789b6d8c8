"""The structure of a graph, and the methods that it opens."""

import math
import time
from collections.abc import Hashable, Mapping
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from evencut.api.find_structure import find_deletion_sets
from evencut.api.treewidth_bound import treewidth_bound
from evencut.engine.hints import Hints
from evencut.engine.settings import Settings
from evencut.errors import InputError
from evencut.graph import Graph
from evencut.graph.read_options import Ends, VertexWeight
from evencut.io.load import load_graph
from evencut.methods.cpsat import CpSat
from evencut.problem import Problem
from evencut.solver.cost_estimate import CostEstimate, survey
from evencut.structure.deletion import DeletionSet
from evencut.structure.deletion.kinds import CLUSTER, COGRAPH, USUAL_KINDS, VERTEX_COVER
from evencut.structure.files import load_deletion_set
from evencut.weights import Number, Weights

# Fractions of the time limit by which each stage ends. The rest is a margin.
_DELETION_END, _TREEWIDTH_END, _METHODS_END = 0.3, 0.48, 0.88
_MANY_EDGES, _FEW_DELETED = 200_000, 20


@dataclass(frozen=True)
class Spread:
    least: Number
    most: Number
    total: Number


@dataclass(frozen=True, kw_only=True)
class Analysis:
    """What `analyze` found.

    Attributes:
        vertices: The number of vertices.
        edges: The number of edges.
        components: The number of connected components.
        degrees: Their `least`, `most` and `total`.
        vertex_weights: Likewise.
        edge_weights: Likewise.
        treewidth: An upper bound.
        deletion_sets: The smallest `DeletionSet` found of each kind, by the kind's name.
        parts: The number of parts that the next two are about.
        methods: For each exact method but cpsat, by name: whether it `applies`, the `reason` if
            not, and a rough guess at its `seconds` on one core; None if no end is in sight.
        auto: The method that `auto` can be expected to rely on.
        notes: What was done to the input.
    """

    vertices: int
    edges: int
    components: int
    degrees: Spread
    vertex_weights: Spread
    edge_weights: Spread
    treewidth: int
    deletion_sets: Mapping[str, DeletionSet]
    parts: int
    methods: Mapping[str, CostEstimate]
    auto: str
    notes: tuple[str, ...]


def analyze(
    graph: object,
    *,
    parts: int = 2,
    time_limit: float = 5,
    format: str | None = None,
    edge_weight: Hashable = "weight",
    vertex_weight: VertexWeight = "weight",
    weight_column: int | None = None,
    ends: Ends = None,
    vertices: object = None,
    mesh_graph: str | None = None,
    common: int | None = None,
) -> Analysis:
    """Describe a graph's structure, and try each method briefly to see what it would cost.

    Args:
        graph: Anything that `load_graph` takes.
        parts: The number of parts that the methods are judged for.
        time_limit: In seconds, after reading. More time can give smaller bounds.
        format: The file's format, if it is not to be detected.
        edge_weight: The attribute or column of the edge weights; None for weights of 1.
        vertex_weight: Likewise for vertices; or the weights themselves.
        weight_column: Which weight to use, from 1, in a METIS file with several.
        ends: The two columns of a table that hold an edge's ends.
        vertices: A table of vertices, joined by label.
        mesh_graph: For a mesh: "dual" or "nodal".
        common: For a dual graph, the nodes that two cells must share to be joined.

    Returns:
        An `Analysis`, with the graph's sizes, treewidth and deletion sets, and each method's cost.

    Examples:
        >>> import evencut
        >>> found = evencut.analyze([(hub, leaf) for hub in "ab" for leaf in "wxyz"], time_limit=1)
        >>> found.treewidth, sorted(found.deletion_sets["vertex-cover"].vertices)
        (2, ['a', 'b'])
    """
    if not math.isfinite(Settings(time_limit=time_limit).deadline):
        raise InputError(f"the time limit must be a finite number of seconds, not {time_limit}")
    loaded = load_graph(
        graph,
        format=format,
        edge_weight=edge_weight,
        vertex_weight=vertex_weight,
        weight_column=weight_column,
        ends=ends,
        vertices=vertices,
        mesh_graph=mesh_graph,
        common=common,
    )
    loaded.require_one_weight("analyze")
    problem, started = Problem(loaded, parts=parts), time.monotonic()

    def until(fraction: float) -> float:
        return started + fraction * float(time_limit)

    component = loaded.native.groups_joined_by(np.arange(len(loaded.heads), dtype=np.int32))
    degrees = _spread(Weights(np.diff(loaded.first_arcs).astype(np.int64)))
    vertex_weights = _spread(loaded.vertex_weights)
    edge_weights = _spread(loaded.arc_weights.take(loaded.tails < loaded.heads))
    sets = _pool(find_deletion_sets(loaded, USUAL_KINDS, until(_DELETION_END)))
    treewidth = treewidth_bound(loaded, sets, until(_TREEWIDTH_END))
    methods, auto = survey(problem, _head_start(loaded, sets), until(_METHODS_END))
    methods.pop(CpSat.name, None)  # it takes too long to start for a trial, and gives no estimate
    return Analysis(
        vertices=loaded.vertex_count,
        edges=loaded.edge_count,
        components=int(component.max(initial=-1)) + 1,
        degrees=degrees,
        vertex_weights=vertex_weights,
        edge_weights=edge_weights,
        treewidth=treewidth,
        deletion_sets=sets,
        parts=problem.parts,
        methods=methods,
        auto=auto,
        notes=loaded.notes,
    )


def _spread(weights: Weights) -> Spread:
    if not len(weights.units):
        return Spread(0, 0, 0)
    ends = np.array([weights.units.argmin(), weights.units.argmax()])
    least, most = weights.take(ends).to_numbers()
    return Spread(least, most, weights.sum(np.ones(len(weights.units), dtype=bool)))


def _pool(found: list[DeletionSet]) -> dict[str, DeletionSet]:
    """A set that leaves a simpler graph also serves the kinds after it."""
    sets = {one.kind: one for one in found}
    by_width = [kind for kind in USUAL_KINDS if kind.treewidth is not None]
    for chain in (by_width, [VERTEX_COVER, CLUSTER, COGRAPH]):
        for simpler, kind in pairwise(chain):
            if len(sets[simpler.name].vertices) < len(sets[kind.name].vertices):
                sets[kind.name] = DeletionSet(sets[simpler.name].vertices, kind.name)
    return sets


def _head_start(graph: Graph, sets: dict[str, DeletionSet]) -> Hints:
    """In a large graph, a method's trial is too short to find a small set again."""
    found = (sets[kind.name].vertices for kind in USUAL_KINDS if kind.graph_class is not None)
    smallest = min(found, key=len)
    if graph.edge_count < _MANY_EDGES or len(smallest) > _FEW_DELETED:
        return Hints()
    return Hints(deletion_set=load_deletion_set(smallest, graph))

"""The keywords of the public functions as one object, and the nouns that they turn into."""

from collections.abc import Hashable
from dataclasses import dataclass, field, replace

from evencut.api.default_balance import default_imbalance
from evencut.engine.hints import Hints
from evencut.engine.settings import Settings
from evencut.errors import InputError
from evencut.graph import Graph
from evencut.graph.read_options import Ends, VertexWeight
from evencut.io.load import load_graph
from evencut.io.vertex_sizes import VertexSize
from evencut.problem import Problem
from evencut.problem.part_limits import Imbalance, Limit, Shares
from evencut.problem.several_weights import as_meant


@dataclass(frozen=True, kw_only=True)
class Options:
    """As the user gave them. `bisect` documents each."""

    settings: Settings = field(default_factory=Settings)

    format: str | None = None
    edge_weight: Hashable = "weight"
    vertex_weight: VertexWeight = "weight"
    vertex_size: VertexSize = None
    weight_column: int | None = None
    ends: Ends = None
    vertices: object = None
    mesh_graph: str | None = None
    common: int | None = None

    parts: int = 2
    separator: bool = False
    objective: str = "cut"
    imbalance: Imbalance | None = None
    at_most: float | None = None
    components: int | None = None
    shares: Shares | None = None
    min_weight: Limit | None = None
    max_weight: Limit | None = None
    even: bool = False
    fixed: object = None
    together: object = None
    connected: bool = False

    start: object = None
    decomposition: object = None
    deletion_set: object = None
    expression: object = None

    def graph(self, source: object) -> Graph:
        if self.vertex_size is not None and self.objective == "cut":
            raise InputError(
                'vertex sizes count only with --objective volume (objective="volume" in Python)'
            )
        return load_graph(
            source,
            format=self.format,
            edge_weight=self.edge_weight,
            vertex_weight=self.vertex_weight,
            vertex_size=self.vertex_size,
            weight_column=self.weight_column,
            ends=self.ends,
            vertices=self.vertices,
            mesh_graph=self.mesh_graph,
            common=self.common,
        )

    def problem(self, graph: Graph) -> Problem:
        pins = groups = None
        if self.fixed is not None:
            from evencut.api.assignments import load_pins

            pins = load_pins(self.fixed, graph, self.parts)
        if self.together is not None:
            from evencut.api.groups import load_groups

            groups = load_groups(self.together, graph)
        imbalance = self.imbalance
        if imbalance is None:
            imbalance = default_imbalance(
                graph, self.max_weight is not None and self.shares is None
            )
        weights = len(graph.all_weights)
        return Problem(
            graph,
            parts=self.parts,
            separator=self.separator,
            objective=self.objective,
            imbalance=imbalance,
            at_most=self.at_most,
            components=self.components,
            shares=as_meant(self.shares, weights),
            min_weight=as_meant(self.min_weight, weights),
            max_weight=as_meant(self.max_weight, weights),
            even=self.even,
            fixed=pins,
            together=groups,
            connected=self.connected,
        )

    def hints(self, problem: Problem) -> Hints:
        graph, hints = problem.graph, Hints(method=self.settings.method)
        if self.decomposition is not None:
            from evencut.structure.pace_td import load_decomposition

            hints = replace(hints, decomposition=load_decomposition(self.decomposition, graph))
        if self.deletion_set is not None or self.expression is not None:
            from evencut.structure.files import load_structure

            found = load_structure(graph, hints.method, self.deletion_set, self.expression)
            hints = replace(hints, **found)
        if self.start is not None:
            from evencut.api.assignments import load_start

            hints = replace(hints, start=load_start(self.start, problem))
        return hints

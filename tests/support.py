"""Random small instances, and the brute force that they are checked against."""

import math
import random
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from pathlib import Path

import networkx as nx
import numpy as np
import pytest

import evencut
from evencut.engine.settings import Settings
from evencut.engine.state import SharedState

SHARED = Path(__file__).resolve().parents[2] / "shared"
needs_shared = pytest.mark.skipif(not SHARED.is_dir(), reason="../shared is absent")

CONSTRAINTS = ("shares", "min_weight", "max_weight", "fixed", "connected")
_MAX_ASSIGNMENTS = 20_000

WEIGHT_DRAWS = {
    "unit": lambda chance: 1,
    "small": lambda chance: chance.randint(0, 4),
    "multiples": lambda chance: 6 * chance.randint(1, 3),
    "uneven": lambda chance: chance.choice([1, 1, 1, 2, 9, 40]),
    "large": lambda chance: chance.randint(1, 10**6),
    "huge": lambda chance: 2**54 + chance.randint(0, 3),
}


@dataclass(frozen=True)
class Instance:
    vertex_weights: list[int]
    edges: list[tuple[int, int, int]]
    imbalance: Fraction = Fraction(0)

    @property
    def size(self):
        return len(self.vertex_weights)

    @property
    def capacity(self):
        return math.floor((1 + self.imbalance) * -(-sum(self.vertex_weights) // 2))

    def networkx(self):
        graph = nx.Graph()
        graph.add_nodes_from((v, {"weight": w}) for v, w in enumerate(self.vertex_weights))
        graph.add_weighted_edges_from(self.edges)
        return graph

    @cached_property
    def graph(self):
        return evencut.load_graph(self.networkx())

    @cached_property
    def bisections(self):
        """Every assignment as a row of sides, with its cut and the weight of side 1."""
        sides = np.arange(2**self.size)[:, None] >> np.arange(self.size) & 1
        cuts = np.zeros(len(sides), dtype=np.int64)
        for u, v, weight in self.edges:
            cuts += weight * (sides[:, u] != sides[:, v])
        return sides, cuts, sides @ np.array(self.vertex_weights, dtype=np.int64)

    def completions(self, decisions=(), capacities=None):
        """The balanced assignments that agree with the decisions, and their cuts."""
        sides, cuts, loads = self.bisections
        total = sum(self.vertex_weights)
        first, second = (min(total, c) for c in capacities or (self.capacity, self.capacity))
        allowed = (total - loads <= first) & (loads <= second)
        for vertex, side in decisions:
            allowed &= sides[:, vertex] == side
        return sides[allowed], cuts[allowed]

    def optimum(self, decisions=(), capacities=None):
        cuts = self.completions(decisions, capacities)[1]
        return int(cuts.min()) if len(cuts) else None

    def cut_of(self, assignment):
        return sum(weight for u, v, weight in self.edges if assignment[u] != assignment[v])

    def loads_of(self, assignment, parts=2):
        pairs = list(zip(self.vertex_weights, assignment, strict=True))
        return tuple(sum(w for w, side in pairs if side == part) for part in range(parts))


def random_instance(seed, least=0, most=13):
    chance = random.Random(seed)
    size = chance.randint(least, most)
    density = chance.choice([0.1, 0.2, 0.3, 0.5, 0.9])
    draw_vertex, draw_edge = (
        WEIGHT_DRAWS[chance.choice(["unit", "unit", *WEIGHT_DRAWS])] for _ in range(2)
    )
    pairs = [(u, v) for v in range(size) for u in range(v) if chance.random() < density]
    return Instance(
        [draw_vertex(chance) for _ in range(size)],
        [(u, v, draw_edge(chance)) for u, v in pairs],
        Fraction(chance.choice([0, 0, 0, 3, 10, 50, 120]), 100),
    )


def plain_instance(size, edges):
    """Unit weights, from pairs or from text such as "0-1 1-2"."""
    if isinstance(edges, str):
        edges = [map(int, edge.split("-")) for edge in edges.split()]
    return Instance([1] * size, [(u, v, 1) for u, v in edges])


def all_graphs(most):
    """One of each shape, with up to that many vertices."""
    return [plain_instance(len(g), g.edges) for g in nx.graph_atlas_g() if len(g) <= most]


def assert_exact(result, instance):
    optimum = instance.optimum()
    if optimum is None:
        assert (result.status, result.value, result.assignment) == ("infeasible", None, None)
        return
    assert (result.status, result.value, result.lower_bound) == ("optimal", optimum, optimum)
    assert instance.cut_of(result.assignment) == optimum
    assert result.part_weights == instance.loads_of(result.assignment)
    assert max(result.part_weights) <= instance.capacity


def hard_graph():
    """An expander, whose bisection no method here proves in minutes."""
    return nx.random_regular_graph(5, 1200, seed=1)


def write_edges(path, graph):
    path.write_text("".join(f"{u} {v}\n" for u, v in graph.edges))
    return path


def edges_by_label(graph):
    return {(u, v): weight for u, v, weight in graph.edges()}


def state_of(problem, seed=0):
    return SharedState(problem, Settings(threads=1, seed=seed))


@dataclass(frozen=True)
class Request:
    """An instance, a number of parts and constraints, whose meaning is worked out afresh here."""

    instance: Instance
    parts: int
    shares: list | None = None
    min_weight: int | list | None = None
    max_weight: int | list | None = None
    fixed: list | None = None
    connected: bool = False
    components: int | None = None

    @property
    def keywords(self):
        """For partition, verify and Problem, but without `parts`."""
        given = {name: getattr(self, name) for name in (*CONSTRAINTS, "components")}
        return given | {"imbalance": self.instance.imbalance}

    @cached_property
    def problem(self):
        return evencut.Problem(self.instance.graph, parts=self.parts, **self.keywords)

    def solve(self, **options):
        options = {"threads": 1} | self.keywords | options
        return evencut.partition(self.instance.graph, self.parts, **options)

    @property
    def minimums(self):
        return self._for_each_part(self.min_weight or 0)

    @property
    def capacities(self):
        total, imbalance = sum(self.instance.vertex_weights), self.instance.imbalance
        if self.max_weight is not None and self.shares is None and not imbalance:
            return [min(total, most) for most in self._for_each_part(self.max_weight)]
        shares = self.shares or [1] * self.parts
        stated = self._for_each_part(total if self.max_weight is None else self.max_weight)
        return [
            min(total, most, math.floor((1 + imbalance) * -(-total * share // sum(shares))))
            for share, most in zip(shares, stated, strict=True)
        ]

    def _for_each_part(self, limit):
        return limit if isinstance(limit, list) else [limit] * self.parts


def random_request(seed, constraints=None, parts=None, most=8):
    """With the named constraints, or else a random mix. Small enough for `oracle.best_cut`."""
    chance = random.Random(f"request {seed}")
    parts = parts or chance.choice([1, 2, 2, 2, 3, 3, 3, 4, 4, 5])
    most = min(most, int(math.log(_MAX_ASSIGNMENTS, max(2, parts))))
    instance = random_instance(seed, least=chance.choice([0, most // 2, most - 1]), most=most)
    if constraints is None:
        constraints = [name for name in CONSTRAINTS if chance.random() < 0.4]
    total = sum(instance.vertex_weights)

    def limit(low, high):
        drawn = [-(-total * chance.randint(low, high) // (10 * parts)) for _ in range(parts)]
        return chance.choice([drawn, drawn[0]])

    drawn = {
        "shares": [chance.randint(1, 3), *chance.choices([0, 1, 1, 2, 2, 3], k=parts - 1)],
        "min_weight": limit(0, 8),
        "max_weight": limit(9, 22),
        "fixed": [
            chance.randrange(parts) if chance.random() < 0.25 else -1 for _ in range(instance.size)
        ],
        "connected": True,
        "components": chance.randint(1, parts + 2),
    }
    chance.shuffle(drawn["shares"])
    return Request(instance, parts, **{name: drawn[name] for name in constraints})

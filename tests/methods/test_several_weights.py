"""Several weights for each vertex, against brute force."""

import random
from dataclasses import dataclass, replace
from fractions import Fraction

import networkx as nx
import numpy as np
import pytest

import evencut
import oracle
from evencut.bounds.several_weights import one_weight_relaxations
from evencut.problem.recount import broken_constraints
from support import WEIGHT_DRAWS, Request, random_request

pytestmark = pytest.mark.usefixtures("cpsat_in_process")


@dataclass(frozen=True)
class Several:
    """A request for each weight. They share the edges, the parts and what is fixed or connected."""

    requests: list[Request]

    @property
    def keywords(self):
        first, each = self.requests[0], self.requests
        given = {
            "vertex_weight": np.array([one.instance.vertex_weights for one in each]).T,
            "imbalance": [one.instance.imbalance for one in each],
            "fixed": first.fixed,
            "connected": first.connected,
        }
        for name in ("shares", "min_weight", "max_weight"):
            if getattr(first, name) is not None:
                columns = [np.broadcast_to(getattr(one, name), first.parts) for one in each]
                given[name] = np.array(columns).T.tolist()
        return given

    def solve(self, **options):
        first = self.requests[0]
        options = {"threads": 1} | self.keywords | options
        return evencut.partition(first.instance.graph, first.parts, **options)

    def feasible_rows(self, rows=None):
        for request in self.requests:
            rows = oracle.feasible_rows(request, rows)
        return rows

    def check(self, result):
        """Whatever the result claims is true. Returns the optimum."""
        instance, parts = self.requests[0].instance, self.requests[0].parts
        optimum = min(oracle.cuts_of(instance, self.feasible_rows()).tolist(), default=None)
        assert optimum is None or (result.lower_bound <= optimum and result.status != "infeasible")
        if (found := result.assignment) is not None:
            assert len(self.feasible_rows(found[None])) == 1
            assert result.value == instance.cut_of(found)
            assert result.status != "optimal" or result.value == optimum
            loads = [each.instance.loads_of(found, parts) for each in self.requests]
            assert result.all_part_weights == tuple(zip(*loads, strict=True))
        return optimum


def random_several(seed):
    chance = random.Random(seed)
    names = [name for name in ("shares", "fixed", "connected") if chance.random() < 0.3]
    names += [name for name in ("min_weight", "max_weight") if chance.random() < 0.15]
    first = random_request(seed, names, parts=chance.choice([2, 2, 3, 4]))
    requests = [first]
    for _ in range(chance.choice([1, 1, 2])):
        draw = WEIGHT_DRAWS[chance.choice(["small", "small", "multiples", "large", "huge"])]
        weights = [draw(chance) for _ in range(first.instance.size)]
        imbalance = Fraction(chance.choice([0, 10, 30, 60]), 100)
        even = sum(weights) // first.parts
        request = replace(
            first,
            instance=replace(first.instance, vertex_weights=weights, imbalance=imbalance),
            shares=first.shares and [share + chance.randint(0, 1) for share in first.shares],
            min_weight=None if first.min_weight is None else even // 3,
            max_weight=None if first.max_weight is None else 3 * even // 2 + 1,
        )
        requests.append(request)
    return Several(requests)


@pytest.mark.parametrize(("method", "seeds"), [("cpsat", range(60)), ("auto", range(60, 72))])
def test_small_cases_are_proved(method, seeds):
    statuses = []
    for seed in seeds:
        several = random_several(seed)
        several.check(result := several.solve(method=method))
        statuses.append(result.status)
    assert set(statuses) == {"optimal", "infeasible"}


@pytest.mark.usefixtures("without_heuristic")
def test_the_bounds_from_one_weight_are_sound_and_often_enough():
    proved = 0
    for seed in range(200, 230):
        several = random_several(seed)
        optimum = several.check(result := several.solve(method="branch"))
        proved += result.status == "optimal"
        if optimum is not None:
            several.check(several.solve(method="branch", at_most=optimum))
    assert proved >= 5


def test_no_relaxation_loses_a_partition():
    for seed in range(300, 340):
        several = random_several(seed)
        problem = several.solve(time_limit=0).problem
        rows = several.feasible_rows()
        for relaxed in one_weight_relaxations(problem):
            assert not relaxed.graph.further_weights
            for row in rows[:: 1 + len(rows) // 8]:
                assert not any(broken_constraints(relaxed, row))


def test_the_sum_of_the_weights_proves_what_no_class_does_alone():
    graph, classes = nx.grid_2d_graph(4, 6), np.eye(6, dtype=int)[np.arange(24) % 6]
    result = evencut.bisect(graph, vertex_weight=classes, method="branch", threads=1)
    assert result.lower_bound >= 4


def test_a_cluster_is_refused_and_a_checkpoint_knows_every_weight(tmp_path):
    ring, rows, saved = nx.cycle_graph(6), [[1, 1]] * 6, tmp_path / "c"
    with pytest.raises(evencut.InputError, match="cluster cannot"):
        evencut.bisect(ring, vertex_weight=rows, client=object())
    evencut.bisect(ring, vertex_weight=rows, checkpoint=saved)
    resumed = evencut.bisect(ring, vertex_weight=rows, checkpoint=saved, time_limit=0)
    assert (resumed.status, resumed.value) == ("optimal", 2)
    with pytest.raises(evencut.InputError, match="another problem"):
        evencut.bisect(ring, vertex_weight=[[1, 0], [1, 2], *rows[2:]], checkpoint=saved)


def test_quick_nearly_always_finds_the_optimum_of_a_small_case():
    optima = found = best = 0
    for seed in range(100, 180):
        several = random_several(seed)
        optimum = several.check(result := several.solve(quick=True))
        optima += optimum is not None
        found += result.value is not None
        best += optimum is not None and result.value == optimum
    assert found >= 0.95 * optima > 20
    assert best >= 0.8 * optima


def test_verify_agrees_with_brute_force():
    for seed in range(60):
        several = random_several(seed)
        first = several.requests[0]
        drawn = np.random.default_rng(seed).integers(first.parts, size=(1, first.instance.size))
        for row in [*drawn, *several.feasible_rows()[:1]]:
            found = evencut.verify(first.instance.graph, row, parts=first.parts, **several.keywords)
            assert found.valid == bool(len(several.feasible_rows(row[None])))


def test_even_leaves_no_part_empty_where_a_weight_is_rare():
    path, rows = [(v, v + 1) for v in range(3)], [[0, 1], [0, 1], [0, 1], [1, 1]]
    result = evencut.partition(path, 3, vertex_weight=rows, imbalance=3, even=True, threads=1)
    assert (result.status, result.value) == ("optimal", 2)


def test_vertices_that_stay_together_bring_all_their_weights():
    ring, rows = [(v, (v + 1) % 6) for v in range(6)], [[1, 1]] * 2 + [[1, 0]] * 4
    result = evencut.bisect(ring, vertex_weight=rows, together=[[2, 4]], threads=1)
    assert (result.status, result.value, result.all_part_weights) == ("optimal", 4, ((3, 1),) * 2)

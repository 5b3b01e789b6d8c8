import random
from contextlib import closing
from dataclasses import replace

import networkx as nx
import numpy as np
import pytest

import evencut
from evencut import _native
from evencut.methods.branch import kway_parameters, kway_workspace
from evencut.methods.branch.bounds import BOUNDS
from evencut.methods.branch.contracted_graph import ContractedGraph
from evencut.methods.branch.workspace import workspace_for
from oracle import assert_solved, assert_sound, best_cut, cuts_of, feasible_rows
from support import CONSTRAINTS, Instance, Request, plain_instance, random_request, state_of

pytestmark = pytest.mark.usefixtures("without_heuristic")


@pytest.mark.parametrize("names", [[], *([name] for name in (*CONSTRAINTS, "components")), None])
def test_the_search_finds_the_optimum_by_itself(names):
    for seed in range(50 if names else 120):
        request = random_request(seed, names)
        assert_solved(request.solve(method="branch"), request)


@pytest.mark.usefixtures("always_decomposing")
def test_a_decomposed_search_on_threads_finds_the_optimum_and_decides_at_most():
    for seed in range(40):
        request = random_request(seed, ["connected", "components"] if seed % 8 == 0 else None)
        assert_solved(request.solve(method="branch", threads=2), request)
        if optimum := best_cut(request):
            assert_solved(request.solve(method="branch", at_most=optimum - seed % 2), request)


def test_any_decisions_are_taken_literally_and_open_branches_cover_the_rest():
    for seed in range(150):
        request, chance = random_request(seed, parts=3 + seed % 2), random.Random(seed)
        if request.instance.size < request.parts:
            continue
        with closing(state_of(request.problem)) as state:
            space, rows, decisions = workspace_for(state, "branch"), feasible_rows(request), []
            view = ContractedGraph.of(space, np.zeros(0, dtype=np.int32), state.cutoff)
            for vertex in chance.choices(range(request.instance.size), k=chance.randint(0, 4)):
                part, inside = chance.randrange(request.parts), chance.random() < 0.3
                rows = rows[(rows[:, vertex] == part) == inside]
                decisions.append((int(space.rank[vertex]), part if inside else ~part))
            waiting = [decisions]
            while waiting:
                search = view.search(tuple(waiting.pop()))
                for _ in range(3):
                    if (found := search.run(1, state.control)) is not None:
                        view.offer(found)
                        state.control.lower_cutoff(request.instance.cut_of(found[space.rank]))
                waiting += search.open_branches()
                assert not state.stopped or state.best.value == 0
                if state.stopped:
                    break
            optimum = min(cuts_of(request.instance, rows).tolist(), default=None)
            assert (state.best and state.best.value) == optimum


def test_the_flows_and_prices_of_the_relaxation_give_its_bound():
    graph = evencut.load_graph(nx.grid_2d_graph(4, 9))
    allowed = np.ones((36, 3), dtype=np.uint8)
    for part, column in enumerate([0, 4, 8]):
        allowed[column::9] = np.eye(3)[part]
    limits, tuning = np.full(3, 12), replace(kway_parameters.SEARCH, min_iterations=80)
    root = _native.KwayRelaxation(graph.native, limits, limits, 9, tuning)
    solved = root.solve(allowed.ravel(), 8, _native.Control())
    flows, prices = solved.flows().reshape(-1, 3), solved.prices()
    costs = np.tile(prices, (36, 1))
    np.add.at(costs, graph.heads, flows)
    assert abs(flows).max() <= 0.5
    assert 7.5 < np.where(allowed, costs, np.inf).min(axis=1).sum() - prices @ limits < 8.001
    assert np.allclose(solved.x().reshape(36, 3).sum(axis=1), 1, atol=1e-3)


def test_an_edge_of_weight_zero_holds_a_part_together():
    path = Instance([1] * 6, [(v, v + 1, v % 2) for v in range(5)])
    for request in (Request(path, 2, connected=True), Request(path, 2, components=2)):
        assert request.solve(method="branch").value == best_cut(request) == 0


@pytest.mark.parametrize("fixed", [None, [-1, 37, -1]])
def test_spare_parts_are_not_searched(fixed):
    request = Request(plain_instance(3, "0-1 1-2"), 40, max_weight=[1] * 20 + [2] * 20, fixed=fixed)
    assert kway_workspace.searched_parts(request.problem) == (38 if fixed else 24)
    assert_solved(request.solve(method="branch"), request)


def test_without_memory_for_its_flows_it_gives_a_bound_and_says_so(monkeypatch):
    monkeypatch.setattr(kway_workspace, "_MAX_BYTES", 0)
    packing = [bound for bound in BOUNDS if bound.name == "tree packing"]
    monkeypatch.setattr("evencut.methods.branch.BOUNDS", packing)
    request = Request(plain_instance(9, nx.cycle_graph(9).edges), 3)
    result = request.solve(method="branch")
    assert result.lower_bound == assert_sound(result, request) == 3
    assert any("only a bound" in note for note in result.notes)


@pytest.mark.parametrize("head_start", [0, 10**12], ids=["all provers", "flows alone"])
def test_it_agrees_with_the_tables_on_graphs_beyond_brute_force(delay_bounds, head_start):
    delay_bounds(head_start)
    for seed in range(6):
        graph = nx.connected_watts_strogatz_graph(20 + seed, 3, 0.5, seed=seed)
        graph.add_edges_from(nx.gnm_random_graph(20, 5, seed=seed).edges)
        found = [
            evencut.partition(graph, 3 + seed % 2, method=method, threads=1)
            for method in ("branch", "treewidth")
        ]
        assert {(each.status, each.value) for each in found} == {("optimal", found[1].value)}


def test_one_thread_gives_the_same_answer_in_every_run():
    graph = nx.grid_2d_graph(5, 8)
    first, second = (evencut.partition(graph, 7, method="branch", threads=1) for _ in range(2))
    assert first.status == "optimal"
    assert first.assignment.tolist() == second.assignment.tolist()

"""Fill-reducing orders, recounted by elimination and by a real factorisation."""

import itertools
import math
import pickle
import random

import networkx as nx
import numpy as np
import pytest
from scipy import sparse
from scipy.sparse.linalg import splu

import evencut
from evencut import _native
from evencut.structure.ordering import OrderSearch, parameters
from support import SHARED, needs_shared


def eliminated(graph, order):
    """The nonzeros below the diagonal in each column, by the elimination game."""
    assert sorted(order) == list(range(len(graph)))
    around, counts = {v: set(graph[v]) for v in graph}, []
    for v in order:
        clique = around.pop(v)
        counts.append(len(clique))
        for u in clique:
            around[u] = (around[u] | clique) - {u, v}
    return counts


def factorise(matrix, ordering="NATURAL"):
    """SuperLU's factor of a positive definite matrix with that pattern. Nothing in it cancels."""
    edges = sparse.csc_array(matrix, dtype=float)
    definite = sparse.csc_array(sparse.diags_array(edges.sum(axis=0) + 0.01) - edges)
    factors = splu(definite, ordering, diag_pivot_thresh=0, options={"SymmetricMode": True})
    return sparse.csc_array(sparse.tril(factors.L, -1) != 0)


def numbered(graph):
    return nx.convert_node_labels_to_integers(graph)


def random_graph(seed, most=60):
    """Often with twins, chains and several components, which the reductions take."""
    rng = random.Random(seed)
    size = rng.randint(1, most)
    graph = nx.gnp_random_graph(size, rng.choice([1.5, 3, 6, size / 2]) / size, seed)
    for twin in range(size, size + rng.choice([0, size // 3])):
        original = rng.randrange(twin)
        graph.add_edges_from((twin, v) for v in [original, *graph[original]])
    return graph


@pytest.fixture
def dissecting_everything(monkeypatch):
    """Small graphs then take the paths of large ones."""
    separators = parameters.Separators(
        coarsest_size=6, vertices_per_attempt=10, min_flow_size=0, runs=2, min_rerun_size=0
    )
    greedy = parameters.Greedy(max_exact_size=12)
    monkeypatch.setattr(parameters, "FIRST", parameters.Parameters(3, 0.01, separators, greedy))


@pytest.mark.usefixtures("dissecting_everything")
def test_the_counts_are_those_of_the_elimination_game():
    for seed in range(150):
        graph = random_graph(seed)
        found = evencut.order(graph, seed=seed)
        counts = eliminated(graph, found.permutation.tolist())
        assert found.column_counts.tolist() == counts, seed
        assert found.fill == sum(counts)
        assert found.operations == sum((count + 1) ** 2 for count in counts)


@pytest.mark.usefixtures("dissecting_everything")
def test_a_weight_is_a_dense_block_of_unknowns():
    for seed in range(40):
        graph = random_graph(seed, most=25)
        weights = random.Random(seed).choices([1, 2, 5], k=len(graph))
        found = evencut.order(graph, vertex_weight=weights)
        rows = [v for v in found.labels for _ in range(weights[v])]
        pairs = itertools.combinations(enumerate(rows), 2)
        blocks = nx.empty_graph(len(rows))
        blocks.add_edges_from((i, j) for (i, u), (j, v) in pairs if u == v or v in graph[u])
        counts = eliminated(blocks, range(len(rows)))
        assert (found.column_counts.tolist(), found.fill) == (counts, sum(counts)), seed
        assert found.operations == sum((count + 1) ** 2 for count in counts)


def test_huge_blocks_are_counted_exactly():
    block = 2 * 10**8
    found = evencut.order(nx.complete_graph(5), vertex_weight=[block] * 5)
    size = 5 * block
    assert found.fill == math.comb(size, 2)
    assert found.operations == size * (size + 1) * (2 * size + 1) // 6


@pytest.mark.parametrize(
    "make",
    [
        lambda: nx.grid_graph([45, 45]),
        lambda: nx.grid_graph([10, 10, 10]),
        lambda: nx.random_geometric_graph(1200, 0.05, seed=1),
    ],
    ids=["square", "cube", "geometric"],
)
def test_a_real_factor_has_that_fill_and_less_than_by_minimum_degree(make):
    matrix = nx.to_scipy_sparse_array(make())
    found = evencut.order(matrix)
    factor = factorise(matrix[found.permutation][:, found.permutation])
    assert np.diff(factor.indptr).tolist() == found.column_counts.tolist()
    assert found.fill == factor.nnz < factorise(matrix, "MMD_AT_PLUS_A").nnz


@needs_shared
@pytest.mark.parametrize(("name", "by_ndmetis"), [("4elt", 330_900), ("road_california", 46_850)])
def test_less_fill_than_ndmetis(name, by_ndmetis):
    assert evencut.order(SHARED / "graphs" / f"{name}.graph").fill < 0.95 * by_ndmetis


@pytest.mark.parametrize(
    "graph",
    [
        nx.empty_graph(1),
        nx.empty_graph(5),
        nx.path_graph(500),
        nx.star_graph(500),
        nx.balanced_tree(3, 5),
        nx.complete_graph(50),
        nx.windmill_graph(6, 40),
    ],
    ids=["vertex", "diagonal", "path", "star", "tree", "clique", "windmill"],
)
def test_no_entry_is_added_where_none_is_needed(graph):
    found = evencut.order(graph, time_limit=0)
    assert (found.fill, found.notes) == (graph.number_of_edges(), ())


def test_a_seed_gives_one_answer_on_any_threads():
    graph = evencut.load_graph(nx.grid_graph([55, 55]))
    one, three, other = (
        evencut.order(graph, threads=threads, seed=seed).labels
        for threads, seed in [(1, 4), (3, 4), (1, 5)]
    )
    assert one == three != other
    assert evencut.order(graph, time_limit=math.inf, seed=4).labels == one


def test_each_sweep_saves_what_it_says():
    graph = evencut.load_graph(nx.grid_graph([8, 8, 8]))
    search = OrderSearch(graph, np.ones(graph.vertex_count, np.int32), seed=0, threads=2)
    control = _native.Control()
    search.run(math.inf, control)
    first = fill = search.orderer.outcome()[2]
    for _ in range(3):
        fill -= search.sweep(control)
        assert search.orderer.outcome()[2] == fill
    assert fill < first


def test_more_time_buys_less_fill_and_a_stalled_search_ends(monkeypatch):
    monkeypatch.setattr(parameters, "MAX_IDLE_SWEEPS", 1)
    graph = numbered(nx.grid_graph([7, 7, 7]))
    found = evencut.order(graph, time_limit=10**6)
    assert found.fill == sum(eliminated(graph, found.labels)) < evencut.order(graph).fill


def test_too_short_a_limit_gives_a_greedy_order_and_says_so(monkeypatch):
    run = OrderSearch.run

    def run_too_late(search, deadline, control):
        control.stop()
        run(search, deadline, control)

    monkeypatch.setattr(OrderSearch, "run", run_too_late)
    graph = numbered(nx.grid_graph([20, 20]))
    found = evencut.order(graph, time_limit=0)
    assert found.fill == sum(eliminated(graph, found.labels))
    assert "time limit" in found.notes[-1]


def test_ctrl_c_returns_the_order_so_far(monkeypatch):
    def interrupt(*_):
        raise KeyboardInterrupt

    monkeypatch.setattr(OrderSearch, "run", interrupt)
    graph = nx.petersen_graph()
    found = evencut.order(graph)
    assert found.interrupted
    assert found.fill == sum(eliminated(graph, found.labels))


def test_only_the_pattern_of_a_matrix_counts():
    """A ring of four, stored in one direction only."""
    places = [0, 1, 2, 3, 3], [1, 2, 3, 0, 3]
    for values in ([1, -2, 0, math.nan, 4], [1j, 2, 3, 4, 5]):
        assert evencut.order(sparse.coo_array((values, places))).fill == 5
    assert evencut.order(sparse.coo_array(([1, -2, 0.5, -1, 4], places)).toarray()).fill == 5


def test_an_ordering_can_be_pickled():
    found = evencut.order(nx.petersen_graph())
    again = pickle.loads(pickle.dumps(found))
    assert (again.labels, again.operations) == (found.labels, found.operations)


@pytest.mark.parametrize(
    ("keywords", "cause"),
    [
        ({"graph": sparse.eye_array(2, 3)}, "square"),
        ({"vertex_weight": [1, 0, 1]}, "whole number of at least 1"),
        ({"vertex_weight": [1, 1.5, 1]}, "whole number of at least 1"),
        ({"vertex_weight": [10**9, 1, 1]}, "more than 1,000,000,000"),
        ({"vertex_weight": [[1, 2]] * 3}, "an ordering"),
        ({"time_limit": -1}, "time limit"),
        ({"threads": 0}, "threads"),
        ({"mesh_graph": "nodal"}, "only to a mesh"),
    ],
)
def test_bad_input(keywords, cause):
    with pytest.raises(evencut.InputError, match=cause):
        evencut.order(**{"graph": nx.path_graph(3)} | keywords)

"""The eigenvalue bound by each of its three proofs."""

import random
from contextlib import closing
from dataclasses import replace
from functools import partial

import networkx as nx
import pytest

import evencut
from evencut import _native
from evencut.bounds.laplacian import Laplacian
from evencut.bounds.spectral_parameters import EIGENVALUES
from evencut.methods.branch.curvature_bound import CurvatureBound
from evencut.methods.branch.eigenvalue_bound import EigenvalueBound
from oracle import best_cut
from support import random_instance, random_request, state_of

CHOLESKY = partial(EigenvalueBound, parameters=replace(EIGENVALUES, max_dense_vertices=0, block=3))


def run(problem, kind=EigenvalueBound, known=0):
    """The bound and the work."""
    with closing(state_of(problem)) as state:
        state.prove(known, "test")
        prover, work = kind(state, "branch"), 0
        while prover.can_go_on and not state.stopped:
            work += prover.advance(10**6)
        assert state.lower_bound >= prover.bound
        return prover.bound, work


def problem_of(graph, **options):
    """With the vertices in a random order."""
    order = random.Random(0).sample(list(graph), len(graph))
    return evencut.Problem(evencut.Graph.from_edges(graph.edges, vertices=order), **options)


def outcome(generator):
    try:
        while True:
            next(generator)
    except StopIteration as end:
        return end.value


@pytest.fixture(scope="module")
def solved():
    requests = [random_request(seed, [] if seed % 3 == 0 else None) for seed in range(500)]
    pairs = [(each.problem, best_cut(each)) for each in requests if each.parts > 1]
    for instance in (random_instance(seed, most=11) for seed in range(400)):
        problem = evencut.Problem(instance.graph, imbalance=instance.imbalance)
        pairs.append((problem, instance.optimum()))
    return [(problem, optimum) for problem, optimum in pairs if optimum is not None]


@pytest.mark.parametrize("kind", [EigenvalueBound, CurvatureBound, CHOLESKY])
def test_the_bound_never_exceeds_the_optimum(solved, kind):
    bounds = [(run(problem, kind)[0], optimum) for problem, optimum in solved]
    assert all(bound <= optimum for bound, optimum in bounds)
    assert sum(0 < bound == optimum for bound, optimum in bounds) > 10


def test_the_curvature_never_exceeds_the_second_eigenvalue():
    positive = 0
    for seed in range(400):
        chance = random.Random(seed)
        graph = nx.gnp_random_graph(chance.randint(2, 12), chance.choice([0.5, 0.7, 0.9]), seed)
        if not nx.is_connected(graph):
            continue
        weights = chance.choice([[1], [4, 5], [0, 1, 2, 3]])
        nx.set_edge_attributes(graph, {e: chance.choice(weights) for e in graph.edges}, "weight")
        native = evencut.load_graph(graph).native
        least = _native.least_curvature(native, 0, 1000, 10**9, _native.Control())[0]
        assert least <= nx.laplacian_spectrum(graph)[1] + 1e-9, seed
        positive += least > 0
    assert positive > 100


@pytest.mark.parametrize(
    ("graph", "width"),
    [
        (nx.hypercube_graph(10), 512),
        (nx.complete_graph(30), 225),
        (nx.cartesian_product(nx.complete_graph(6), nx.complete_graph(8)), 72),
        (nx.disjoint_union(nx.complete_graph(6), nx.complete_graph(6)), 0),
    ],
)
def test_curvature_alone_reaches_these_bisections(graph, width):
    assert run(problem_of(graph), CurvatureBound)[0] == width


def test_a_factorisation_reaches_what_curvature_does_not():
    graph = nx.convert_node_labels_to_integers(nx.hypercube_graph(9))
    graph.add_edges_from([(0, 255), (0, 127), (0, 63)])
    assert run(problem_of(graph), CurvatureBound)[0] == 0
    assert run(problem_of(graph))[0] == 256


def test_a_factorisation_proves_values_below_the_eigenvalue_and_none_above():
    for seed in range(5):
        graph = nx.random_regular_graph(5, 60, seed)
        laplacian, second = Laplacian(evencut.load_graph(graph)), nx.laplacian_spectrum(graph)[1]
        assert second - 1e-8 < outcome(laplacian.prove_second(second, 16)) < second
        assert outcome(laplacian.prove_second(second + 1e-8, 16)) == 0


def test_many_parts_get_the_whole_spectrum():
    assert run(problem_of(nx.complete_graph(12), parts=3, shares=[1, 2, 3]))[0] == 44
    cliques = problem_of(nx.cartesian_product(nx.complete_graph(8), nx.path_graph(2)), parts=4)
    assert run(cliques)[0] == 36 > run(cliques, CHOLESKY)[0]


def test_a_mesh_is_given_up_after_a_short_estimate():
    bound, work = run(problem_of(nx.grid_2d_graph(70, 70)), known=20)
    assert bound == 0
    assert work < 2 * 10**6


@pytest.mark.parametrize("dimension", [10, 12])
def test_the_bisection_of_a_hypercube_is_proved(dimension):
    result = evencut.bisect(problem_of(nx.hypercube_graph(dimension)).graph, threads=1)
    assert (result.status, result.value) == ("optimal", 2 ** (dimension - 1))

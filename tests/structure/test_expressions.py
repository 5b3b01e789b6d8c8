import copy
import itertools
import pickle
import random
from pathlib import Path

import networkx as nx
import pytest

import evencut
from evencut import Expression, InputError
from evencut.structure.expression.operations import Join, Relabel, Union, Vertex
from structured_support import edge_set, random_expression, random_graph, shuffled

HEADER = "q-expression 1\n"


def assert_builds(expression, graph):
    built = expression.evaluate()
    assert sorted(built.labels) == sorted(graph)
    assert edge_set(built.edges()) == edge_set(graph.edges)


def replay(expression):
    """The final labels, and each edge as often as a join adds it."""
    stack, edges = [], []
    for step in expression._operations:
        match step:
            case Vertex(name, label):
                stack.append({name: label})
            case Union():
                stack.append(stack.pop() | stack.pop())
            case Relabel(old, new):
                stack[-1] = {v: new if label == old else label for v, label in stack[-1].items()}
            case Join(a, b):
                pairs = itertools.product(stack[-1].items(), repeat=2)
                edges += [(u, v) for (u, i), (v, j) in pairs if (i, j) == (a, b)]
    return stack, edges


def test_random_expressions_evaluate_print_and_lose_their_repeated_joins():
    repeated = 0
    for seed in range(300):
        chance = random.Random(seed)
        expression, graph = random_expression(chance, range(seed % 12), chance.randint(1, 4))
        assert_builds(expression, graph)
        expression.validate(graph)
        assert Expression.parse(str(expression)) == expression
        (labels, edges), (same_labels, once) = map(
            replay, (expression, expression.with_full_joins())
        )
        assert (same_labels, edge_set(once)) == (labels, edge_set(graph.edges))
        assert len(once) == len(graph.edges)
        repeated += len(edges) > len(once)
    assert repeated > 50


def test_the_stored_sample_reads_and_prints_as_it_always_has():
    expression = Expression.parse((Path(__file__).parent / "sample.expression").read_text())
    street = 'main "street"'
    assert expression.vertices == (7, -2, "north", street, "7", "café #1")
    joined = [(7, -2), *itertools.product([7, -2], ["north", street]), ("7", "café #1")]
    assert edge_set(expression.evaluate().edges()) == edge_set(joined)
    assert expression.width == 4
    assert str(expression).splitlines() == [
        *("q-expression 1", "vertex 7 1", "vertex -2 2", "union", "join 1 2", "relabel 2 1"),
        *("vertex north 2", r'vertex "main \"street\"" 2', "union", "union", "join 2 1"),
        *('vertex "7" 3', r'vertex "caf\u00e9 #1" 4', "union", "join 3 4", "union"),
    ]


def test_any_labels_survive_the_text_form():
    graph = nx.path_graph([(0, 1), "", "a\nb", "#", 2.5, "007", "union", "x\u00a0y", '"'])
    Expression.parse(str(evencut.expression(graph))).validate(graph)
    assert Expression.parse(str(Expression())).evaluate().vertex_count == 0


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "line 1: an expression starts with"),
        ("q-expression 2", "version '2'"),
        (HEADER + "vertex a", "line 2: the form of this line is: vertex NAME LABEL"),
        (HEADER + "vertex a 0", "at least 1, not '0'"),
        (HEADER + 'vertex "a 1', "not a JSON string"),
        (HEADER + "vertex a 1\nunion", "line 3: union needs 2 graphs"),
        (HEADER + "join 1 2", "join needs 1 graph"),
        (HEADER + "vertex a 1\njoin 1 1", "two different labels"),
        (HEADER + "vertex a 1\nvertex a 1\nunion", "line 3: vertex 'a' appears twice"),
        (HEADER + "vertex a 1\nvertex b 1", "a union is missing"),
        (HEADER + "edge a b", "no operation 'edge'"),
    ],
)
def test_bad_text_is_refused_with_its_line(text, message):
    with pytest.raises(InputError, match=message):
        Expression.parse(text)


def test_bad_operands_are_refused():
    one = Expression.vertex("a")
    for build, message in [
        (lambda: Expression.vertex([]), "hashable"),
        (lambda: Expression.vertex("a", 0), "at least 1"),
        (lambda: one.relabel(2, 2), "different labels"),
        (lambda: one.union("b"), "takes expressions"),
        (lambda: one.union(one).evaluate(), "'a' appears twice"),
    ]:
        with pytest.raises(InputError, match=message):
            build()


@pytest.mark.parametrize(
    ("edges", "deleted", "message"),
    [
        (["ab", "bc", "ac"], "", "lacks the edge 'a'-'c'"),
        (["ab", "ac"], "", "has the edge 'b'-'c', which the graph lacks"),
        (["ab", "bc", "cd"], "", "'d' is in neither"),
        (["ab", "bc"], "c", "'c' is in both"),
        (["ab"], "", "names 'c', which is no vertex"),
    ],
)
def test_a_wrong_expression_gets_a_witness(edges, deleted, message):
    path = evencut.expression([("a", "b"), ("b", "c")])
    with pytest.raises(InputError, match=message):
        path.validate(list(map(tuple, edges)), deletion_set=set(deleted))


def test_nothing_recurses_on_depth():
    path = Expression.vertex(0, 2)
    for name in range(1, 3000):
        path = path.union(Expression.vertex(name, 3)).join(2, 3).relabel(2, 1).relabel(3, 2)
    for same in (pickle.loads(pickle.dumps(path)), copy.deepcopy(path), path.with_full_joins()):
        assert same == path
    graph = Expression.parse(str(path)).evaluate()
    assert evencut.expression(graph).width == 3
    assert evencut.bisect(graph, method="cliquewidth", expression=path).value == 1


def test_every_built_expression_evaluates_to_its_graph_with_full_joins():
    for seed in range(200):
        graph = random_graph(seed, 14)
        deleted = list(graph)[: seed % 3]
        found = evencut.expression(graph, deletion_set=deleted)
        graph.remove_nodes_from(deleted)
        assert_builds(found, graph)
        assert len(replay(found)[1]) == len(graph.edges)


def test_simple_classes_get_their_few_labels():
    assert evencut.expression(nx.empty_graph(5)).width == 1
    for seed in range(40):
        chance = random.Random(seed)
        cliques = nx.disjoint_union_all(nx.complete_graph(chance.randint(2, 6)) for _ in range(4))
        forest = nx.random_labeled_tree(40, seed=seed)
        forest.remove_nodes_from(range(seed % 4))
        for graph, width in ((cliques, 2), (nx.random_cograph(5, seed=seed), 2), (forest, 3)):
            found = evencut.expression(shuffled(chance, graph))
            assert_builds(found, graph)
            assert found.width <= width


def test_a_tree_decomposition_bounds_the_labels():
    for seed in range(30):
        graph = nx.gnm_random_graph(40, 38 + seed // 2, seed=seed)
        decomposition = evencut.tree_decomposition(graph, time_limit=0)
        found = evencut.expression(graph, decomposition=decomposition)
        assert_builds(found, graph)
        assert found.width <= 2 ** (decomposition.width + 1) + 1


def test_modules_cost_no_labels():
    for seed in range(10):
        outer, inner = nx.cycle_graph(5 + seed % 2), nx.path_graph(4)
        nested = nx.lexicographic_product(nx.lexicographic_product(outer, inner), outer)
        found = evencut.expression(shuffled(random.Random(seed), nested))
        assert_builds(found, nested)
        assert found.width == evencut.expression(outer).width <= 4

"""Recounts for the stand-ins' tests, with none of evencut's code."""

from collections import Counter

import networkx as nx


def grid(*sides):
    return nx.convert_node_labels_to_integers(nx.grid_graph(sides))


def adjacency(graph):
    return [list(graph[v]) for v in range(len(graph))]


def quads(side):
    corners = [row * (side + 1) + column for row in range(side) for column in range(side)]
    return [[at, at + 1, at + side + 2, at + side + 1] for at in corners]


def cut(graph, parts):
    return sum(w for u, v, w in graph.edges(data="weight", default=1) if parts[u] != parts[v])


def volume(graph, parts, sizes=None):
    copies = (len({parts[u] for u in graph[v]} - {parts[v]}) for v in range(len(graph)))
    return sum(a * b for a, b in zip(copies, sizes or [1] * len(graph), strict=True))


def loads(parts, count, weights=None):
    totals = [0] * count
    for part, weight in zip(parts, weights or [1] * len(parts), strict=True):
        totals[part] += weight
    return totals


def most_neighbours(graph, parts):
    contacts = {frozenset((parts[u], parts[v])) for u, v in graph.edges if parts[u] != parts[v]}
    return max(Counter(part for pair in contacts for part in pair).values(), default=0)


def is_contiguous(graph, parts):
    inside = nx.Graph((u, v) for u, v in graph.edges if parts[u] == parts[v])
    inside.add_nodes_from(graph)
    return nx.number_connected_components(inside) == len(set(parts))

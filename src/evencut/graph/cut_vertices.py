"""The vertices whose removal splits their component, by Hopcroft and Tarjan's search."""

from collections import defaultdict

from evencut.graph import Graph


def branch_weights(graph: Graph) -> dict[int, list[int]]:
    """For each such vertex, the weight in units of each piece that its component falls into."""
    first_arcs, heads = graph.first_arcs.tolist(), graph.heads.tolist()
    weights = graph.vertex_weights.units.tolist()
    next_arc, below = first_arcs[:-1], weights.copy()
    depth, lowest = [-1] * len(weights), [0] * len(weights)
    branches: dict[int, list[int]] = {}
    for root in range(len(weights)):
        if depth[root] >= 0:
            continue
        depth[root], path = 0, [root]
        hanging = defaultdict(list)
        while path:
            vertex = path[-1]
            if next_arc[vertex] < first_arcs[vertex + 1]:
                other = heads[next_arc[vertex]]
                next_arc[vertex] += 1
                if depth[other] < 0:
                    depth[other] = lowest[other] = len(path)
                    path.append(other)
                lowest[vertex] = min(lowest[vertex], depth[other])
            elif path.pop() != root:
                parent = path[-1]
                below[parent] += below[vertex]
                lowest[parent] = min(lowest[parent], lowest[vertex])
                if lowest[vertex] >= depth[parent]:
                    hanging[parent].append(below[vertex])
        for vertex, pieces in hanging.items():
            if vertex != root:
                pieces.append(below[root] - weights[vertex] - sum(pieces))
            if len(pieces) > 1:
                branches[vertex] = pieces
    return branches

"""A proof, a gap and a quick answer on generated graphs, as Markdown tables. It needs no data."""

import argparse
import tempfile
from collections.abc import Callable
from pathlib import Path

import networkx as nx
import numpy as np
from scipy.spatial import Delaunay

from benchmarks import bisection, gap, harness, quick, quick_solvers
from benchmarks.instances import Row, edges_of

Neighbours = list[list[int]]
PEER_SECONDS = 10
# The vertices of each table's graphs, and the parts.
PROOF_VERTICES, GAP_CASE, QUICK_CASE = 1000, (5000, 16), (200_000, 64)


def mesh(count: int) -> Neighbours:
    """The Delaunay triangulation of random points."""
    first, heads = Delaunay(np.random.default_rng(0).random((count, 2))).vertex_neighbor_vertices
    return [row.tolist() for row in np.split(heads, first[1:-1])]


def roads(count: int) -> Neighbours:
    """A mesh that has lost half of its edges, but none of a random spanning tree."""
    rng, edges = np.random.default_rng(0), edges_of(mesh(count))
    whole = nx.Graph((u, v, {"weight": rng.random()}) for u, v in edges)
    graph = nx.minimum_spanning_tree(whole)
    graph.add_edges_from(edge for edge in edges if rng.random() < 0.25)
    return [list(graph[v]) for v in range(count)]


def small_world(count: int) -> Neighbours:
    graph = nx.connected_watts_strogatz_graph(count, 6, 0.01, seed=0)
    return [list(graph[v]) for v in range(count)]


KINDS: dict[str, Callable[[int], Neighbours]] = {
    "mesh": mesh,
    "roads": roads,
    "small world": small_world,
}


def proofs(path: Path) -> None:
    solvers = ("evencut", "CP-SAT")
    harness.print_header(f"Bisection, {PROOF_VERTICES:,} vertices", "Cut", *solvers)
    for name, generate in KINDS.items():
        neighbours = generate(PROOF_VERTICES)
        row = Row(name, gap.write_graph(path, neighbours), "2", len(edges_of(neighbours)), False)
        runs = [bisection.run(solver, row, neighbours, PEER_SECONDS) for solver in solvers]
        best = min(run.cut for run in runs if run.balanced)
        if any(run.answer.lower_bound > best for run in runs):
            raise SystemExit(f"the solvers contradict each other on {name}")
        harness.print_row(name, best, *(run.cell(exact=True) for run in runs))


def gaps(path: Path) -> None:
    count, parts = GAP_CASE
    harness.print_header(f"{parts} parts, {count:,} vertices", "Cut", "Bound", "Gap")
    for name, generate in KINDS.items():
        instance = gap.Instance(name, gap.write_graph(path, generate(count)), parts, percent=3)
        found = gap.solve(instance, PEER_SECONDS)
        harness.print_row(name, found.cut, found.bound, f"{found.gap:.1%}")


def quick_answers(path: Path) -> None:
    count, parts = QUICK_CASE
    solvers = (quick.METIS, quick.KAMINPAR, quick.QUICK)
    harness.print_header(f"{parts} parts, {count:,} vertices", *solvers)
    for name, generate in KINDS.items():
        graph = quick_solvers.read_arrays(gap.write_graph(path, generate(count)), path.parent)
        results = quick.measure(graph, parts, factors=[], seeds=3)
        harness.print_row(name, *(quick.cell(results, solver) for solver in solvers))


def main() -> None:
    argparse.ArgumentParser(description=__doc__).parse_args()
    print(harness.describe_machine(["ortools", "pymetis", "kaminpar"]))
    with tempfile.TemporaryDirectory() as folder:
        for table in (proofs, gaps, quick_answers):
            print()
            table(Path(folder) / "input.graph")


if __name__ == "__main__":
    main()

"""Several weights for each vertex, beside gpmetis, as a Markdown table.

Both run on one thread at an imbalance of 5 %. Times are CPU seconds without reading, and cuts are
recounted here. A cut in brackets breaks a limit, by the imbalance that follows it.
"""

import argparse
import re
import resource
import subprocess
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from scipy.sparse import csgraph, csr_array

import evencut
from benchmarks import harness
from benchmarks.instances import DEFAULT_GRAPHS
from benchmarks.quick_solvers import Arrays, read_arrays

IMBALANCE = 0.05
# A graph, its kind of weights, their number, the parts, and whether those are connected.
ROWS = [
    ("4elt", "phases", 3, 8, False),
    ("4elt", "random", 2, 16, True),
    ("fe_body", "zones", 4, 32, False),
    ("delaunay_n16", "phases", 5, 64, False),
    ("copter2", "phases", 2, 16, False),
    ("copter2", "zones", 3, 128, False),
    ("copter2", "random", 3, 32, True),
    ("mdual", "phases", 3, 64, False),
    ("mdual", "random", 4, 512, False),
    ("mdual", "zones", 2, 16, True),
    ("NY", "zones", 3, 32, False),
    ("NY", "random", 2, 64, True),
    ("FLA", "phases", 3, 256, False),
    ("pubmed", "training", 3, 8, False),
    ("PGPgiantcompo", "classes", 4, 16, False),
    ("musae_facebook", "classes", 8, 4, False),
    ("musae_facebook", "training", 5, 32, False),
    ("musae_github", "training", 3, 16, False),
]


@dataclass(frozen=True)
class Run:
    seconds: float
    cut: int
    imbalance: float  # of the worst weight
    is_valid: bool

    def __str__(self) -> str:
        return f"{self.cut:,}" if self.is_valid else f"({self.cut:,}) {self.imbalance:.0%}"


def matrix_of(graph: Arrays) -> csr_array:
    count = len(graph.first) - 1
    return csr_array((np.ones(len(graph.heads)), graph.heads, graph.first), (count, count))


def draw_weights(graph: Arrays, kind: str, count: int, seed: int = 0) -> np.ndarray:
    """Zones and phases are the two types of Karypis and Kumar (1998)."""
    rng, size = np.random.default_rng(seed), len(graph.first) - 1
    centres = np.sort(rng.choice(size, 32, replace=False))
    nearest = csgraph.dijkstra(
        matrix_of(graph), indices=centres, min_only=True, return_predecessors=True
    )[2]
    zone = np.searchsorted(centres, nearest)
    if kind == "random":
        return rng.integers(1, 20, (size, count))
    if kind == "zones":
        return rng.integers(0, 20, (32, count))[zone]
    if kind == "phases":  # each is active in fewer zones than the one before
        active = [rng.permutation(32) < 32 * part for part in np.linspace(1, 0.25, count)]
        return np.column_stack(active)[zone].astype(np.int64)
    if kind == "classes":  # most vertices have the class of their zone
        label = np.where(rng.random(size) < 0.7, zone % count, rng.integers(count, size=size))
        return np.eye(count, dtype=np.int64)[label]
    # For graph learning: sets for training, validation and so on, and the edges.
    odds = 0.5 ** np.arange(count - 1) / (0.5 ** np.arange(count - 1)).sum()
    sets = np.eye(count - 1, dtype=np.int64)[rng.choice(count - 1, size, p=odds)]
    return np.column_stack([sets, np.diff(graph.first)])


def recount(
    graph: Arrays, weights: np.ndarray, parts: int, connected: bool, found: object, seconds: float
) -> Run:
    if found is None:
        return Run(seconds, 0, np.inf, False)
    found = np.asarray(found)
    is_cut = np.repeat(found, np.diff(graph.first)) != found[graph.heads]
    loads = np.array([np.bincount(found, column, parts).max() for column in weights.T])
    imbalance = (loads / -(-weights.sum(axis=0) // parts)).max() - 1
    is_valid = imbalance <= IMBALANCE + 1e-12
    if connected:
        inside = matrix_of(graph).copy()
        inside.data[is_cut] = 0
        inside.eliminate_zeros()
        is_valid &= csgraph.connected_components(inside)[0] == len(np.unique(found))
    return Run(seconds, int(is_cut.sum()) // 2, imbalance, is_valid)


def run_gpmetis(graph: Arrays, weights: np.ndarray, parts: int, connected: bool) -> Run:
    lines = [line for line in graph.path.read_text().splitlines() if not line.startswith("%")]
    path = graph.path.with_name("weighted.graph")
    with path.open("w") as file:
        print(len(weights), len(graph.heads) // 2, "010", weights.shape[1], file=file)
        for row, line in zip(weights.tolist(), lines[1:], strict=False):
            print(*row, line, file=file)
    flags = [f"-ufactor={round(1000 * IMBALANCE)}", *["-contig"] * connected]
    before = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
    done = subprocess.run(
        ["gpmetis", *flags, path, str(parts)], capture_output=True, text=True, check=True
    )
    # Its own timers are wall time, so they only say how much of the CPU time went to what.
    reading, working, reporting = map(float, re.findall(r"([0-9.]+) sec", done.stdout)[-3:])
    spent = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) - before
    seconds = spent * working / (reading + working + reporting)
    found = np.loadtxt(f"{path}.part.{parts}", dtype=np.int64)
    return recount(graph, weights, parts, connected, found, seconds)


def run_evencut(
    graph: Arrays, weights: np.ndarray, parts: int, connected: bool, **how: object
) -> Run:
    started = time.process_time()
    loaded = evencut.Graph.from_csr(graph.first, graph.heads, vertex_weights=weights)
    result = evencut.partition(
        loaded, parts, imbalance=IMBALANCE, connected=connected, threads=1, **how
    )
    seconds = time.process_time() - started
    return recount(graph, weights, parts, connected, result.assignment, seconds)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", help="run only these graphs")
    parser.add_argument("--shared", type=Path, default=DEFAULT_GRAPHS.parent)
    parser.add_argument("--time-limit", type=float, default=3)
    arguments = parser.parse_args()
    limit, ratios = arguments.time_limit, []
    evencut.bisect([(0, 1)], vertex_weight=[[1, 2], [1, 2]], quick=True)  # for the imports
    harness.print_header(
        "graph", "weights", "parts", "gpmetis", "time", "quick", "time", f"in {limit:g} s"
    )
    for name, kind, count, parts, connected in ROWS:
        if arguments.names and name not in arguments.names:
            continue
        path = arguments.shared / "graphs" / f"{name}.graph"
        path = path if path.exists() else arguments.shared / "large" / f"{name}.graph.xz"
        with tempfile.TemporaryDirectory() as folder:
            graph = read_arrays(path, Path(folder))
            case = graph, draw_weights(graph, kind, count), parts, connected
            peer, quick = run_gpmetis(*case), run_evencut(*case, quick=True)
            longer = run_evencut(*case, time_limit=limit)
        harness.print_row(
            name, f"{count} {kind}", f"{parts}{' connected' * connected}",
            peer, harness.seconds_text(peer.seconds), quick, harness.seconds_text(quick.seconds),
            longer,
        )  # fmt: skip
        if quick.is_valid:
            ratios.append((quick.cut / peer.cut, quick.seconds / max(peer.seconds, 0.001)))
    cut, seconds = map(harness.geometric_mean, zip(*ratios, strict=True))
    print(f"\nquick over gpmetis, on {len(ratios)} rows: cut {cut:.3f}, time {seconds:.2f}")


if __name__ == "__main__":
    main()

"""evencut's quick answer and its peers, each from a graph that is already in memory."""

import lzma
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from benchmarks.harness import THREADS

IMBALANCE = 0.03


@dataclass(frozen=True)
class Arrays:
    """An unweighted graph in compressed sparse rows, and the METIS file that holds it."""

    first: np.ndarray
    heads: np.ndarray
    path: Path


@dataclass(frozen=True)
class Run:
    seconds: float
    cut: int
    is_balanced: bool


Solver = Callable[[int, int], object]  # from the parts and a seed, to each vertex's part


def read_arrays(source: Path, folder: Path) -> Arrays:
    """With none of evencut's code. The file is unpacked into the folder."""
    data = lzma.decompress(source.read_bytes()) if source.suffix == ".xz" else source.read_bytes()
    path = folder / "input.graph"
    path.write_bytes(data)
    header, *lines = (line for line in data.splitlines() if not line.startswith(b"%"))
    count, _, *code = map(int, header.split())
    if any(code):
        raise SystemExit(f"{source} has weights, which this benchmark leaves out")
    first = np.cumsum([0, *(len(line.split()) for line in lines[:count])], dtype=np.int32)
    return Arrays(first, np.fromstring(b" ".join(lines), np.int32, sep=" ") - 1, path)


def recount(graph: Arrays, parts: int, assignment: object, seconds: float) -> Run:
    found = np.asarray(assignment, dtype=np.int32)
    cut = np.count_nonzero(np.repeat(found, np.diff(graph.first)) < found[graph.heads])
    return Run(seconds, cut, np.bincount(found).max() <= (1 + IMBALANCE) * -(-len(found) // parts))


def run(solver: Solver, graph: Arrays, parts: int, seed: int) -> Run:
    started = time.perf_counter()
    assignment = solver(parts, seed)
    return recount(graph, parts, assignment, time.perf_counter() - started)


def metis(graph: Arrays) -> Solver:
    import pymetis

    arrays = (array.astype(pymetis.zero_copy_dtype()) for array in (graph.first, graph.heads))
    adjacency = pymetis.CSRAdjacency(*arrays)
    return lambda parts, seed: pymetis.part_graph(
        parts, adjacency, recursive=False, options=pymetis.Options(seed=seed)
    )[1]


def kaminpar(graph: Arrays) -> Solver:
    """It takes no arrays, so it reads the file before the clock starts."""
    import kaminpar

    loaded = kaminpar.load_graph(str(graph.path), kaminpar.GraphFileFormat.METIS)

    def partition(parts: int, seed: int) -> object:
        kaminpar.reseed(seed)
        solver = kaminpar.KaMinPar(THREADS, kaminpar.default_context())
        return solver.compute_partition(loaded, parts, IMBALANCE)

    return partition


def evencut(graph: Arrays, time_limit: float | None = None, threads: int = THREADS) -> Solver:
    """Quick, unless there is a limit. Building and checking the graph count against that."""
    import evencut

    def partition(parts: int, seed: int) -> object:
        started = time.perf_counter()
        checked = evencut.Graph.from_csr(graph.first, graph.heads)
        spent = time.perf_counter() - started
        how = {"quick": True} if time_limit is None else {"time_limit": max(time_limit - spent, 0)}
        return evencut.partition(
            checked, parts, imbalance=IMBALANCE, threads=threads, seed=seed, **how
        ).assignment

    return partition

"""evencut and the heuristic partitioners, at imbalance 0 or as near as each goes.

A peer runs seed after seed until its time is up, and the run that is under way may finish.
"""

import itertools
import multiprocessing
import os
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import numpy as np

from benchmarks.harness import THREADS, Answer
from benchmarks.instances import edges_of, read_neighbours

Partitioner = Callable[[int], list[int]]  # from a seed


def run_evencut(path: Path, parts: int, time_limit: float, method: str, seed: int) -> Answer:
    import evencut

    result = evencut.partition(
        path, parts, time_limit=time_limit, threads=THREADS, method=method, seed=seed
    )
    return Answer(result.assignment.tolist(), result.lower_bound)


def kahip_strong(path: Path, parts: int) -> Partitioner:
    import kahip

    neighbours = read_neighbours(path)
    first = [0, *itertools.accumulate(map(len, neighbours))]
    graph = [1] * len(neighbours), first, [1] * first[-1], list(itertools.chain(*neighbours))
    strong = 2
    return lambda seed: kahip.kaffpa(*graph, parts, 0.0, True, seed, strong)[1]


def metis(path: Path, parts: int) -> Partitioner:
    import pymetis

    neighbours = read_neighbours(path)

    def partition(seed: int) -> list[int]:
        # It takes no tighter balance. Recursive bisection comes nearer to it than the direct way.
        options = pymetis.Options(ufactor=1, seed=seed, niter=30)
        return list(
            pymetis.part_graph(parts, neighbours, recursive=seed % 4 > 1, options=options)[1]
        )

    return partition


def kaminpar_strong(path: Path, parts: int) -> Partitioner:
    import kaminpar

    graph = kaminpar.load_graph(str(path), kaminpar.GraphFileFormat.METIS)
    capacities = [-(-graph.n() // parts)] * parts

    def partition(seed: int) -> list[int]:
        kaminpar.reseed(seed)
        return kaminpar.KaMinPar(1, kaminpar.strong_context()).compute_partition(graph, capacities)

    return partition


def mtkahypar_highest_quality(path: Path, parts: int) -> Partitioner:
    import mtkahypar

    library = mtkahypar.initialize(1, False)
    context = library.context_from_preset(mtkahypar.PresetType.HIGHEST_QUALITY)
    context.set_partitioning_parameters(parts, 0.0, mtkahypar.Objective.CUT)

    def partition(seed: int) -> list[int]:
        mtkahypar.set_seed(seed)
        # It crashes when it partitions the same graph object a second time.
        graph = library.graph_from_file(str(path), context, mtkahypar.FileFormat.METIS)
        return list(graph.partition(context).get_partition())

    return partition


PEERS = {
    "KaHIP": kahip_strong,
    "METIS": metis,
    "KaMinPar": kaminpar_strong,
    "Mt-KaHyPar": mtkahypar_highest_quality,
}


def run_peer(name: str, path: Path, parts: int, time_limit: float) -> list[int]:
    """The best of a process on each core: the least out of balance, and then the least cut."""
    with ProcessPoolExecutor(THREADS, multiprocessing.get_context("spawn")) as pool:
        jobs = [
            pool.submit(_best_of_seeds, name, path, parts, time_limit, i) for i in range(THREADS)
        ]
        return min(job.result() for job in jobs)[2]


def _best_of_seeds(
    name: str, path: Path, parts: int, time_limit: float, first_seed: int
) -> tuple[int, int, list[int]]:
    os.dup2(os.open(os.devnull, os.O_WRONLY), 1)  # some peers print
    os.environ["OMP_NUM_THREADS"] = "1"
    partition, ends = PEERS[name](path, parts), np.array(edges_of(read_neighbours(path))).T
    end, best = time.perf_counter() + time_limit, None
    for seed in itertools.count(first_seed, THREADS):
        found = np.array(partition(seed))
        overload = max(0, int(np.bincount(found).max()) - -(-len(found) // parts))
        score = overload, int(np.count_nonzero(found[ends[0]] != found[ends[1]]))
        if best is None or score < best[:2]:
            best = (*score, found.tolist())
        if time.perf_counter() >= end:
            break
    return best

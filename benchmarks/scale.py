"""Generated meshes of up to a million vertices beside METIS, as a Markdown table.

Both start from the same arrays. METIS keeps its default imbalance of 3 %. evencut gets imbalance 0
and a multiple of METIS's time, which includes checking the arrays.
"""

import argparse
import math
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from scipy import sparse

from benchmarks import harness


@dataclass(frozen=True)
class Run(harness.Answer):
    solving: float = 0.0  # seconds, without loading the arrays
    history: tuple[tuple[float, int], ...] = ()


def grid_edges(number: np.ndarray) -> list[tuple[np.ndarray, np.ndarray]]:
    return [
        (np.delete(number, 0, axis), np.delete(number, -1, axis)) for axis in range(number.ndim)
    ]


def triangles(count: int) -> list[tuple[np.ndarray, np.ndarray]]:
    """A square grid, with a random diagonal in each cell."""
    side = round(math.sqrt(count))
    number = np.arange(side**2).reshape(side, side)
    falling = np.random.default_rng(0).random((side - 1, side - 1)) < 0.5
    upper = np.where(falling, number[:-1, :-1], number[:-1, 1:])
    return [*grid_edges(number), (upper, np.where(falling, number[1:, 1:], number[1:, :-1]))]


def cubes(count: int) -> list[tuple[np.ndarray, np.ndarray]]:
    side = round(count ** (1 / 3))
    return grid_edges(np.arange(side**3).reshape(side, side, side))


MESHES = {"triangles": triangles, "cubes": cubes}


def run_metis(path: Path, parts: int) -> Run:
    import pymetis

    matrix = sparse.load_npz(path)
    arrays = (array.astype(pymetis.zero_copy_dtype()) for array in (matrix.indptr, matrix.indices))
    adjacency = pymetis.CSRAdjacency(*arrays)
    started = time.perf_counter()
    assignment = pymetis.part_graph(parts, adjacency, recursive=False)[1]
    return Run(solving=time.perf_counter() - started, assignment=np.asarray(assignment))


def run_evencut(path: Path, parts: int, time_limit: float, method: str) -> Run:
    import evencut

    matrix = sparse.load_npz(path)
    started = time.perf_counter()
    graph = evencut.Graph.from_csr(matrix.indptr, matrix.indices)
    checking = time.perf_counter() - started
    left = max(0, time_limit - checking)
    result = evencut.partition(
        graph, parts, time_limit=left, threads=harness.THREADS, method=method
    )
    history = tuple((checking + p.seconds, p.value) for p in result.history if p.value is not None)
    return Run(result.assignment, solving=time.perf_counter() - started, history=history)


def write_mesh(mesh: str, count: int, path: Path) -> harness.Answer:
    edges = MESHES[mesh](count)
    tails, heads = (np.concatenate([ends[side].ravel() for ends in edges]) for side in (0, 1))
    count = int(max(tails.max(), heads.max())) + 1
    matrix = sparse.csr_array((np.ones(len(tails), np.int8), (tails, heads)), (count, count))
    sparse.save_npz(path, matrix + matrix.T, compressed=False)
    return harness.Answer(None)


def count_cut(path: Path, assignment: np.ndarray) -> int:
    matrix, parts = sparse.load_npz(path), assignment.astype(np.int32)
    return np.count_nonzero(np.repeat(parts, np.diff(matrix.indptr)) < parts[matrix.indices])


def compare(mesh: str, count: int, path: Path, arguments: argparse.Namespace) -> None:
    # A new process inherits its parent's peak memory, so the mesh is made elsewhere.
    harness.measure([], write_mesh, mesh, count, path)
    metis = harness.measure(["pymetis"], run_metis, path, arguments.parts)
    limit = arguments.time_limit or arguments.factor * metis.solving
    ours = harness.measure(["evencut"], run_evencut, path, arguments.parts, limit, arguments.method)
    target, count = count_cut(path, metis.assignment), len(metis.assignment)
    passed = next((seconds for seconds, value in ours.history if value <= target), None)
    when = "never" if passed is None else f"{passed:.2f} s, {passed / metis.solving:.1f} times"
    for name, run, *rest in (("METIS", metis, "", ""), ("evencut", ours, f"{limit:.2f} s", when)):
        excess = np.bincount(run.assignment).max() / -(-count // arguments.parts) - 1
        cells = count_cut(path, run.assignment), f"{excess:.2%}" if excess else "0"
        spent = harness.seconds_text(run.solving), f"{run.megabytes:.0f} MB"
        harness.print_row(mesh, f"{count:,}", name, *cells, *spent, *rest)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--meshes", nargs="+", choices=MESHES, default=list(MESHES))
    parser.add_argument("--vertices", nargs="+", type=int, default=[100_000, 1_000_000])
    parser.add_argument("--parts", type=int, default=64)
    parser.add_argument("--method", default="auto", help="evencut's method")
    parser.add_argument("--factor", type=float, default=5, help="evencut's limit, in METIS's times")
    parser.add_argument("--time-limit", type=float, help="evencut's limit, in seconds instead")
    arguments = parser.parse_args()
    print(harness.describe_machine(["pymetis"]), end="\n\n")
    columns = ("Cut", "Imbalance", "Time", "Memory", "Limit", "Reaches METIS's cut")
    harness.print_header("Mesh", "Vertices", "Solver", *columns)
    with tempfile.TemporaryDirectory() as folder:
        for count in sorted(arguments.vertices):
            for mesh in arguments.meshes:
                compare(mesh, count, Path(folder) / "mesh.npz", arguments)


if __name__ == "__main__":
    main()

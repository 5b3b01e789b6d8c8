"""The quick answer for large generated graphs beside METIS, as a Markdown table.

Each run has a process of its own, and an imbalance of 3 %. From arrays, evencut's time includes
checking them. With --files, the whole command is timed beside `gpmetis`, from file to part file.
"""

import argparse
import math
import shutil
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from benchmarks import harness, quick_solvers
from benchmarks.quick_solvers import IMBALANCE, Arrays


@dataclass(frozen=True)
class Run(harness.Answer):
    solving: float = 0.0  # seconds, without loading the arrays
    cut: int = 0
    is_balanced: bool = False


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


def power_law(count: int) -> list[tuple[np.ndarray, np.ndarray]]:
    """Chung and Lu's model, with a mean degree of 8 and an exponent of 2.67, in random order."""
    rng = np.random.default_rng(0)
    number = rng.permutation(count).astype(np.int32)
    tails, heads = (number[(count * rng.random(4 * count) ** 2.5).astype(int)] for _ in range(2))
    return [(tails[tails != heads], heads[tails != heads])]


KINDS = {"triangles": triangles, "cubes": cubes, "power-law": power_law}


def generate(kind: str, count: int, path: Path, as_text: bool) -> harness.Answer:
    from scipy import sparse

    edges = KINDS[kind](count)
    tails, heads = (np.concatenate([ends[side].ravel() for ends in edges]) for side in (0, 1))
    count = int(max(tails.max(), heads.max())) + 1
    matrix = sparse.csr_array((np.ones(len(tails), bool), (tails, heads)), (count, count))
    matrix = matrix + matrix.T
    first, heads = matrix.indptr.astype(np.int32), matrix.indices.astype(np.int32)
    np.savez(path.with_suffix(".npz"), first=first, heads=heads)
    if as_text:
        with path.open("w") as file:
            print(count, len(heads) // 2, file=file)
            rows = np.split(heads + 1, first[1:-1])
            file.writelines(" ".join(map(str, row.tolist())) + "\n" for row in rows)
    return harness.Answer(None)


def load(path: Path) -> Arrays:
    with np.load(path.with_suffix(".npz")) as stored:
        return Arrays(stored["first"], stored["heads"], path)


def from_arrays(path: Path, parts: int, threads: int | None) -> Run:
    """Without threads, METIS."""
    if threads is None:
        solver = quick_solvers.metis(load(path))
    else:
        solver = quick_solvers.evencut(load(path), threads=threads)
    started = time.perf_counter()
    assignment = solver(parts, 0)
    return Run(solving=time.perf_counter() - started, assignment=np.asarray(assignment))


def recount(path: Path, parts: int, run: Run) -> Run:
    counted = quick_solvers.recount(load(path), parts, run.assignment, run.solving)
    return Run(None, cut=counted.cut, is_balanced=counted.is_balanced)


def from_file(path: Path, parts: int, threads: int | None) -> Run:
    output = Path(f"{path}.part.{parts}")
    command = ["gpmetis", path, parts]
    if threads is not None:
        command = [Path(sys.executable).with_name("evencut"), "partition", path, parts, "--quick"]
        command += ["--imbalance", IMBALANCE, "--threads", threads, "--output", output]
    started = time.perf_counter()
    subprocess.run(list(map(str, command)), check=True, capture_output=True)
    return Run(solving=time.perf_counter() - started, assignment=np.loadtxt(output, np.int32))


def compare(kind: str, count: int, path: Path, arguments: argparse.Namespace) -> None:
    # A new process inherits its parent's peak memory, so this one never holds the graph.
    harness.measure([], generate, kind, count, path, arguments.files)
    solvers = {f"quick, threads={threads}": threads for threads in arguments.threads}
    if count <= arguments.metis_up_to:
        solvers["gpmetis" if arguments.files else "METIS"] = None
    for name, threads in solvers.items():
        way = from_file if arguments.files else from_arrays
        run = harness.measure([], way, path, arguments.parts, threads)
        counted = harness.measure([], recount, path, arguments.parts, run)
        memory = "" if arguments.files else f"{run.megabytes:,.0f} MB"
        cut = f"{counted.cut:,}" + " †" * (not counted.is_balanced)
        harness.print_row(kind, f"{count:,}", name, cut, harness.seconds_text(run.solving), memory)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--kinds", nargs="+", choices=KINDS, default=["triangles", "power-law"])
    parser.add_argument("--vertices", nargs="+", type=int, default=[1_000_000, 10_000_000])
    parser.add_argument("--parts", type=int, default=1024)
    parser.add_argument("--threads", nargs="+", type=int, default=[1, harness.THREADS])
    parser.add_argument("--metis-up-to", type=float, default=math.inf, help="so many vertices")
    parser.add_argument("--files", action="store_true", help="time the commands instead")
    arguments = parser.parse_args()
    if arguments.files and not shutil.which("gpmetis"):
        raise SystemExit("gpmetis is not installed; Debian has it in the package metis")
    print(harness.describe_machine(["pymetis"]), end="\n\n")
    harness.print_header("Graph", "Vertices", "Solver", "Cut", "Time", "Memory")
    with tempfile.TemporaryDirectory() as folder:
        for kind in arguments.kinds:
            for count in sorted(arguments.vertices):
                compare(kind, count, Path(folder) / "input.graph", arguments)
    print("\n† Unbalanced.")


if __name__ == "__main__":
    main()

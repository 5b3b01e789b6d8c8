"""The communication volume beside `gpmetis -objtype=vol`, as a Markdown table.

Both have an imbalance of 3 %, and volumes are recounted here. The time limit includes reading.
"""

import argparse
import shutil
import subprocess
import tempfile
from pathlib import Path

import numpy as np

import evencut
from benchmarks import harness
from benchmarks.instances import DEFAULT_GRAPHS
from benchmarks.quick_solvers import IMBALANCE, Arrays, read_arrays, recount

TARGET = 0.95  # of the volume of gpmetis, on every row
MESHES = ["4elt", "fe_sphere", "t60k", "fe_body", "delaunay_n16", "copter2", "mdual"]
SOCIAL = ["PGPgiantcompo", "pubmed", "musae_facebook", "musae_github"]
SIZED = "+sizes"  # after a graph's name: its vertices get random sizes from 1 to 9
ROWS = [*MESHES, *SOCIAL, f"copter2{SIZED}", f"pubmed{SIZED}"]


def read_row(name: str, shared: Path, folder: Path) -> tuple[Arrays, np.ndarray]:
    """The graph and its sizes, which its file then holds too."""
    stem = name.removesuffix(SIZED)
    places = Path(stem), shared / "graphs" / f"{stem}.graph", shared / "large" / f"{stem}.graph.xz"
    if (source := next(filter(Path.is_file, places), None)) is None:
        raise SystemExit(f"there is no graph {stem} in {shared}; name its folder with --shared")
    graph = read_arrays(source, folder)
    count = len(graph.first) - 1
    if name == stem:
        return graph, np.ones(count, dtype=np.int64)
    sizes = np.random.default_rng(0).integers(1, 10, count)
    with graph.path.open("w") as file:
        print(count, len(graph.heads) // 2, "100", file=file)
        for size, row in zip(sizes, np.split(graph.heads + 1, graph.first[1:-1]), strict=True):
            print(size, *row.tolist(), file=file)
    return graph, sizes


def volume_of(graph: Arrays, sizes: np.ndarray, assignment: np.ndarray) -> int:
    tails = np.repeat(np.arange(len(sizes)), np.diff(graph.first))
    reached, parts = assignment[graph.heads], assignment.max() + 1
    messages = np.unique((tails * parts + reached)[assignment[tails] != reached])
    return int(sizes[messages // parts].sum())


def run_gpmetis(graph: Arrays, parts: int) -> np.ndarray:
    command = ["gpmetis", "-objtype=vol", f"-ufactor={round(1000 * IMBALANCE)}"]
    subprocess.run([*command, graph.path, str(parts)], capture_output=True, check=True)
    return np.loadtxt(f"{graph.path}.part.{parts}", dtype=np.int64)


def run_evencut(graph: Arrays, sizes: np.ndarray, parts: int, **how: object) -> evencut.Result:
    result = evencut.partition(graph.path, parts, objective="volume", imbalance=IMBALANCE, **how)
    if not recount(graph, parts, result.assignment, result.seconds).is_balanced:
        raise SystemExit("evencut's answer is not balanced")
    if volume_of(graph, sizes, result.assignment) != result.value:
        raise SystemExit("evencut's volume is not that of its answer")
    return result


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "names", nargs="*", default=ROWS, help=f"graphs or METIS files, such as 4elt or uk{SIZED}"
    )
    parser.add_argument("--shared", type=Path, default=DEFAULT_GRAPHS.parent)
    parser.add_argument("--parts", type=int, default=16)
    parser.add_argument("--time-limit", type=float, default=10)
    parser.add_argument("--threads", type=int, default=harness.THREADS)
    arguments = parser.parse_args()
    if not shutil.which("gpmetis"):
        raise SystemExit("gpmetis is not on the path; Debian has it in the package metis")
    parts, threads, limit = arguments.parts, arguments.threads, arguments.time_limit
    print(harness.describe_machine(["numpy"]), end="\n\n")
    harness.print_header("Graph", "gpmetis", "quick", f"{limit:g} s", "ratio", "bound")
    ratios, quick_ratios = {}, []
    with tempfile.TemporaryDirectory() as folder:
        for name in arguments.names:
            graph, sizes = read_row(name, arguments.shared, Path(folder))
            peer = volume_of(graph, sizes, run_gpmetis(graph, parts))
            quick = run_evencut(graph, sizes, parts, threads=threads, quick=True)
            full = run_evencut(graph, sizes, parts, threads=threads, time_limit=limit)
            ratios[name] = full.value / peer
            quick_ratios.append(quick.value / peer)
            harness.print_row(
                name,
                f"{peer:,}",
                f"{quick_ratios[-1]:.3f} in {harness.seconds_text(quick.seconds)}",
                f"{full.value:,}",
                f"{ratios[name]:.3f}",
                f"{full.lower_bound:,}",
            )
    means = (f"{harness.geometric_mean(each):.3f}" for each in (quick_ratios, ratios.values()))
    harness.print_row("Geometric mean", "", next(means), "", next(means), "")
    missed = ", ".join(name for name, ratio in ratios.items() if ratio > TARGET)
    verdict = f"missed on {missed}" if missed else "met"
    print(f"\nAt most {TARGET} of the volume of gpmetis on every graph: {verdict}.")


if __name__ == "__main__":
    main()

"""`evencut gpmetis` beside METIS's gpmetis, with the same arguments, as a Markdown table.

Each part file is recounted here. The times are those that both commands report for partitioning,
without reading and start-up.
"""

import argparse
import re
import shutil
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from scipy import sparse, spatial
from scipy.sparse.csgraph import connected_components

from benchmarks import harness
from benchmarks.instances import DEFAULT_GRAPHS
from benchmarks.quick_solvers import IMBALANCE, Arrays, read_arrays

PLAIN, MINCONN, CLIMATE = "", "-minconn", "-minconn -contig -niter=200"
OPTIONS = {"plain": PLAIN, "minconn": MINCONN, "climate": CLIMATE, "volume": "-objtype=vol"}
SPHERE_CELLS = 40_962  # as in a climate model's mesh of 120 km
ROWS = [
    ("atmosphere", 16),
    ("atmosphere", 256),
    ("ocean", 16),
    ("ocean", 128),
    ("4elt", 16),
    ("4elt", 64),
    ("copter2", 16),
    ("copter2", 64),
    ("mdual", 64),
    ("NY", 16),
    ("power", 16),
    ("PGPgiantcompo", 16),
]


@dataclass(frozen=True)
class Outcome:
    value: int
    neighbours: int  # the most that a part has
    broken: int  # parts that are in several pieces
    is_valid: bool  # every part has a vertex, and is within the balance
    seconds: float


def write_sphere(path: Path, *, has_land: bool) -> None:
    """Voronoi cells on a sphere, mostly hexagons. With land, only the largest sea is left."""
    steps = np.arange(SPHERE_CELLS) + 0.5
    height, angle = 1 - 2 * steps / SPHERE_CELLS, np.pi * (1 + 5**0.5) * steps
    radius = np.sqrt(1 - height**2)
    points = np.column_stack([radius * np.cos(angle), radius * np.sin(angle), height])
    triangles = spatial.ConvexHull(points).simplices
    ends = triangles.ravel(), np.roll(triangles, 1, axis=1).ravel()
    matrix = sparse.csr_array((np.ones(len(ends[0])), ends))
    matrix += matrix.T
    if has_land:
        rng = np.random.default_rng(0)
        waves = rng.normal(size=(3, 60)) * np.geomspace(2, 40, 60)
        ground = np.sin(points @ waves + rng.uniform(0, 7, 60)) @ np.geomspace(1, 0.1, 60)
        wet = np.flatnonzero(ground < np.quantile(ground, 0.7))
        seas = connected_components(matrix[wet][:, wet])[1]
        wet = wet[seas == np.bincount(seas).argmax()]
        matrix = matrix[wet][:, wet]
    rows = (" ".join(map(str, row)) for row in np.split(matrix.indices + 1, matrix.indptr[1:-1]))
    path.write_text("\n".join([f"{matrix.shape[0]} {matrix.nnz // 2}", *rows, ""]))


def load(name: str, shared: Path, folder: Path) -> Arrays:
    if name in ("atmosphere", "ocean"):
        write_sphere(path := folder / "sphere.graph", has_land=name == "ocean")
    elif not (path := shared / "graphs" / f"{name}.graph").exists():
        path = shared / "large" / f"{name}.graph.xz"
    return read_arrays(path, folder)


def recount(graph: Arrays, parts: int, found: np.ndarray, volume: bool, seconds: float) -> Outcome:
    count = len(found)
    tails = np.repeat(np.arange(count), np.diff(graph.first))
    is_cut = found[tails] != found[graph.heads]
    senders, receivers = tails[is_cut], found[graph.heads[is_cut]]
    contacts = np.unique(found[senders] * parts + receivers)
    kept = tails[~is_cut], graph.heads[~is_cut]
    piece = connected_components(sparse.csr_array((np.ones(len(kept[0])), kept), (count, count)))[1]
    pieces = np.bincount(found[np.unique(piece, return_index=True)[1]], minlength=parts)
    limit = max((1 + IMBALANCE) * count / parts, -(-count // parts))
    return Outcome(
        value=len(np.unique(senders * parts + receivers)) if volume else len(senders) // 2,
        neighbours=int(np.bincount(contacts // parts, minlength=1).max()),
        broken=int((pieces > 1).sum()),
        is_valid=len(pieces) == parts and pieces.all() and np.bincount(found).max() <= limit,
        seconds=seconds,
    )


def run(command: list[str], graph: Arrays, parts: int, options: str) -> Outcome:
    words = [*command, *options.split(), str(graph.path), str(parts)]
    report = subprocess.run(words, capture_output=True, text=True, check=True).stdout
    seconds = float(re.findall(r"Partitioning:\s+([0-9.]+) sec", report)[0])
    written = Path(f"{graph.path}.part.{parts}")
    found = np.loadtxt(written, dtype=np.int64)
    written.unlink()
    return recount(graph, parts, found, "vol" in options, max(seconds, 0.001))


def print_pair(label: str, options: str, ours: Outcome, theirs: Outcome) -> None:
    pair = ours, theirs
    harness.print_row(
        label,
        f"`{options}`" if options else "",
        " / ".join(f"{each.value:,}" + " †" * (not each.is_valid) for each in pair),
        " / ".join(str(each.neighbours) for each in pair),
        " / ".join(str(each.broken) for each in pair),
        " / ".join(harness.seconds_text(each.seconds) for each in pair),
    )


def print_verdicts(results: dict[str, list[tuple[Outcome, Outcome]]]) -> None:
    def verdict(target: str, met: list[bool]) -> None:
        print(f"- {target}: {sum(met)} of {len(met)}, {'met' if all(met) else 'MISSED'}")

    print("\nEach cell is evencut / METIS. † A part is empty or too heavy.\n")
    for options, pairs in results.items():
        value, neighbours, seconds = (
            harness.geometric_mean(getattr(a, name) / getattr(b, name) for a, b in pairs)
            for name in ("value", "neighbours", "seconds")
        )
        print(
            f"- {options or 'No options'}, over METIS by geometric mean: value {value:.3f}, "
            f"most neighbours {neighbours:.3f}, time {seconds:.2f}"
        )
    verdict("Balanced, with no empty part", [a.is_valid for x in results.values() for a, _ in x])
    if CLIMATE in results:
        verdict("Contiguous under -contig", [not ours.broken for ours, _ in results[CLIMATE]])
    if PLAIN in results and MINCONN in results:
        both = zip(results[MINCONN], results[PLAIN], strict=True)
        verdict("-minconn lowers them", [a.neighbours < b.neighbours for (a, _), (b, _) in both])
    for options in (each for each in results if MINCONN in each):
        fewer = [ours.neighbours <= theirs.neighbours for ours, theirs in results[options]]
        verdict(f"No more neighbours than METIS under {options}", fewer)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", help="run these rows instead, such as ocean/16")
    parser.add_argument("--only", nargs="+", choices=OPTIONS, default=list(OPTIONS))
    parser.add_argument("--shared", type=Path, default=DEFAULT_GRAPHS.parent)
    arguments = parser.parse_args()
    if not shutil.which("gpmetis"):
        raise SystemExit("gpmetis is not installed; Debian's package is metis")
    rows = [(name, int(parts)) for name, parts in (row.split("/") for row in arguments.names)]
    print(harness.describe_machine(["numpy"]), end="\n\n")
    harness.print_header(
        "Graph/parts", "Options", "Cut or volume", "Most neighbours", "Parts in pieces", "Time"
    )
    results = {OPTIONS[name]: [] for name in arguments.only}
    with tempfile.TemporaryDirectory() as folder:
        for name, parts in rows or ROWS:
            graph = load(name, arguments.shared, Path(folder))
            for options, pairs in results.items():
                ours = run([sys.executable, "-m", "evencut", "gpmetis"], graph, parts, options)
                pairs.append((ours, run(["gpmetis"], graph, parts, options)))
                print_pair(f"{name}/{parts}", options, *pairs[-1])
    print_verdicts(results)


if __name__ == "__main__":
    main()

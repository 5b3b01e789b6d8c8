"""The proven gap with many parts, as Markdown tables. See docs/tree-packing.md.

rows        the `gap` rows of suites.tsv, 30 s each: 8 minutes
early       their bounds after 1 s, beside those of another evencut (--baseline): 1 minute
mesh        a triangle mesh of a million vertices in 1,024 parts: 2.5 minutes
hypercubes  bisections that the second eigenvalue proves: seconds
"""

import argparse
import csv
import json
import os
import statistics
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from scipy.spatial import Delaunay

from benchmarks import harness
from benchmarks.instances import edges_of, read_neighbours

EVENCUT = Path(sys.executable).with_name("evencut")


@dataclass(frozen=True)
class Instance:
    name: str
    path: Path
    parts: int
    percent: int = 0
    known: int = 0


@dataclass(frozen=True)
class Outcome:
    cut: int
    bound: int
    seconds: float
    megabytes: float

    @property
    def gap(self) -> float:
        return 1 - self.bound / self.cut


def solve(instance: Instance, time_limit: float, program: Path = EVENCUT) -> Outcome:
    """From the file, in a process of its own. The answer is recounted here."""
    options = {
        "imbalance": instance.percent / 100,
        "time-limit": time_limit,
        "threads": harness.THREADS,
    }
    command = [program, "partition", instance.path, str(instance.parts), "--json"]
    command += [f"--{name}={value}" for name, value in options.items()]
    with subprocess.Popen(command, stdout=subprocess.PIPE) as process:
        result = json.load(process.stdout)
        peak = os.wait4(process.pid, 0)[2].ru_maxrss / (
            2**20 if sys.platform == "darwin" else 2**10
        )
    neighbours, parts = read_neighbours(instance.path), result["assignment"]
    cut = sum(parts[u] != parts[v] for u, v in edges_of(neighbours))
    limit = -(-len(neighbours) // instance.parts) * (100 + instance.percent) // 100
    sizes = np.bincount(parts)
    if len(sizes) > instance.parts or sizes.max() > limit or cut != result["value"]:
        raise SystemExit(f"the answer for {instance.name} is wrong")
    if result["lower_bound"] > min(cut, instance.known or cut):
        raise SystemExit(f"the bound for {instance.name} is above a known cut")
    return Outcome(cut, result["lower_bound"], result["seconds"], peak)


def gap_rows(graphs: Path, names: list[str]) -> list[Instance]:
    """A name is that of a graph, or such as 3elt/16."""
    table = graphs.parent / "suites.tsv"
    if not table.exists():
        raise SystemExit(f"{table} does not exist; name the graphs' folder with --graphs")
    with table.open(newline="") as file:
        rows = [row for row in csv.DictReader(file, delimiter="\t") if row["suite"] == "gap"]
    instances = []
    for row in rows:
        name, path = f"{row['graph']}/{row['parts']}", graphs / f"{row['graph']}.graph"
        if not names or name in names or row["graph"] in names:
            path = path if path.exists() else graphs.parent / "large" / path.name
            numbers = (int(row[column]) for column in ("parts", "percent", "known"))
            instances.append(Instance(name, path, *numbers))
    return instances


def write_graph(path: Path, neighbours: list[list[int]]) -> Path:
    with path.open("w") as file:
        print(len(neighbours), sum(map(len, neighbours)) // 2, file=file)
        file.writelines(" ".join(str(v + 1) for v in row) + "\n" for row in neighbours)
    return path


def run_rows(arguments: argparse.Namespace, _folder: Path) -> None:
    harness.print_header("Graph/parts", "Known", "Cut", "Bound", "Gap", "Memory")
    gaps, good = [], 0
    for row in gap_rows(arguments.graphs, arguments.names):
        found = solve(row, arguments.time_limit)
        gaps.append(found.gap)
        good += found.gap <= 0.25 and found.cut <= 1.01 * row.known
        cells = found.cut, found.bound, f"{found.gap:.1%}", f"{found.megabytes:.0f} MB"
        harness.print_row(row.name, row.known, *cells)
    print(f"\nThe median gap is {statistics.median(gaps):.1%}.", end=" ")
    print(f"{good} of {len(gaps)} are within 25%, with a cut within 1% of the best known.")


def run_early(arguments: argparse.Namespace, _folder: Path) -> None:
    programs = {"Bound after 1 s": EVENCUT}
    if arguments.baseline:
        programs["Baseline"] = arguments.baseline
    harness.print_header("Graph/parts", *programs)
    for row in gap_rows(arguments.graphs, arguments.names):
        harness.print_row(row.name, *(solve(row, 1, each).bound for each in programs.values()))


def run_mesh(arguments: argparse.Namespace, folder: Path) -> None:
    """The Delaunay triangulation of random points. Parts and time shrink with a smaller mesh."""
    count = arguments.mesh_vertices
    points = np.random.default_rng(0).random((count, 2))
    first, heads = Delaunay(points).vertex_neighbor_vertices
    neighbours = [row.tolist() for row in np.split(heads, first[1:-1])]
    fraction = count / 10**6
    mesh = Instance(
        "mesh", write_graph(folder / "mesh.graph", neighbours), round(1024 * fraction), 3
    )
    del neighbours
    found = solve(mesh, 120 * fraction)
    harness.print_header("Vertices", "Parts", "Cut", "Bound", "Gap", "Time", "Memory")
    cells = f"{found.gap:.1%}", harness.seconds_text(found.seconds), f"{found.megabytes:.0f} MB"
    harness.print_row(f"{count:,}", mesh.parts, found.cut, found.bound, *cells)


def run_hypercubes(arguments: argparse.Namespace, folder: Path) -> None:
    harness.print_header("Vertices", "Cut", "Bound", "Time")
    for dimension in (10, 11, 12, 14):
        count = 2**dimension
        neighbours = [[v ^ (1 << bit) for bit in range(dimension)] for v in range(count)]
        cube = Instance("hypercube", write_graph(folder / "cube.graph", neighbours), 2)
        found = solve(cube, arguments.time_limit)
        harness.print_row(f"{count:,}", found.cut, found.bound, harness.seconds_text(found.seconds))


TABLES = {"rows": run_rows, "early": run_early, "mesh": run_mesh, "hypercubes": run_hypercubes}


def main() -> None:
    parser = harness.common_arguments(__doc__, time_limit=30)
    parser.formatter_class = argparse.RawDescriptionHelpFormatter
    parser.add_argument("--table", action="append", choices=TABLES, help="all, by default")
    parser.add_argument("--baseline", type=Path, help="the evencut command of another version")
    parser.add_argument("--mesh-vertices", type=int, default=10**6)
    arguments = parser.parse_args()
    print(harness.describe_machine(["numpy"]))
    with tempfile.TemporaryDirectory() as folder:
        for name in arguments.table or TABLES:
            print()
            TABLES[name](arguments, Path(folder))


if __name__ == "__main__":
    main()

"""The graph of a mesh of a million cells, beside METIS's m2gmetis. Both use one thread."""

import argparse
import itertools
import re
import resource
import shutil
import subprocess
import tempfile
import time
import timeit
from collections.abc import Callable
from pathlib import Path

import numpy as np

import evencut
from benchmarks.harness import describe_machine, print_header, print_row, seconds_text
from evencut.graph.cells import dual_graph, nodal_graph
from evencut.io.meshes.metis import read_metis_mesh
from evencut.io.text.file import read_text

# The cells that fill a unit square or cube, whose corner c lies at the binary digits of c.
SHAPES = {
    "triangles": (2, [(0, 1, 3), (0, 3, 2)]),
    "tetrahedra": (3, [(0, a, a | b, 7) for a, b in itertools.permutations((1, 2, 4), 2)]),
    "hexahedra": (3, [(0, 1, 3, 2, 4, 5, 7, 6)]),
}
RUNS = 3
CASES = [
    ("triangles", False, "dual"),
    ("tetrahedra", False, "dual"),
    ("tetrahedra", True, "dual"),
    ("hexahedra", False, "dual"),
    ("tetrahedra", False, "nodal"),
]


def grid_cells(shape: str, count: int, is_shuffled: bool) -> np.ndarray:
    dimension, filling = SHAPES[shape]
    side = round((count / len(filling)) ** (1 / dimension))
    nodes = np.arange((side + 1) ** dimension).reshape([side + 1] * dimension)
    steps = itertools.product((0, 1), repeat=dimension)
    corners = [nodes[tuple(slice(at, at + side) for at in step)].ravel() for step in steps]
    cells = np.column_stack(corners)[:, filling].reshape(-1, len(filling[0]))
    if is_shuffled:
        rng = np.random.default_rng(0)
        cells = rng.permutation(nodes.size)[cells[rng.permutation(len(cells))]]
    return cells + 1


def cpu_seconds(work: Callable[[], object]) -> float:
    return min(timeit.repeat(work, timer=time.process_time, repeat=RUNS, number=1))


def m2gmetis(mesh: Path, graph: Path, kind: str, common: int) -> tuple[float, float]:
    """The seconds that it reports for the construction, and those of the whole command."""
    before = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
    command = ["m2gmetis", f"-gtype={kind}", f"-ncommon={common}", mesh, graph]
    report = subprocess.run(command, capture_output=True, text=True, check=True).stdout
    whole = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) - before
    return float(re.findall(r"Partitioning:\s+([0-9.]+)", report)[0]), whole


def run_case(folder: Path, shape: str, is_shuffled: bool, kind: str, count: int) -> float:
    """Prints a row, and returns the worse of its two ratios."""
    mesh, written = folder / "grid.mesh", folder / "grid.graph"
    table, common = grid_cells(shape, count, is_shuffled), SHAPES[shape][0]
    line = " ".join(["%d"] * table.shape[1]) + "\n"
    mesh.write_text(f"{len(table)}\n" + line * len(table) % tuple(table.ravel().tolist()))
    runs = [m2gmetis(mesh, written, kind, common) for _ in range(RUNS)]
    their_build, their_whole = np.min(runs, axis=0)
    whole = cpu_seconds(lambda: evencut.load_graph(mesh, mesh_graph=kind))
    cells = read_metis_mesh(read_text(str(mesh))).cells
    build = cpu_seconds(lambda: dual_graph(cells, common) if kind == "dual" else nodal_graph(cells))
    ours, theirs = evencut.load_graph(mesh, mesh_graph=kind), evencut.load_graph(written)
    assert np.array_equal(ours.first_arcs, theirs.first_arcs)
    assert np.array_equal(ours.heads, theirs.heads)
    print_row(
        f"{len(table):,} {shape}{', shuffled' * is_shuffled}, {kind}",
        *map(seconds_text, (build, their_build, whole, their_whole)),
    )
    return max(build / max(their_build, 0.001), whole / their_whole)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--cells", type=int, default=1_000_000)
    parser.add_argument("--only", choices=SHAPES, help="run only the meshes of this shape")
    arguments = parser.parse_args()
    if shutil.which("m2gmetis") is None:
        parser.error("m2gmetis is not on the path; Debian has it in the package metis")
    print(describe_machine(["numpy"]), end="\n\n")
    print_header("Mesh and graph", "Construction", "m2gmetis", "With reading", "m2gmetis, whole")
    with tempfile.TemporaryDirectory() as folder:
        cases = [case for case in CASES if arguments.only in (None, case[0])]
        ratios = [run_case(Path(folder), *case, arguments.cells) for case in cases]
    worst = max(ratio for ratio, case in zip(ratios, cases, strict=True) if case[2] == "dual")
    print(f"\nCPU time, best of {RUNS}. The graphs are equal; m2gmetis's whole run writes its own.")
    verdict = "met" if worst <= 1 else "MISSED"
    print(f"Dual graphs no slower than m2gmetis: {verdict}, in at most {worst:.2f} of its time.")


if __name__ == "__main__":
    main()

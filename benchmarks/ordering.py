"""The fill of `evencut.order` beside that of ndmetis, as a Markdown table.

Every fill is recounted here, and the smaller ones also in SuperLU's factor. Both times include
reading the file. "Command" is `evencut order --output`, which also starts Python.
"""

import argparse
import shutil
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu

import evencut
from benchmarks import harness
from benchmarks.instances import DEFAULT_GRAPHS, find_graph
from benchmarks.quick_solvers import Arrays, read_arrays

MEAN_FILL_TARGET = 0.95
TIME_TARGET = 3
MAX_FACTORISED_FILL = 3_000_000
MESHES = ["4elt", "fe_body", "copter2", "mdual"]
ROADS = ["luxembourg.osm", "NY", "BAY"]
SOCIAL = ["PGPgiantcompo", "musae_facebook", "musae_github"]


@dataclass(frozen=True)
class Ratios:
    """To ndmetis."""

    fill: float
    longer_fill: float
    time: float
    is_factorised: bool


def permuted(graph: Arrays, permutation: np.ndarray) -> sparse.csr_array:
    count = len(graph.first) - 1
    if not np.array_equal(np.sort(permutation), np.arange(count)):
        raise SystemExit("a solver returned something that is no permutation")
    matrix = sparse.csr_array((np.ones(len(graph.heads)), graph.heads, graph.first), (count, count))
    return matrix[permutation][:, permutation]


def symbolic_fill(matrix: sparse.csr_array) -> int:
    """Forms each column's rows, and hands them on to the column of the first of them."""
    upper = sparse.triu(matrix, 1, format="csr")
    first, heads = upper.indptr.tolist(), upper.indices.tolist()
    inherited: dict[int, set[int]] = {}
    fill = 0
    for column in range(matrix.shape[0]):
        rows = inherited.pop(column, set())
        rows.update(heads[first[column] : first[column + 1]])
        rows.discard(column)
        fill += len(rows)
        if rows and (others := inherited.setdefault(min(rows), rows)) is not rows:
            others |= rows
    return fill


def factorised_fill(matrix: sparse.csr_array) -> int:
    """Of a Laplacian plus so little on the diagonal that no entry cancels or underflows."""
    definite = sparse.csc_array(sparse.diags_array(matrix.sum(axis=0) + 1e-6) - matrix)
    factors = splu(definite, "NATURAL", diag_pivot_thresh=0, options={"SymmetricMode": True})
    return sparse.tril(factors.L, -1).count_nonzero()


def recounted(graph: Arrays, found: evencut.Ordering) -> int:
    if symbolic_fill(permuted(graph, found.permutation)) != found.fill:
        raise SystemExit("evencut's fill is not that of its order")
    return found.fill


def command_seconds(*command: object) -> float:
    started = time.perf_counter()
    subprocess.run(list(map(str, command)), capture_output=True, check=True)
    return time.perf_counter() - started


def run_row(name: str, graph: Arrays, arguments: argparse.Namespace) -> Ratios:
    path, threads, repeats = graph.path, arguments.threads, range(arguments.repeats)
    peer_seconds = min(command_seconds("ndmetis", path) for _ in repeats)
    positions = np.loadtxt(f"{path}.iperm", dtype=np.int64)
    peer = symbolic_fill(permuted(graph, np.argsort(positions)))
    found = min((evencut.order(path, threads=threads) for _ in repeats), key=lambda x: x.seconds)
    flags = "--threads", threads, "--output", path.with_suffix(".perm")
    whole = command_seconds(sys.executable, "-m", "evencut", "order", path, *flags)
    longer = evencut.order(path, threads=threads, time_limit=arguments.time_limit)
    is_factorised = found.fill <= MAX_FACTORISED_FILL
    if is_factorised and factorised_fill(permuted(graph, found.permutation)) != found.fill:
        raise SystemExit("evencut's fill is not that of SuperLU's factor")
    fills = (recounted(graph, each) / peer for each in (found, longer))
    ratios = Ratios(*fills, found.seconds / peer_seconds, is_factorised)
    harness.print_row(
        name,
        f"{peer:,}",
        f"{found.fill:,}",
        f"{ratios.fill:.3f}",
        f"{ratios.longer_fill:.3f}",
        *map(harness.seconds_text, (peer_seconds, found.seconds)),
        f"{ratios.time:.2f}",
        harness.seconds_text(whole),
    )
    return ratios


def print_verdicts(rows: dict[str, Ratios]) -> None:
    fill, longer, slower = (
        harness.geometric_mean(getattr(row, field) for row in rows.values())
        for field in ("fill", "longer_fill", "time")
    )
    means = f"{fill:.3f}", f"{longer:.3f}", "", "", f"{slower:.2f}"
    harness.print_row("Geometric mean", "", "", *means, "")
    misses = {
        "No more fill than ndmetis": [name for name, row in rows.items() if row.fill > 1],
        f"At most {MEAN_FILL_TARGET} of its fill": ["the mean"] * (fill > MEAN_FILL_TARGET),
        f"At most {TIME_TARGET} times its time": [
            name for name, row in rows.items() if row.time > TIME_TARGET
        ],
        "Less fill with the time limit": [
            name for name, row in rows.items() if row.longer_fill >= row.fill
        ],
    }
    print()
    for target, names in misses.items():
        print(f"{target}: {'MISSED on ' + ', '.join(names) if names else 'met'}.")
    factorised = sum(row.is_factorised for row in rows.values())
    print(f"SuperLU's factor has the fill reported on all {factorised} graphs that it was given.")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "names", nargs="*", default=[*MESHES, *ROADS, *SOCIAL], help="graphs or METIS files"
    )
    parser.add_argument("--shared", type=Path, default=DEFAULT_GRAPHS.parent)
    parser.add_argument("--time-limit", type=float, default=8, help="of the longer run")
    parser.add_argument("--threads", type=int, default=harness.THREADS)
    parser.add_argument("--repeats", type=int, default=2, help="the fastest run counts")
    arguments = parser.parse_args()
    if not shutil.which("ndmetis"):
        raise SystemExit("ndmetis is not on the path; Debian has it in the package metis")
    sources = {name: find_graph(name, arguments.shared) for name in arguments.names}
    print(harness.describe_machine(["numpy", "scipy"]), end="\n\n")
    fills = "Fill of ndmetis", "evencut", "ratio", f"in {arguments.time_limit:g} s"
    harness.print_header("Graph", *fills, "Time of ndmetis", "evencut", "ratio", "Command")
    with tempfile.TemporaryDirectory() as folder:
        rows = {
            name: run_row(name, read_arrays(source, Path(folder)), arguments)
            for name, source in sources.items()
        }
    print_verdicts(rows)


if __name__ == "__main__":
    main()

"""The quick answer beside METIS and KaMinPar, and short time limits, as Markdown tables.

Each figure is the median of a few seeds, at an imbalance of 3 %.
"""

import argparse
import csv
import statistics
import tempfile
from collections.abc import Iterator
from pathlib import Path

from benchmarks import harness, quick_solvers
from benchmarks.instances import DEFAULT_GRAPHS
from benchmarks.quick_solvers import Arrays, Run, Solver

QUICK, METIS, KAMINPAR = "quick", "METIS", "KaMinPar"
Results = dict[str, Run]  # of one row, by solver


def read_rows(shared: Path, only: list[str]) -> Iterator[tuple[str, Path, int]]:
    table = shared / "suites.tsv"
    if not table.exists():
        raise SystemExit(f"{table} does not exist; name its folder with --shared")
    for row in csv.DictReader(table.read_text().splitlines(), delimiter="\t"):
        name, label = row["graph"], f"{row['graph']}/{row['parts']}"
        if row["suite"] == "quick" and (not only or name in only or label in only):
            small = shared / "graphs" / f"{name}.graph"
            path = small if small.exists() else shared / "large" / f"{name}.graph.xz"
            yield label, path, int(row["parts"])


def median_run(solver: Solver, graph: Arrays, parts: int, seeds: int) -> Run:
    runs = [quick_solvers.run(solver, graph, parts, seed) for seed in range(seeds)]
    return Run(
        statistics.median(run.seconds for run in runs),
        statistics.median_high(run.cut for run in runs),
        all(run.is_balanced for run in runs),
    )


def measure(graph: Arrays, parts: int, factors: list[float], seeds: int) -> Results:
    makers = {
        METIS: quick_solvers.metis,
        KAMINPAR: quick_solvers.kaminpar,
        QUICK: quick_solvers.evencut,
    }
    results = {name: median_run(make(graph), graph, parts, seeds) for name, make in makers.items()}
    for factor in factors:
        solver = quick_solvers.evencut(graph, factor * results[METIS].seconds)
        results[limit_name(factor)] = median_run(solver, graph, parts, seeds)
    return results


def limit_name(factor: float) -> str:
    return f"limit {factor:g}\N{MULTIPLICATION SIGN}"


def ratios(results: Results, name: str) -> tuple[float, float]:
    """The time and the cut, over those of METIS."""
    return results[name].seconds / results[METIS].seconds, results[name].cut / results[METIS].cut


def mean_ratios(rows: list[Results], name: str) -> tuple[float, float]:
    times, cuts = zip(*(ratios(results, name) for results in rows), strict=True)
    return harness.geometric_mean(times), harness.geometric_mean(cuts)


def cell(results: Results, name: str) -> str:
    run, (time, cut) = results[name], ratios(results, name)
    absolute = f"{run.cut:,} in {harness.seconds_text(run.seconds)}"
    text = absolute if name == METIS else f"{cut:.3f} in {time:.2f}"
    return text + " †" * (not run.is_balanced)


def plot(rows: list[Results], path: Path) -> None:
    from matplotlib.figure import Figure

    figure = Figure(figsize=(7, 4.2), layout="constrained")
    axes = figure.subplots()
    for name in rows[0]:
        points = axes.scatter(*mean_ratios(rows, name), s=90, edgecolor="k", label=name, zorder=3)
        each = zip(*(ratios(results, name) for results in rows), strict=True)
        axes.scatter(*each, s=14, color=points.get_facecolor(), alpha=0.6)
    axes.set_xscale("log")
    axes.xaxis.set_major_formatter("{x:g}")
    axes.set_xticks([0.1, 0.3, 1, 3, 10])
    axes.xaxis.set_minor_formatter("")
    axes.set(xlabel="time / METIS's time", ylabel="cut / METIS's cut")
    axes.set_title("Each graph, and the geometric means")
    axes.grid(alpha=0.3)
    axes.legend()
    figure.savefig(path, dpi=110)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", help="run only these rows, such as NY or mdual/64")
    parser.add_argument("--shared", type=Path, default=DEFAULT_GRAPHS.parent)
    parser.add_argument(
        "--factors", nargs="*", type=float, default=[1, 3, 10], help="limits, in METIS's times"
    )
    parser.add_argument("--seeds", type=int, default=3)
    parser.add_argument("--plot", type=Path, help="draw cut against time into this file")
    arguments = parser.parse_args()
    print(harness.describe_machine(["pymetis", "kaminpar"]), end="\n\n")
    names = [METIS, KAMINPAR, QUICK, *map(limit_name, arguments.factors)]
    harness.print_header("Graph/parts", *names)
    rows = []
    with tempfile.TemporaryDirectory() as folder:
        for label, path, parts in read_rows(arguments.shared, arguments.names):
            graph = quick_solvers.read_arrays(path, Path(folder))
            rows.append(measure(graph, parts, arguments.factors, arguments.seeds))
            harness.print_row(label, *(cell(rows[-1], name) for name in names))
    if not rows:
        raise SystemExit("no row of the quick suite has such a name")
    means = (mean_ratios(rows, name) for name in names)
    harness.print_row("Geometric mean", *(f"{cut:.3f} in {time:.2f}" for time, cut in means))
    print("\nAll but METIS show their cut and time over those of METIS. † A run was unbalanced.")
    if arguments.plot:
        plot(rows, arguments.plot)


if __name__ == "__main__":
    main()

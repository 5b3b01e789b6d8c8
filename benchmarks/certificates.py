"""What a certificate costs: the solve with and without one, its size, and the time to check it.

python benchmarks/certificates.py [--threads N] [--seconds S] [SUITE or GRAPH ...]

The suites are core, separator, hard and gap. Times are those of the library, without its imports.
"""

import argparse
import csv
import statistics
import tempfile
import time
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import evencut

SHARED = Path(__file__).resolve().parents[2] / "shared"
SUITES = ("core", "separator", "hard", "gap")
PROOF_SECONDS = 600


def rows(wanted: list[str]) -> Iterator[dict[str, str]]:
    for table in ("graphs/reference.tsv", "suites.tsv"):
        with (SHARED / table).open() as file:
            for row in csv.DictReader(file, delimiter="\t"):
                if row["suite"] in SUITES and (
                    not wanted or {row["suite"], row["graph"]} & {*wanted}
                ):
                    yield row


def load(name: str) -> evencut.Graph:
    paths = (
        path for folder in ("graphs", "large") for path in SHARED.glob(f"{folder}/{name}.graph*")
    )
    return evencut.load_graph(next(paths))


def solve(
    graph: evencut.Graph, row: dict[str, str], seconds: float, **options: Any
) -> evencut.Result:
    options["time_limit"] = seconds if row["suite"] == "gap" else PROOF_SECONDS
    if row["parts"] == "separator":
        return evencut.separate(graph, **options)
    imbalance = float(row.get("percent", 0)) / 100
    return evencut.partition(graph, int(row["parts"]), imbalance=imbalance, **options)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("wanted", nargs="*", help="suites or graphs; by default all")
    parser.add_argument("--threads", type=int)
    parser.add_argument("--seconds", type=float, default=20, help="the time limit of a gap row")
    parser.add_argument("--cpu", action="store_true", help="measure CPU time, on a busy machine")
    arguments = parser.parse_args()
    clock = time.process_time if arguments.cpu else time.perf_counter

    def timed(function: Callable[..., Any], *given: Any, **options: Any) -> tuple[Any, float]:
        start = clock()
        return function(*given, **options), clock() - start

    print("| Suite | Graph | Parts | Bound | Certified | Plain s | Certifying s | MB | Check s |")
    print("| --- | --- |" + " ---: |" * 7)
    ratios: dict[str, list[float]] = {}
    with tempfile.TemporaryDirectory() as folder:
        path, ring = Path(folder, "proof"), [(v, (v + 1) % 40) for v in range(40)]
        evencut.bisect(ring, certificate=path)  # for the imports
        evencut.check(ring, path)
        for row in rows(arguments.wanted):
            given = load(row["graph"]), row, arguments.seconds
            plain, plain_time = timed(solve, *given, threads=arguments.threads)
            result, own_time = timed(solve, *given, threads=arguments.threads, certificate=path)
            verdict, check_time = timed(evencut.check, given[0], path)
            if not verdict.valid or verdict.lower_bound != result.certified_bound:
                raise SystemExit(f"{row['graph']}: {verdict.statement}")
            if "value" in row and (verdict.status, verdict.value) != ("optimal", int(row["value"])):
                raise SystemExit(f"{row['graph']} is not certified at its optimum")
            ratios.setdefault(row["suite"], []).append(own_time / plain_time)
            print(
                f"| {row['suite']} | {row['graph']} | {row['parts']} | {plain.lower_bound} "
                f"| {verdict.lower_bound} | {plain_time:.2f} | {own_time:.2f} "
                f"| {path.stat().st_size / 1e6:.3f} | {check_time:.2f} |",
                flush=True,
            )
    print()
    for suite, each in ratios.items():
        print(f"{suite}: {statistics.geometric_mean(each):.2f} times the plain solve")


if __name__ == "__main__":
    main()

"""The hard and the frontier bisections, by `auto` from the file alone, as Markdown tables."""

import random
import tempfile
from pathlib import Path

from benchmarks import harness
from benchmarks.bisection_solvers import SOLVERS, run_evencut
from benchmarks.instances import Row, count_cut, read_neighbours, read_suite


def checked(row: Row, path: Path, answer: harness.Answer) -> int | None:
    if answer.assignment is None:
        return None
    cut, balanced = count_cut(read_neighbours(path), answer.assignment, 2)
    if not balanced or answer.lower_bound > row.value or (row.is_optimal and cut < row.value):
        raise SystemExit(f"a wrong answer on {row.name}: cut {cut}, bound {answer.lower_bound}")
    return cut


def write_shuffled(source: Path, target: Path) -> None:
    neighbours = read_neighbours(source)
    old = random.Random(1).sample(range(len(neighbours)), len(neighbours))
    new = {vertex: number for number, vertex in enumerate(old, 1)}
    lines = [" ".join(map(str, sorted(new[v] for v in neighbours[u]))) for u in old]
    header = f"{len(old)} {sum(map(len, neighbours)) // 2}"
    target.write_text("\n".join([header, *lines, ""]))


def hard_table(rows: list[Row], time_limit: float, peer_limit: float, shuffled: Path) -> None:
    columns = ("Two threads", "One thread", "Ratio", "Shuffled, seed 1", "HiGHS")
    harness.print_header("Graph", "Cut", *columns)
    peak = 0.0
    for row in rows:
        write_shuffled(row.path, shuffled)
        runs = [(row.path, 2, 0), (row.path, 1, 0), (shuffled, 2, 1)]
        answers = [
            harness.measure(["evencut"], run_evencut, path, time_limit, *rest)
            for path, *rest in runs
        ]
        answers.append(harness.measure(*SOLVERS["HiGHS"], row.path, peer_limit))
        paths = [row.path, row.path, shuffled, row.path]
        cells = [
            harness.proof_text(a, checked(row, p, a)) for p, a in zip(paths, answers, strict=True)
        ]
        ratio = f"{answers[1].seconds / answers[0].seconds:.2f}"
        harness.print_row(row.name, row.value, *cells[:2], ratio, *cells[2:])
        peak = max(peak, answers[0].megabytes)
    print(f"\nThe peak memory is {peak:.0f} MB.\n")


def frontier_table(rows: list[Row], time_limit: float) -> None:
    harness.print_header("Graph", "Known cut", "Cut", "Bound", "Gap", "Time", "Memory")
    for row in rows:
        answer = harness.measure(["evencut"], run_evencut, row.path, time_limit)
        cut, bound = checked(row, row.path, answer), answer.lower_bound
        gap = "proved" if cut == bound else f"{(cut - bound) / cut:.1%}"
        harness.print_row(
            row.name,
            row.value,
            cut,
            bound,
            gap,
            f"{answer.seconds:.0f} s",
            f"{answer.megabytes:.0f} MB",
        )


def main() -> None:
    parser = harness.common_arguments(__doc__, time_limit=300)
    parser.add_argument("--suite", choices=["hard", "frontier"], help="by default, both")
    parser.add_argument("--peer-limit", type=float, default=10)
    arguments = parser.parse_args()
    print(harness.describe_machine(["highspy"]), end="\n\n")
    hard, frontier = (
        read_suite(arguments.graphs, suite, arguments.names) for suite in ("hard", "frontier")
    )
    if hard and arguments.suite != "frontier":
        with tempfile.TemporaryDirectory() as folder:
            hard_table(
                hard, arguments.time_limit, arguments.peer_limit, Path(folder) / "shuffled.graph"
            )
    if frontier and arguments.suite != "hard":
        frontier_table(frontier, arguments.time_limit)


if __name__ == "__main__":
    main()

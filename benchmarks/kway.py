"""Proofs for many parts and for connected ones, as Markdown tables.

The suites `kway` and `many` run beside CP-SAT. It gets the standard model: a part for each vertex,
an indicator for each cut edge, and a capacity for each part. To break the symmetry, parts are first
used in the order of the degrees. It has no model for connected parts, and skips those rows.

The suite `auto` compares that method with each named one, over several seeds.
"""

import csv
from dataclasses import dataclass
from pathlib import Path

from benchmarks import harness
from benchmarks.bisection_solvers import solve_cpsat
from benchmarks.harness import THREADS, Answer
from benchmarks.instances import count_cut, edges_of, read_neighbours, read_suite

SUITES = ("kway", "many", "auto")
# Rows of `many` on which the choice of the method matters.
AUTO_ROWS = {("water_Net6", 2), ("3elt", 2), ("euroroad", 3)}
NAMED_METHODS = ("branch", "treewidth", "trimmer", "vertex-cover", "cliquewidth", "cpsat")


@dataclass(frozen=True)
class Case:
    path: Path
    parts: int
    known: int
    percent: int = 0
    connected: bool = False
    is_optimal: bool = False

    @property
    def cells(self) -> tuple[str, str]:
        return self.path.stem, f"{self.parts}{', connected' * self.connected}"

    def capacity(self, vertex_count: int) -> int:
        return (100 + self.percent) * -(-vertex_count // self.parts) // 100


def read_cases(folder: Path, suite: str, only: list[str]) -> list[Case]:
    if suite == "kway":
        rows = read_suite(folder, suite, only)
        return [Case(r.path, int(r.parts), r.value, is_optimal=r.is_optimal) for r in rows]
    with (folder.parent / "suites.tsv").open(newline="") as file:
        cases = [
            Case(
                folder / f"{row['graph']}.graph",
                int(row["parts"]),
                int(row["known"]),
                int(row["percent"]),
                row["connected"] == "yes",
            )
            for row in csv.DictReader(file, delimiter="\t")
            if row["suite"] == "many" and (not only or row["graph"] in only)
        ]
    return [case for case in cases if suite == "many" or (case.path.stem, case.parts) in AUTO_ROWS]


def run_evencut(case: Case, time_limit: float, method: str = "auto", seed: int = 0) -> Answer:
    import evencut

    try:
        result = evencut.partition(
            case.path,
            case.parts,
            imbalance=case.percent / 100,
            connected=case.connected,
            method=method,
            time_limit=time_limit,
            threads=THREADS,
            seed=seed,
        )
    except evencut.InputError:
        if method == "auto":
            raise
        return Answer(None)  # the method does not take such problems
    found = result.assignment
    return Answer(None if found is None else found.tolist(), result.lower_bound)


def run_cpsat(case: Case, time_limit: float) -> Answer:
    from ortools.sat.python import cp_model

    parts, neighbours = case.parts, read_neighbours(case.path)
    model, total = cp_model.CpModel(), cp_model.LinearExpr.sum
    inside = [[model.new_bool_var("") for _ in range(parts)] for _ in neighbours]
    for choices in inside:
        model.add_exactly_one(choices)
    cut = []
    for u, v in edges_of(neighbours):
        cut.append(model.new_bool_var(""))
        for first, second in zip(inside[u], inside[v], strict=True):
            model.add_bool_or([cut[-1], ~first, second])
            model.add_bool_or([cut[-1], first, ~second])
    for members in zip(*inside, strict=True):
        model.add(total(members) <= case.capacity(len(neighbours)))
    order = sorted(range(len(neighbours)), key=lambda v: -len(neighbours[v]))
    for place, v in enumerate(order[: 2 * parts]):
        for part in range(1, parts):
            model.add_bool_or([~inside[v][part], *(inside[u][part - 1] for u in order[:place])])
    model.minimize(total(cut))
    part_of = [cp_model.LinearExpr.weighted_sum(choices, range(parts)) for choices in inside]
    return solve_cpsat(model, part_of, time_limit)


SOLVERS = {
    "evencut": (["evencut"], run_evencut),
    "CP-SAT": (["ortools.sat.python.cp_model"], run_cpsat),
}


def recount(case: Case, assignment: list[int] | None) -> int | None:
    if assignment is None:
        return None
    neighbours = read_neighbours(case.path)
    value, _ = count_cut(neighbours, assignment, case.parts)
    if max(map(assignment.count, range(case.parts))) > case.capacity(len(neighbours)):
        raise SystemExit(f"an answer breaks the balance on {case.path.stem}")
    if case.connected and count_pieces(neighbours, assignment) > len(set(assignment)):
        raise SystemExit(f"a part is not connected on {case.path.stem}")
    return value


def count_pieces(neighbours: list[list[int]], assignment: list[int]) -> int:
    unseen, pieces = set(range(len(neighbours))), 0
    while unseen:
        pieces, reached = pieces + 1, [unseen.pop()]
        for u in reached:
            found = {v for v in neighbours[u] if v in unseen and assignment[v] == assignment[u]}
            unseen -= found
            reached.extend(found)
    return pieces


def compare(case: Case, limits: dict[str, float]) -> dict[str, float]:
    """Print the row, and return the seconds of each proof. No bound may pass any value."""
    values, bounds, cells, proofs = [case.known], [case.known * case.is_optimal], [], {}
    for name, (imports, solver) in SOLVERS.items():
        if not limits[name] or (case.connected and solver is run_cpsat):
            cells.append("")
            continue
        answer = harness.measure(imports, solver, case, limits[name])
        if (value := recount(case, answer.assignment)) is not None:
            values.append(value)
        bounds.append(answer.lower_bound)
        cells.append(harness.proof_text(answer, value))
        if value == answer.lower_bound:
            proofs[name] = answer.seconds
    if max(bounds) > min(values):
        raise SystemExit(f"the solvers contradict each other on {case.path.stem}")
    harness.print_row(*case.cells, case.known, min(values), *cells)
    return proofs


def compare_solvers(cases: list[Case], limits: dict[str, float]) -> None:
    harness.print_header("Graph", "Parts", "Reference", "Cut", *SOLVERS)
    rows = [compare(case, limits) for case in cases]
    print()
    for name in filter(limits.get, limits):
        seconds = [proofs[name] for proofs in rows if name in proofs]
        slowest = f", the slowest in {max(seconds):.2f} s" if seconds else ""
        print(
            f"- {name} proves {len(seconds)} of {len(rows)} within {limits[name]:.0f} s{slowest}."
        )


def compare_methods(cases: list[Case], seeds: int, time_limit: float) -> None:
    """A named method is stopped once it has taken as long as the fastest so far."""
    harness.print_header("Graph", "Parts", "Seed", "auto", "Fastest named", "Within 3 times + 1 s")
    for case in cases:
        for seed in range(seeds):
            auto = harness.measure(["evencut"], run_evencut, case, time_limit, "auto", seed)
            value, fastest, seconds = recount(case, auto.assignment), "none", time_limit
            for method in NAMED_METHODS:
                named = harness.measure(["evencut"], run_evencut, case, seconds, method, seed)
                if named.lower_bound == recount(case, named.assignment) and named.seconds < seconds:
                    seconds = named.seconds
                    fastest = f"{method}, {harness.seconds_text(seconds)}"
            is_close = value == auto.lower_bound and auto.seconds <= 3 * seconds + 1
            cells = harness.proof_text(auto, value), fastest, "yes" if is_close else "no"
            harness.print_row(*case.cells, seed, *cells)


def main() -> None:
    parser = harness.common_arguments(__doc__, time_limit=60)
    parser.add_argument("--suite", choices=SUITES, action="append", help="by default, all")
    parser.add_argument("--peer-limit", type=float, default=20, help="for CP-SAT; 0 skips it")
    parser.add_argument("--seeds", type=int, default=3, help="for the suite auto")
    arguments = parser.parse_args()
    limits = {"evencut": arguments.time_limit, "CP-SAT": arguments.peer_limit}
    print(harness.describe_machine(["ortools"]))
    for suite in arguments.suite or SUITES:
        if not (cases := read_cases(arguments.graphs, suite, arguments.names)):
            continue
        print(f"\n### {suite}\n")
        if suite == "auto":
            compare_methods(cases, arguments.seeds, arguments.time_limit)
        else:
            compare_solvers(cases, limits)


if __name__ == "__main__":
    main()

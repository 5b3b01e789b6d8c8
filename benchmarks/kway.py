"""Proofs for more than two parts, beside CP-SAT, as a Markdown table.

CP-SAT gets the standard model: a part for each vertex, an indicator for each cut edge, and a
capacity for each part. To break the symmetry, parts are first used in the order of the degrees.
"""

from pathlib import Path

from benchmarks import harness
from benchmarks.bisection_solvers import solve_cpsat
from benchmarks.harness import THREADS, Answer
from benchmarks.instances import Row, count_cut, edges_of, read_neighbours, read_suite


def run_evencut(path: Path, parts: int, time_limit: float) -> Answer:
    import evencut

    result = evencut.partition(path, parts, time_limit=time_limit, threads=THREADS)
    return Answer(result.assignment.tolist(), result.lower_bound)


def run_cpsat(path: Path, parts: int, time_limit: float) -> Answer:
    from ortools.sat.python import cp_model

    neighbours, model, total = read_neighbours(path), cp_model.CpModel(), cp_model.LinearExpr.sum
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
        model.add(total(members) <= -(-len(neighbours) // parts))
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


def compare(row: Row, limits: dict[str, float]) -> dict[str, float]:
    """Print the row, and return the seconds of each proof. No bound may pass any value."""
    neighbours, parts = read_neighbours(row.path), int(row.parts)
    values, bounds, cells, proofs = [row.value], [row.value * row.is_optimal], [], {}
    for name, (imports, solver) in SOLVERS.items():
        answer, value = harness.measure(imports, solver, row.path, parts, limits[name]), None
        if answer.assignment is not None:
            value, balanced = count_cut(neighbours, answer.assignment, parts)
            if not balanced:
                raise SystemExit(f"{name} broke the balance on {row.name}")
            values.append(value)
        bounds.append(answer.lower_bound)
        cells.append(harness.proof_text(answer, value))
        if value == answer.lower_bound:
            proofs[name] = answer.seconds
    if max(bounds) > min(values):
        raise SystemExit(f"the solvers contradict each other on {row.name}")
    harness.print_row(row.name, f"{len(neighbours):,}", parts, row.value, min(values), *cells)
    return proofs


def main() -> None:
    parser = harness.common_arguments(__doc__, time_limit=60)
    parser.add_argument("--peer-limit", type=float, default=20, help="for CP-SAT")
    arguments = parser.parse_args()
    limits = {"evencut": arguments.time_limit, "CP-SAT": arguments.peer_limit}
    print(harness.describe_machine(["ortools"]), end="\n\n")
    harness.print_header("Graph", "Vertices", "Parts", "Reference", "Cut", *SOLVERS)
    rows = [compare(row, limits) for row in read_suite(arguments.graphs, "kway", arguments.names)]
    print()
    for name, limit in limits.items():
        seconds = [proofs[name] for proofs in rows if name in proofs]
        slowest = f", the slowest in {max(seconds):.2f} s" if seconds else ""
        print(f"- {name} proves {len(seconds)} of {len(rows)} within {limit:.0f} s{slowest}.")


if __name__ == "__main__":
    main()

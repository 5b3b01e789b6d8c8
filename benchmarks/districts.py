"""Weighted and connected parts of maps and power grids, beside CP-SAT, as Markdown tables.

CP-SAT gets the labelling model, with the parts first used in the order of the weights. A connected
part has one root, whose flow reaches every other vertex along uncut edges.
"""

import csv
import math
from dataclasses import dataclass
from pathlib import Path

import networkx as nx

from benchmarks import harness
from benchmarks.bisection_solvers import solve_cpsat
from benchmarks.harness import THREADS, Answer

# A published time counts in the mean if it is above this.
SLOW_SECONDS = 5


@dataclass(frozen=True)
class Case:
    path: Path
    parts: int
    least: int
    most: int
    connected: bool
    kind: str
    reference: int | None
    published_seconds: float = 0


def read_weighted(path: Path) -> nx.Graph:
    """A METIS file with vertex weights, and perhaps edge weights."""
    header, *lines = (line for line in path.read_text().splitlines() if not line.startswith("%"))
    count, _, code = map(int, header.split())
    rows, graph = [list(map(int, line.split())) for line in lines[:count]], nx.Graph()
    graph.add_nodes_from((v, {"weight": row[0]}) for v, row in enumerate(rows))
    for v, (_, *rest) in enumerate(rows):
        pairs = zip(rest[::2], rest[1::2], strict=True) if code % 10 else ((u, 1) for u in rest)
        graph.add_weighted_edges_from((v, u - 1, weight) for u, weight in pairs)
    return graph


def read_cases(shared: Path) -> list[Case]:
    cases = []
    with (shared / "districts/reference.tsv").open(newline="") as file:
        for row in csv.DictReader(file, delimiter="\t"):
            limits = (int(row[key]) for key in ("parts", "min_weight", "max_weight"))
            value = int(row["value"]) if row["value"] else None
            path, connected = shared / f"districts/{row['graph']}.graph", row["connected"] == "yes"
            seconds = float(row["published_seconds"] or 0)
            cases.append(Case(path, *limits, connected, row["kind"], value, seconds))
    with (shared / "suites.tsv").open(newline="") as file:
        for row in csv.DictReader(file, delimiter="\t"):
            if row["suite"] == "grids":
                path, parts = shared / f"{row['graph']}.graph", int(row["parts"])
                total = sum(weight for _, weight in read_weighted(path).nodes(data="weight"))
                most = -(-total // parts) * (100 + int(row["percent"])) // 100
                cases.append(Case(path, parts, 0, most, True, "grids", int(row["known"])))
    return cases


def run_evencut(case: Case, time_limit: float) -> Answer:
    import evencut

    result = evencut.partition(
        case.path, case.parts, min_weight=case.least, max_weight=case.most,
        connected=case.connected, time_limit=time_limit, threads=THREADS,
    )  # fmt: skip
    if result.assignment is None:
        return Answer(None, math.inf if result.status == "infeasible" else result.lower_bound)
    return Answer(result.assignment.tolist(), result.lower_bound)


def run_cpsat(case: Case, time_limit: float) -> Answer:
    from ortools.sat.python import cp_model

    graph, model = read_weighted(case.path), cp_model.CpModel()
    weights = [weight for _, weight in graph.nodes(data="weight")]
    weighted_sum = cp_model.LinearExpr.weighted_sum
    inside = [[model.new_bool_var("") for _ in range(case.parts)] for _ in graph]
    for choices in inside:
        model.add_exactly_one(choices)
    for members in zip(*inside, strict=True):
        model.add_linear_constraint(weighted_sum(members, weights), case.least, case.most)
    leaves = {(u, v): [model.new_bool_var("") for _ in range(case.parts)] for u, v in graph.edges}
    for (u, v), by_part in leaves.items():
        model.add_at_most_one(by_part)
        for cut, first, second in zip(by_part, inside[u], inside[v], strict=True):
            model.add_bool_or([cut, ~first, second])
    order = sorted(graph, key=lambda v: -weights[v])
    for place, v in enumerate(order[: 2 * case.parts]):
        for part in range(1, case.parts):
            model.add_bool_or([~inside[v][part], *(inside[u][part - 1] for u in order[:place])])
    if case.connected:
        add_connectedness(model, graph, inside, order)
    model.minimize(sum(graph.edges[edge]["weight"] * sum(cuts) for edge, cuts in leaves.items()))
    part_of = [weighted_sum(choices, range(case.parts)) for choices in inside]
    return solve_cpsat(model, part_of, time_limit)


def add_connectedness(model, graph: nx.Graph, inside, order: list[int]) -> None:
    count, parts = len(graph), range(len(inside[0]))
    inflow = {v: [] for v in graph}
    for u, v in graph.edges:
        flow, is_used = model.new_int_var(-count, count, ""), model.new_bool_var("")
        model.add(flow == 0).only_enforce_if(~is_used)
        for part in parts:
            model.add_bool_or([~is_used, ~inside[u][part], inside[v][part]])
        inflow[v].append(flow)
        inflow[u].append(-flow)
    roots = {v: [model.new_bool_var("") for _ in parts] for v in order}
    for part in parts:
        model.add_at_most_one(roots[v][part] for v in order)
    for v in order:
        for part in parts:
            model.add_implication(roots[v][part], inside[v][part])
        model.add(sum(inflow[v]) >= 1 - count * sum(roots[v]))


def recount(case: Case, graph: nx.Graph, answer: Answer) -> float | None:
    """The cut; infinite for a proof that there is none."""
    if (part := answer.assignment) is None:
        return math.inf if answer.lower_bound == math.inf else None
    for p in range(case.parts):
        piece = graph.subgraph(v for v in graph if part[v] == p)
        weight = sum(weight for _, weight in piece.nodes(data="weight"))
        is_broken = case.connected and nx.number_connected_components(piece) > 1
        if is_broken or not case.least <= weight <= case.most:
            raise SystemExit(f"a solver broke a constraint on {case.path.stem}")
    return sum(weight for u, v, weight in graph.edges(data="weight") if part[u] != part[v])


def compare(case: Case, time_limit: float, peer_limit: float) -> list[float | None]:
    """Print the row, and return each solver's seconds for a proof."""
    graph = read_weighted(case.path)
    answers = [harness.measure(["evencut"], run_evencut, case, time_limit)]
    if peer_limit and case.kind != "infeasible":
        answers.append(
            harness.measure(["ortools.sat.python.cp_model"], run_cpsat, case, peer_limit)
        )
    values = [recount(case, graph, answer) for answer in answers]
    best = min(
        (value for value in (*values, case.reference) if value is not None), default=math.inf
    )
    is_undercut = case.kind in ("optimal", "infeasible") and best < (case.reference or math.inf)
    if is_undercut or max(answer.lower_bound for answer in answers) > best:
        raise SystemExit(f"the solvers or the reference disagree on {case.path.stem}")
    cells = [*map(harness.proof_text, answers, values), ""][:2]
    harness.print_row(
        case.path.stem, len(graph), case.parts, "yes" if case.connected else "no",
        case.reference or "none", "none" if values[0] == math.inf else values[0], *cells,
        f"{case.published_seconds:g} s" if case.kind == "optimal" else "",
    )  # fmt: skip
    proofs = zip(answers, values, strict=True)
    return [answer.seconds if value == answer.lower_bound else None for answer, value in proofs]


def summarise(cases: list[Case], rows: list[list[float | None]], time_limit: float) -> None:
    print()
    for name, proofs in zip(("evencut", "CP-SAT"), zip(*rows, strict=True), strict=False):
        print(f"- {name} proves {sum(seconds is not None for seconds in proofs)} of {len(rows)}.")
    ratios = [
        (row[0] or time_limit) / case.published_seconds
        for case, row in zip(cases, rows, strict=True)
        if case.kind == "optimal" and case.published_seconds > SLOW_SECONDS
    ]
    if ratios:
        mean = harness.geometric_mean(ratios)
        print(f"- On {len(ratios)} slow rows, evencut takes {mean:.3f} of the published time.")


def main() -> None:
    parser = harness.common_arguments(__doc__, time_limit=60)
    kinds = ["optimal", "infeasible", "upper", "grids"]
    parser.add_argument("--kinds", nargs="+", choices=kinds, default=kinds)
    parser.add_argument("--peer-limit", type=float, default=20, help="for CP-SAT; 0 leaves it out")
    arguments = parser.parse_args()
    print(harness.describe_machine(["ortools"]))
    cases = read_cases(arguments.graphs.parent)
    cases = [case for case in cases if not arguments.names or case.path.stem in arguments.names]
    for kind in arguments.kinds:
        print(f"\n{kind}\n")
        harness.print_header(
            "Graph", "Vertices", "Parts", "Connected", "Reference", "Cut", "evencut", "CP-SAT",
            "Published",
        )  # fmt: skip
        chosen = [case for case in cases if case.kind == kind]
        rows = [compare(case, arguments.time_limit, arguments.peer_limit) for case in chosen]
        summarise(chosen, rows, arguments.time_limit)


if __name__ == "__main__":
    main()

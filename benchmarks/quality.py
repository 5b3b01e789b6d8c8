"""Cuts at imbalance 0 beside KaHIP, METIS, KaMinPar and Mt-KaHyPar, as a Markdown table."""

import importlib.util

from benchmarks import harness
from benchmarks.instances import count_cut, read_neighbours, read_suite
from benchmarks.quality_solvers import PEERS, run_evencut, run_peer


def main() -> None:
    parser = harness.common_arguments(__doc__, time_limit=20)
    parser.add_argument("--method", default="auto", help="evencut's method")
    parser.add_argument("--seed", type=int, default=0, help="evencut's seed")
    parser.add_argument("--parts", nargs="+", help="run only these numbers of parts")
    parser.add_argument("--only", choices=["evencut", "peers"], help="by default, both")
    arguments = parser.parse_args()
    rows = read_suite(arguments.graphs, "quality", arguments.names)
    rows = [row for row in rows if not arguments.parts or row.parts in arguments.parts]
    if not rows:
        raise SystemExit("no row of the quality suite has such a name and number of parts")
    solvers = {"evencut": ["evencut"], "peers": [*PEERS], None: ["evencut", *PEERS]}[arguments.only]
    limit = arguments.time_limit
    packages = [] if arguments.only == "evencut" else ["kahip", "pymetis", "kaminpar", "mtkahypar"]
    # evencut takes starts from KaHIP where it is installed.
    extras = ["kahip"] if importlib.util.find_spec("kahip") else []
    print(harness.describe_machine(packages or extras), end="\n\n")
    harness.print_header("Graph", "Parts", "Reference", *solvers)
    outcomes = {name: [] for name in solvers}
    for row in rows:
        neighbours, parts, cells = read_neighbours(row.path), int(row.parts), []
        for name in solvers:
            if name == "evencut":
                options = row.path, parts, limit, arguments.method, arguments.seed
                assignment = harness.measure(["evencut"], run_evencut, *options).assignment
            else:
                assignment = run_peer(name, row.path, parts, limit)
            cut, balanced = count_cut(neighbours, assignment, parts)
            outcomes[name].append((cut / row.value, balanced))
            cells.append(f"{cut}{'' if balanced else ' †'}")
        harness.print_row(row.name, parts, row.value, *cells)
    print("\n† No run was balanced. The cut is that of the nearest, and counts in the mean.\n")
    harness.print_header("Solver", "Balanced", "At or below the reference", "Mean cut / reference")
    for name, found in outcomes.items():
        harness.print_row(
            name,
            f"{sum(balanced for _, balanced in found)} of {len(found)}",
            sum(balanced and ratio <= 1 for ratio, balanced in found),
            f"{harness.geometric_mean(ratio for ratio, _ in found):.4f}",
        )


if __name__ == "__main__":
    main()

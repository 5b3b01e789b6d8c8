"""The benchmark graphs, read and recounted with none of evencut's code."""

import csv
from dataclasses import dataclass
from pathlib import Path

DEFAULT_GRAPHS = Path(__file__).resolve().parents[2] / "shared" / "graphs"


@dataclass(frozen=True)
class Row:
    name: str
    path: Path
    parts: str  # a number, or "separator"
    value: int | None
    is_optimal: bool


def read_suite(folder: Path, suite: str, only: list[str]) -> list[Row]:
    table = folder / "reference.tsv"
    if not table.exists():
        raise SystemExit(f"{table} does not exist; name the graphs' folder with --graphs")
    with table.open(newline="") as file:
        return [
            Row(
                row["graph"],
                folder / f"{row['graph']}.graph",
                row["parts"],
                int(row["value"]) if row["value"] else None,
                row["kind"] == "optimal",
            )
            for row in csv.DictReader(file, delimiter="\t")
            if row["suite"] == suite and (not only or row["graph"] in only)
        ]


def find_graph(name: str, shared: Path) -> Path:
    """A file, or the name of a graph in one of the shared folders."""
    places = Path(name), shared / "graphs" / f"{name}.graph", shared / "large" / f"{name}.graph.xz"
    if (source := next(filter(Path.is_file, places), None)) is None:
        raise SystemExit(f"there is no graph {name} in {shared}; name its folder with --shared")
    return source


def read_neighbours(path: Path) -> list[list[int]]:
    """An unweighted METIS file, with vertices from 0."""
    header, *lines = (line for line in path.read_text().splitlines() if not line.startswith("%"))
    count, _, *code = map(int, header.split())
    if any(code):
        raise SystemExit(f"{path} has weights, which the peers' models leave out")
    return [[int(field) - 1 for field in line.split()] for line in lines[:count]]


def edges_of(neighbours: list[list[int]]) -> list[tuple[int, int]]:
    return [(u, v) for u, row in enumerate(neighbours) for v in row if u < v]


def count_cut(neighbours: list[list[int]], assignment: list[int], parts: int) -> tuple[int, bool]:
    """The cut, and whether every part is within its even share."""
    if len(assignment) != len(neighbours) or not set(assignment) <= set(range(parts)):
        raise SystemExit("a solver returned something that is no partition")
    share = -(-len(neighbours) // parts)
    balanced = all(assignment.count(part) <= share for part in range(parts))
    return sum(assignment[u] != assignment[v] for u, v in edges_of(neighbours)), balanced

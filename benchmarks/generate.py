"""How long each reduction takes to build and to write a large target, as a Markdown table."""

import argparse
import tempfile
from functools import partial
from pathlib import Path

import networkx as nx

import evencut
from benchmarks import harness
from evencut import reductions
from evencut.io.atomic_write import write_atomically
from evencut.output.metis_graph import format_metis

Recipe = partial[reductions.Reduction]


def random_graph(vertices: int, edges: int, seed: int = 0) -> evencut.Graph:
    return evencut.load_graph(nx.gnm_random_graph(vertices, edges, seed=seed))


def recipes() -> dict[str, Recipe]:
    """Sources whose targets have a little over a million edges, and one near the size limit."""
    weighted = [(u, v, 1 + (u + v) % 9) for u, v, _ in random_graph(200, 1000).edges()]
    return {
        "clique": partial(reductions.clique, random_graph(200, 1300), 8),
        "bisection": partial(reductions.bisection, random_graph(10, 20), 6),
        "max-cut": partial(reductions.max_cut, [random_graph(50, 200, i) for i in range(203)], 140),
        "unweight": partial(reductions.unweight, weighted, 90),
        "bin-packing": partial(reductions.bin_packing, list(range(1, 1420)), 100, 10_100),
        "multicolored-clique": partial(
            reductions.multicolored_clique, nx.complete_graph(8), [0, 1, 2, 3, 4, 5, 0, 1]
        ),
        "clique, near the limit": partial(reductions.clique, random_graph(900, 9000), 10),
    }


def build(recipe: Recipe) -> harness.Answer:
    recipe()
    return harness.Answer(None)


def build_and_write(recipe: Recipe, path: Path) -> harness.Answer:
    write_atomically(str(path), format_metis(recipe().problem.graph))
    return harness.Answer(None)


def refuse(recipe: Recipe) -> harness.Answer:
    try:
        recipe(max_edges=1000)
    except evencut.InputError:
        return harness.Answer(None)
    raise SystemExit("a target over the limit was not refused")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", help="run only these reductions")
    names = parser.parse_args().names
    print(harness.describe_machine(["evencut", "numpy"]), end="\n\n")
    harness.print_header(
        "Reduction", "Vertices", "Edges", "Refuse", "Build", "Build and write", "Memory"
    )
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "target.graph")
        for name, recipe in recipes().items():
            if names and name not in names:
                continue
            runs = [
                harness.measure([], refuse, recipe),
                harness.measure([], build, recipe),
                harness.measure([], build_and_write, recipe, path),
            ]
            with path.open() as file:
                size = [f"{int(count):,}" for count in file.readline().split()[:2]]
            times = [harness.seconds_text(run.seconds) for run in runs]
            harness.print_row(name, *size, *times, f"{runs[-1].megabytes:,.0f} MB")


if __name__ == "__main__":
    main()

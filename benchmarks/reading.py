"""Times the readers on a random graph in each format, beside networkx on the same file."""

import argparse
import tempfile
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import numpy as np

from benchmarks import harness
from benchmarks.harness import Answer

AVERAGE_DEGREE = 10
_BLOCK_ROWS = 500_000


def random_edges(count: int) -> np.ndarray:
    """In random order and between random vertices, which is the worst case for a cache."""
    rng, vertices = np.random.default_rng(0), 2 * count // AVERAGE_DEGREE
    ends = np.sort(rng.integers(0, vertices, (count + count // 10, 2)), axis=1)
    keys = np.sort((ends[:, 0] * vertices + ends[:, 1])[ends[:, 0] != ends[:, 1]])
    keys = rng.permutation(keys[np.diff(keys, prepend=-1) > 0])[:count]
    return np.column_stack(np.divmod(keys, vertices)) + 1


@dataclass(frozen=True)
class Layout:
    """Each %d is a vertex's number, or an edge's ends and then the digits of its weight."""

    edge: str
    head: str = ""
    vertex: str = ""
    middle: str = ""
    tail: str = ""

    def __call__(self, path: Path, edges: np.ndarray) -> None:
        vertices = np.arange(1, edges.max() + 1)[:, None].repeat(self.vertex.count("%d"), axis=1)
        digits = np.random.default_rng(1).integers(1, 100, (len(edges), self.edge.count("%d") - 2))
        parts = (
            (self.head.replace("COUNT", str(len(vertices))), self.vertex, vertices),
            (self.middle, self.edge, np.hstack([edges, digits])),
        )
        with path.open("w") as file:
            for heading, template, rows in parts:
                file.write(heading)
                for start in range(0, len(rows), _BLOCK_ROWS):
                    block = rows[start : start + _BLOCK_ROWS]
                    text = template * len(block) % tuple(block.ravel().tolist())
                    is_last = start + _BLOCK_ROWS >= len(rows)
                    file.write(text.removesuffix(",") if is_last else text)
            file.write(self.tail)


def write_metis(path: Path, edges: np.ndarray) -> None:
    base = int(edges.max()) + 1
    tails, heads = np.divmod(np.sort(np.append(edges @ [base, 1], edges @ [1, base])), base)
    starts = np.searchsorted(tails, np.arange(base + 1)).tolist()
    with path.open("w") as file:
        file.write(f"{base - 1} {len(edges)}\n")
        for vertex in range(1, base):
            row = heads[starts[vertex] : starts[vertex + 1]]
            file.write(" ".join(map(str, row.tolist())) + "\n")


def networkx_table(path: Path, delimiter: str | None, nodetype: type | None) -> object:
    import networkx

    with path.open() as file:
        if delimiter:
            next(file)
        data = [("weight", float)]
        return networkx.parse_edgelist(file, delimiter=delimiter, nodetype=nodetype, data=data)


def networkx_json(path: Path) -> object:
    import json

    import networkx

    return networkx.node_link_graph(json.loads(path.read_bytes()), multigraph=False, edges="edges")


def networkx_file(path: Path) -> object:
    import networkx

    return getattr(networkx, f"read_{path.suffix[1:]}")(path)


@dataclass(frozen=True)
class Row:
    name: str
    write: Callable[[Path, np.ndarray], None]
    peer: Callable[[Path], object] | None = networkx_file


# As networkx writes them. Those with text labels also have decimal weights.
ROWS = {
    "METIS": Row("g.graph", write_metis, None),
    "edge list": Row(
        "g.txt", Layout("%d %d\n"), partial(networkx_table, delimiter=None, nodetype=int)
    ),
    "CSV, integer labels": Row(
        "g.csv",
        Layout("%d,%d\n", "source,target\n"),
        partial(networkx_table, delimiter=",", nodetype=int),
    ),
    "CSV, text labels": Row(
        "g.csv",
        Layout("town_%d,town_%d,%d.%d\n", "source,target,weight\n"),
        partial(networkx_table, delimiter=",", nodetype=None),
    ),
    "GraphML": Row(
        "g.graphml",
        Layout(
            '    <edge source="town_%d" target="town_%d">\n'
            '      <data key="d0">%d.%d</data>\n    </edge>\n',
            '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">\n'
            '  <key id="d0" for="edge" attr.name="weight" attr.type="double" />\n'
            '  <graph edgedefault="undirected">\n',
            '    <node id="town_%d" />\n',
            tail="  </graph>\n</graphml>\n",
        ),
    ),
    "GML": Row(
        "g.gml",
        Layout(
            "  edge [\n    source %d\n    target %d\n    weight %d.%d\n  ]\n",
            "graph [\n",
            '  node [\n    id %d\n    label "town_%d"\n  ]\n',
            tail="]\n",
        ),
    ),
    "Pajek": Row(
        "g.pajek",
        Layout("%d %d %d.%d\n", "*vertices COUNT\n", "%d town_%d 0.0 0.0 ellipse\n", "*edges\n"),
    ),
    "GEXF": Row(
        "g.gexf",
        Layout(
            '      <edge source="town_%d" target="town_%d" weight="%d.%d" />\n',
            '<gexf xmlns="http://www.gexf.net/1.2draft" version="1.2">\n  <graph>\n    <nodes>\n',
            '      <node id="town_%d" label="town_%d" />\n',
            "    </nodes>\n    <edges>\n",
            "    </edges>\n  </graph>\n</gexf>\n",
        ),
    ),
    "JSON": Row(
        "g.json",
        Layout(
            ' {"source": "town_%d", "target": "town_%d", "weight": %d.%d},',
            '{"nodes": [',
            ' {"id": "town_%d"},',
            '], "edges": [',
            "]}",
        ),
        networkx_json,
    ),
    "DOT": Row(
        "g.dot", Layout("  town_%d -- town_%d [weight=%d.%d];\n", "graph {\n", tail="}\n"), None
    ),
}


def write_file(title: str, path: Path, count: int) -> Answer:
    ROWS[title].write(path, random_edges(count))
    return Answer(None)


def read_with_evencut(path: Path, count: int) -> Answer:
    import evencut

    if evencut.load_graph(path).edge_count != count:
        raise RuntimeError(f"{path.name} was misread")
    return Answer(None)


_kept = []


def read_with_networkx(title: str, path: Path) -> Answer:
    _kept.append(ROWS[title].peer(path))  # so that the time to free it is not counted
    return Answer(None)


def print_rows(title: str, counts: list[int], peer_limit: float) -> None:
    peer_seconds_per_edge = 0.0
    for count in counts:
        peer_cells = ["", ""]
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder, ROWS[title].name)
            # In a process of its own, since a child inherits its parent's peak of memory.
            harness.measure([], write_file, title, path, count)
            own = harness.measure(["evencut"], read_with_evencut, path, count)
            if ROWS[title].peer and peer_seconds_per_edge * count <= peer_limit:
                seconds = harness.measure(["networkx"], read_with_networkx, title, path).seconds
                peer_seconds_per_edge = seconds / count
                peer_cells = [harness.seconds_text(seconds), f"{seconds / own.seconds:.1f}"]
        harness.print_row(
            title,
            f"{count:,}",
            harness.seconds_text(own.seconds),
            f"{own.seconds / count * 1e9:,.0f}",
            f"{own.megabytes:,.0f} MB",
            *peer_cells,
        )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", help="run only the rows whose names start so")
    parser.add_argument("--millions", nargs="+", type=float, default=[0.1, 2], help="of edges")
    parser.add_argument(
        "--peer-limit",
        type=float,
        default=15,
        help="skip networkx where the size before suggests more seconds than this",
    )
    arguments = parser.parse_args()
    counts = sorted(round(millions * 10**6) for millions in arguments.millions)
    print(harness.describe_machine(["numpy", "networkx"]), end="\n\n")
    harness.print_header(
        "File", "Edges", "Time", "ns per edge", "Peak memory", "networkx", "Speed-up"
    )
    for title in ROWS:
        if title.lower().startswith(tuple(map(str.lower, arguments.names)) or ""):
            print_rows(title, counts, arguments.peer_limit)


if __name__ == "__main__":
    main()

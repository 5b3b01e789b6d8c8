"""Writes a known graph as a table, in a layout chosen at random."""

import csv
import io
import random
from dataclasses import dataclass

import networkx as nx

USUAL_ENDS = [
    ("source", "target"),
    ("From", "To"),
    ("u", "v"),
    ("bus0", "bus1"),
    ("node1", "node2"),
    ("from_stop_id", "to_stop_id"),
    ("StartNode", "EndNode"),
    ("F_BUS", "T_BUS"),
    ("Node A", "Node B"),
    ("src", "dst"),
]
OTHER_ENDS = [
    ("child", "parent"),
    ("mistä", "mihin"),
    ("caller", "callee"),
    ("départ", "arrivée"),
    ("van", "naar"),
    ("home", "away"),
    ("a", "b"),
    ("起点", "终点"),
]
_SYLLABLES = ["ber", "lin", "ham", "bur", "ko", "stad", "wick", "ton", "mar", "el", "dor", "fen"]


@dataclass(frozen=True)
class Written:
    text: str
    edges: dict[frozenset, float]
    ends: str  # as --ends takes them
    is_usual: bool  # so it must not be refused
    has_header: bool  # else a number after the ends may pass for a weight
    is_decidable: bool  # three integers without a header are two ends and a weight, by custom


def _graph(rng):
    size, seed = rng.choice([8, 12, 30, 90]), rng.randrange(10**6)
    graph = rng.choice(
        [
            lambda: nx.grid_2d_graph(2 + size // 30, min(size // 2, 12)),
            lambda: nx.connected_watts_strogatz_graph(size, 4, 0.3, seed=seed),
            lambda: nx.barabasi_albert_graph(size, 2, seed=seed),
            lambda: nx.barabasi_albert_graph(size, 1, seed=seed),
            lambda: nx.path_graph(size),
            lambda: nx.cycle_graph(size),
        ]
    )()
    edges = list(nx.convert_node_labels_to_integers(graph).edges)
    if rng.random() < 0.3:
        edges = [(v, u) for u, v in edges]
    if rng.random() < 0.3:
        rng.shuffle(edges)
    return len(graph), edges


def _words(rng, count):
    names = {}
    while len(names) < count:
        names["".join(rng.choices(_SYLLABLES, k=3)).title()] = None
    return list(names)


def _labels(rng, size):
    return rng.choice(
        [
            lambda: range(size),
            lambda: range(1, size + 1),
            lambda: rng.sample(range(1000, 10**7), size),
            lambda: [f"n{vertex}" for vertex in range(size)],
            lambda: _words(rng, size),
            lambda: [word + rng.choice(["", " East", ", Main St"]) for word in _words(rng, size)],
        ]
    )()


def _extra_columns(rng, count):
    def drawn(*values):
        return rng.choices(values, k=count)

    def between(low, high):
        return [rng.randint(low, high) for _ in range(count)]

    first = rng.choice([0, 1, 100])
    groups = [
        lambda: {rng.choice(["id", "edge_id", "ref"]): range(first, first + count)},
        lambda: {"name": [f"L{row}" for row in range(count)]},
        lambda: {"type": drawn("road", "rail", "ferry")},
        lambda: {"modes": drawn("walk;bike", "car|bus", "walk;bike;car")},
        lambda: {"remark": drawn("", "new, unused", 'a 6" pipe', "to do")},
        lambda: {"length": [round(rng.uniform(1, 90), 2) for _ in range(count)]},
        lambda: {rng.choice(["lanes", "circuits"]): between(1, 4)},
        lambda: {"start": between(1990, 2005), "end": between(2000, 2020)},
        lambda: (
            {"from_date": [f"2020-01-{day}" for day in between(10, 28)]}
            | {"to_date": [f"2020-01-{day}" for day in between(20, 31)]}
        ),
        lambda: (
            {"x1": between(0, 40), "y1": between(0, 40)}
            | {"x2": between(0, 40), "y2": between(0, 40)}
        ),
    ]
    return [group() for group in rng.sample(groups, rng.choice([0, 1, 1, 2, 4]))]


def _text(rng, rows):
    delimiter, stream = rng.choice(",,;\t| "), io.StringIO()
    quoting = rng.choice([csv.QUOTE_MINIMAL] * 3 + [csv.QUOTE_ALL, csv.QUOTE_NONNUMERIC])
    if delimiter == " ":  # a run of spaces holds no empty cell, and no quote within quotes
        rows = [[c.replace('"', "") or "-" if isinstance(c, str) else c for c in r] for r in rows]
    end = rng.choice(["\n", "\r\n"])
    csv.writer(stream, delimiter=delimiter, quoting=quoting, lineterminator=end).writerows(rows)
    return rng.choice(["", "", "\ufeff", f"# exported{end}"]) + stream.getvalue()


def random_table(seed):
    rng = random.Random(seed)
    size, edges = _graph(rng)
    labels = _labels(rng, size)
    names = rng.choice(rng.choice([USUAL_ENDS, OTHER_ENDS]))
    has_header = rng.random() < 0.75
    ends = {name: [labels[edge[end]] for edge in edges] for end, name in enumerate(names)}
    groups = [ends, *_extra_columns(rng, len(edges))]
    weights = [1] * len(edges)
    if rng.random() < 0.5:
        weights = rng.choices(rng.choice([range(1, 10), [0.5, 1.25, 3.5]]), k=len(edges))
        groups.append({"weight": weights})
    if rng.random() < 0.6:
        rng.shuffle(groups)
    columns = [column for group in groups for column in group.items()]
    if has_header and rng.random() < 0.2:
        rng.shuffle(columns)
    numbering = rng.choice(["pandas", "R", None, None, None])
    if numbering:
        columns.insert(0, ("", [row + (numbering == "R") for row in range(len(edges))]))
    header = [name for name, _ in columns]
    rows = [list(row) for row in zip(*(cells for _, cells in columns), strict=True)]
    text = _text(rng, [header[numbering == "R" :]] * has_header + rows)
    return Written(
        text,
        {frozenset((labels[u], labels[v])): w for (u, v), w in zip(edges, weights, strict=True)},
        ",".join(str(header.index(name) + 1) for name in names),
        has_header and names in USUAL_ENDS and not (numbering == "R" and len(header) == 3),
        has_header,
        has_header or header[0] in names or [type(cell) for cell in rows[0]] != [int] * 3,
    )

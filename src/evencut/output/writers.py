"""Writes an answer in the format that the file's name asks for."""

import bz2
import csv
import gzip
import html
import io
import json
import lzma
import numbers
from collections.abc import Callable, Hashable, Iterator
from pathlib import Path
from typing import Any

import numpy as np

from evencut.arrays import Integers
from evencut.errors import InputError
from evencut.io.atomic_write import write_atomically
from evencut.io.labels import cell_text, label_text
from evencut.io.source import STANDARD_INPUT, suffix_of
from evencut.output.answer import Answer
from evencut.output.mesh_file import format_parted_mesh, is_mesh_output
from evencut.output.part_file import format_partition
from evencut.output.summary import json_fields
from evencut.problem import SEPARATOR

_PACKERS: dict[str, Callable[[bytes], bytes]] = {
    ".gz": lambda data: gzip.compress(data, mtime=0),
    ".bz2": bz2.compress,
    ".xz": lzma.compress,
}
# A part file under one of these names would not open in the program that the name calls up.
_MISLEADING = (".png", ".svg", ".pdf", ".xlsx", ".xls", ".gml", ".gexf", ".dot", ".zip")


def check_output_name(path: str) -> None:
    if path == STANDARD_INPUT:
        raise InputError("to write to standard output, use --json or --output /dev/stdout")
    if (suffix := suffix_of(path)) in _MISLEADING:
        hint = "; pictures come from --plot" * (suffix in _MISLEADING[:3])
        raise InputError(
            f"an answer cannot be written as {suffix}; use .part, .csv, .tsv, .json or .graphml"
            + hint,
            path,
        )


def write_result(result: Answer, path: str) -> None:
    check_output_name(path)
    if result.assignment is None:
        raise InputError(f"there is no answer to write: the status is {result.status}", path)
    suffix, graph = suffix_of(path), result.problem.graph
    if suffix in (".csv", ".tsv"):
        data = _table(result, result.assignment, "," if suffix == ".csv" else "\t").encode()
    elif suffix == ".json":
        data = _json(result).encode()
    elif suffix == ".graphml":
        data = "\n".join(_graphml_lines(result, result.assignment)).encode()
    elif is_mesh_output(graph, path):
        data = format_parted_mesh(graph, result.assignment, path)
    elif graph.mesh is not None and graph.mesh.is_nodal:  # line i must stay that of point i
        data = format_partition(graph.mesh.spread(result.assignment))
    else:
        data = format_partition(result.assignment)
    write_atomically(path, _PACKERS.get(Path(path).suffix.lower(), bytes)(data))


def _table(result: Answer, assignment: Integers, delimiter: str) -> str:
    labels = result.problem.graph.labels
    columns = {
        "label": [int(str(v)) if _is_integer(v) else cell_text(v) for v in labels],
        "part": assignment.tolist(),
    }
    if result.problem.separator:
        columns["separator"] = (assignment == SEPARATOR).astype(int).tolist()
    text = io.StringIO()
    text.write(delimiter.join(columns) + "\n")
    # In quotes, no label is taken for a comment or split at a semicolon.
    writer = csv.writer(
        text, delimiter=delimiter, lineterminator="\n", quoting=csv.QUOTE_NONNUMERIC
    )
    writer.writerows(zip(*columns.values(), strict=True))
    return text.getvalue()


def _is_integer(label: Hashable) -> bool:
    return isinstance(label, numbers.Integral) and not isinstance(label, bool)


def _json(result: Answer) -> str:
    labels = [int(str(v)) if _is_integer(v) else str(v) for v in result.problem.graph.labels]
    extras = {"separator": result.problem.separator, "labels": labels}
    return json.dumps(json_fields(result) | extras) + "\n"


def _graphml_lines(result: Answer, assignment: Integers) -> Iterator[str]:
    problem, graph = result.problem, result.problem.graph
    labels = [html.escape(label_text(label)) for label in graph.labels]
    ids = labels if len(set(labels)) == len(labels) else [f"n{v}" for v in range(len(labels))]
    upward = graph.tails < graph.heads
    tails, heads = graph.tails[upward], graph.heads[upward]
    of_graph = {
        "status": [str(result.status)],
        "value": [result.value],
        "lower_bound": [result.lower_bound],
        "parts": [problem.parts],
        "separator": [problem.separator],
    }
    if problem.counts_volume:
        of_graph["objective"] = [problem.objective]
    of_nodes = {
        "label": labels,
        "part": assignment.tolist(),
        "weight": graph.vertex_weights.to_numbers(),
    }
    for number, weights in enumerate(graph.further_weights, start=2):
        of_nodes[f"weight{number}"] = weights.to_numbers()
    if problem.counts_volume:
        of_nodes["vertex_size"] = problem.value_weights.to_numbers()
    if graph.coordinates is not None:
        of_nodes["x"], of_nodes["y"] = graph.coordinates.T.tolist()
    of_edges = {"weight": graph.arc_weights.take(upward).to_numbers()}
    if not problem.separator:
        of_edges["cut"] = np.not_equal(assignment[tails], assignment[heads]).tolist()
    owners: dict[str, dict[str, list[Any]]] = {
        "graph": of_graph,
        "node": of_nodes,
        "edge": of_edges,
    }

    def key(owner: str, name: str) -> str:
        # Gephi knows a label, a position and an edge's weight by the key's id.
        return name if (owner, name) != ("node", "weight") else "vertex_weight"

    def data(owner: str, row: int) -> str:
        return "".join(
            f'<data key="{key(owner, name)}">{_xml_value(values[row])}</data>'
            for name, values in owners[owner].items()
        )

    yield '<?xml version="1.0" encoding="UTF-8"?>'
    yield '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">'
    for owner, columns in owners.items():
        for name, values in columns.items():
            yield (
                f'<key id="{key(owner, name)}" for="{owner}" attr.name="{name}" '
                f'attr.type="{_xml_type(values)}"/>'
            )
    yield f'<graph edgedefault="undirected">{data("graph", 0)}'
    for vertex, name in enumerate(ids):
        yield f'<node id="{name}">{data("node", vertex)}</node>'
    for edge, (u, v) in enumerate(zip(tails.tolist(), heads.tolist(), strict=True)):
        yield f'<edge source="{ids[u]}" target="{ids[v]}">{data("edge", edge)}</edge>'
    yield "</graph>\n</graphml>\n"


def _xml_type(values: list[Any]) -> str:
    kind = type(values[0]) if values else int
    if kind is int:
        return "int" if max(values, default=0) < 2**31 else "long"
    return "boolean" if kind is bool else "double" if kind is float else "string"


def _xml_value(value: object) -> str:
    return str(value).lower() if isinstance(value, bool) else str(value)

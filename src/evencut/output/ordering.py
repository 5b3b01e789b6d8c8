"""An ordering as a summary, as JSON and as a file."""

import json
from typing import Any, Protocol

import numpy as np

from evencut.arrays import Indices
from evencut.errors import InputError
from evencut.graph import Graph
from evencut.io.source import STANDARD_INPUT, suffix_of
from evencut.output.files import MISLEADING, json_labels, label_table, write_packed
from evencut.output.summary import origin_fields, origin_row


class Ordered(Protocol):
    @property
    def permutation(self) -> Indices: ...
    @property
    def fill(self) -> int: ...
    @property
    def operations(self) -> int: ...
    @property
    def seconds(self) -> float: ...
    @property
    def interrupted(self) -> bool: ...
    @property
    def notes(self) -> tuple[str, ...]: ...
    @property
    def graph(self) -> Graph: ...


def ordering_rows(ordering: Ordered) -> list[tuple[str, str]]:
    return [
        ("fill", f"{ordering.fill:,} nonzeros below the factor's diagonal"),
        ("operations", f"{ordering.operations:,}"),
        ("time", f"{ordering.seconds:.2f} s" + ", interrupted" * ordering.interrupted),
        origin_row(ordering.graph),
    ]


def ordering_fields(ordering: Ordered) -> dict[str, Any]:
    return {
        "fill": ordering.fill,
        "operations": ordering.operations,
        "seconds": ordering.seconds,
        "permutation": ordering.permutation.tolist(),
        "interrupted": ordering.interrupted,
        "notes": list(ordering.notes),
        "read": origin_fields(ordering.graph),
    }


def check_ordering_name(path: str) -> None:
    if path == STANDARD_INPUT:
        raise InputError("to write to standard output, use --json or --output /dev/stdout")
    if (suffix := suffix_of(path)) in (*MISLEADING, ".graphml", ".mtx", ".npy", ".npz", ".vtu"):
        raise InputError(
            f"an ordering cannot be written as {suffix}; use .perm, .iperm, .csv, .tsv or .json",
            path,
        )


def write_ordering(ordering: Ordered, path: str) -> None:
    check_ordering_name(path)
    suffix, labels = suffix_of(path), ordering.graph.labels
    positions = np.empty_like(ordering.permutation)
    positions[ordering.permutation] = np.arange(len(positions))
    if suffix in (".csv", ".tsv"):
        text = label_table(labels, {"position": positions.tolist()}, suffix)
    elif suffix == ".json":
        text = json.dumps(ordering_fields(ordering) | {"labels": json_labels(labels)}) + "\n"
    else:
        numbers = positions if suffix == ".iperm" else ordering.permutation
        text = "".join(f"{number}\n" for number in numbers.tolist())
    write_packed(path, text.encode())

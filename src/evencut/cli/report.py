"""Prints results on stdout, for people or as JSON, and notes on stderr."""

import json
import math
import sys
from collections.abc import Iterable

from evencut.errors import printable
from evencut.graph import Graph
from evencut.output.summary import (
    as_text,
    json_fields,
    origin_fields,
    origin_row,
    parts_row,
    result_rows,
    rows_by_weight,
)
from evencut.problem.recount import Verification
from evencut.result import Result

_VERIFICATION_KEYS = (
    "valid",
    "value",
    "part_weights",
    "max_part_weight",
    "separator",
    "violations",
)


def print_notes(notes: Iterable[str]) -> None:
    for note in notes:
        print(f"evencut: note: {printable(note)}", file=sys.stderr)


def print_result(result: Result, *, as_json: bool) -> None:
    print_notes(result.notes)
    if as_json:
        print(json.dumps(json_fields(result)))
    else:
        _print_rows(result_rows(result))


def print_verification(
    verification: Verification, graph: Graph, objective: str, *, as_json: bool
) -> None:
    limits_differ = len(set(verification.part_limits)) > 1
    if as_json:
        keys = _VERIFICATION_KEYS + ("part_limits",) * limits_differ
        keys += ("all_part_weights", "all_part_limits") * bool(graph.further_weights)
        fields = {key: getattr(verification, key) for key in keys} | {"read": origin_fields(graph)}
        if objective != "cut":
            fields["objective"] = objective
        if verification.value == math.inf:  # which JSON cannot say
            fields["value"] = None
        print(json.dumps(fields))
        return
    limits = verification.part_limits if limits_differ else [verification.max_part_weight]
    sizes = [
        parts_row(verification.part_weights, verification.separator),
        ("part limit", parts_row(limits, separator=False)[1]),
    ]
    if graph.further_weights:
        table = verification.all_part_limits
        sizes = rows_by_weight("weight", verification.all_part_weights)
        sizes += rows_by_weight("limit", table if len(set(table)) > 1 else table[:1])
    _print_rows(
        [
            ("status", "valid" if verification.valid else "invalid"),
            ("separator" if verification.separator else objective, f"{verification.value:,}"),
            *sizes,
            *(("broken", violation) for violation in verification.violations),
            origin_row(graph),
        ]
    )


def _print_rows(rows: Iterable[tuple[str, str]]) -> None:
    print_text(as_text(rows))


def print_text(text: str) -> None:
    # A label may have letters that the terminal's encoding lacks.
    encoding = sys.stdout.encoding or "utf-8"
    print(text.encode(encoding, "backslashreplace").decode(encoding))

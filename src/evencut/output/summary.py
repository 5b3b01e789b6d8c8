"""A result in words: rows for a terminal, a table for a notebook, and fields for JSON."""

import html
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np

from evencut.errors import counted, printable
from evencut.graph import Graph
from evencut.output.answer import Answer
from evencut.problem import SEPARATOR
from evencut.weights import Number

_JSON_KEYS = (
    "status",
    "value",
    "lower_bound",
    "gap",
    "method",
    "seconds",
    "part_weights",
    "tolerance",
    "feasible_imbalance",
    "interrupted",
    "notes",
)
_MAX_LISTED = 12


def json_fields(result: Answer) -> dict[str, Any]:
    assignment = None if result.assignment is None else result.assignment.tolist()
    keys = _JSON_KEYS + ("certified_bound",) * (result.certified_bound is not None)
    keys += ("all_part_weights",) * bool(result.problem.graph.further_weights)
    objective = {"objective": result.problem.objective} if result.problem.counts_volume else {}
    return (
        {key: getattr(result, key) for key in keys}
        | objective
        | {
            "read": origin_fields(result.problem.graph),
            "assignment": assignment,
        }
    )


def result_rows(result: Answer) -> list[tuple[str, str]]:
    rows = [("status", result.status + (" (interrupted)" if result.interrupted else ""))]
    if result.value is not None:
        rows.append((value_name(result), f"{result.value:,}"))
    if result.status != "infeasible":
        rows.append(("lower bound", f"{result.lower_bound:,}"))
    if result.certified_bound is not None:
        is_whole = result.status == "infeasible" and result.certified_bound >= result.lower_bound
        rows.append(("certified", "infeasible" if is_whole else f"{result.certified_bound:,}"))
    if result.gap:
        rows.append(("gap", percent(result.gap)))
    if result.problem.graph.further_weights:
        rows += rows_by_weight("weight", result.all_part_weights or ())
    elif result.part_weights is not None:
        rows.append(parts_row(result.part_weights, result.problem.separator))
    rows += [("method", result.method), ("time", f"{result.seconds:.2f} s")]
    return [*rows, origin_row(result.problem.graph)]


def origin_fields(graph: Graph) -> dict[str, Any]:
    return {
        "format": graph.origin and graph.origin.format,
        "columns": dict(graph.origin.columns if graph.origin else ()),
        "vertices": graph.vertex_count,
        "edges": graph.edge_count,
    }


def origin_row(graph: Graph) -> tuple[str, str]:
    """What was read, so that a file that was misunderstood shows at a glance."""
    text = (
        f"{counted(graph.vertex_count, 'vertex', 'vertices')}, {counted(graph.edge_count, 'edge')}"
    )
    if graph.origin is not None:
        columns = "; ".join(f"{role}: {names}" for role, names in graph.origin.columns)
        text = f"{graph.origin.format}, {text}" + f" ({columns})" * bool(columns)
    return "read", text


def value_name(result: Answer) -> str:
    return result.problem.value_name


def part_name(result: Answer, part: int) -> str:
    if result.problem.separator:
        return "separator" if part == SEPARATOR else f"side {part}"
    return f"part {part}"


def percent(gap: float) -> str:
    """A gap that is open never shows as zero, nor one with a bound as all."""
    if 0.999 < gap < 1:
        return ">99.9%"
    return "<0.1%" if 0 < gap < 0.001 else f"{gap:.1%}"


def parts_row(weights: Sequence[Number], separator: bool) -> tuple[str, str]:
    name, weights = ("sides", weights[:2]) if separator else ("parts", weights)
    if len(weights) > _MAX_LISTED:
        return name, f"{len(weights):,}, of weight {min(weights):,} to {max(weights):,}"
    return name, (" and " if len(weights) == 2 else "; ").join(f"{w:,}" for w in weights)


def rows_by_weight(name: str, table: Sequence[Sequence[Number]]) -> list[tuple[str, str]]:
    """From a row for each part."""
    return [
        (f"{name} {number}", parts_row(column, separator=False)[1])
        for number, column in enumerate(zip(*table, strict=True), start=1)
    ]


def as_text(rows: Iterable[tuple[str, str]]) -> str:
    return "\n".join(f"{name:<13}{printable(text)}" for name, text in rows)


def note_rows(result: Answer) -> list[tuple[str, str]]:
    return [("note", note) for note in result.notes]


def as_html(result: Answer) -> str:
    rows = [*result_rows(result), *_member_rows(result), *note_rows(result)]

    def cell(tag: str, text: str) -> str:
        # A notebook would typeset what stands between dollar signs, but not as code.
        plain = html.escape(printable(text))
        plain = f"<code>{plain}</code>" if "$" in plain or "\\" in plain else plain
        return f'<{tag} style="text-align: left">{plain}</{tag}>'

    cells = "".join(f"<tr>{cell('th', name)}{cell('td', text)}</tr>" for name, text in rows)
    return f'<table class="tex2jax_ignore mathjax_ignore">{cells}</table>'


def _member_rows(result: Answer) -> Iterable[tuple[str, str]]:
    if result.assignment is None:
        return
    labels = result.problem.graph.labels
    for part in range(min(result.problem.part_numbers, _MAX_LISTED)):
        members = np.flatnonzero(result.assignment == part)
        shown = [str(labels[v])[:40] for v in members[:_MAX_LISTED].tolist()]
        more = [f"and {len(members) - len(shown):,} more"] * (len(members) > len(shown))
        yield f"in {part_name(result, part)}", ", ".join(shown + more)

"""Checks a whole certificate, and says in words what it proves."""

from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path
from typing import Any

from .exact import Invalid, Unreadable, require, total
from .graph import Graph
from .problem import Problem
from .proof import follow
from .stream import Stream


@dataclass(frozen=True, kw_only=True)
class Verdict:
    """What a certificate proves. If it is not valid, all but `statement` is None.

    Attributes:
        valid: Whether the proof holds.
        statement: What is proved, in words; or why the proof does not hold.
        status: "optimal", "feasible", "infeasible" or "unknown", as far as it is proved.
        lower_bound: No solution of the problem has a lower value.
        value: Of the certificate's own partition, recounted; None if it has none.
        problem: The problem that is proved. It is read from the certificate, so compare it with
            the one that you mean.
    """

    valid: bool
    statement: str
    status: str | None = None
    lower_bound: int | float | None = None
    value: int | float | None = None
    problem: dict[str, Any] | None = None


def check(
    graph: Graph, path: str, cost_unit: Fraction = Fraction(1), weight_unit: Fraction = Fraction(1)
) -> Verdict:
    """The units say what the graph's integers stand for. Raises `Unreadable`."""
    try:
        with Path(path).open("rb") as file:
            if not file.seekable():
                raise Unreadable("it is read twice, so it must be a file and not a pipe")
            stream = Stream(file)
            problem = Problem.read(stream, graph)
            bound, has_solution = stream.numbers(2)
            value = _solution_value(problem, stream) if has_solution else None
            require(value is None or bound <= value, "its own solution is below its bound")
            follow(problem, bound, stream)
    except Invalid as error:
        return Verdict(valid=False, statement=f"The certificate proves nothing: {error}.")
    except OSError as error:
        raise Unreadable(f"it cannot be read: {error.strerror or error}") from None
    unit = weight_unit if problem.separator else cost_unit
    status = "optimal" if value == bound else "unknown" if value is None else "feasible"
    status = "infeasible" if bound > total(problem.item_costs) else status
    fields = _fields(problem, weight_unit)
    return Verdict(
        valid=True,
        statement=_in_words(fields, status, _text(bound, unit), _text(value or 0, unit)),
        status=status,
        lower_bound=_number(bound, unit),
        value=None if value is None else _number(value, unit),
        problem=fields,
    )


def _solution_value(problem: Problem, stream: Stream) -> int:
    part = stream.exactly(problem.graph.size, 0, problem.part_numbers)
    require(
        ((problem.fixed < 0) | (problem.fixed == part)).all(), "its solution moves a fixed vertex"
    )
    fault = problem.fault(part)
    require(fault is None, f"in its solution {fault}")
    return problem.value(part)


def _number(count: int, unit: Fraction) -> int | float:
    return count if unit == 1 else float(count * unit)


def _text(count: int, unit: Fraction) -> str:
    return f"{_number(count, unit):,}"


def _fields(problem: Problem, unit: Fraction) -> dict[str, Any]:
    graph, is_cut = problem.graph, not problem.separator
    return {
        "vertices": graph.size,
        "edges": len(graph.edges),
        "total_weight": _number(total(graph.weights), unit),
        "digest": graph.digest().hex(),
        "separator": problem.separator,
        "parts": len(problem.most) if is_cut else 2,
        "min_weight": [_number(each, unit) for each in problem.least.tolist()] if is_cut else None,
        "max_weight": [_number(each, unit) for each in problem.most.tolist()] if is_cut else None,
        "max_difference": None if is_cut else _number(problem.max_difference, unit),
        "fixed": [[v, part] for v, part in enumerate(problem.fixed.tolist()) if part >= 0],
        "connected": problem.connected,
        "components": None if problem.components < 0 else problem.components,
    }


def _in_words(fields: dict[str, Any], status: str, bound: str, value: str) -> str:
    if fields["separator"]:
        what, costs = "separator", "weighs"
        rules = [f"whose two sides differ in weight by at most {fields['max_difference']:,}"]
    else:
        what, costs = "partition", "cuts"
        pairs = zip(fields["min_weight"], fields["max_weight"], strict=True)
        ranges = [
            f"{least:,} to {most:,}" if least else f"at most {most:,}" for least, most in pairs
        ]
        limits = f"{ranges[0]} each" if len(set(ranges)) == 1 else f"({'; '.join(ranges)})"
        kind = "connected parts" if fields["connected"] else "parts"
        rules = [f"into {fields['parts']:,} {kind} of weight {limits}"]
    if fields["fixed"]:
        pins = ", ".join(f"{v + 1} in {part}" for v, part in fields["fixed"][:10])
        pins += f" and {len(fields['fixed']) - 10:,} more" * (len(fields["fixed"]) > 10)
        rules.append(f"with fixed vertices (counted from 1: {pins})")
    if fields["components"] is not None:
        rules.append(f"that leaves exactly {fields['components']:,} components")
    graph = (
        f"In this graph of {fields['vertices']:,} vertices, {fields['edges']:,} edges and "
        f"total vertex weight {fields['total_weight']:,}"
    )
    if status == "infeasible":
        return f"{graph}, there is no {what} {', '.join(rules)}."
    own = f" The certificate's own {costs} {value}{', and so is optimal' * (status == 'optimal')}."
    return f"{graph}, every {what} {', '.join(rules)} {costs} at least {bound}." + own * (
        status != "unknown"
    )

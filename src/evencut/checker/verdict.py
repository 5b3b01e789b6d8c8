"""Checks a whole certificate, and says in words what it proves."""

import math
from dataclasses import dataclass
from decimal import Context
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
            require(has_solution <= 1, "a flag is neither 0 nor 1")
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
    what, costs = _in_words(problem, weight_unit), "weighs" if problem.separator else "cuts"
    claim = f"every {what} {costs} at least {_text(bound, unit)}."
    if value is not None:
        claim += f" The certificate's own {costs} {_text(value, unit)}"
        claim += ", and so is optimal." if status == "optimal" else "."
    setting = (
        f"In this graph of {graph.size:,} vertices, {len(graph.edges):,} edges and "
        f"total vertex weight {_text(total(graph.weights), weight_unit)}, "
    )
    return Verdict(
        valid=True,
        statement=setting + (f"there is no {what}." if status == "infeasible" else claim),
        status=status,
        lower_bound=_number(bound, unit),
        value=None if value is None else _number(value, unit),
        problem=_fields(problem, weight_unit),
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
    """A float is never printed as more than it stands for."""
    if unit == 1:
        return count
    nearest = float(count * unit)
    return nearest if Fraction(repr(nearest)) <= count * unit else math.nextafter(nearest, 0)


def _text(count: int, unit: Fraction) -> str:
    """Exact, as a unit is a power of 2 or of 10."""
    return f"{Context(prec=2000).divide(count * unit.numerator, unit.denominator):,f}"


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


def _in_words(problem: Problem, unit: Fraction) -> str:
    """What a solution is."""
    if problem.separator:
        difference = _text(problem.max_difference, unit)
        rules = [f"separator whose sides (maybe empty) differ in weight by at most {difference}"]
    else:
        pairs = zip(problem.least.tolist(), problem.most.tolist(), strict=True)
        ranges = [f"{_text(least, unit)} to {_text(most, unit)}" for least, most in pairs]
        limits = f"{ranges[0]} each" if len(set(ranges)) == 1 else f"({'; '.join(ranges)})"
        kind = "connected " * problem.connected + "parts" + " (maybe empty)" * (0 in problem.least)
        rules = [f"partition into {len(ranges):,} {kind} of weight {limits}"]
    if pins := [f"vertex {v} in part {p}" for v, p in enumerate(problem.fixed.tolist()) if p >= 0]:
        more = f" and {len(pins) - 10:,} more fixed" * (len(pins) > 10)
        rules.append(f"with {', '.join(pins[:10])}{more} (both counted from 0)")
    if problem.components >= 0:
        rules.append(f"that leaves exactly {problem.components:,} components")
    return ", ".join(rules)

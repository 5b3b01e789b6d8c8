"""evencut analyze"""

import json as json_module
from dataclasses import asdict
from typing import TYPE_CHECKING, Annotated, Any

from typer import Option

import evencut
from evencut.cli import options, report
from evencut.cli.exits import Exit
from evencut.cli.flags import ReadFlags
from evencut.errors import counted

if TYPE_CHECKING:
    from evencut.api.analysis import Analysis, Spread
    from evencut.solver.cost_estimate import CostEstimate

_Parts = Annotated[int, Option(metavar="D", help="Judge the methods for this many parts.")]
_TimeLimit = Annotated[float, Option(metavar="SECONDS", help="The time to take, after reading.")]

_UNITS = (("years", 365 * 86400), ("days", 86400), ("hours", 3600), ("minutes", 60), ("s", 0.5))


def analyze(
    graph: options.GraphPath,
    *,
    parts: _Parts = 2,
    time_limit: _TimeLimit = 5,
    json: options.Json = False,
    read: ReadFlags,
) -> Exit:
    """Describe a graph's structure, and the methods that it opens.

    Example: evencut analyze members.edges --parts 4
    """
    analysis = evencut.analyze(graph, parts=parts, time_limit=time_limit, **read.keywords())
    report.print_notes(analysis.notes)
    print(json_module.dumps(_as_json(analysis)) if json else _as_text(analysis))
    return Exit.ANSWER


def _as_json(analysis: "Analysis") -> dict[str, Any]:
    names = ("degrees", "vertex_weights", "edge_weights")
    spreads = {name: asdict(getattr(analysis, name)) for name in names}
    sets = {
        kind: {"size": len(found.vertices), "minimum": found.minimum}
        for kind, found in analysis.deletion_sets.items()
    }
    methods = {name: asdict(outlook) for name, outlook in analysis.methods.items()}
    return vars(analysis) | spreads | {"deletion_sets": sets, "methods": methods}


def _as_text(analysis: "Analysis") -> str:
    mean = analysis.degrees.total / max(1, analysis.vertices)
    sections = {
        "graph": {
            "vertices": f"{analysis.vertices:,}",
            "edges": f"{analysis.edges:,}",
            "components": f"{analysis.components:,}",
            "degrees": f"{_span(analysis.degrees)}; mean {mean:,.1f}",
            "vertex weights": _weights(analysis.vertex_weights),
            "edge weights": _weights(analysis.edge_weights),
            "treewidth": f"at most {analysis.treewidth:,}",
        },
        "deletion sets": {
            kind: f"{'' if found.minimum else 'at most '}{len(found.vertices):,}"
            for kind, found in analysis.deletion_sets.items()
        },
        f"methods for {counted(analysis.parts, 'part')}": {
            **{name: _cost(outlook) for name, outlook in analysis.methods.items()},
            "auto": f"would rely on {analysis.auto}",
        },
    }
    return "\n".join(
        "\n".join([title, *(f"  {name:<21}{text}" for name, text in rows.items())])
        for title, rows in sections.items()
    )


def _span(spread: "Spread") -> str:
    least, most = spread.least, spread.most
    return f"all {least:,}" if least == most else f"{least:,} to {most:,}"


def _weights(spread: "Spread") -> str:
    return f"{_span(spread)}; total {spread.total:,}"


def _cost(outlook: "CostEstimate") -> str:
    if not outlook.applies:
        return f"no: it {outlook.reason}"
    if outlook.seconds is None or outlook.seconds > 100 * _UNITS[0][1]:
        return "no end in sight"
    for unit, length in _UNITS:
        if outlook.seconds >= 2 * length:
            return f"roughly {outlook.seconds / max(1, length):.0f} {unit}"
    return "under a second"

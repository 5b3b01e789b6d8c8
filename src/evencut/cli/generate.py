"""evencut generate"""

import json
import shlex
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Any, Literal

from typer import Argument, Option, Typer

import evencut
from evencut.cli import options, report
from evencut.cli.exits import Exit, reporting_errors
from evencut.cli.flags import ReadFlags, with_flag_groups
from evencut.errors import InputError, quoted
from evencut.io.atomic_write import check_writable, write_atomically
from evencut.io.text.file import parse_number
from evencut.output.metis_graph import format_metis
from evencut.weights import Number

app = Typer(
    name="generate",
    rich_markup_mode=None,
    help="""Make an instance whose answer is known, by one of the paper's reductions.

    Each writes a METIS file and prints the command that solves it. That command finds an answer
    exactly if the source instance has one.

    Example: evencut generate bin-packing 3 2 2 1 --bins 2 --capacity 4 --output hard.graph
    """,
)


@dataclass(frozen=True)
class TargetFlags:
    output: Annotated[str, Option(metavar="FILE", help="Write the instance as a METIS file.")]
    max_edges: Annotated[
        int | None,
        Option(metavar="N", help="Refuse more edges or vertices than this.  [default: 50 million]"),
    ] = None
    json: options.Json = False

    def limit(self) -> dict[str, int]:
        """The default stays with the reductions, so that other commands need not import them."""
        return {} if self.max_edges is None else {"max_edges": self.max_edges}


def _command(function: Callable[..., Exit]) -> None:
    app.command()(reporting_errors(with_flag_groups(function)))


@_command
def clique(
    graph: options.GraphPath,
    k: Annotated[int, Argument(metavar="K", help="The size of the clique.")],
    target: TargetFlags,
    read: ReadFlags,
) -> Exit:
    """From a clique to a separator (Construction 1).

    Example: evencut generate clique friends.edges 4 --output hard.graph
    """
    _check_output(target, [graph])
    reduction = evencut.reductions.clique(_load(graph, read), k, **target.limit())
    return _deliver(reduction, "separator", target)


@_command
def bisection(
    graph: options.GraphPath,
    k: Annotated[int, Argument(metavar="K", help="The most edges that may be cut.")],
    target: TargetFlags,
    read: ReadFlags,
) -> Exit:
    """From a bisection to a separator (Construction 2).

    Example: evencut generate bisection ring.edges 2 --output hard.graph
    """
    _check_output(target, [graph])
    reduction = evencut.reductions.bisection(_load(graph, read), k, **target.limit())
    return _deliver(reduction, "separator", target)


@_command
def max_cut(
    graphs: Annotated[list[str], Argument(metavar="GRAPH", help="One or more graph files.")],
    k: Annotated[
        str, Argument(metavar="K", help="The fewest edges to cut, or one for each graph: 4,6,5.")
    ],
    target: TargetFlags,
    read: ReadFlags,
) -> Exit:
    """From maximum cuts to a weighted bisection.

    Construction 3. It has an answer if any of the graphs has a cut of at least K edges.

    Example: evencut generate max-cut a.edges b.edges c.edges 5 --output hard.graph
    """
    _check_output(target, graphs)
    ks = _numbers([k], "K")
    reduction = evencut.reductions.max_cut(
        [_load(graph, read) for graph in graphs],
        ks[0] if len(ks) == 1 else ks,
        **target.limit(),
    )
    return _deliver(reduction, "bisection", target)


@_command
def unweight(
    graph: options.GraphPath,
    k: Annotated[str, Argument(metavar="K", help="The most that the cut may weigh.")],
    target: TargetFlags,
    read: ReadFlags,
) -> Exit:
    """From a weighted bisection to a plain one (Theorem 6).

    Example: evencut generate unweight weighted.graph 12 --output hard.graph
    """
    _check_output(target, [graph])
    budget = _number(k, "K")
    reduction = evencut.reductions.unweight(_load(graph, read), budget, **target.limit())
    return _deliver(reduction, "bisection", target)


@_command
def bin_packing(
    weights: Annotated[list[str], Argument(metavar="WEIGHT", help="The weight of each item.")],
    bins: Annotated[int, Option(metavar="B", help="The number of bins.")],
    capacity: Annotated[int, Option(metavar="C", help="The most that a bin may hold.")],
    target: TargetFlags,
) -> Exit:
    """From bin packing to a partition of paths (Theorem 8).

    Example: evencut generate bin-packing 4 3 3 2 2 --bins 3 --capacity 5 --output hard.graph
    """
    _check_output(target, [])
    items = _numbers(weights, "a weight")
    reduction = evencut.reductions.bin_packing(items, bins, capacity, **target.limit())
    return _deliver(reduction, "partition", target)


@_command
def multicolored_clique(
    graph: options.GraphPath,
    colors: Annotated[
        str,
        Argument(
            metavar="COLORS",
            help="A file whose lines are colours in vertex order, or vertices with their colours.",
        ),
    ],
    *,
    color_count: Annotated[
        int | None, Option(metavar="S", help="The number of colours.  [default: as in the file]")
    ] = None,
    target: TargetFlags,
    read: ReadFlags,
) -> Exit:
    """From a multicoloured clique to a partition.

    Construction 4. It has an answer if some clique has one vertex of each colour.

    Example: evencut generate multicolored-clique friends.edges teams.txt --output hard.graph
    """
    _check_output(target, [graph, colors])
    reduction = evencut.reductions.multicolored_clique(
        _load(graph, read), colors, color_count=color_count, **target.limit()
    )
    return _deliver(reduction, "partition", target)


def _load(path: str, read: ReadFlags) -> evencut.Graph:
    return evencut.load_graph(path, **read.keywords())


def _number(text: str, name: str) -> Number:
    if (number := parse_number(text)) is None:
        raise InputError(f"{name} must be a number, not {quoted(text)}")
    return number


def _numbers(texts: Sequence[str], name: str) -> list[Any]:
    return [_number(word, name) for text in texts for word in text.replace(",", " ").split()]


def _check_output(target: TargetFlags, sources: Sequence[str]) -> None:
    check_writable(target.output)
    output = Path(target.output)
    if output.is_file() and any(Path(s).is_file() and output.samefile(s) for s in sources):
        raise InputError("the output would overwrite an input", target.output)


_Kind = Literal["bisection", "partition", "separator"]


def _deliver(
    reduction: "evencut.reductions.Reduction[Any]", kind: _Kind, target: TargetFlags
) -> Exit:
    problem = reduction.problem
    write_atomically(target.output, format_metis(problem.graph))
    report.print_notes(reduction.notes)
    if target.json:
        facts = {
            "problem": kind,
            "parts": problem.parts,
            "at_most": problem.at_most,
            "vertices": problem.graph.vertex_count,
            "edges": problem.graph.edge_count,
        }
        print(json.dumps(facts))
    else:
        print(_solving_command(problem, kind, target.output))
    return Exit.ANSWER


def _solving_command(problem: evencut.Problem, kind: _Kind, path: str) -> str:
    file = f"./{path}" if path.startswith("-") else path
    words = {
        "bisection": ["bisect", file],
        "partition": ["partition", file, str(problem.parts)],
        "separator": ["separate", file],
    }[kind]
    # Under another name, the file could be taken for another format.
    if Path(path).suffix not in (".graph", ".metis"):
        words += ["--format", "metis"]
    return shlex.join(["evencut", *words, "--at-most", str(problem.at_most)])

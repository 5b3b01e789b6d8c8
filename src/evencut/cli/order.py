"""evencut order"""

import json as json_module
from pathlib import Path
from typing import Annotated

from typer import Option

from evencut.api import ordering
from evencut.cli import options, report
from evencut.cli.exits import Exit
from evencut.cli.streams import outlive_the_terminal
from evencut.errors import InputError
from evencut.io.atomic_write import check_writable
from evencut.output.ordering import check_ordering_name, ordering_fields, ordering_rows
from evencut.output.summary import as_text

_TimeLimit = Annotated[
    float | None,
    Option(metavar="SECONDS", help="Spend this long on less fill.  [default: one dissection]"),
]
_Seed = Annotated[
    int, Option(metavar="N", help="Without a time limit, the same seed gives the same answer.")
]
_Output = Annotated[
    str | None,
    Option(metavar="FILE", help="Write .csv, .tsv, .json, METIS's .iperm, or the permutation."),
]
_Unknowns = Annotated[
    str, Option(metavar="NAME", help="The column or attribute with each vertex's unknowns.")
]


def order(
    graph: options.GraphPath,
    *,
    time_limit: _TimeLimit = None,
    threads: options.Threads = None,
    seed: _Seed = 0,
    output: _Output = None,
    json: options.Json = False,
    format: options.Format = None,
    vertex_weight: _Unknowns = "none",
    weight_column: options.WeightColumn = None,
    ends: options.Ends = None,
    vertices: options.Vertices = None,
    mesh_graph: options.MeshGraph = None,
    common: options.Common = None,
) -> Exit:
    """Order a sparse matrix by nested dissection, for a factor with little fill.

    Example: evencut order stiffness.mtx --output stiffness.perm
    """
    if output is not None:
        _check_output(output, graph, vertices)
        outlive_the_terminal()
    found = ordering.order(
        graph,
        time_limit=time_limit,
        threads=threads,
        seed=seed,
        format=format,
        vertex_weight=options.weight_name(vertex_weight),
        weight_column=weight_column,
        ends=ends,
        vertices=vertices,
        mesh_graph=mesh_graph,
        common=common,
    )
    try:
        if output is not None:
            found.save(output)
    finally:
        report.print_notes(found.notes)
        if json:
            print(json_module.dumps(ordering_fields(found)))
        else:
            print(as_text(ordering_rows(found)))
    return Exit.ANSWER


def _check_output(output: str, *inputs: str | None) -> None:
    check_ordering_name(output)
    check_writable(output)
    files = [name for name in inputs if name is not None and Path(name).is_file()]
    if Path(output).is_file() and any(map(Path(output).samefile, files)):
        raise InputError("the output would overwrite an input", output)

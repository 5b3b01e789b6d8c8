"""evencut gpmetis, mpmetis and ndmetis, which take METIS's arguments and write its files."""

import numpy as np
import typer

from evencut.cli.exits import Exit
from evencut.cli.metis import options, report
from evencut.cli.metis.run import Run
from evencut.compat.partitioning import partition
from evencut.io.load import load_graph
from evencut.io.text.file import read_text

# Typer is to pass every word on as it is.
CONTEXT = {"allow_extra_args": True, "ignore_unknown_options": True, "help_option_names": []}


def gpmetis(context: typer.Context) -> Exit:
    """Partition a graph, with the arguments and files of METIS's gpmetis."""
    purpose = "Writes the part of each vertex to GRAPH.part.PARTS."
    run = Run("gpmetis", "GRAPH PARTS", options.GPMETIS, context.args)
    if run.print_help(purpose, "evencut gpmetis -contig mesh.graph 16"):
        return Exit.ANSWER
    with run.timing("I/O"):
        graph = load_graph(run.path, format="metis")
        request = run.request(len(graph.all_weights))
    with run.timing("Partitioning"):
        found = partition(graph, request)
    run.notes += [*graph.notes, *found.warnings]
    run.write(f"part.{run.parts}", found.assignment)
    with run.timing("Reporting"):
        figures = report.partition_figures(graph, request, found.assignment)
        lines = list(report.partition_lines(graph, request, figures))
    sizes = {"Vertices": graph.vertex_count, "Edges": graph.edge_count, "Parts": run.parts}
    return run.finish("Graph", sizes, "Partitioning", figures, lines)


def mpmetis(context: typer.Context) -> Exit:
    """Partition a mesh, with the arguments and files of METIS's mpmetis."""
    from evencut.compat.meshes import partition_mesh
    from evencut.io.meshes.metis import read_metis_mesh

    purpose = "Writes the parts of elements to MESH.epart.PARTS, and of nodes to MESH.npart.PARTS."
    run = Run("mpmetis", "MESH PARTS", options.MPMETIS, context.args)
    if run.print_help(purpose, "evencut mpmetis -ncommon=3 wing.mesh 16"):
        return Exit.ANSWER
    dual, common = run.given.get("gtype") != "nodal", max(1, run.given.get("ncommon", 1))
    with run.timing("I/O"):
        mesh = read_metis_mesh(read_text(run.path))
        request = run.request(max(1, dual * len(mesh.weights)))
    with run.timing("Partitioning"):
        found = partition_mesh(mesh.cells, request, dual=dual, common=common, weights=mesh.weights)
    run.notes += [*mesh.notes, *found.warnings]
    if mesh.weights and not dual:
        run.notes.append("the nodes are balanced; -gtype=dual would balance the elements' weights")
    run.write(f"epart.{run.parts}", found.elements)
    run.write(f"npart.{run.parts}", found.nodes)
    with run.timing("Reporting"):
        figures = report.partition_figures(found.graph, request, found.assignment)
        lines = list(report.partition_lines(found.graph, request, figures))
    label, key = ("Volume", "volume") if request.volume else ("Edgecut", "edgecut")
    lines[0] = f" - {label}: {figures[key]}."
    sizes = {"Elements": len(mesh.cells), "Nodes": mesh.cells.node_count, "Parts": run.parts}
    return run.finish("Mesh", sizes, "Partitioning", figures, lines)


def ndmetis(context: typer.Context) -> Exit:
    """Order a sparse matrix, with the arguments and files of METIS's ndmetis."""
    from evencut.compat.ordering import order

    purpose = "Writes the place of each vertex in the order of elimination to GRAPH.iperm."
    run = Run("ndmetis", "GRAPH", options.NDMETIS, context.args)
    if run.print_help(purpose, "evencut ndmetis matrix.graph"):
        return Exit.ANSWER
    with run.timing("I/O"):
        graph = load_graph(run.path, format="metis")
    with run.timing("Ordering"):
        ordering, places = order(graph, run.given.get("seed", -1))
    run.notes += graph.notes
    if not all((weights.units == 1).all() for weights in graph.all_weights):
        run.notes.append(
            "each vertex counts as one unknown; evencut order --vertex-weight uses the weights"
        )
    run.write("iperm", places)
    counts = ordering.column_counts.astype(np.float64)
    figures = {"nonzeros": ordering.fill, "operations": int((counts * (counts - 1)).sum())}
    line = f"  Nonzeros: {ordering.fill:.3e} \tOperation Count: {figures['operations']:.3e}"
    sizes = {"Vertices": graph.vertex_count, "Edges": graph.edge_count}
    return run.finish("Graph", sizes, "Nested Dissection", figures, [line])

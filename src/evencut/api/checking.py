"""Checks a certificate against anything that `load_graph` reads."""

import os
from collections.abc import Hashable
from dataclasses import replace

import numpy as np

from evencut.api.options import Options
from evencut.checker import verdict
from evencut.checker.exact import Unreadable
from evencut.checker.verdict import Verdict
from evencut.engine.proofs import graph_to_check
from evencut.engine.settings import is_file_name
from evencut.errors import InputError, quoted
from evencut.graph.read_options import Ends, VertexWeight

__all__ = ["Verdict", "check"]


def check(
    graph: object,
    certificate: str | os.PathLike[str],
    *,
    format: str | None = None,
    edge_weight: Hashable = "weight",
    vertex_weight: VertexWeight = "weight",
    weight_column: int | None = None,
    ends: Ends = None,
    vertices: object = None,
    mesh_graph: str | None = None,
    common: int | None = None,
) -> Verdict:
    """Check the proof that a solve wrote, with code that shares nothing with the solver.

    Args:
        graph: Anything that `load_graph` takes, with the same keywords as in the solve.
        certificate: The file that `certificate=` wrote.
        format: The file's format, if it is not to be detected.
        edge_weight: The attribute or column of the edge weights; None for weights of 1.
        vertex_weight: Likewise for vertices; or the weights themselves.
        weight_column: Which weight to use, from 1, in a METIS file with several.
        ends: The two columns of a table that hold an edge's ends.
        vertices: A table of vertices, joined by label.
        mesh_graph: For a mesh: "dual" or "nodal".
        common: For a dual graph, the nodes that two cells must share to be joined.

    Returns:
        A `Verdict`: whether the proof is `valid`, and the `statement` that it proves.

    Raises:
        InputError: If the graph cannot be read, or the file is damaged or no certificate.

    Examples:
        >>> import evencut
        >>> ring = [(v, (v + 1) % 8) for v in range(8)]
        >>> evencut.bisect(ring, certificate="ring.proof").certified_bound
        2
        >>> verdict = evencut.check(ring, "ring.proof")
        >>> verdict.valid, verdict.status, verdict.lower_bound
        (True, 'optimal', 2)
    """
    if not is_file_name(certificate):
        raise InputError(f"certificate must be a file's name, not {quoted(certificate)}")
    loaded = Options(
        format=format, edge_weight=edge_weight, vertex_weight=vertex_weight,
        weight_column=weight_column, ends=ends, vertices=vertices,
        mesh_graph=mesh_graph, common=common,
    ).graph(graph)  # fmt: skip
    loaded.require_one_weight("a certificate")
    costs, weights, path = loaded.arc_weights, loaded.vertex_weights, os.fspath(certificate)
    try:
        found = verdict.check(graph_to_check(loaded), path, costs.unit, weights.unit)
    except Unreadable as error:
        raise InputError(str(error), path) from None
    if found.problem is None:
        return found
    rounded = [("vertex", weights)] + [("edge", costs)] * (not found.problem["separator"])
    for kind, each in rounded:
        if each.remainders is None:
            continue
        if np.isinf(each.remainders).any():
            raise InputError("a certificate cannot state an edge of infinite weight", path)
        remark = f"The {kind} weights are rounded down to multiples of {float(each.unit):.2g}."
        found = replace(found, statement=f"{found.statement} {remark}")
    return found

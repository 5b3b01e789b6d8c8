"""Recounts a partition that came from anywhere."""

import os
from collections.abc import Hashable, Sized
from dataclasses import replace
from typing import Any

from evencut.api.options import Options
from evencut.graph.read_options import Ends, VertexWeight
from evencut.io.vertex_sizes import VertexSize
from evencut.problem import SEPARATOR, check_integer
from evencut.problem.part_limits import Imbalance, Limit, Shares, is_per_part
from evencut.problem.part_numbers import SeparatorSets, as_assignment, lists_members
from evencut.problem.recount import Verification, recount
from evencut.problem.several_weights import as_meant, has_rows


def verify(
    graph: object,
    partition: Any,
    *,
    parts: int | None = None,
    separator: bool | None = None,
    objective: str = "cut",
    vertex_size: VertexSize = None,
    imbalance: Imbalance | None = None,
    at_most: float | None = None,
    components: int | None = None,
    shares: Shares | None = None,
    min_weight: Limit | None = None,
    max_weight: Limit | None = None,
    even: bool = False,
    fixed: Any = None,
    together: object = None,
    connected: bool = False,
    format: str | None = None,
    edge_weight: Hashable = "weight",
    vertex_weight: VertexWeight = "weight",
    weight_column: int | None = None,
    ends: Ends = None,
    vertices: object = None,
    mesh_graph: str | None = None,
    common: int | None = None,
) -> Verification:
    """Recount anyone's partition, and report each constraint that it breaks.

    Args:
        graph: Anything that `load_graph` takes.
        partition: Part numbers from 0: the path of a file that `Result.save` or METIS wrote, a
            sequence in the graph's vertex order, a mapping from vertex labels, or the labels in
            each part, as in `Result.parts`.
        parts: The number of parts. By default as a list of shares or weights says, or as the file
            says, or else the highest part number plus one, and at least 2.
        separator: Whether part 2 is a separator. By default as the file says, or else it is if
            no option for partitions alone is given, no edge joins parts 0 and 1, and the three are
            no valid partition.
        objective: What the value is: "cut" or "volume".
        vertex_size: What each vertex counts for in the volume.
        imbalance: ε, with the same limits and default as in `bisect` and `separate`.
        at_most: The most that the value may be.
        components: How many connected components must remain without it.
        shares: The relative size of each part. This and the next six are as in `bisect`.
        min_weight: The least that a part may weigh: one number for all, or one for each.
        max_weight: Likewise the most.
        even: No part may be empty, or lighter than its share by more than the imbalance.
        fixed: Vertices that must be in given parts.
        together: Groups of vertices that must each be in one part.
        connected: Each part must be in one piece.
        format: The file's format, if it is not to be detected.
        edge_weight: The attribute or column of the edge weights; None for weights of 1.
        vertex_weight: Likewise for vertices; or the weights themselves.
        weight_column: Which weight to use, from 1, in a METIS file with several.
        ends: The two columns of a table that hold an edge's ends.
        vertices: A table of vertices, joined by label.
        mesh_graph: For a mesh: "dual" or "nodal".
        common: For a dual graph, the nodes that two cells must share to be joined.

    Returns:
        A `Verification`: whether the partition is `valid`, its `value`, and its `violations`.

    Raises:
        InputError: If the partition does not give each vertex one of the parts.

    Examples:
        >>> import evencut
        >>> evencut.verify([(0, 1), (1, 2), (2, 3)], [0, 0, 0, 1]).violations
        ('part 0 weighs 3, over the limit of 2',)
    """
    options = Options(
        objective=objective, vertex_size=vertex_size,
        imbalance=imbalance, at_most=at_most, components=components, shares=shares,
        min_weight=min_weight, max_weight=max_weight, even=even, together=together,
        connected=connected,
        format=format, edge_weight=edge_weight, vertex_weight=vertex_weight,
        weight_column=weight_column, ends=ends, vertices=vertices,
        mesh_graph=mesh_graph, common=common,
    )  # fmt: skip
    loaded = options.graph(graph)
    if separator is None and isinstance(partition, SeparatorSets):
        separator = True
    if parts is not None:
        check_integer(parts, "parts", least=1)
    elif not separator:
        parts = _parts_listed(len(loaded.all_weights), shares, min_weight, max_weight)
    listed = len(partition) if lists_members(partition) else 0
    limit = (
        SEPARATOR + 1 if separator else parts or max(SEPARATOR + 1, loaded.vertex_count + 1, listed)
    )
    if isinstance(partition, str | os.PathLike):
        from evencut.io.partitions.files import read_partition

        is_open = parts is None and not separator
        saved = read_partition(os.fsdecode(partition), loaded, limit, trust_parts=is_open)
        assignment = saved.assignment
        if is_open:
            parts, separator = saved.parts, saved.separator if separator is None else separator
    else:
        assignment = as_assignment(partition, loaded, limit)

    highest = max(int(assignment.max(initial=1)), listed - 1)
    if fixed is not None:
        from evencut.api.assignments import load_pins

        fixed = load_pins(fixed, loaded, parts or limit)
        highest = max(highest, int(fixed.max(initial=0)))

    def counted_as(parts: int, separator: bool) -> Verification:
        problem = replace(options, parts=parts, separator=separator, fixed=fixed).problem(loaded)
        return recount(problem, assignment)

    if separator:
        return counted_as(parts or 2, separator=True)
    as_parts = counted_as(parts or highest + 1, separator=False)
    constrained = (
        connected
        or even
        or objective != "cut"
        or bool(loaded.further_weights)
        or any(given is not None for given in (min_weight, max_weight, fixed, together))
    )
    is_unsaid = separator is None and parts is None and not constrained
    if is_unsaid and highest == SEPARATOR and not as_parts.valid:
        sides_meet = (assignment[loaded.tails] == 0) & (assignment[loaded.heads] == 1)
        if not sides_meet.any():
            return counted_as(2, separator=True)
    return as_parts


def _parts_listed(weights: int, shares: Any, *limits: Any) -> int | None:
    if weights > 1:  # then a single row of limits is for all parts
        limits = tuple(rows for rows in limits if has_rows(rows) and len(rows) > 1)
    options = [as_meant(given, weights) for given in (shares, *limits)]
    lengths = (len(given) for given in options if is_per_part(given) and isinstance(given, Sized))
    return next(lengths, 0) or None

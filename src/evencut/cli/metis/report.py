"""The figures of a run, under the labels by which scripts find them in METIS's report."""

from collections.abc import Iterator
from typing import Any

from evencut.arrays import Indices
from evencut.compat import balance
from evencut.compat.request import Request
from evencut.compat.shapes import component_count, neighbour_counts, piece_counts
from evencut.graph import Graph
from evencut.problem import Problem
from evencut.problem.recount import value_units

Figures = dict[str, Any]


def partition_figures(graph: Graph, request: Request, assignment: Indices) -> Figures:
    volume = Problem(graph, parts=request.parts, objective="volume")
    weighed = list(balance.loads_and_targets(graph, request, assignment))
    return {
        "edgecut": graph.arc_weights.to_number(graph.view.cut(assignment)),
        "volume": volume.value_weights.to_number(value_units(volume, assignment)),
        "balance": [balance.reached_ratio(*pair) for pair in weighed],
        "part_weights": [
            list(map(weights.to_number, loads.tolist()))
            for weights, (loads, _) in zip(graph.all_weights, weighed, strict=True)
        ],
        "neighbours": neighbour_counts(graph, assignment, request.parts).tolist(),
        "pieces": piece_counts(graph, assignment, request.parts).tolist(),
    }


def partition_lines(graph: Graph, request: Request, figures: Figures) -> Iterator[str]:
    yield f" - Edgecut: {figures['edgecut']}, communication volume: {figures['volume']}."
    yield "\n - Balance:"
    for column, weights in enumerate(graph.all_weights):
        # As in METIS, the second figure is the heaviest vertex over the mean part.
        grain = request.parts * weights.heaviest / max(1, weights.total)
        yield f"     constraint #{column}:  {figures['balance'][column]:.3f} out of {grain:.3f}"
    if len(graph.all_weights) == 1:
        loads = figures["part_weights"][0]
        shares = request.share_of_each_part(0)
        part = int((loads / shares).argmax())
        desired = int(request.shares_of(0)[part * (request.shares is not None)] * sum(loads))
        yield "\n - Most overweight partition:"
        yield (
            f"     pid: {part}, actual: {loads[part]}, desired: {desired}, "
            f"ratio: {figures['balance'][0]:.2f}."
        )
    degrees = figures["neighbours"]
    yield (
        f"\n - Subdomain connectivity: max: {max(degrees)}, min: {min(degrees)}, "
        f"avg: {sum(degrees) / len(degrees):.2f}\n"
    )
    yield from _contiguity_lines(graph, figures["pieces"])


def _contiguity_lines(graph: Graph, pieces: list[int]) -> Iterator[str]:
    if (most := max(pieces)) <= 1:
        yield " - Each partition is contiguous."
        return
    yield f" - There are {sum(count > 1 for count in pieces)} non-contiguous partitions."
    yield f"   Total components after removing the cut edges: {sum(pieces)},"
    yield f"   max components: {most} for pid: {pieces.index(most)}."
    if (components := component_count(graph)) > 1:
        yield f"   The original graph had {components} connected components."


def heading(title: str) -> str:
    return f"\n{title} ".ljust(79, "-")


def timing_lines(seconds: dict[str, float]) -> Iterator[str]:
    yield heading("Timing Information")
    for name, spent in seconds.items():
        yield f"  {name + ':':<14}\t\t {spent:7.3f} sec"

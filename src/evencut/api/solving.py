"""The functions that solve problems."""

import os
from collections.abc import Callable, Hashable
from dataclasses import fields, replace
from fractions import Fraction
from typing import Any

from evencut.engine.hints import Hints
from evencut.engine.settings import Settings
from evencut.graph.read_options import VertexWeight
from evencut.io.load import READ_KEYWORDS, load_graph
from evencut.problem import Problem
from evencut.problem.part_limits import Limit, Shares
from evencut.result import Progress, Result
from evencut.solver.solve import solve
from evencut.structure.pace_td import load_decomposition


def bisect(
    graph: object,
    *,
    imbalance: float | Fraction = 0,
    at_most: float | None = None,
    components: int | None = None,
    shares: Shares | None = None,
    min_weight: Limit | None = None,
    max_weight: Limit | None = None,
    fixed: object = None,
    connected: bool = False,
    start: object = None,
    method: str = "auto",
    time_limit: float | None = 60,
    memory_limit: float | str | None = None,
    threads: int | None = None,
    seed: int = 0,
    on_progress: Callable[[Progress], object] | None = None,
    checkpoint: str | os.PathLike[str] | None = None,
    scheduler: str | None = None,
    client: object = None,
    decomposition: object = None,
    deletion_set: object = None,
    expression: object = None,
    format: str | None = None,
    edge_weight: Hashable = "weight",
    vertex_weight: VertexWeight = "weight",
    weight_column: int | None = None,
) -> Result:
    """Split a graph into two parts of equal weight with the lightest cut, and prove it.

    A time-out or Ctrl-C is no error: it returns the best partition so far and a valid bound.

    Args:
        graph: Anything that `load_graph` takes. So do the last four arguments.
        imbalance: ε. With a total vertex weight of W, a part may weigh ⌊(1+ε)·⌈W/2⌉⌋.
        at_most: Stop at the first cut of at most this weight, or prove that there is none.
        components: Ask for exactly this many connected components after the cut.
        shares: The relative size of each part, such as (2, 1). A part's share of W replaces W/2.
        min_weight: The least that a part may weigh: one number for all, or one for each.
        max_weight: Likewise the most. It takes the place of ⌈W/2⌉; but if there are shares or an
            imbalance above 0, their limit holds too.
        fixed: Vertices that must be in given parts: a mapping from labels, a sequence in vertex
            order with -1 for the free ones, or a file of either kind.
        connected: Keep each part in one piece.
        start: A partition to begin from: a `Result`, or anything that `verify` takes. If it keeps
            the constraints, the result is no worse.
        method: "auto", the name of the method that is to do the proving, or "heuristic".
        time_limit: In seconds, reading included; None or infinity for no limit.
        memory_limit: For tables, in bytes or as text such as "4G". By default half the machine's.
        threads: By default, one for each available core.
        seed: On one thread and without a time-out, the same seed gives the same answer.
        on_progress: Called on the calling thread with a `Progress`: when the cut or bound has
            changed, every so often in between, and at the end.
        checkpoint: A file in which the solve is saved as it goes, and from which it resumes.
        scheduler: The address of a Dask scheduler, whose workers then share the search. This needs
            the extra `cluster`.
        client: Likewise a `distributed.Client`, which is left open.
        decomposition: For the treewidth method: a `TreeDecomposition`, or a PACE .td file.
        deletion_set: For the cliquewidth and vertex-cover methods: a `DeletionSet`, vertex labels,
            or a file of them.
        expression: For the cliquewidth method: an `Expression`, or its file, for the graph less
            the deletion set.

    Raises:
        InputError: For a graph or an option that cannot be used.

    Example:
        >>> import evencut
        >>> result = evencut.bisect([("a", "b"), ("b", "c"), ("c", "a"), ("c", "d")])
        >>> print(result.status, result.value, result.part_weights)
        optimal 2 (2, 2)
    """
    return _solve(**locals())


def partition(
    graph: object,
    parts: int,
    *,
    imbalance: float | Fraction = 0,
    at_most: float | None = None,
    components: int | None = None,
    shares: Shares | None = None,
    min_weight: Limit | None = None,
    max_weight: Limit | None = None,
    fixed: object = None,
    connected: bool = False,
    start: object = None,
    method: str = "auto",
    time_limit: float | None = 60,
    memory_limit: float | str | None = None,
    threads: int | None = None,
    seed: int = 0,
    on_progress: Callable[[Progress], object] | None = None,
    checkpoint: str | os.PathLike[str] | None = None,
    scheduler: str | None = None,
    client: object = None,
    decomposition: object = None,
    deletion_set: object = None,
    expression: object = None,
    format: str | None = None,
    edge_weight: Hashable = "weight",
    vertex_weight: VertexWeight = "weight",
    weight_column: int | None = None,
) -> Result:
    """Split a graph into parts that each weigh at most ⌊(1+ε)·⌈W/parts⌉⌋, with the lightest cut.

    A part may be empty. The keywords are those of `bisect`.

    Example:
        >>> import evencut
        >>> result = evencut.partition([(v, v + 1) for v in range(8)], 3)
        >>> print(result.status, result.value, result.part_weights)
        optimal 2 (3, 3, 3)
    """
    return _solve(**locals())


def separate(
    graph: object,
    *,
    imbalance: float | Fraction = 0,
    at_most: float | None = None,
    components: int | None = None,
    method: str = "auto",
    time_limit: float | None = 60,
    memory_limit: float | str | None = None,
    threads: int | None = None,
    seed: int = 0,
    on_progress: Callable[[Progress], object] | None = None,
    checkpoint: str | os.PathLike[str] | None = None,
    scheduler: str | None = None,
    client: object = None,
    decomposition: object = None,
    format: str | None = None,
    edge_weight: Hashable = "weight",
    vertex_weight: VertexWeight = "weight",
    weight_column: int | None = None,
) -> Result:
    """Find the lightest set of vertices whose removal leaves two sides of equal weight.

    The sides are parts 0 and 1. No edge joins them, and their weights differ by at most
    max(1, ⌊ε·W⌋). The separator is part 2. Edge weights play no role. The keywords are those
    of `bisect`, without those from `shares` to `start`.

    Example:
        >>> import evencut
        >>> result = evencut.separate([("a", "b"), ("b", "c"), ("c", "d"), ("d", "e")])
        >>> print(result.status, result.value, result.parts[2])
        optimal 1 {'c'}
    """
    return _solve(**locals(), separator=True)


def _solve(graph: object, **options: Any) -> Result:
    def among(names: Any) -> dict[str, Any]:
        return {name: options[name] for name in names if name in options}

    settings = Settings(**among(field.name for field in fields(Settings)))
    loaded = load_graph(graph, **among(READ_KEYWORDS))
    if options.get("fixed") is not None:
        from evencut.api.assignments import load_pins

        options["fixed"] = load_pins(options["fixed"], loaded, options.get("parts", 2))
    problem = Problem(loaded, **among(field.name for field in fields(Problem)))
    given = options["decomposition"]
    decomposition = None if given is None else load_decomposition(given, loaded)
    hints = Hints(decomposition=decomposition, method=settings.method)
    structure = among(["deletion_set", "expression"])
    if any(hint is not None for hint in structure.values()):
        from evencut.structure.files import load_structure

        hints = replace(hints, **load_structure(loaded, settings.method, **structure))
    if options.get("start") is not None:
        from evencut.api.assignments import load_start

        hints = replace(hints, start=load_start(options["start"], problem))
    return solve(problem, settings, hints)

"""The functions that solve problems."""

import os
from collections.abc import Callable, Hashable
from dataclasses import replace
from fractions import Fraction

from evencut.api import default_balance
from evencut.api.options import Options
from evencut.engine.hints import Hints
from evencut.engine.settings import DEFAULT_TIME_LIMIT, Settings
from evencut.errors import InputError
from evencut.graph import Graph
from evencut.graph.read_options import Ends, VertexWeight
from evencut.io.vertex_sizes import VertexSize
from evencut.problem import Problem, features
from evencut.problem.part_limits import Imbalance, Limit, Shares
from evencut.result import Progress, Result
from evencut.solver.solve import solve


def bisect(
    graph: object,
    *,
    objective: str = "cut",
    vertex_size: VertexSize = None,
    imbalance: Imbalance | None = None,
    at_most: float | None = None,
    components: int | None = None,
    shares: Shares | None = None,
    min_weight: Limit | None = None,
    max_weight: Limit | None = None,
    even: bool = False,
    fixed: object = None,
    together: object = None,
    connected: bool = False,
    start: object = None,
    method: str = "auto",
    quick: bool = False,
    gap: float | Fraction = 0,
    time_limit: float | None = DEFAULT_TIME_LIMIT,
    memory_limit: float | str | None = None,
    threads: int | None = None,
    seed: int = 0,
    verbose: bool = False,
    on_progress: Callable[[Progress], object] | None = None,
    checkpoint: str | os.PathLike[str] | None = None,
    certificate: str | os.PathLike[str] | None = None,
    scheduler: str | None = None,
    client: object = None,
    decomposition: object = None,
    deletion_set: object = None,
    expression: object = None,
    format: str | None = None,
    edge_weight: Hashable = "weight",
    vertex_weight: VertexWeight = "weight",
    weight_column: int | None = None,
    ends: Ends = None,
    vertices: object = None,
    mesh_graph: str | None = None,
    common: int | None = None,
) -> Result:
    """Split a graph into two parts of equal weight with the lightest cut, and prove it.

    A time-out or Ctrl-C is no error: it returns the best partition so far and a valid bound.

    Args:
        graph: Anything that `load_graph` takes. It describes the arguments from `format` on.
        objective: "cut", or "volume" for the least communication: the sum over the vertices of
            their size times the number of other parts among their neighbours.
        vertex_size: For the volume, as in `load_graph`. By default a METIS file's own, or else 1.
        imbalance: ε. With a total vertex weight of W, a part may weigh ⌊(1+ε)·⌈W/2⌉⌋. By
            default 0, or 0.0001 if the vertex weights have too many digits to be kept exactly.
            Where a vertex has several weights, each is balanced: with one ε, or one for each.
        at_most: Stop at the first cut of at most this weight, or prove that there is none.
        components: Ask for exactly this many connected components after the cut.
        shares: The relative size of each part, such as (2, 1). A part's share of W replaces W/2.
            With several weights it may have a row for each part, with a share of each weight.
        min_weight: The least that a part may weigh: one number for all, or one for each.
            With several weights, one number or such rows.
        max_weight: Likewise the most. It takes the place of ⌈W/2⌉; but if there are shares or an
            imbalance above 0, their limit holds too.
        even: Also keep each part from being light or empty: it weighs at least ⌈(1-ε)·⌊W/2⌋⌉.
        fixed: Vertices that must be in given parts: a mapping from labels, a sequence in vertex
            order with -1 for the free ones, or a file of either kind.
        together: Vertices that stay in one part: a list of groups of labels, a mapping from labels
            to groups, or a file. An edge of weight infinity says the same of its ends.
        connected: Keep each part in one piece.
        start: A partition to begin from: a `Result`, or anything that `verify` takes. If it keeps
            the constraints, the result is no worse.
        method: "auto", the name of the method that is to do the proving, or "heuristic".
        quick: Return after one pass of the fastest good heuristic, without a proof.
        gap: Stop once the proven gap is at most this, such as 0.05.
        time_limit: In seconds, reading included; None or infinity for no limit.
        memory_limit: For tables, in bytes or as text such as "4G". By default half the machine's.
        threads: By default, one for each available core.
        seed: On one thread and without a time-out, the same seed gives the same answer.
        verbose: Write the solver's log to stderr.
        on_progress: Called on the calling thread with a `Progress`: when the cut or bound has
            changed, every so often in between, and at the end.
        checkpoint: A file in which the solve is saved as it goes, and from which it resumes.
        certificate: A file to write a proof of the lower bound to, for `check`.
        scheduler: The address of a Dask scheduler, whose workers then share the search. This needs
            the extra `cluster`.
        client: Likewise a `distributed.Client`, which is left open.
        decomposition: For the treewidth method: a `TreeDecomposition`, or a PACE .td file.
        deletion_set: For the cliquewidth and vertex-cover methods: a `DeletionSet`, vertex labels,
            or a file of them.
        expression: For the cliquewidth method: an `Expression`, or its file, for the graph less
            the deletion set.
        format: The file's format, if it is not to be detected.
        edge_weight: The attribute or column of the edge weights; None for weights of 1.
        vertex_weight: Likewise for vertices; or the weights themselves.
        weight_column: Which weight to use, from 1, in a METIS file with several.
        ends: The two columns of a table that hold an edge's ends.
        vertices: A table of vertices, joined by label.
        mesh_graph: For a mesh: "dual" or "nodal".
        common: For a dual graph, the nodes that two cells must share to be joined.

    Returns:
        A `Result`. Its `status` says whether the answer is optimal, only feasible, proved not to
        exist, or unknown. `value`, `lower_bound` and `parts` hold the answer and its bound.

    Raises:
        InputError: For a graph or an option that cannot be used.

    Examples:
        >>> import evencut
        >>> result = evencut.bisect([("a", "b"), ("b", "c"), ("c", "a"), ("c", "d")])
        >>> print(result.status, result.value, result.part_weights)
        optimal 2 (2, 2)
    """
    return partition(
        graph, 2, objective=objective, vertex_size=vertex_size,
        imbalance=imbalance, at_most=at_most, components=components, shares=shares,
        min_weight=min_weight, max_weight=max_weight, even=even, fixed=fixed, together=together,
        connected=connected, start=start, decomposition=decomposition, deletion_set=deletion_set,
        expression=expression,
        method=method, quick=quick, gap=gap, time_limit=time_limit, memory_limit=memory_limit,
        threads=threads, seed=seed, verbose=verbose, on_progress=on_progress, checkpoint=checkpoint,
        certificate=certificate, scheduler=scheduler, client=client,
        format=format, edge_weight=edge_weight, vertex_weight=vertex_weight,
        weight_column=weight_column, ends=ends, vertices=vertices,
        mesh_graph=mesh_graph, common=common,
    )  # fmt: skip


def partition(
    graph: object,
    parts: int,
    *,
    objective: str = "cut",
    vertex_size: VertexSize = None,
    imbalance: Imbalance | None = None,
    at_most: float | None = None,
    components: int | None = None,
    shares: Shares | None = None,
    min_weight: Limit | None = None,
    max_weight: Limit | None = None,
    even: bool = False,
    fixed: object = None,
    together: object = None,
    connected: bool = False,
    start: object = None,
    method: str = "auto",
    quick: bool = False,
    gap: float | Fraction = 0,
    time_limit: float | None = DEFAULT_TIME_LIMIT,
    memory_limit: float | str | None = None,
    threads: int | None = None,
    seed: int = 0,
    verbose: bool = False,
    on_progress: Callable[[Progress], object] | None = None,
    checkpoint: str | os.PathLike[str] | None = None,
    certificate: str | os.PathLike[str] | None = None,
    scheduler: str | None = None,
    client: object = None,
    decomposition: object = None,
    deletion_set: object = None,
    expression: object = None,
    format: str | None = None,
    edge_weight: Hashable = "weight",
    vertex_weight: VertexWeight = "weight",
    weight_column: int | None = None,
    ends: Ends = None,
    vertices: object = None,
    mesh_graph: str | None = None,
    common: int | None = None,
) -> Result:
    """Split a graph into d parts that each weigh at most ⌊(1+ε)·⌈W/d⌉⌋, with the lightest cut.

    W is the total vertex weight. A part may be empty, unless `even` is set. The keywords are those
    of `bisect`, which describes them at more length.

    Args:
        graph: Anything that `load_graph` takes.
        parts: The number of parts, d.
        objective: What to minimise: "cut", or the communication "volume".
        vertex_size: What each vertex counts for in the volume.
        imbalance: ε, such as 0.03 for 3 %. By default the balance is exact.
        at_most: Stop at the first answer of at most this value, or prove that there is none.
        components: Ask for exactly this many connected components after the cut.
        shares: The relative size of each part.
        min_weight: The least that a part may weigh: one number for all, or one for each.
        max_weight: Likewise the most.
        even: No part may be empty, or lighter than its share by more than the imbalance.
        fixed: Vertices that must be in given parts.
        together: Groups of vertices that must each be in one part.
        connected: Each part must be in one piece.
        start: A partition to begin from.
        method: "auto", the name of the method that is to do the proving, or "heuristic".
        quick: Return after one pass of the fastest good heuristic.
        gap: Stop once the proven gap is at most this.
        time_limit: In seconds; None for no limit.
        memory_limit: For tables, in bytes or as text such as "4G".
        threads: By default, one for each available core.
        seed: For the random choices.
        verbose: Write the solver's log to stderr.
        on_progress: Called with a `Progress` as the solve goes.
        checkpoint: A file to save the solve in, and to resume from.
        certificate: A file to write a proof of the lower bound to.
        scheduler: The address of a Dask scheduler, whose workers share the search.
        client: Likewise a `distributed.Client`.
        decomposition: A tree decomposition, for the treewidth method.
        deletion_set: For the cliquewidth and vertex-cover methods.
        expression: A q-expression, for the cliquewidth method.
        format: The file's format, if it is not to be detected.
        edge_weight: The attribute or column of the edge weights; None for weights of 1.
        vertex_weight: Likewise for vertices; or the weights themselves.
        weight_column: Which weight to use, from 1, in a METIS file with several.
        ends: The two columns of a table that hold an edge's ends.
        vertices: A table of vertices, joined by label.
        mesh_graph: For a mesh: "dual" or "nodal".
        common: For a dual graph, the nodes that two cells must share to be joined.

    Returns:
        A `Result`, with the best partition found, a lower bound and a status.

    Raises:
        InputError: For a graph or an option that cannot be used.

    Examples:
        >>> import evencut
        >>> result = evencut.partition([(v, v + 1) for v in range(8)], 3)
        >>> print(result.status, result.value, result.part_weights)
        optimal 2 (3, 3, 3)
    """
    settings = Settings(
        method=method, quick=quick, gap=gap, time_limit=time_limit, memory_limit=memory_limit,
        threads=threads, seed=seed, verbose=verbose, on_progress=on_progress, checkpoint=checkpoint,
        certificate=certificate, scheduler=scheduler, client=client,
    )  # fmt: skip
    options = Options(
        settings=settings, parts=parts, objective=objective, vertex_size=vertex_size,
        imbalance=imbalance, at_most=at_most, components=components, shares=shares,
        min_weight=min_weight, max_weight=max_weight, even=even, fixed=fixed, together=together,
        connected=connected, start=start, decomposition=decomposition, deletion_set=deletion_set,
        expression=expression,
        format=format, edge_weight=edge_weight, vertex_weight=vertex_weight,
        weight_column=weight_column, ends=ends, vertices=vertices,
        mesh_graph=mesh_graph, common=common,
    )  # fmt: skip
    return solve_graph(options.graph(graph), options)


def separate(
    graph: object,
    *,
    imbalance: Imbalance | None = None,
    at_most: float | None = None,
    components: int | None = None,
    method: str = "auto",
    quick: bool = False,
    gap: float | Fraction = 0,
    time_limit: float | None = DEFAULT_TIME_LIMIT,
    memory_limit: float | str | None = None,
    threads: int | None = None,
    seed: int = 0,
    verbose: bool = False,
    on_progress: Callable[[Progress], object] | None = None,
    checkpoint: str | os.PathLike[str] | None = None,
    certificate: str | os.PathLike[str] | None = None,
    scheduler: str | None = None,
    client: object = None,
    decomposition: object = None,
    format: str | None = None,
    edge_weight: Hashable = "weight",
    vertex_weight: VertexWeight = "weight",
    weight_column: int | None = None,
    ends: Ends = None,
    vertices: object = None,
    mesh_graph: str | None = None,
    common: int | None = None,
) -> Result:
    """Find the lightest set of vertices whose removal leaves two sides of equal weight.

    The sides are parts 0 and 1, and no edge joins them. The separator is part 2. Edge weights play
    no role. `bisect` describes the keywords from `method` on at more length.

    Args:
        graph: Anything that `load_graph` takes.
        imbalance: ε. With a total vertex weight of W, the sides' weights may differ by
            max(1, ⌊ε·W⌋).
        at_most: Stop at the first separator of at most this weight, or prove that there is none.
        components: Ask for exactly this many connected components without the separator.
        method: "auto", the name of the method that is to do the proving, or "heuristic".
        quick: Return after one pass of the fastest good heuristic.
        gap: Stop once the proven gap is at most this.
        time_limit: In seconds; None for no limit.
        memory_limit: For tables, in bytes or as text such as "4G".
        threads: By default, one for each available core.
        seed: For the random choices.
        verbose: Write the solver's log to stderr.
        on_progress: Called with a `Progress` as the solve goes.
        checkpoint: A file to save the solve in, and to resume from.
        certificate: A file to write a proof of the lower bound to.
        scheduler: The address of a Dask scheduler, whose workers share the search.
        client: Likewise a `distributed.Client`.
        decomposition: A tree decomposition, for the treewidth method.
        format: The file's format, if it is not to be detected.
        edge_weight: The attribute or column of the edge weights; None for weights of 1.
        vertex_weight: Likewise for vertices; or the weights themselves.
        weight_column: Which weight to use, from 1, in a METIS file with several.
        ends: The two columns of a table that hold an edge's ends.
        vertices: A table of vertices, joined by label.
        mesh_graph: For a mesh: "dual" or "nodal".
        common: For a dual graph, the nodes that two cells must share to be joined.

    Returns:
        A `Result`, whose `value` is the separator's weight and whose `parts[2]` is its vertices.

    Raises:
        InputError: For a graph or an option that cannot be used.

    Examples:
        >>> import evencut
        >>> result = evencut.separate([("a", "b"), ("b", "c"), ("c", "d"), ("d", "e")])
        >>> print(result.status, result.value, result.parts[2])
        optimal 1 {'c'}
    """
    settings = Settings(
        method=method, quick=quick, gap=gap, time_limit=time_limit, memory_limit=memory_limit,
        threads=threads, seed=seed, verbose=verbose, on_progress=on_progress, checkpoint=checkpoint,
        certificate=certificate, scheduler=scheduler, client=client,
    )  # fmt: skip
    options = Options(
        settings=settings, separator=True,
        imbalance=imbalance, at_most=at_most, components=components, decomposition=decomposition,
        format=format, edge_weight=edge_weight, vertex_weight=vertex_weight,
        weight_column=weight_column, ends=ends, vertices=vertices,
        mesh_graph=mesh_graph, common=common,
    )  # fmt: skip
    return solve_graph(options.graph(graph), options)


def solve_graph(graph: Graph, options: Options) -> Result:
    problem = options.problem(graph)
    hints, settings = options.hints(problem), options.settings
    if options.imbalance is not None:
        return _solve(problem, settings, hints)
    if not problem.imbalance:
        with_slack = default_balance.value_with_slack(problem, settings)
        result = _solve(problem, settings, hints)
        return replace(result, notes=(*result.notes, *default_balance.advice(result, with_slack)))
    try:
        result = _solve(problem, settings, hints)
    except InputError:
        if settings.checkpoint is None:
            raise
        # Release 0.1.0 balanced these weights exactly by default, and its checkpoints say so.
        return _solve(replace(problem, imbalance=0), settings, hints)
    return replace(result, notes=(*result.notes, default_balance.ROUNDED_NOTE))


def _solve(problem: Problem, settings: Settings, hints: Hints) -> Result:
    # Merged vertices would be sent as one, so contraction keeps only the cut.
    may_contract = problem.value_name == features.CUT and settings.certificate is None
    if may_contract and (
        problem.groups is not None or problem.graph.arc_weights.remainders is not None
    ):
        from evencut.solver.together import solve_together

        return solve_together(problem, settings, hints)
    if may_contract and problem.connected:
        from evencut.solver.light_branches import solve_without_light_branches

        if (result := solve_without_light_branches(problem, settings, hints)) is not None:
            return result
    return solve(problem, settings, hints)

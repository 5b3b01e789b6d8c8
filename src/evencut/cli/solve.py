"""evencut bisect, partition and separate"""

import time
from collections.abc import Callable
from dataclasses import asdict
from functools import partial
from pathlib import Path
from typing import Any

import evencut
from evencut.cli import options, report
from evencut.cli.exits import Exit
from evencut.cli.flags import CutFlags, SolverFlags
from evencut.cli.live import live_line
from evencut.errors import InputError
from evencut.io.atomic_write import check_writable
from evencut.output.plot import INSTALL_HINT, has_matplotlib, picture_format

_INPUT_FILES = ("fixed", "start", "deletion_set", "expression")


def bisect(graph: options.GraphPath, flags: SolverFlags, cut: CutFlags) -> Exit:
    """Split a graph into two equal parts with the lightest cut.

    The time limit and Ctrl-C both give the best partition so far and a valid lower bound.
    With --at-most it stops at the first such cut, or proves that there is none.

    Example: evencut bisect grid.graph --output parts.csv --plot cut.png
    """
    return _run(evencut.bisect, graph, flags, **cut.keywords())


def partition(
    graph: options.GraphPath,
    parts: options.PartCount,
    flags: SolverFlags,
    cut: CutFlags,
) -> Exit:
    """Split a graph into equal parts with the lightest cut.

    The parts can also have sizes of their own, hold given vertices, or be in one piece.

    Example: evencut partition grid.graph 4 --output grid.part
    """
    return _run(partial(evencut.partition, parts=parts), graph, flags, **cut.keywords())


def separate(graph: options.GraphPath, flags: SolverFlags) -> Exit:
    """Find the lightest vertices whose removal leaves two equal sides.

    The sides are parts 0 and 1, and the separator is part 2.

    Example: evencut separate pipes.graph --components 2 --at-most 5
    """
    return _run(evencut.separate, graph, flags, "separator")


def _run(
    solve: Callable[..., evencut.Result],
    path: str,
    flags: SolverFlags,
    value_name: str = "cut",
    **extras: Any,
) -> Exit:
    output, plot = flags.output.output, flags.output.plot
    _check_outputs(path, flags, *(extras.get(name) for name in _INPUT_FILES))
    keywords: dict[str, Any] = flags.problem.keywords() | asdict(flags.solve) | extras
    graph: object = path
    coordinates = None
    if flags.output.coordinates is None:
        keywords |= flags.read.keywords()
    else:  # a fault in them should show before the solve
        from evencut.io.coordinates import load_coordinates

        started = time.monotonic()
        graph = loaded = evencut.load_graph(path, **flags.read.keywords())
        coordinates = load_coordinates(flags.output.coordinates, loaded)
        if keywords["time_limit"] > 0:
            keywords["time_limit"] = max(0, keywords["time_limit"] - time.monotonic() + started)
    with live_line(value_name) as show_progress:
        result = solve(graph, on_progress=show_progress, **keywords)
    # If either of the file and stdout fails, the other still gets the answer.
    try:
        if output is not None and result.assignment is not None:
            result.save(output)
    finally:
        report.print_result(result, as_json=flags.output.json)
    if plot is not None:
        result.plot(plot, coordinates=coordinates)
    if result.assignment is not None:
        return Exit.ANSWER
    if output is not None:
        report.print_notes([f"there is no answer, so {output} was not written"])
    return Exit.PROVEN_NONE if result.status is evencut.Status.INFEASIBLE else Exit.NO_ANSWER


def _check_outputs(graph: str, flags: SolverFlags, *files: str | None) -> None:
    output, plot = flags.output.output, flags.output.plot
    if output is not None:
        from evencut.output.writers import check_output_name

        check_output_name(output)
    if plot is not None:
        picture_format(plot)
        if not has_matplotlib():
            raise InputError(INSTALL_HINT)
    elif flags.output.coordinates is not None:
        raise InputError("--coordinates is for the picture, and needs --plot")
    named = (graph, flags.output.coordinates, flags.solve.decomposition, *files)
    inputs = [name for name in named if name is not None and Path(name).is_file()]
    checkpoint = flags.solve.checkpoint
    targets = [name for name in (output, plot, checkpoint) if name is not None]
    for target in targets:
        check_writable(target, may_be_full=target == checkpoint)
        if Path(target).is_file() and any(map(Path(target).samefile, inputs)):
            raise InputError("the output would overwrite an input", target)
    if checkpoint is not None and any(_is_same_file(checkpoint, other) for other in targets[:-1]):
        raise InputError(
            "the checkpoint needs a file of its own, apart from the output", checkpoint
        )


def _is_same_file(first: str, second: str) -> bool:
    one, other = Path(first).resolve(), Path(second).resolve()
    return one.samefile(other) if one.exists() and other.exists() else one == other

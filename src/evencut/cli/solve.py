"""evencut bisect, partition and separate"""

import sys
from contextlib import ExitStack
from dataclasses import asdict
from pathlib import Path
from typing import Any

import evencut
from evencut.api.options import Options
from evencut.api.solving import solve_graph
from evencut.cli import options, report
from evencut.cli.exits import Exit
from evencut.cli.flags import CutFlags, SolverFlags
from evencut.cli.live import live_line
from evencut.cli.streams import outlive_the_terminal
from evencut.engine.settings import Settings
from evencut.errors import InputError
from evencut.io.atomic_write import check_writable
from evencut.output.plot import INSTALL_HINT, has_matplotlib, picture_format

_INPUT_FILES = ("fixed", "together", "start", "deletion_set", "expression")


def bisect(graph: options.GraphPath, flags: SolverFlags, cut: CutFlags) -> Exit:
    """Split a graph into two equal parts with the lightest cut.

    The time limit and Ctrl-C both give the best partition so far and a valid lower bound.
    With --at-most it stops at the first such cut, or proves that there is none.

    Example: evencut bisect grid.graph --output parts.csv --plot cut.png
    """
    return _run(graph, flags, **cut.keywords())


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
    return _run(graph, flags, parts=parts, **cut.keywords())


def separate(graph: options.GraphPath, flags: SolverFlags) -> Exit:
    """Find the lightest vertices whose removal leaves two equal sides.

    The sides are parts 0 and 1, and the separator is part 2.

    Example: evencut separate pipes.graph --components 2 --at-most 5
    """
    return _run(graph, flags, separator=True)


def _run(path: str, flags: SolverFlags, **extras: Any) -> Exit:
    output, plot = flags.output.output, flags.output.plot
    _check_outputs(path, flags, *(extras.get(name) for name in _INPUT_FILES))
    if (
        output
        or plot
        or flags.solve.checkpoint
        or flags.solve.certificate
        or not sys.stdout.isatty()
    ):
        outlive_the_terminal()
    keywords = flags.problem.keywords() | flags.read.keywords() | extras
    with live_line(extras.get("objective", "separator"), not flags.solve.verbose) as draw:
        settings = Settings(on_progress=draw, **asdict(flags.solve))
        chosen = Options(settings=settings, decomposition=flags.decomposition, **keywords)
        graph, coordinates = chosen.graph(path), None
        if output is not None:
            from evencut.output.mesh_file import check_mesh_output

            check_mesh_output(graph, output)
        if flags.output.coordinates is not None:  # a fault in them should show before the solve
            from evencut.io.coordinates import load_coordinates

            coordinates = load_coordinates(flags.output.coordinates, graph)
        result = solve_graph(graph, chosen)
    # If one of the file, stdout and the picture fails, the others still get the answer.
    with live_line(is_wanted=False), ExitStack() as outputs:
        if plot is not None:
            outputs.callback(result.plot, plot, coordinates=coordinates)
        outputs.callback(report.print_result, result, as_json=flags.output.json)
        if output is not None and result.assignment is not None:
            _save(result, output)
    if flags.solve.certificate is not None and result.certified_bound is None:
        raise InputError("the certificate could not be written", flags.solve.certificate)
    if result.assignment is not None:
        return Exit.ANSWER
    if output is not None:
        report.print_notes([f"there is no answer, so {output} was not written"])
    return Exit.PROVEN_NONE if result.status is evencut.Status.INFEASIBLE else Exit.NO_ANSWER


def _save(result: evencut.Result, path: str) -> None:
    """If the place has gone or filled up during the solve, the answer is kept in another."""
    try:
        result.save(path)
    except InputError as error:
        import tempfile

        try:
            rescue = Path(tempfile.mkdtemp(prefix="evencut-"), Path(path).name)
            result.save(rescue)
        except (OSError, InputError):
            raise error from None
        raise InputError(f"{error.cause}. The partition was saved as {rescue}", path) from None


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
    named = (graph, flags.output.coordinates, flags.decomposition, flags.read.vertices, *files)
    inputs = [name for name in named if name is not None and Path(name).is_file()]
    checkpoint, certificate = flags.solve.checkpoint, flags.solve.certificate
    targets = [name for name in (output, plot, checkpoint or certificate) if name is not None]
    for target in targets:
        check_writable(target, may_be_full=target == checkpoint)
        if Path(target).is_file() and any(map(Path(target).samefile, inputs)):
            raise InputError("the output would overwrite an input", target)
    if (own := checkpoint or certificate) and any(
        _is_same_file(own, each) for each in targets[:-1]
    ):
        what = "checkpoint" if checkpoint else "certificate"
        raise InputError(f"the {what} needs a file of its own, apart from the output", own)


def _is_same_file(first: str, second: str) -> bool:
    one, other = Path(first).resolve(), Path(second).resolve()
    return one.samefile(other) if one.exists() and other.exists() else one == other

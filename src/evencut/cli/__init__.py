"""The command line."""

import gc
import os
import sys
from collections.abc import Callable

import typer

from evencut._version import __version__
from evencut.cli import solve
from evencut.cli.command import QuickCommand, QuickGroup
from evencut.cli.exits import Exit, reporting_errors
from evencut.cli.flags import with_flag_groups
from evencut.cli.options import Version
from evencut.cli.streams import forgive_broken_streams

_SOLVERS = {
    command.__name__: command for command in (solve.bisect, solve.partition, solve.separate)
}
_METIS_COMMANDS = ("gpmetis", "mpmetis", "ndmetis")


def make_app(wanted: str | None = None) -> typer.Typer:
    """Only the wanted command if it is a solver, since setting up the others slows its start."""
    app = typer.Typer(
        cls=QuickGroup, add_completion=False, pretty_exceptions_enable=False, rich_markup_mode=None
    )
    app.callback(invoke_without_command=True)(_without_command)
    commands: list[Callable[..., Exit]]
    if wanted in _SOLVERS:
        commands = [_SOLVERS[wanted]]
    elif wanted in _METIS_COMMANDS:
        commands = []
    elif wanted == "order":
        from evencut.cli import order

        commands = [order.order]
    else:
        from evencut.cli import analyze, check, generate, order, verify

        commands = [*_SOLVERS.values(), order.order, verify.verify, check.check, analyze.analyze]
        app.add_typer(generate.app)
    for command in commands:
        app.command(cls=QuickCommand)(reporting_errors(with_flag_groups(command)))
    if wanted in _METIS_COMMANDS or len(commands) > 1:
        from evencut.cli import metis

        for command in (metis.gpmetis, metis.mpmetis, metis.ndmetis):
            app.command(cls=QuickCommand, context_settings=metis.CONTEXT)(reporting_errors(command))
    return app


def _without_command(context: typer.Context, version: Version = False) -> None:
    """Balanced graph partitioning that proves its answers.

    Exit status: 0 an answer, 1 proven that there is none, 2 bad input or usage, 3 no answer
    within the limit.
    """
    if version:
        print(f"evencut {__version__}")
        raise typer.Exit
    if context.invoked_subcommand is None:
        print(context.get_help(), file=sys.stderr)
        raise typer.Exit(Exit.BAD_INPUT)


def main() -> None:
    gc.freeze()  # what is imported stays, so no collection, not even the last, need look at it
    forgive_broken_streams()
    try:
        make_app(sys.argv[1] if len(sys.argv) > 1 else None)(prog_name="evencut")
    finally:
        try:
            sys.stdout.flush()
        except OSError:
            # Already reported. Python would report it again when it flushes on exit.
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())

"""evencut check"""

import json as json_module
import textwrap
from dataclasses import asdict

import evencut
from evencut.cli import options
from evencut.cli.exits import Exit
from evencut.cli.flags import ReadFlags


def check(
    graph: options.GraphPath,
    certificate: options.CertificatePath,
    *,
    json: options.Json = False,
    read: ReadFlags,
) -> Exit:
    """Check the proof that --certificate wrote, and say what it proves.

    Exits with 0 if it is valid, with 1 if it is not, and with 2 if it cannot be read.

    Example: evencut check grid.graph grid.proof
    """
    verdict = evencut.check(graph, certificate, **read.keywords())
    if json:
        print(json_module.dumps(asdict(verdict)))
    else:
        print(
            "valid" if verdict.valid else "invalid", textwrap.fill(verdict.statement, 80), sep="\n"
        )
    return Exit.ANSWER if verdict.valid else Exit.PROVEN_NONE

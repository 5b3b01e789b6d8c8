"""evencut verify"""

import evencut
from evencut.api.options import Options
from evencut.cli import options, report
from evencut.cli.exits import Exit
from evencut.cli.flags import ConstraintFlags, ObjectiveFlags, ProblemFlags, ReadFlags


def verify(
    graph: options.GraphPath,
    partition: options.PartitionPath,
    *,
    parts: options.Parts = None,
    separator: options.Separator = None,
    objective: ObjectiveFlags,
    problem: ProblemFlags,
    constraints: ConstraintFlags,
    json: options.Json = False,
    read: ReadFlags,
) -> Exit:
    """Recount anyone's partition or separator, and report each constraint that it breaks.

    Exits with 0 if it is valid, and with 1 if it breaks a constraint.

    Example: evencut verify grid.graph grid.part --imbalance 0.03
    """
    loaded = Options(**read.keywords(), **objective.keywords()).graph(graph)
    verification = evencut.verify(
        loaded,
        partition,
        parts=parts,
        separator=separator,
        objective=objective.objective,
        **problem.keywords(),
        **constraints.keywords(),
    )
    report.print_notes(loaded.notes)
    if verification.separator and separator is None:
        report.print_notes(["part 2 was read as a separator; --no-separator counts three parts"])
    report.print_verification(verification, loaded, objective.objective, as_json=json)
    return Exit.ANSWER if verification.valid else Exit.PROVEN_NONE

"""Arguments and flags. Each flag is the Python keyword of the same name."""

import re
from fractions import Fraction
from typing import Annotated, Any

from typer import Argument, Option

from evencut.cli.report import print_notes
from evencut.errors import InputError, quoted
from evencut.io.detect import READERS
from evencut.io.text.file import parse_number
from evencut.methods import HEURISTIC, PROVERS
from evencut.problem.several_weights import WrittenRows
from evencut.weights import Number

_METHODS = ", ".join(["auto", *(method.name for method in (HEURISTIC, *PROVERS))])


def _flag(metavar: str, text: str) -> Any:
    return Option(metavar=metavar, help=text)


GraphPath = Annotated[
    str, Argument(metavar="GRAPH", help="A graph or mesh file, or - for standard input.")
]
PartitionPath = Annotated[
    str, Argument(metavar="PARTITION", help="A METIS part file, or CSV, JSON, GraphML or a mesh.")
]
CertificatePath = Annotated[
    str, Argument(metavar="CERTIFICATE", help="A file that --certificate wrote.")
]
PartCount = Annotated[int, Argument(metavar="PARTS", help="The number of parts.")]
Imbalance = Annotated[
    str | None,
    _flag("FRACTION[,...]", "How far a part may exceed its share: 0, or 0.0001 for raw floats."),
]
Objective = Annotated[
    str, _flag("NAME", "cut, or volume: each vertex's size, for each other part beside it.")
]
VertexSize = Annotated[
    str | None,
    _flag("NAME", "The column or attribute of sizes, or none.  [default: a METIS file's, or 1]"),
]
AtMost = Annotated[str | None, _flag("K", "Accept only a cut, volume or separator of at most K.")]
Components = Annotated[int | None, _flag("C", "Leave exactly C connected components.")]
Shares = Annotated[str | None, _flag("A,B,...", "The relative size of each part, such as 2,1,1.")]
MinWeight = Annotated[
    str | None, _flag("W[,...]", "The least that a part may weigh: one for all, or one for each.")
]
MaxWeight = Annotated[
    str | None, _flag("W[,...]", "Likewise the most, in place of the even share.")
]
Fixed = Annotated[
    str | None, _flag("FILE", "Pin vertices: a part or -1 on each line, or rows of label,part.")
]
Connected = Annotated[bool, Option("--connected", help="Each part must be in one piece.")]
Even = Annotated[
    bool,
    Option("--even", help="No part may be empty, or below its share by more than the imbalance."),
]
Together = Annotated[
    str | None, _flag("FILE", "Vertices that stay in one part: a group on each line.")
]
Start = Annotated[str | None, _flag("FILE", "A partition to begin from and improve.")]
Parts = Annotated[int | None, _flag("D", "The number of parts.  [default: as in the file]")]
Separator = Annotated[
    bool | None, Option(help="Whether part 2 is a separator.  [default: as the file suggests]")
]
Method = Annotated[str, _flag("NAME", f"One of {_METHODS}.")]
Quick = Annotated[bool, Option("--quick", help="A good answer at once, without a proof.")]
Gap = Annotated[float, _flag("G", "Stop once the proven gap is at most G, such as 0.05.")]
Verbose = Annotated[bool, Option("--verbose", help="Write the solver's log to stderr.")]
TimeLimit = Annotated[float, _flag("SECONDS", "Then give the best answer so far; inf for none.")]
MemoryLimit = Annotated[
    str | None, _flag("SIZE", "For tables, such as 4G.  [default: half the machine's]")
]
Decomposition = Annotated[str | None, _flag("FILE", "A tree decomposition in PACE .td format.")]
DeletionSet = Annotated[str | None, _flag("FILE", "Vertices that leave a simple graph if deleted.")]
Expression = Annotated[str | None, _flag("FILE", "A q-expression for the other vertices.")]
Threads = Annotated[int | None, _flag("N", "The number of threads.  [default: all cores]")]
Seed = Annotated[int, _flag("N", "On one thread, the same seed gives the same answer.")]
Checkpoint = Annotated[str | None, _flag("FILE", "Save the solve here, and resume from it.")]
Certificate = Annotated[str | None, _flag("FILE", "Write a proof, for evencut check.")]
Scheduler = Annotated[str | None, _flag("ADDRESS", "Share the search with a Dask cluster.")]
Output = Annotated[
    str | None, _flag("FILE", "Write .csv, .tsv, .json, .graphml, .vtu, or else a METIS part file.")
]
Plot = Annotated[str | None, _flag("FILE", "Draw the answer, as .png or .svg.")]
Coordinates = Annotated[
    str | None, _flag("FILE", "For --plot: a table of places, or two columns X,Y of --vertices.")
]
Json = Annotated[bool, Option("--json", help="Print one JSON object.")]
Format = Annotated[str | None, _flag("NAME", f"One of {READERS}.")]
EdgeWeight = Annotated[str, _flag("NAME", "The column or attribute of edge weights, or none.")]
VertexWeight = Annotated[str, _flag("NAME[,...]", "Likewise for vertex weights; each is balanced.")]
WeightColumn = Annotated[
    int | None, _flag("N", "Use only this one of a METIS file's weights per vertex, from 1.")
]
Ends = Annotated[str | None, _flag("A,B", "The two columns of an edge's ends, by name or number.")]
Vertices = Annotated[
    str | None,
    _flag("FILE", "A table of vertices, with their weights and places, joined by label."),
]
MeshGraph = Annotated[
    str | None, _flag("KIND", "For a mesh: dual joins cells, nodal joins points.  [default: dual]")
]
Common = Annotated[
    int | None, _flag("N", "Join a mesh's cells that share N nodes.  [default: a face]")
]
Version = Annotated[bool, Option("--version", help="Print the version.")]


def weight_name(text: str) -> str | None:
    return None if text.casefold() == "none" else text


def cut_limit(text: str | None) -> Number | None:
    """Taken as text, because a float would round a large integer."""
    if text is None:
        return None
    if (number := parse_number(text)) is None:
        raise InputError(f"--at-most must be a number, not {quoted(text)}")
    return number


def number_list(text: str | None, flag: str) -> list[Number | Fraction] | None:
    if text is None:
        return None
    numbers: list[Number | Fraction] = []
    for word in re.split(r"\s*[,;:]\s*|\s+", text.strip()):
        ratio = re.fullmatch(r"([0-9]{1,100})/([1-9][0-9]{0,100})", word)
        number = Fraction(word) if ratio else parse_number(word)
        # In 1,000 the comma is not meant to part two numbers.
        if number is None or re.match(r"0[0-9]", word):
            raise InputError(
                f"{flag} takes numbers such as 1000 or 2.5 with commas between them, "
                f"not {quoted(text)}"
            )
        numbers.append(number)
    return numbers


def imbalances(text: str | None) -> float | list[float] | None:
    if text is None:
        return None
    words = text.split(",")
    try:
        numbers = list(map(float, words))
    except ValueError:
        numbers = []
    # In 0,03 the comma is not meant to part two numbers.
    if not numbers or re.fullmatch(r"\s*0,[0-9]*[1-9][0-9]*\s*", text):
        raise InputError(
            f"--imbalance takes a number such as 0.03, or one for each weight such as 0.03,0.1, "
            f"not {quoted(text)}"
        )
    return numbers if len(numbers) > 1 else numbers[0]


def _rows(text: str | None, flag: str) -> WrittenRows | None:
    """A row for each part and a column for each weight, as in 2,1;1,1."""
    if text is None or ";" not in text or "," not in text:
        return None
    return WrittenRows(number_list(row, flag) or [] for row in text.split(";"))


def share_list(text: str | None) -> list[Any] | None:
    if "%" not in (text or "") and (rows := _rows(text, "--shares")):
        return rows
    bare, signs = re.subn(r"(?<=[0-9]) ?%", "", text or "")
    if not signs:
        return number_list(text, "--shares")
    shares = number_list(bare, "--shares") or []
    if len(shares) != signs or not _is_about_100(shares):
        raise InputError(
            f"--shares in percent must all be so and add up to 100, not {quoted(text)}"
        )
    return shares


def _is_about_100(percentages: list[Number | Fraction]) -> bool:
    """Each may have been rounded, as in 33%,33%,33%."""
    total, slack = sum(percentages), Fraction(len(percentages), 2)
    return 100 - slack <= total <= 100 + slack


def weight_limit(text: str | None, flag: str) -> object:
    if rows := _rows(text, flag):
        return rows
    numbers = number_list(text, flag)
    if re.fullmatch(r"[0-9]{1,2}(,[0-9]{3})+", text or ""):  # as results print a single weight
        print_notes([f"{flag} {text} is read as a list, with one weight for each part"])
    return numbers[0] if numbers is not None and len(numbers) == 1 else numbers

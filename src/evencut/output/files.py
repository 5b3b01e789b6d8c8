"""What all answer files have in common: their names, their compression and their labels."""

import bz2
import csv
import gzip
import io
import lzma
import numbers
from collections.abc import Callable, Hashable, Iterable
from pathlib import Path

from evencut.io.atomic_write import write_atomically
from evencut.io.labels import cell_text

_PACKERS: dict[str, Callable[[bytes], bytes]] = {
    ".gz": lambda data: gzip.compress(data, mtime=0),
    ".bz2": bz2.compress,
    ".xz": lzma.compress,
}
# A list of numbers under one of these names would not open in the program that the name calls up.
MISLEADING = (".png", ".svg", ".pdf", ".xlsx", ".xls", ".gml", ".gexf", ".dot", ".zip")


def write_packed(path: str, data: bytes) -> None:
    write_atomically(path, _PACKERS.get(Path(path).suffix.lower(), bytes)(data))


def label_table(labels: Iterable[Hashable], columns: dict[str, list[int]], suffix: str) -> str:
    """A .csv or .tsv with a row for each vertex."""
    delimiter = "," if suffix == ".csv" else "\t"
    cells = [int(str(v)) if _is_integer(v) else cell_text(v) for v in labels]
    text = io.StringIO()
    text.write(delimiter.join(["label", *columns]) + "\n")
    # In quotes, no label is taken for a comment or split at a semicolon.
    writer = csv.writer(
        text, delimiter=delimiter, lineterminator="\n", quoting=csv.QUOTE_NONNUMERIC
    )
    writer.writerows(zip(cells, *columns.values(), strict=True))
    return text.getvalue()


def json_labels(labels: Iterable[Hashable]) -> list[int | str]:
    return [int(str(v)) if _is_integer(v) else str(v) for v in labels]


def _is_integer(label: Hashable) -> bool:
    return isinstance(label, numbers.Integral) and not isinstance(label, bool)

"""Chooses the reader for a file, by its content and its name."""

import importlib
import re
from typing import IO, Any

import numpy as np

from evencut.errors import InputError, quoted
from evencut.graph import Graph
from evencut.graph.read_options import ReadOptions
from evencut.io.formats.metis import read_metis
from evencut.io.source import suffix_of
from evencut.io.text.file import TextFile, read_text

# The module of each format. It has a function read_<module>, and is imported when needed.
READERS = {
    "metis": "metis",
    "edges": "edge_list",
    "mtx": "matrix_market",
    "dimacs": "dimacs",
    "gml": "gml",
    "graphml": "graphml",
    "pajek": "pajek",
    "scotch": "scotch",
}
_ALIASES = {"csv": "edges", "tsv": "edges", "edgelist": "edges", "pace": "dimacs"}
_SUFFIXES = {
    **dict.fromkeys((".graph", ".metis", ".mgraph", ".chaco"), "metis"),
    **dict.fromkeys((".edges", ".edgelist", ".el", ".csv", ".tsv", ".konect"), "edges"),
    **dict.fromkeys((".col", ".clq"), "dimacs"),
    ".mtx": "mtx",
    ".gml": "gml",
    ".graphml": "graphml",
    ".grf": "scotch",
}
_SAMPLED_BYTES = 2**16
_COMMENTS = rb"(?:[ \t]*+(?:[%#].*)?\n)*+[ \t]*+"
_DIMACS_COMMENTS = rb"(?i)(?:[ \t]*+(?:[c%#].*)?\n)*+[ \t]*+"
_SIGNATURES = {
    "mtx": rb"(?i)\s*+%+ ?MatrixMarket",
    "graphml": rb"\s*+<(\?xml|!--|!DOCTYPE graphml|(\w+:)?graphml)",
    "dimacs": _DIMACS_COMMENTS + rb"p[ \t]++[a-z]\S*+([ \t]++[0-9]++){2}",
    "pajek": rb"(?i)(?:.*\n){0,3}?" + _COMMENTS + rb"\*(vertices[ \t]++[0-9]|network\b)",
    "gml": rb'(?:\s++|#.*+|(?!graph)\w++[ \t]++(?:"[^"]*+"|[\w.]++))*+graph\s*+\[',
    "scotch": rb"\s*+0[ \t]*+\n\s*+[0-9]++[ \t]++[0-9]++[ \t]*+\n\s*+[01][ \t]++[01]{1,3}\s",
}
# Some of these would pass for edge lists, and be misread.
_OTHER_FORMATS = {
    "a tree decomposition": _DIMACS_COMMENTS + rb"s td [0-9]+ [0-9]+",
    "a GEXF file": rb"\s*+(<\?xml.*?>)?\s*+<gexf",
    "a web page": rb"(?i)\s*+<(!doctype html|html)",
    "a Graphviz file": rb'\s*+(strict\s++)?(di)?graph\s*+("[^"]*+"|\w++)?\s*+\{\s*+\S',
    "a JSON file": rb'\s*+(\{\s*+"[^"]*+"\s*+:|\[\s*+[\[{])',
    "a Steiner tree problem": rb"(?i)\s*+(33D32945|SECTION (Graph|Comment))",
}
_CHOICE = "say which with --format metis or --format edges (format in Python)"


def read_graph_file(source: str | IO[Any], format_name: str | None, options: ReadOptions) -> Graph:
    if format_name is not None:
        given = str(format_name).lower()
        if (format_name := _ALIASES.get(given, given)) not in READERS:
            raise InputError(f"there is no format {quoted(given)}; use {', '.join(READERS)}")
    file = read_text(source)
    if format_name is not None:
        return _read_as(format_name, file, options)
    format_name = _marked_format(file) or _SUFFIXES.get(suffix_of(file.path))
    if format_name not in (None, "metis"):
        return _read_as(format_name, file, options)
    if format_name is None and not _starts_with_counts(file):
        return _read_as("edges", file, options)
    try:
        graph = read_metis(file, options)
    except InputError as error:
        if _is_metis(file):  # so the options are at fault
            raise
        if format_name is None and (_has_short_even_lines(file) or not _counts_lines(file)):
            return _read_as("edges", file, options)
        if format_name is not None and _has_short_even_lines(file) and len(file.rows.lines) > 4:
            cause = f"{error.cause}. If this is an edge list and not METIS, use --format edges"
            raise file.error(cause, error.line) from None
        raise
    lengths = file.rows.lengths[file.rows.lengths > 0]
    if format_name is None and len(lengths) > 1 and lengths.min() == lengths.max() <= 3:
        raise file.error(f"this could be a METIS graph or an edge list; {_CHOICE}")
    return graph


def _read_as(format_name: str, file: TextFile, options: ReadOptions) -> Graph:
    if options.weight_column is not None and format_name != "metis":
        raise file.error("a weight column can be chosen only in a METIS file")
    module = READERS[format_name]
    reader = getattr(importlib.import_module(f"evencut.io.formats.{module}"), f"read_{module}")
    graph: Graph = reader(file, options)
    return graph


def _marked_format(file: TextFile) -> str | None:
    sample = file.data[:_SAMPLED_BYTES]
    if re.fullmatch(_COMMENTS + rb"([%#].*)?", file.data):
        raise file.error("the file is empty", 1)
    for name, signature in _OTHER_FORMATS.items():
        if re.match(signature, sample):
            raise file.error(f"this is {name}; the formats read are {', '.join(READERS)}", 1)
    marked = next((name for name, mark in _SIGNATURES.items() if re.match(mark, sample)), None)
    # "p q 1 2" could be an edge, if the name says so and no more than that speaks against it.
    if marked == "dimacs" and _SUFFIXES.get(suffix_of(file.path)) == "edges":
        return marked if re.search(rb"(?m)^p (edge|col|sp|tw) ", sample) else None
    return marked


def _starts_with_counts(file: TextFile) -> bool:
    return bool(re.match(_COMMENTS + rb"[0-9]++[ \t]++[0-9]++(\s|\Z)", file.data)) and (
        file.rows.lengths[(file.rows.lengths > 0).argmax()] <= 4
    )


def _is_metis(file: TextFile) -> bool:
    try:
        read_metis(file, ReadOptions(edge_weight=None, vertex_weight=None))
    except InputError:
        return False
    return True


def _has_short_even_lines(file: TextFile) -> bool:
    lengths = file.rows.lengths[file.rows.lengths > 0]
    usual = np.bincount(lengths, minlength=1).argmax()
    return bool(2 <= usual <= 3 and np.mean(lengths == usual) >= 0.9)


def _counts_lines(file: TextFile) -> bool:
    """A damaged METIS file should get its own error, and not be read as a list of edges."""
    rows = file.rows
    lengths = rows.lengths[rows.lengths > 0]
    if lengths.min() == lengths.max():
        return bool(rows.values[0] == len(lengths) - 1)
    is_numeric = len(rows.others) < len(lengths)
    return bool(is_numeric and (rows.values[0] >= len(lengths) - 2 or lengths.max() > 4))

"""Chooses the reader for a file, by its content and its name."""

import io
import re
from typing import IO, Any

import numpy as np

from evencut.errors import InputError, quoted
from evencut.graph import Graph
from evencut.graph.read_options import ReadOptions
from evencut.io.formats import signatures
from evencut.io.formats.registry import BY_ALIAS, BY_SUFFIX, FORMATS, ZIP_BASED, Format
from evencut.io.source import is_zip, read_bytes, suffix_of, unzip_one, zip_members
from evencut.io.text.file import TextFile, read_text

READERS = tuple(FORMATS)
_METIS, _EDGES = FORMATS["metis"], FORMATS["edges"]
_CHOICE = "say which with --format metis or --format edges (format in Python)"


def read_graph_file(source: str | IO[Any], format_name: str | None, options: ReadOptions) -> Graph:
    given = None if format_name is None else BY_ALIAS.get(str(format_name).lower())
    if format_name is not None and given is None:
        raise InputError(f"there is no format {quoted(format_name)}; use {', '.join(READERS)}")
    path, data = read_bytes(source)
    if is_zip(data) and not _zip_based_format(path, data):
        path, data = unzip_one(path, data)
    if is_zip(data):
        if (packed := _zip_based_format(path, data)) is None:
            raise InputError("this is a zip archive inside another; unpack it first", path)
        return packed.read(TextFile(path, data), options)
    if given is not None and given.zip_member:
        raise InputError(f"this is not in the format {given.name}, which is a zip archive", path)
    stream: Any = io.BytesIO(data)
    stream.name = path
    file = read_text(stream)
    del data, stream
    if given is not None:
        return given.read(file, options)
    found = _marked_format(file) or BY_SUFFIX.get(suffix_of(file.path))
    if found is not None and found.zip_member:  # text under the wrong name
        found = None
    if found is not None and found is not _METIS:
        return found.read(file, options)
    return _read_metis_or_edges(file, options, named_metis=found is _METIS)


def _zip_based_format(path: str, data: bytes) -> Format | None:
    return next((ZIP_BASED[name] for name in zip_members(path, data) if name in ZIP_BASED), None)


def _marked_format(file: TextFile) -> Format | None:
    if re.fullmatch(signatures.COMMENTS, file.data):
        raise file.error("the file is empty", 1)
    for name, signature in signatures.NOT_READ.items():
        if re.match(signature, file.data):
            raise file.error(f"this is {name}; the formats read are {', '.join(READERS)}", 1)
    for each in FORMATS.values():
        if each.signature and (mark := re.match(each.signature, file.data)):
            # "p q 1 2" could be an edge, if the name says so and nothing else speaks against it.
            if each.name == "dimacs" and BY_SUFFIX.get(suffix_of(file.path)) is _EDGES:
                return each if re.search(rb"(?m)^p (edge|col|sp|tw) ", mark[0]) else None
            return each
    return None


def _read_metis_or_edges(file: TextFile, options: ReadOptions, *, named_metis: bool) -> Graph:
    if not named_metis and not _starts_with_counts(file):
        return _EDGES.read(file, options)
    try:
        graph = _METIS.read(file, options)
    except InputError as error:
        if _is_metis(file):  # so the options are at fault
            raise
        if not named_metis and (_has_short_even_lines(file) or not _counts_lines(file)):
            return _EDGES.read(file, options)
        if named_metis and _has_short_even_lines(file) and len(file.rows.lines) > 4:
            cause = f"{error.cause}. If this is an edge list and not METIS, use --format edges"
            raise file.error(cause, error.line) from None
        raise
    if not named_metis:
        lengths = file.rows.lengths[file.rows.lengths > 0]
        if len(lengths) > 1 and lengths.min() == lengths.max() <= 3:
            raise file.error(f"this could be a METIS graph or an edge list; {_CHOICE}")
    return graph


def _starts_with_counts(file: TextFile) -> bool:
    return bool(re.match(signatures.COMMENTS + rb"[0-9]++[ \t]++[0-9]++(\s|\Z)", file.data)) and (
        file.rows.lengths[(file.rows.lengths > 0).argmax()] <= 4
    )


def _is_metis(file: TextFile) -> bool:
    try:
        _METIS.read(file, ReadOptions(edge_weight=None, vertex_weight=None))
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

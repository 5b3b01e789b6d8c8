"""Chooses the reader for a file, by its content and its name."""

import re
from typing import IO, Any

import numpy as np

from evencut.errors import InputError, quoted
from evencut.graph import Graph
from evencut.graph.read_options import DEFAULT_WEIGHT, ReadOptions
from evencut.graph.size_limits import check_expansion, check_packed_lines
from evencut.io.formats import signatures
from evencut.io.formats.registry import BY_ALIAS, BY_SUFFIX, FORMATS, ZIP_BASED, Format
from evencut.io.meshes.formats import MESH_FORMATS, MeshFormat, is_hdf5, mesh_format
from evencut.io.source import is_zip, read_packed, suffix_of, unpacked, unzip_one, zip_members
from evencut.io.text.file import TextFile, text_of

READERS = f"{', '.join(FORMATS)}, metis-mesh, or a mesh format such as gmsh or vtu"
_METIS, _EDGES, _SIF = FORMATS["metis"], FORMATS["edges"], FORMATS["sif"]
_SAMPLED_BYTES = 2**16
_CHOICE = "say which with --format metis or --format edges (format in Python)"
_COUNTS = signatures.COMMENTS + rb"[0-9]++[ \t]++[0-9]++(?:[ \t]++[^\s%#]++){0,2}[ \t]*+([\n%#]|\Z)"


def read_graph_file(source: str | IO[Any], format_name: str | None, options: ReadOptions) -> Graph:
    name = None if format_name is None else str(format_name).lower()
    given, given_mesh = BY_ALIAS.get(name or ""), MESH_FORMATS.get(name or "")
    if name is not None and given is None and given_mesh is None:
        raise InputError(f"there is no format {quoted(format_name)}; use {READERS}")
    path, data = read_packed(source)
    if is_hdf5(data) and (mesh := given_mesh or mesh_format(path, data)):
        return _read_mesh(path, data, mesh, options)
    packed_length, data = len(data), unpacked(path, data)
    if is_zip(data) and not _zip_based_format(path, data):
        path, data = unzip_one(path, data)
    if is_zip(data):
        if (zipped := _zip_based_format(path, data)) is None:
            raise InputError("this is a zip archive inside another; unpack it first", path)
        options.refuse_mesh(zipped.title, path)
        return zipped.read(TextFile(path, data), options)
    if given is not None and given.zip_member:
        raise InputError(f"this is not in the format {given.name}, which is a zip archive", path)
    check_expansion(len(data), packed_length, path)
    if given is None and (mesh := given_mesh or mesh_format(path, data)):
        return _read_mesh(path, data, mesh, options)
    file = text_of(path, data)
    del data
    check_packed_lines(file.data, packed_length, path)
    try:
        graph = _read_text(file, given, packed_length, options)
    except _LooksLikeMesh:
        return _read_lookalike(file, options)
    hint = "; for a METIS mesh, use --format metis-mesh" * (given is None)
    options.refuse_mesh(f"a graph ({graph.origin and graph.origin.format}){hint}", path)
    return graph


class _LooksLikeMesh(Exception):
    """Raised where a file was about to be taken for an edge list, or for a damaged graph."""


def _read_mesh(path: str, data: bytes, found: MeshFormat, options: ReadOptions) -> Graph:
    from evencut.io.meshes.graphs import read_mesh_file

    return read_mesh_file(path, data, found, options)


def _read_lookalike(file: TextFile, options: ReadOptions) -> Graph:
    from evencut.io.meshes.graphs import read_lookalike

    if (graph := read_lookalike(file, options)) is None:
        raise file.error(
            "this could be a METIS mesh or an edge list; say which with --format metis-mesh "
            "or --format edges (format in Python)"
        )
    return graph


def _read_text(
    file: TextFile, given: Format | None, packed_length: int, options: ReadOptions
) -> Graph:
    found = given or _marked_format(file) or _unmarked_format(file, options)
    if found is None or (found is _METIS and given is None):
        return _read_metis_or_edges(file, options, named_metis=found is _METIS)
    if found.is_slow:
        check_expansion(len(file.data), packed_length, file.path, is_slow=True)
    return found.read(file, options)


def _zip_based_format(path: str, data: bytes) -> Format | None:
    names = zip_members(path, data)
    marked = (
        each for mark, each in ZIP_BASED.items() if any(map(re.compile(mark).fullmatch, names))
    )
    return next(marked, None)


def _marked_format(file: TextFile) -> Format | None:
    sample = _opening(file)
    for name, signature in signatures.NOT_READ.items():
        if re.match(signature, sample):
            raise file.error(f"this is {name}; the formats read are {READERS}", 1)
    for each in FORMATS.values():
        if each.signature and (mark := re.match(each.signature, sample)):
            # "p q 1 2" could be an edge, if the name says so and nothing else speaks against it.
            if each.name == "dimacs" and BY_SUFFIX.get(suffix_of(file.path)) is _EDGES:
                return each if re.search(signatures.DIMACS_PROBLEM, mark[0]) else None
            return each
    return None


def _opening(file: TextFile) -> bytes:
    """The start of the text. Of long comments there, only the first line is kept."""
    data = file.data
    comments = re.match(signatures.DIMACS_COMMENTS, data)
    end = comments.end() if comments else 0
    if end == len(data) and re.fullmatch(signatures.COMMENTS, data):
        raise file.error("the file is empty", 1)
    if end < _SAMPLED_BYTES // 2:
        return data[:_SAMPLED_BYTES]
    first_line = data[:_SAMPLED_BYTES].lstrip().partition(b"\n")[0]
    return first_line + b"\n" + data[end : end + _SAMPLED_BYTES]


def _unmarked_format(file: TextFile, options: ReadOptions) -> Format | None:
    """By the name, or else by the look of the lines. None leaves METIS or an edge list."""
    suffix = suffix_of(file.path)
    if what := signatures.NOT_READ_SUFFIXES.get(suffix):
        raise _not_read(file, f"by its name, this is {what}")
    named = BY_SUFFIX.get(suffix)
    if named is not None and named.zip_member:  # text under the wrong name
        named = None
    if named not in (None, _EDGES, _SIF):
        return named
    if options.ends is not None:
        return _EDGES
    from evencut.io.formats import lookalikes

    if named is _SIF:
        return _EDGES if lookalikes.lists_edges(file) else _SIF
    guess = None if _chooses_column(options) else lookalikes.guess_format(file)
    if guess:
        return FORMATS[guess]
    if what := lookalikes.list_of_vertices(file):
        raise _not_read(file, f"this looks like {what}")
    if named is _EDGES:
        _refuse_other_structures(file, options)
    return named


def _chooses_column(options: ReadOptions) -> bool:
    return options.edge_weight not in (None, DEFAULT_WEIGHT)


def _not_read(file: TextFile, verdict: str) -> InputError:
    return file.error(f"{verdict}, which cannot be read; for an edge list, use --format edges", 1)


def _refuse_other_structures(file: TextFile, options: ReadOptions) -> None:
    from evencut.io.formats.hypergraphs import MESH, mesh_or_hypergraph

    if not _chooses_column(options) and (what := mesh_or_hypergraph(file)):
        raise _LooksLikeMesh if what == MESH else _not_read(file, f"this looks like {what}")


def _read_metis_or_edges(file: TextFile, options: ReadOptions, *, named_metis: bool) -> Graph:
    if not named_metis and not re.match(_COUNTS, file.data):
        _refuse_other_structures(file, options)
        return _EDGES.read(file, options)
    try:
        graph = _METIS.read(file, options)
    except InputError as error:
        if _is_metis(file):  # so the options are at fault
            raise
        _refuse_other_structures(file, options)
        if not named_metis and (_has_short_even_lines(file) or not _counts_lines(file)):
            return _EDGES.read(file, options)
        if named_metis and _has_short_even_lines(file) and len(file.rows.lines) > 4:
            cause = f"{error.cause}. If this is an edge list and not METIS, use --format edges"
            raise file.error(cause, error.line) from None
        raise
    if not named_metis and np.diff(graph.first_arcs).max(initial=0) <= 3:
        lengths = file.rows.lengths[file.rows.lengths > 0]
        if len(lengths) > 1 and lengths.min() == lengths.max() <= 3:
            raise file.error(f"this could be a METIS graph or an edge list; {_CHOICE}")
    return graph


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

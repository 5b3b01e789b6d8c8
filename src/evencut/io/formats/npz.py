"""A sparse matrix as scipy.sparse.save_npz writes it. Nothing is ever unpickled."""

import math
from dataclasses import replace
from typing import TYPE_CHECKING, Any

import numpy as np

from evencut.errors import InputError
from evencut.graph import Graph, Origin
from evencut.graph.attributes import listed
from evencut.graph.containers import from_matrix
from evencut.graph.read_options import DEFAULT_WEIGHT, ReadOptions
from evencut.graph.size_limits import check_size, check_unlisted
from evencut.io.source import open_zip
from evencut.io.text.file import TextFile

if TYPE_CHECKING:
    from zipfile import ZipFile

# The second and third are those of graph-learning benchmarks, whose matrices are always CSR.
_PREFIXES = ("", "adj_", "adj_matrix.")
_INDEX_ARRAYS = {
    **dict.fromkeys(("csr", "csc", "bsr"), ("indices", "indptr")),
    "dia": ("offsets",),
}


def read_npz(file: TextFile, options: ReadOptions) -> Graph:
    if options.edge_weight == "value":  # as for a Matrix Market file
        options = replace(options, edge_weight=DEFAULT_WEIGHT)
    with open_zip(file.path, file.data) as archive:
        matrix = _load(file, archive)
    if options.edge_weight == "abs":
        matrix, options = abs(matrix), replace(options, edge_weight=DEFAULT_WEIGHT)
    try:
        graph = from_matrix(matrix, options)
    except InputError as error:
        advice = "--edge-weight abs drops signs, and --edge-weight none keeps"
        raise file.error(error.cause.replace("pass edge_weight=None to use", advice)) from None
    used = () if options.edge_weight is None else (("edge weight", "data"),)
    return replace(graph, origin=Origin("SciPy matrix", used))


def _load(file: TextFile, archive: "ZipFile") -> Any:
    """SciPy's own loader trusts every size and index in the file."""
    import scipy.sparse

    names = [name.removesuffix(".npy") for name in archive.namelist()]
    prefix = next((p for p in _PREFIXES if f"{p}shape" in names and f"{p}data" in names), None)
    if prefix is None or (not prefix and "format" not in names):
        raise file.error(
            f"this holds the arrays {listed(names)}, and no matrix from scipy.sparse.save_npz"
        )

    def array(name: str) -> Any:
        return _read_array(file, archive, f"{prefix}{name}.npy")

    layout = "csr" if prefix else array("format").astype(str).item()
    shape, values = tuple(array("shape").tolist()), array("data")
    if len(shape) != 2 or shape[0] != shape[1]:
        raise file.error(f"only a square matrix is a graph, but this has the shape {shape[:9]}")
    check_size(shape[0], values.size, file.path)
    check_unlisted(shape[0], 2 * values.size, file.path, None)
    if layout == "coo":
        indices = [tuple(array("coords") if "coords" in names else map(array, ("row", "col")))]
    else:
        indices = list(map(array, _INDEX_ARRAYS[layout]))
    matrix = getattr(scipy.sparse, f"{layout}_array")((values, *indices), shape=shape)
    if hasattr(matrix, "check_format"):
        matrix.check_format(full_check=True)
    return matrix.tocoo()


def _read_array(file: TextFile, archive: "ZipFile", name: str) -> Any:
    with archive.open(name) as member:
        is_first = np.lib.format.read_magic(member) == (1, 0)
        read = (
            np.lib.format.read_array_header_1_0 if is_first else np.lib.format.read_array_header_2_0
        )
        shape, _, kind = read(member)
        if kind.hasobject:
            raise file.error(f"{name} holds pickled objects, which could run code and are not read")
        if math.prod(shape) * max(1, kind.itemsize) > archive.getinfo(name).file_size:
            raise file.error(f"{name} promises more than it holds; the file may be truncated")
        member.seek(0)
        return np.lib.format.read_array(member, allow_pickle=False)

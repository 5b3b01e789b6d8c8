"""A stand-in for pymetis: write `from evencut import pymetis` in place of `import pymetis`.

The arguments, defaults and return types are pymetis's. No part is empty where there are enough
vertices. If the balance or contiguity cannot be kept, a `RuntimeWarning` says so. Input that METIS
would crash on or misread raises `evencut.InputError`, which is a `ValueError`.
"""

import warnings
from array import array
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from evencut.arrays import Indices
from evencut.compat.partitioning import partition
from evencut.compat.request import Request
from evencut.errors import InputError, quoted
from evencut.graph import Graph
from evencut.problem import Problem, check_integer
from evencut.problem.recount import value_units
from evencut.pymetis.constants import (
    CType,
    DebugLevel,
    GType,
    IPType,
    ObjType,
    OptionKey,
    OPType,
    PType,
    RType,
)
from evencut.pymetis.inputs import CSRAdjacency, cells_of, graph_of
from evencut.pymetis.options import Options, checked_options, request_of

__all__ = [
    "CSRAdjacency",
    "CType",
    "DebugLevel",
    "GType",
    "GraphPartition",
    "IPType",
    "MeshPartition",
    "OPType",
    "ObjType",
    "OptionKey",
    "Options",
    "PType",
    "RType",
    "nested_dissection",
    "part_graph",
    "part_mesh",
    "verify_nd",
    "version",
    "version_tuple",
    "zero_copy_dtype",
]

# Of the pymetis whose interface this is, since callers test it to learn what they may pass.
version_tuple = (2025, 2, 2)
version = ".".join(map(str, version_tuple))

IntSequence: TypeAlias = Sequence[int] | NDArray[Any]
PythonicGraph: TypeAlias = Sequence[IntSequence] | Mapping[int, IntSequence]

_MAX_RECURSIVE_PARTS = 8


class GraphPartition(NamedTuple):
    """The cut, or the volume if that was minimised, and the part of each vertex."""

    edge_cuts: int
    vertex_part: Sequence[int]


class MeshPartition(NamedTuple):
    """The cut of the graph that was partitioned, and the part of each element and of each node."""

    edge_cuts: int
    element_part: Sequence[int]
    vertex_part: Sequence[int]


def part_graph(
    nparts: int,
    adjacency: PythonicGraph | CSRAdjacency | None = None,
    xadj: IntSequence | None = None,
    adjncy: IntSequence | None = None,
    *,
    vweights: IntSequence | None = None,
    eweights: IntSequence | None = None,
    tpwgts: Sequence[float] | None = None,
    recursive: bool | None = None,
    contiguous: bool | None = None,
    options: Options | None = None,
    warn_on_copies: bool = False,
) -> GraphPartition:
    """Split a graph into parts of equal weight with a light cut.

    Args:
        nparts: The number of parts.
        adjacency: The neighbours of each vertex, from 0, with each edge in both directions.
        xadj: With `adjncy`, the two arrays of a `CSRAdjacency`, in place of `adjacency`.
        adjncy: See `xadj`.
        vweights: A weight for each vertex; or several for each, one vertex after another.
        eweights: A weight for each neighbour of each vertex, in the order of the adjacency.
        tpwgts: The relative size of each part.
        recursive: If true, a part may be 0.1 % above its share by default, and else 3 %. It is
            true by default for up to 8 parts.
        contiguous: The same as the option `contig`.
        options: See `Options`.
        warn_on_copies: Has no effect: the graph is always copied, since its rows are sorted.

    Returns:
        A pair of the cut and the part of each vertex.

    Examples:
        >>> from evencut import pymetis
        >>> cut, parts = pymetis.part_graph(2, [[1], [0, 2], [1, 3], [2]])
        >>> cut, sorted(parts)
        (1, [0, 0, 1, 1])
    """
    graph, options = graph_of(adjacency, xadj, adjncy, vweights, eweights), checked_options(options)
    if contiguous:
        if options.contig == 0:
            raise RuntimeError("contiguous is true, but the option contig is 0")
        options.contig = 1
    is_recursive = nparts <= _MAX_RECURSIVE_PARTS if recursive is None else bool(recursive)
    request = request_of(nparts, options, tpwgts, len(graph.all_weights), recursive=is_recursive)
    if nparts == 1:
        return GraphPartition(0, [0] * graph.vertex_count)
    found = partition(graph, request)
    _warn(found.warnings)
    return GraphPartition(_value(graph, request, found.assignment), _as_array(found.assignment))


def part_mesh(
    n_parts: int,
    connectivity: Sequence[IntSequence] | NDArray[Any],
    options: Options | None = None,
    tpwgts: Sequence[float] | None = None,
    gtype: int | None = None,
    ncommon: int = 1,
) -> MeshPartition:
    """Split the nodes or the elements of a mesh into equal parts, and let the others follow.

    Args:
        n_parts: The number of parts.
        connectivity: The nodes of each element, numbered from 0 without gaps.
        options: See `Options`. By default a part may be 3 % above its share.
        tpwgts: The relative size of each part.
        gtype: `GType.NODAL`, the default, balances the nodes; `GType.DUAL` the elements.
        ncommon: For `GType.DUAL`, elements with so many common nodes are joined.

    Returns:
        The cut, the part of each element and the part of each node.

    Examples:
        >>> from evencut import pymetis
        >>> strip = [[0, 1, 2], [1, 2, 3], [2, 3, 4], [3, 4, 5]]
        >>> pymetis.part_mesh(2, strip, gtype=pymetis.GType.DUAL, ncommon=2).edge_cuts
        1
    """
    from evencut.compat.meshes import partition_mesh

    cells, options = cells_of(connectivity), checked_options(options)
    if gtype not in (None, GType.NODAL, GType.DUAL):
        raise InputError(f"gtype must be GType.NODAL or GType.DUAL, not {quoted(gtype)}")
    check_integer(ncommon, "ncommon", least=0)
    request = request_of(n_parts, options, tpwgts, 1, recursive=options.ptype == PType.RB)
    if n_parts == 1:
        return MeshPartition(0, [0] * len(cells), [0] * cells.node_count)
    found = partition_mesh(cells, request, dual=gtype == GType.DUAL, common=max(1, int(ncommon)))
    _warn(found.warnings)
    value = _value(found.graph, request, found.assignment)
    return MeshPartition(value, _as_array(found.elements), _as_array(found.nodes))


def nested_dissection(
    adjacency: PythonicGraph | CSRAdjacency | None = None,
    xadj: IntSequence | None = None,
    adjncy: IntSequence | None = None,
    vweights: IntSequence | None = None,
    options: Options | None = None,
) -> tuple[Sequence[int], Sequence[int]]:
    """Order a sparse symmetric matrix so that its Cholesky factor has little fill.

    Args:
        adjacency: As for `part_graph`.
        xadj: Likewise.
        adjncy: Likewise.
        vweights: The number of unknowns that each vertex stands for.
        options: Only `seed` has an effect.

    Returns:
        The vertices in the order of elimination, and the place of each vertex in that order.

    Examples:
        >>> from evencut import pymetis
        >>> order, places = pymetis.nested_dissection([[1], [0, 2], [1]])
        >>> [places[vertex] for vertex in order]
        [0, 1, 2]
    """
    from evencut.compat.ordering import order

    graph, options = graph_of(adjacency, xadj, adjncy, vweights, None), checked_options(options)
    graph.require_one_weight("an ordering")
    weights = None if graph.vertex_weights.are_ones else graph.vertex_weights.units
    ordering, places = order(graph, options.seed, weights)
    return _as_array(ordering.permutation), _as_array(places)


def verify_nd(perm: IntSequence, iperm: IntSequence) -> int:
    """Check what `nested_dissection` returned.

    Args:
        perm: The vertices in the order of elimination.
        iperm: The place of each vertex in that order.

    Returns:
        0 if the two are permutations and each other's inverse; otherwise not 0.

    Examples:
        >>> from evencut import pymetis
        >>> pymetis.verify_nd([2, 0, 1], [1, 2, 0])
        0
    """
    forward, backward, places = np.asarray(perm), np.asarray(iperm), np.arange(len(perm))
    is_valid = np.array_equal(np.sort(forward), places)
    return 0 if is_valid and np.array_equal(np.argsort(forward), backward) else 2


def zero_copy_dtype() -> np.dtype[np.int64]:
    """Name the type of the integers that are returned. Any other is taken as well.

    Returns:
        NumPy's `int64`.

    Examples:
        >>> from evencut import pymetis
        >>> pymetis.zero_copy_dtype()
        dtype('int64')
    """
    return np.dtype(np.int64)


def _value(graph: Graph, request: Request, assignment: Indices) -> int:
    problem = Problem(graph, parts=request.parts, objective=request.objective)
    return int(problem.value_weights.to_number(value_units(problem, assignment)))


def _warn(messages: Iterable[str]) -> None:
    for message in messages:
        warnings.warn(message, RuntimeWarning, stacklevel=3)


def _as_array(numbers: NDArray[Any]) -> Sequence[int]:
    return array("q", numbers.astype(np.int64).tobytes())

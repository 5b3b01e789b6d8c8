"""Writes a graph as a METIS file."""

import numpy as np

from evencut.arrays import Integers, Mask
from evencut.errors import InputError
from evencut.graph import Graph
from evencut.weights import Weights

_LINE_END = -1
_FIELDS_AT_ONCE = 2**16  # so that the digits stay in the cache


def format_metis(graph: Graph) -> bytes:
    """Vertex i of the file is the graph's vertex i - 1. Weights are listed unless all are 1."""
    graph.require_one_weight("the writer of METIS files")
    has_loads, has_costs = map(_needs_listing, (graph.vertex_weights, graph.arc_weights))
    code = f" 0{has_loads:d}{has_costs:d}" if has_loads or has_costs else ""
    fields, starts = graph.heads.astype(np.int64) + 1, graph.first_arcs.astype(np.int64)
    if has_costs:
        fields, starts = np.column_stack([fields, graph.arc_weights.units]).ravel(), 2 * starts
    if has_loads:
        fields = np.insert(fields, starts[:-1], graph.vertex_weights.units)
        starts = starts + np.arange(len(starts))
    fields = np.insert(fields, starts[1:], _LINE_END)
    spaced = np.append((fields[:-1] != _LINE_END) & (fields[1:] != _LINE_END), False)
    pieces = [f"{graph.vertex_count} {graph.edge_count}{code}\n".encode()]
    for first in range(0, len(fields), _FIELDS_AT_ONCE):
        chunk = slice(first, first + _FIELDS_AT_ONCE)
        pieces.append(_as_text(fields[chunk], spaced[chunk]))
    return b"".join(pieces)


def _needs_listing(weights: Weights) -> bool:
    if weights.unit != 1 or weights.remainders is not None:
        raise InputError("a METIS file can hold only whole weights")
    return bool((weights.units != 1).any())


def _as_text(fields: Integers, spaced: Mask) -> bytes:
    """Lays each field out in a row of one width, with zero bytes as filling, and drops those."""
    is_number = fields != _LINE_END
    rest = np.where(is_number, fields, 0)
    width = len(str(rest.max()))
    text = np.zeros((len(fields), width + 1), dtype=np.uint8)
    has_digit = is_number
    for column in reversed(range(width)):
        higher = rest // 10
        text[:, column] = (rest - 10 * higher + ord("0")) * has_digit
        rest, has_digit = higher, higher > 0
    text[:, width] = np.where(is_number, ord(" ") * spaced, ord("\n"))
    return text.tobytes().translate(None, b"\0")

"""Reads a graph for where its edges are, whatever they weigh."""

import sys
from dataclasses import replace
from typing import Any

import numpy as np

from evencut.errors import InputError
from evencut.graph import Graph, Origin
from evencut.graph.simplify import simple_graph
from evencut.io.load import load_graph


def load_pattern(source: object, **keywords: Any) -> Graph:
    """Takes the keywords of `load_graph`, except `edge_weight`."""
    if (sparse := sys.modules.get("scipy.sparse")) and sparse.issparse(source):
        source = _stored_entries(source)
    return load_graph(source, edge_weight=None, **keywords)


def _stored_entries(matrix: Any) -> Graph:
    """Zeros too, since a sparse solver gives each stored entry its place in the factor."""
    if len(matrix.shape) != 2 or matrix.shape[0] != matrix.shape[1]:
        raise InputError(f"only a square matrix can be ordered, but its shape is {matrix.shape}")
    entries = matrix.tocoo()
    kept: Any = np.not_equal(entries.row, entries.col)
    graph = simple_graph(
        range(matrix.shape[0]), entries.row[kept], entries.col[kept], None, usually_mirrored=True
    )
    # That an entry repeats or lacks its mirror image is nothing to remark on.
    return replace(graph, origin=Origin("sparse matrix"), notes=())

"""How provers write proofs down. docs/certificate-format.md says what the steps mean."""

import tempfile
import threading
import weakref
import zlib
from collections.abc import Iterable, Iterator
from typing import Any, Protocol, TypeAlias

import numpy as np

from evencut.arrays import Integers
from evencut.checker import graph as checked_graph
from evencut.checker import problem as checked_problem
from evencut.checker.stream import MAX_BLOCK_BYTES, Step
from evencut.graph import Graph
from evencut.problem import Problem

# Steps that wait in a spool: where their blocks start, and their size.
Extent: TypeAlias = tuple[int, int]

_BLOCK_BYTES = MAX_BLOCK_BYTES // 2  # so that one that grows when it is packed still fits
_BYTES_IN_MEMORY = 2**25


class Proof(Protocol):
    def finish(self, bound: int) -> tuple[int, Iterable[bytes]]:
        """After the solve: as much of the bound as it can certify, and the blocks of its sets."""


def encoded(*arrays: Any) -> bytes:
    """Each is a number, or a sequence of them."""
    return b"".join(map(_encoded, arrays))


def _encoded(array: Any) -> bytes:
    numbers = np.ravel(np.asarray(array, dtype=np.int64))
    folded = ((numbers << 1) ^ (numbers >> 63)).astype("<u8")
    width = (int(folded.max(initial=1)).bit_length() + 7) // 8
    planes = folded.view(np.uint8).reshape(-1, 8)[:, :width].T
    return len(numbers).to_bytes(4, "little") + bytes([width]) + planes.tobytes()


def packed(steps: bytes) -> bytes:
    """As blocks of the file."""
    blocks = (
        zlib.compress(steps[start : start + _BLOCK_BYTES], 1)
        for start in range(0, len(steps), _BLOCK_BYTES)
    )
    return b"".join(len(block).to_bytes(4, "little") + block for block in blocks)


def whole_graph() -> bytes:
    """The block that starts the proof of a cut without a decomposition."""
    return packed(encoded(Step.SET, [], []))


class Spool:
    """Holds steps until it is known which proof is wanted. Any thread may use it."""

    def __init__(self) -> None:
        self._file = tempfile.SpooledTemporaryFile(_BYTES_IN_MEMORY)  # noqa: SIM115
        weakref.finalize(self, self._file.close)
        self._lock = threading.Lock()
        self._failure: OSError | None = None

    def add(self, steps: bytes) -> Extent:
        """A full disk must not end the solve, so that shows only when the steps are read."""
        blocks, start = packed(steps), 0
        with self._lock:
            try:
                if self._failure is None:
                    start = self._file.seek(0, 2)
                    self._file.write(blocks)
            except OSError as error:
                self._failure = error
        return start, len(blocks)

    def read(self, extent: Extent) -> bytes:
        with self._lock:
            if self._failure is not None:
                raise self._failure
            self._file.seek(extent[0])
            return self._file.read(extent[1])


class Transcript:
    """Steps that follow each other."""

    def __init__(self, spool: Spool) -> None:
        self._spool, self._waiting = spool, bytearray()
        self._extents: list[Extent] = []

    def add(self, steps: bytes) -> None:
        self._waiting += steps
        if len(self._waiting) >= _BLOCK_BYTES // 4:
            self.flush()

    def flush(self) -> None:
        self._extents.append(self._spool.add(bytes(self._waiting)))
        self._waiting.clear()

    def blocks(self) -> Iterator[bytes]:
        """Of what was flushed."""
        return map(self._spool.read, self._extents)


def graph_to_check(graph: Graph) -> checked_graph.Graph:
    arrays = graph.vertex_weights.units, graph.tails, graph.heads, graph.arc_weights.units
    return checked_graph.Graph.of_arcs(*(each.astype(np.int64) for each in arrays))


def problem_to_check(problem: Problem) -> checked_problem.Problem:
    count, is_cut = problem.graph.vertex_count, not problem.separator
    return checked_problem.Problem(
        graph=graph_to_check(problem.graph),
        separator=problem.separator,
        connected=problem.connected,
        components=-1 if problem.components is None else min(problem.components, count + 1),
        max_difference=0 if is_cut else problem.max_difference,
        least=problem.minimums[: problem.parts * is_cut],
        most=problem.capacities[: problem.parts * is_cut],
        fixed=np.full(count, -1) if problem.pinned is None else problem.pinned.astype(np.int64),
    )


def arc_order(graph: Graph) -> Integers:
    """The graph's arcs in the certificate's order."""
    return np.lexsort((graph.heads, graph.tails))

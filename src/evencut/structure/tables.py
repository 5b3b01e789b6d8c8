"""The dynamic program of Theorem 4 and its siblings, on any graph with an elimination order."""

import math
from collections.abc import Generator
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from evencut import _native
from evencut.arrays import Floats, Indices, Integers
from evencut.structure.elimination import Elimination

# The least that a state takes, with its key and one run, while its table is being built.
_BYTES_PER_STATE = 250
_FIRST_SLICE = 1_000_000


@dataclass(frozen=True, kw_only=True)
class Rules:
    parts: int
    separator: bool
    components: int | None
    capacity: int  # of each part
    target: int  # only costs below it are kept


class TablesTooLargeError(MemoryError):
    """The message reads on from the name of whatever wanted the tables."""

    def __init__(self, elimination: Elimination, needed: float, limit: int) -> None:
        width = f"{'' if elimination.complete else 'at least '}{elimination.width}"
        amount = f"about {_size_text(needed)}" if needed > limit else f"over {_size_text(limit)}"
        super().__init__(
            f"met a tree decomposition of width {width}, whose tables would need {amount}; "
            f"the memory limit is {_size_text(limit)}"
        )


def _size_text(size: float) -> str:
    power = min(4, int(math.log(max(size, 1), 1024)))
    scaled = size / 1024**power
    digits = ",.0f" if 10 <= scaled < 1e6 else ".2g"
    return f"{scaled:{digits}} {('bytes', 'KB', 'MB', 'GB', 'TB')[power]}"


def labellings(graph: _native.Graph, elimination: Elimination, rules: Rules) -> Floats:
    """For each bag, the ways to give parts to its vertices, up to renaming the parts."""
    sizes = np.minimum(elimination.bag_sizes, _native.MAX_TABLE_WIDTH + 2)
    most_removed = 0
    if rules.separator:
        lightest = np.sort(graph.vertex_weights())[: _native.MAX_TABLE_WIDTH + 2]
        most_removed = int(np.count_nonzero(np.cumsum(lightest) < rules.target))
    largest = int(sizes.max(initial=0))
    return _labellings_by_size(largest, rules.parts, most_removed)[sizes]


@lru_cache(maxsize=1024)
def _labellings_by_size(largest: int, parts: int, most_removed: int) -> Floats:
    # Stirling numbers: splits[k] ways to split the vertices so far into k non-empty parts.
    splits, kept = [1], [1]
    for _ in range(largest):
        pairs = zip([*splits, 0], [0, *splits], strict=True)
        splits = [k * same + fewer for k, (same, fewer) in enumerate(pairs)]
        kept.append(sum(splits[: parts + 1]))
    counts = [
        sum(
            math.comb(size, gone) * kept[size - gone] for gone in range(min(size, most_removed) + 1)
        )
        for size in range(largest + 1)
    ]
    return np.array(counts, dtype=np.float64)


def _bytes_needed(states: Floats) -> float:
    """Roughly, before any pruning: every table is kept for the traceback."""
    return float(_BYTES_PER_STATE * states.max(initial=0) + _BYTES_PER_STATE / 5 * states.sum())


class Tables:
    def __init__(
        self,
        graph: _native.Graph,
        elimination: Elimination,
        rules: Rules,
        memory_limit: int,
    ) -> None:
        self._states = labellings(graph, elimination, rules)
        needed = _bytes_needed(self._states)
        self._fits = needed <= memory_limit
        self._too_large = TablesTooLargeError(elimination, needed, memory_limit)
        if elimination.width > _native.MAX_TABLE_WIDTH:
            raise self._too_large
        count = graph.vertex_count
        self._solver = _native.TableSolver(
            graph,
            elimination.order,
            rules.parts if rules.parts <= 2 else max(3, min(rules.parts, count)),
            rules.separator,
            -1 if rules.components is None else min(rules.components, count + 1),
            rules.capacity,
            rules.target,
            memory_limit,
        )

    @property
    def finished(self) -> bool:
        return self._solver.finished

    @property
    def fraction_done(self) -> float:
        return float(self._states[: self._solver.eliminated].sum() / max(1, self._states.sum()))

    def check_estimate(self) -> None:
        """Refuse before anything is allocated. Without this, only the real size counts."""
        if not self._fits:
            raise self._too_large

    def fill(self, control: _native.Control) -> Generator[int, None, None]:
        """Yields the work of each slice, until the tables are finished or there is a stop."""
        solver = self._solver
        while not solver.finished and not control.stopped:
            before = solver.work
            solver.run(max(_FIRST_SLICE, before // 4), control)
            if solver.out_of_memory:
                raise self._too_large
            yield solver.work - before

    def outcomes(self) -> Integers:
        """Rows (cost, low, high): with two parts, one of them can have any weight in that range."""
        return self._solver.outcomes().reshape(-1, 3)

    def trace(self, outcome: int, load: int, control: _native.Control) -> Indices | None:
        """An assignment for a row of `outcomes`, with that weight in part 0. None on a stop."""
        return self._solver.trace(outcome, load, control)

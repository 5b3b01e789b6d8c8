"""Time against the parameter and against n, beside the growth of the paper's bounds."""

import math
import time
from collections import deque
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from matplotlib.figure import Figure

import evencut
from benchmarks import planted
from benchmarks.harness import THREADS
from evencut.engine.protocol import GaveUp
from evencut.engine.settings import Settings
from evencut.engine.state import SharedState
from evencut.methods import PROVERS
from evencut.solver.supervisor import supervise

# A series ends at its first graph that takes longer.
_SECONDS = 3
# Each is held while the other varies.
SIZE, EXTRA = 1000, 8


@dataclass(frozen=True)
class Series:
    name: str
    base: planted.Base
    method: str
    parts: int
    bound_name: str
    bound: Callable[[int, int], float]  # of n and the parameter
    extras: Sequence[int]
    sizes: Sequence[int]


def _tables(labels: int) -> tuple[str, Callable[[int, int], float]]:
    power = 2 * labels + 1
    return f"$2^k n^{power}$", lambda size, extra: 2.0**extra * float(size) ** power


_DOUBLINGS = [250 * 2**i for i in range(11)]
_COVER_BOUND = ("$k^k n^3$", lambda size, extra: math.pow(extra, extra) * size**3)
_TABLES = ("cliquewidth", 2)
SERIES = [
    Series("clusters", planted.clusters, *_TABLES, *_tables(2), range(4, 17, 2), _DOUBLINGS[:6]),
    Series("cograph", planted.cograph, *_TABLES, *_tables(2), range(4, 17, 2), _DOUBLINGS[:5]),
    Series("forest", planted.forest, *_TABLES, *_tables(3), range(4, 17, 2), _DOUBLINGS[:8]),
    Series(
        "cover, 16 parts",
        planted.edgeless,
        "vertex-cover",
        16,
        *_COVER_BOUND,
        range(4, 17),
        _DOUBLINGS,
    ),
]


def draw(picture: Path, folder: Path) -> None:
    figure = Figure(figsize=(10, 4.4), layout="constrained")
    by_extra, by_size = figure.subplots(1, 2, sharey=True)
    for index, series in enumerate(SERIES):
        for axes, places, points in (
            (by_extra, series.extras, [(SIZE, extra) for extra in series.extras]),
            (by_size, series.sizes, [(size, EXTRA) for size in series.sizes]),
        ):
            seconds = _measure(series, points, folder)
            if not seconds:
                raise SystemExit(f"the smallest graph of {series.name} was not solved in time")
            axes.plot(places[: len(seconds)], seconds, f"C{index}o-", label=series.name, ms=4)
            growth = [seconds[0] * series.bound(*p) / series.bound(*points[0]) for p in points]
            axes.plot(places, growth, f"C{index}:", label=series.bound_name)
    by_extra.set(yscale="log", ylabel="seconds to a proof")
    fastest = min(min(line.get_ydata()) for axes in figure.axes for line in axes.lines)
    by_extra.set_ylim(fastest / 2, 20)
    by_extra.set(xlabel="extra vertices, k", title=f"n = {SIZE:,}", xticks=range(4, 17, 2))
    by_size.set(xscale="log", xlabel="vertices, n", title=f"k = {EXTRA}")
    figure.legend(*by_size.get_legend_handles_labels(), loc="outside lower center", ncols=4)
    figure.savefig(picture, dpi=90)


def _measure(series: Series, points: list[tuple[int, int]], folder: Path) -> list[float]:
    times = []
    for size, extra in points:
        edges = planted.planted_edges(series.base, size - extra, extra)
        graph = evencut.load_graph(planted.write_metis(folder / "g.graph", edges, size))
        if (
            seconds := _time_alone(series.method, evencut.Problem(graph, parts=series.parts))
        ) is None:
            break
        times.append(seconds)
    return times


def _time_alone(name: str, problem: evencut.Problem) -> float | None:
    """With the search for structure, but without the heuristic, whose start would hide the rest."""
    method = next(method for method in PROVERS if method.name == name)
    settings = Settings(time_limit=_SECONDS, threads=THREADS)
    state = SharedState(problem, settings)
    with suppress(GaveUp):
        supervise(lambda: deque(method.steps(state), maxlen=0), state, settings)
    return time.monotonic() - settings.started if state.settled else None

"""Draws the parts of a result, and the chart of its value and bound over time."""

import io
import logging
import textwrap
import warnings
from typing import Any

import matplotlib
import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import MaxNLocator

from evencut.arrays import Floats, Indices, Integers
from evencut.errors import counted, printable
from evencut.graph import Graph
from evencut.io.labels import label_text
from evencut.output.answer import Answer
from evencut.output.plot.fonts import font_families
from evencut.output.plot.layout import lay_out
from evencut.output.summary import part_name, percent, value_name
from evencut.problem import SEPARATOR

# Okabe and Ito's colours, which colour-blind readers can tell apart. Black is kept for the cut.
COLOURS = ("#0072B2", "#E69F00", "#009E73", "#CC79A7", "#56B4E9", "#D55E00", "#F0E442", "#999999")
_BLACK = "#000000"
_MAX_LABELS = 60
_MAX_EDGES = 80_000  # of each kind, cut and uncut
_MAX_INK = 4_000  # the length of those edges together, in widths of the picture
_MAX_VECTOR_SHAPES = 20_000  # more are put into an SVG as an image
_DOTS_PER_INCH = 130


class Picture(Figure):
    """A notebook shows a plain Figure only once pyplot has been used."""

    def _repr_png_(self) -> bytes:
        return render(self, "png")


def draw(result: Answer, coordinates: Floats | None, *, for_svg: bool = False) -> Figure:
    figure = Picture(figsize=(11, 6.5), facecolor="white")
    if result.assignment is None:
        figure.set_size_inches(7, 4.5)
        _draw_history(figure.add_axes((0.12, 0.13, 0.83, 0.66)), result)
    else:
        if coordinates is None:
            coordinates = lay_out(result.problem.graph, result.assignment)
        axes = figure.add_axes((0.01, 0.03, 0.66, 0.87))
        legend = _draw_parts(axes, result, result.assignment, coordinates, for_svg)
        figure.legend(handles=legend, loc="upper left", bbox_to_anchor=(0.7, 0.9), frameon=False)
        _draw_history(figure.add_axes((0.745, 0.1, 0.235, 0.34)), result)
    figure.suptitle(_headline(result), x=0.02, ha="left", fontsize=14, parse_math=False)
    return figure


def render(figure: Figure, file_format: str) -> bytes:
    picture = io.BytesIO()
    settings: Any = {"svg.hashsalt": "evencut", "svg.fonttype": "none"}
    with matplotlib.rc_context(settings), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing|Matplotlib currently does not support")
        metadata = {"Date": None} if file_format == "svg" else None
        figure.savefig(picture, format=file_format, dpi=_DOTS_PER_INCH, metadata=metadata)
    return picture.getvalue()


def _headline(result: Answer) -> str:
    if result.value is None:
        reasons = [note for note in result.notes if note.startswith(("there is no", "no "))]
        return textwrap.fill(printable(": ".join([result.status.capitalize(), *reasons[:1]])), 60)
    value = f"{value_name(result).capitalize()} {result.value:,.12g}"
    if result.status == "optimal":
        return f"{value}, proved optimal"
    return f"{value}, lower bound {result.lower_bound:,.12g}, gap {percent(result.gap or 0)}"


def part_colours(graph: Graph, assignment: Integers, parts: int) -> Integers:
    """With more parts than colours, those that share one should share few edges."""
    colour = np.arange(parts) % len(COLOURS)
    if parts > len(COLOURS):
        here, there = assignment[graph.tails], assignment[graph.heads]
        order = np.flatnonzero(there < here)
        order = order[np.argsort(here[order], kind="stable")]
        bounds = np.searchsorted(here[order], np.arange(parts + 1))
        for part in np.flatnonzero(np.diff(bounds)):
            earlier = there[order[bounds[part] : bounds[part + 1]]]
            clashes = np.bincount(colour[earlier], minlength=len(COLOURS))
            colour[part] = (np.roll(clashes, -colour[part]).argmin() + colour[part]) % len(COLOURS)
    return colour


def _draw_parts(
    axes: Axes, result: Answer, assignment: Integers, points: Floats, for_svg: bool
) -> list[Line2D]:
    """Returns the entries of the legend."""
    problem, graph = result.problem, result.problem.graph
    count = graph.vertex_count
    colour = part_colours(graph, assignment, problem.parts)
    as_image = count + graph.edge_count > _MAX_VECTOR_SHAPES
    upward = graph.tails < graph.heads
    ends = np.column_stack([graph.tails[upward], graph.heads[upward]])
    size = _vertex_size(ends, points)
    sides = assignment[ends]
    removed = (assignment == SEPARATOR) & problem.separator
    crossing = (sides[:, 0] != sides[:, 1]) | removed[ends[:, 0]]

    inner, outer = (_affordable(ends[chosen], points) for chosen in (~crossing, crossing))
    width = float(np.clip(size / 7, 0.3, 1.2))
    shades = matplotlib.colors.to_rgba_array(COLOURS)
    inner_style = {"colors": shades[colour[assignment[inner[:, 0]]]], "alpha": 0.5}
    _draw_edges(axes, points[inner], as_image, linewidths=width, zorder=1, **inner_style)
    boldness = float(np.clip(25 / np.sqrt(len(outer) + 1), 0.15, 2.2))
    if problem.separator:
        _draw_edges(
            axes, points[outer], as_image, linewidths=min(width, boldness), colors="#777777"
        )
    else:
        # A few cut edges go on top. Thousands would hide the parts.
        style = {
            "zorder": 4 if size < 5 and len(outer) < 2000 else 2,
            "alpha": min(1, 2 * boldness),
        }
        _draw_edges(axes, points[outer], as_image, linewidths=boldness, colors=_BLACK, **style)
    kept = np.flatnonzero(~removed)
    dots: Any = {"linewidths": 0, "zorder": 3, "rasterized": as_image}
    axes.scatter(
        points[kept, 0], points[kept, 1], s=size**2, c=shades[colour[assignment[kept]]], **dots
    )
    if removed.any():
        large = max(size, float(np.clip(60 / np.sqrt(removed.sum()), 2, 7)))
        marks: Any = {"marker": "D", "edgecolors": "white", "linewidths": large / 10, "zorder": 5}
        axes.scatter(
            points[removed, 0],
            points[removed, 1],
            s=large**2,
            c=_BLACK,
            rasterized=as_image,
            **marks,
        )
    caption = f"{counted(count, 'vertex', 'vertices')}, {counted(graph.edge_count, 'edge')}"
    if (drawn := len(inner) + len(outer)) < graph.edge_count:
        caption += f", of which {drawn:,} are drawn"
    if count <= _MAX_LABELS and (left_out := _draw_labels(axes, graph, points, size, for_svg)):
        note = f"{counted(left_out, 'label')} left out: no installed font has the characters"
        logging.getLogger("evencut").warning("%s; install one such as Noto Sans CJK", note)
        caption += f"; {note}"
    axes.set_title(caption, loc="left", x=0.015, fontsize=10, color="#555555")
    axes.set_aspect("equal", adjustable="datalim")
    axes.margins(0.06 if count <= _MAX_LABELS else 0.02)
    axes.set_axis_off()
    return _legend(result, int(crossing.sum()))


def _lengths(ends: Indices, points: Floats) -> Floats:
    """In widths of the picture."""
    extent = float(np.ptp(points, axis=0).max()) or 1.0
    return np.asarray(np.hypot(*((points[ends[:, 0]] - points[ends[:, 1]]) / extent).T))


def _vertex_size(ends: Indices, points: Floats) -> float:
    """In points: small enough to leave room between vertices, and to show a usual edge."""
    room = 230 / np.sqrt(len(points) + 1)
    if len(ends):
        room = np.clip(300 * np.median(_lengths(ends, points)), room / 2, room)
    return float(np.clip(room, 1.2, 14))


def _affordable(ends: Indices, points: Floats) -> Indices:
    """A sample of the edges, if all would take long to draw and only make a blot."""
    if not len(ends):
        return ends
    ink = _lengths(ends, points).sum()
    most = min(_MAX_EDGES, int(len(ends) * _MAX_INK / max(ink, _MAX_INK)))
    return ends if most >= len(ends) else np.random.default_rng(0).permutation(ends)[:most]


def _draw_edges(axes: Axes, segments: Any, as_image: bool, **style: Any) -> None:
    if len(segments):
        axes.add_collection(LineCollection(segments, rasterized=as_image, **style))


def _draw_labels(axes: Axes, graph: Graph, points: Floats, size: float, for_svg: bool) -> int:
    """Returns how many were left out. An SVG keeps all, since its viewer supplies the fonts."""
    texts = [
        text if len(text) <= 24 else text[:23] + "\N{HORIZONTAL ELLIPSIS}"
        for text in map(label_text, graph.labels)
    ]
    families, missing = font_families("".join(texts))
    legible = [
        (text, point)
        for text, point in zip(texts, points, strict=True)
        if for_svg or missing.isdisjoint(text)
    ]
    for text, (x, y) in legible:
        axes.annotate(
            text,
            (x, y),
            xytext=(0, size / 2 + 2),
            textcoords="offset points",
            ha="center",
            fontsize=8,
            fontfamily=families,
            zorder=6,
            parse_math=False,
            usetex=False,
            bbox={"facecolor": "white", "alpha": 0.7, "linewidth": 0, "pad": 0.5},
        )
    return len(texts) - len(legible)


def _legend(result: Answer, crossing_edges: int) -> list[Line2D]:
    problem, weights = result.problem, result.part_weights or ()

    def entry(text: str, colour: str, marker: str = "o") -> Line2D:
        return Line2D([], [], linestyle="", marker=marker, markersize=8, color=colour, label=text)

    if problem.parts <= len(COLOURS):
        entries = [
            entry(f"{part_name(result, part)}: weight {weights[part]:,.12g}", COLOURS[part])
            for part in range(problem.parts)
        ]
    else:
        text = f"{problem.parts:,} parts, in colours that repeat\n"
        entries = [entry(f"{text}weight {min(weights):,.12g} to {max(weights):,.12g}", COLOURS[0])]
    if problem.separator:
        return [*entries, entry(f"separator: weight {weights[SEPARATOR]:,.12g}", _BLACK, "D")]
    text = counted(crossing_edges, "cut edge")
    return [*entries, Line2D([], [], color=_BLACK, linewidth=2.2, label=text)]


def _draw_history(axes: Axes, result: Answer) -> None:
    seconds = [point.seconds for point in result.history]
    values = np.array([np.nan if p.value is None else p.value for p in result.history], float)
    bounds = np.array([point.lower_bound for point in result.history], float)
    line: Any = {"where": "post", "marker": "o", "markersize": 4, "markevery": [-1]}
    if result.value is not None:
        axes.fill_between(seconds, bounds, values, step="post", color="#EEEEEE", linewidth=0)
        axes.step(seconds, values, color=_BLACK, label=f"best {value_name(result)}", **line)
    axes.step(seconds, bounds, color=COLOURS[5], linestyle="--", label="lower bound", **line)
    # A poor first answer should not flatten the rest.
    top = np.nanmax([*values, *bounds, 0])
    top = (min(top, 3 * result.value) if result.value else top) or 1
    axes.set(xlabel="seconds", xlim=(0, 1.05 * result.seconds), ylim=(-0.03 * top, 1.1 * top))
    axes.xaxis.set_major_locator(MaxNLocator(4))
    axes.yaxis.set_major_locator(MaxNLocator(5, integer=isinstance(result.lower_bound, int)))
    axes.spines[["top", "right"]].set_visible(False)
    axes.legend(frameon=False, ncols=2, loc="lower center", bbox_to_anchor=(0.45, 1), fontsize=9)

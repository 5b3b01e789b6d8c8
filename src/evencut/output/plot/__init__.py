"""Pictures of a result. Only `drawing` needs matplotlib, which is the extra `plot`."""

import importlib.util
from pathlib import Path
from typing import TYPE_CHECKING, Any

from evencut.errors import InputError
from evencut.io.atomic_write import write_atomically
from evencut.output.answer import Answer

if TYPE_CHECKING:
    from matplotlib.figure import Figure

INSTALL_HINT = "pictures need matplotlib: install evencut with its plot extra, or matplotlib itself"


def has_matplotlib() -> bool:
    return importlib.util.find_spec("matplotlib") is not None


def picture_format(path: str) -> str:
    suffix = Path(path).suffix.lower()
    if suffix not in (".png", ".svg"):
        raise InputError("the name of a picture must end in .png or .svg", path)
    return suffix[1:]


def plot_result(result: Answer, path: str | None, coordinates: Any) -> "Figure":
    for_svg = path is not None and picture_format(path) == "svg"
    if not has_matplotlib():
        raise ModuleNotFoundError(INSTALL_HINT, name="matplotlib")
    from evencut.io.coordinates import load_coordinates
    from evencut.output.plot import drawing

    graph = result.problem.graph
    points = graph.coordinates if coordinates is None else load_coordinates(coordinates, graph)
    figure = drawing.draw(result, points, for_svg=for_svg)
    if path is not None:
        write_atomically(path, drawing.render(figure, picture_format(path)))
    return figure

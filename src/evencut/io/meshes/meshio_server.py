"""The helper process that runs meshio: one pickled request on stdin, and one reply on stdout.

meshio prints, exits, and in some formats reads a truncated file for ever. Here that harms no one,
and its known faults can be mended without changing the meshio of the user's own program.
"""

import builtins
import contextlib
import io
import os
import pickle
import re
import sys
from collections.abc import Callable
from typing import Any

import meshio
import numpy as np

from evencut.io.meshes.meshio_repairs import repair_meshio

_MAX_READS_AT_THE_END = 1000
# After these warnings meshio goes on, with cells missing.
_LOSSES = r"(?m)^Warning: (.*(cannot handle \(type|not closed by|keyword \w+[PQ][2-9]).*)"
_AXIS_ALIGNED = {"pixel": ("quad", [0, 1, 3, 2]), "voxel": ("hexahedron", [0, 1, 3, 2, 4, 5, 7, 6])}
# The nodes in VTK's order, where meshio leaves them in the format's own.
_ORDERS = {
    ("abaqus", "line3"): [0, 2, 1],
    ("gmsh", "wedge18"): [0, 1, 2, 3, 4, 5, 6, 9, 7, 12, 14, 13, 8, 10, 11, 15, 17, 16],
}
_FIELDS = "points point_data cell_data point_sets cell_sets field_data gmsh_periodic"


class _GuardedFile(io.FileIO):
    """Stops a loop that waits for a line which never comes."""

    reads_at_the_end = 0

    def readinto(self, buffer: Any) -> int:
        count = super().readinto(buffer)
        self.reads_at_the_end = 0 if count else self.reads_at_the_end + 1
        if self.reads_at_the_end > _MAX_READS_AT_THE_END:
            raise EOFError("the file ends too soon")
        return count


def _guarded_open(file: Any, mode: str = "r", *arguments: Any, **keywords: Any) -> Any:
    if mode not in ("r", "rb") or arguments or keywords:
        return io.open(file, mode, *arguments, **keywords)  # noqa: UP020
    buffered = io.BufferedReader(_GuardedFile(file))
    return buffered if mode == "rb" else io.TextIOWrapper(buffered, "utf-8-sig", "replace")


def read(path: str, format_name: str) -> dict[str, Any]:
    printed = io.StringIO()
    builtins.open = _guarded_open
    with contextlib.redirect_stderr(printed):
        mesh = meshio._helpers.reader_map[format_name](path)
    if loss := re.search(_LOSSES, printed.getvalue()):
        raise ValueError(loss[1])
    cells = []
    for block in mesh.cells:
        own = block.type, _ORDERS.get((format_name, block.type))
        name, order = _AXIS_ALIGNED.get(block.type, own)
        cells.append((name, block.data if order is None else block.data[:, order]))
    return {name: getattr(mesh, name) for name in _FIELDS.split()} | {"cells": cells}


def write(path: str, format_name: str, fields: dict[str, Any], options: dict[str, Any]) -> None:
    for at, (name, rows) in enumerate(fields["cells"]):
        if order := _ORDERS.get((format_name.removesuffix("22"), name)):
            fields["cells"][at] = name, rows[:, np.argsort(order)]
    with np.printoptions(legacy="1.25" if int(np.__version__[0]) > 1 else False):  # it uses repr
        meshio.write(path, meshio.Mesh(**fields), format_name, **options)


FUNCTIONS: dict[str, Callable[..., Any]] = {"read": read, "write": write}


def _serve() -> None:
    replies = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)
    os.environ.update(COLUMNS="1000", TERM="dumb")  # so that a warning is one plain line
    function, arguments = pickle.load(sys.stdin.buffer)
    reply: tuple[str, Any]
    try:
        repair_meshio()
        reply = "done", FUNCTIONS[function](*arguments)
    except ImportError as error:
        reply = "missing", error.name
    except KeyError as error:
        reply = "failed", f"{error.args[0]} is unknown or missing"
    except (Exception, SystemExit) as error:
        reply = "failed", str(error)
    with replies:
        pickle.dump(reply, replies, pickle.HIGHEST_PROTOCOL)


if __name__ == "__main__":
    _serve()

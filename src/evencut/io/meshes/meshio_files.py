"""Reads and writes mesh files through meshio, which runs in a helper process."""

import codecs
import importlib.util
import pickle
import re
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from evencut.errors import InputError
from evencut.graph.mesh import Mesh
from evencut.io.meshes.dialects import in_meshio_dialect, to_old_vtk_order
from evencut.io.meshes.formats import MeshFormat
from evencut.io.source import suffix_of
from evencut.io.text.file import text_of
from evencut.runtime import processes

_MAX_REASON = 200


def read_mesh(path: str, data: bytes, found: MeshFormat) -> Mesh:
    failure = f"this cannot be read as a mesh in the {found.title} format"
    if not data or data.isspace():
        raise InputError("the file is empty", path, 1)
    if found.has_side_files and _holds(path, data) and not _is_utf16(data):
        return Mesh(**_call("read", (path, found.name), path, failure))
    data = _as_plain_text(path, data)
    with _scratch_folder(path) as folder:
        copy = folder / _copy_name(path, data, found)
        copy.write_bytes(in_meshio_dialect(path, data, found.name))
        mesh = Mesh(**_call("read", (str(copy), found.name), path, failure))
    to_old_vtk_order(data, mesh)
    return mesh


def format_mesh(mesh: Mesh, path: str, format_name: str, options: dict[str, Any]) -> bytes:
    with _scratch_folder(path) as folder:
        copy = folder / f"mesh{suffix_of(path)}"
        failure = f"this mesh cannot be written as {copy.suffix}"
        _call("write", (str(copy), format_name, vars(mesh), options), path, failure)
        return copy.read_bytes()


def _require_meshio(path: str) -> None:
    if importlib.util.find_spec("meshio") is None:
        raise InputError(
            "this mesh format needs meshio: install evencut with its mesh extra, or meshio itself",
            path,
        )


def _call(function: str, arguments: tuple[Any, ...], path: str, failure: str) -> Any:
    _require_meshio(path)
    try:
        helper = processes.launch("-m", "evencut.io.meshes.meshio_server")
    except OSError as error:
        raise InputError(f"meshio could not be started: {error.strerror}", path) from None
    try:
        reply = helper.communicate(pickle.dumps((function, arguments), pickle.HIGHEST_PROTOCOL))[0]
    finally:
        processes.end(helper)
    if helper.returncode or not reply:
        raise InputError(f"{failure}: meshio ended with status {helper.returncode}", path)
    outcome, value = pickle.loads(reply)
    if outcome == "missing":
        raise InputError(f"for this format, meshio needs the package {value}: install it", path)
    if outcome == "failed":
        reason = value[:_MAX_REASON] or "it is damaged, or uses what meshio does not know"
        raise InputError(f"{failure}: {reason}", path)
    return value


@contextmanager
def _scratch_folder(path: str) -> Iterator[Path]:
    try:
        with tempfile.TemporaryDirectory(prefix="evencut-") as folder:
            yield Path(folder)
    except OSError as error:
        raise InputError(f"a temporary copy cannot be made: {error.strerror}", path) from None


def _holds(path: str, data: bytes) -> bool:
    """Whether the data is that file as it lies, and not unpacked or from a stream."""
    try:
        return Path(path).is_file() and Path(path).read_bytes() == data
    except (OSError, ValueError):
        return False


def _is_utf16(data: bytes) -> bool:
    return data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))


def _as_plain_text(path: str, data: bytes) -> bytes:
    """UTF-8 with plain line ends and nothing before the first word, unless the file is binary."""
    if b"\0" in data and not _is_utf16(data):
        return data
    text = text_of(path, data).data.lstrip()
    declaration = re.match(rb"<\?xml[^>]*+>", text)  # it may name the encoding that the text had
    return text[declaration.end() :] if declaration else text


def _copy_name(path: str, data: bytes, found: MeshFormat) -> str:
    """Some of meshio's readers go by the name, as UGRID's does by mesh.lb8.ugrid."""
    if found.name == "medit":
        return "mesh.meshb" if b"\0" in data[:8] else "mesh.mesh"
    name = Path(path).name.lower().removesuffix(".gz").removesuffix(".bz2").removesuffix(".xz")
    return name if found.has_suffix(suffix_of(path)) else "mesh"

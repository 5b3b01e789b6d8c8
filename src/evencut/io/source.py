"""Gets the bytes of a file, a stream or standard input, and unpacks them."""

import importlib
import io
import os
import re
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import IO, Any

from evencut.errors import InputError
from evencut.graph import size_limits

STANDARD_INPUT = "-"
_CHUNK_BYTES = 2**22
# An archive that holds more is measured first, and then unpacked again.
_KEPT_BYTES = 2**28
_PACKINGS = {"gzip": rb"\x1f\x8b", "bz2": rb"BZh[1-9](1AY&SY|\x17rE8P)", "lzma": rb"\xfd7zXZ\x00"}
_PACKED_SUFFIXES = (".gz", ".bz2", ".xz")
_UNREADABLE = {
    rb"PK\x03\x04": "a zip archive or a spreadsheet; unpack it, or save it as CSV",
    rb"\xd0\xcf\x11\xe0": "a spreadsheet; save it as CSV",
    rb"\x28\xb5\x2f\xfd|7z\xbc\xaf": "packed with zstd or 7-Zip; unpack it first",
    rb"(?s).{257}ustar(\x00|  \x00)": "a tar archive; unpack it first",
    rb"version https://git-lfs": "a Git LFS pointer, and not the file itself",
}


def suffix_of(path: str) -> str:
    """In lower case, and without that of the compression."""
    name = Path(path.lower())
    return Path(name.stem).suffix if name.suffix in _PACKED_SUFFIXES else name.suffix


def read_bytes(source: str | IO[Any]) -> tuple[str, bytes]:
    """The name for messages, and the unpacked content."""
    name = _name_of(source)
    try:
        if source == STANDARD_INPUT:
            if sys.stdin is None:
                raise OSError("it is closed")
            data = _read_stream(getattr(sys.stdin, "buffer", sys.stdin), name)
        elif isinstance(source, str):
            with Path(source).open("rb") as file:
                size = os.fstat(file.fileno()).st_size
                _check_length(size, name)
                data = file.read() if size else _read_stream(file, name)
        else:
            data = _read_stream(source, name)
    except InputError:
        raise
    except (OSError, ValueError) as error:
        reason = getattr(error, "strerror", None) or error
        raise InputError(f"cannot be read: {reason}", name) from None
    for module, mark in _PACKINGS.items():
        if re.match(mark, data):
            data = _unpack(module, data, name)
            break
    for mark, what in _UNREADABLE.items():
        if re.match(mark, data):
            raise InputError(f"this is {what}", name)
    return name, data


def _name_of(source: str | IO[Any]) -> str:
    name = source if isinstance(source, str) else getattr(source, "name", None)
    if name == STANDARD_INPUT:
        return "standard input"
    return name if isinstance(name, str) else "the stream"


def _check_length(length: int, name: str) -> None:
    if length > size_limits.MAX_FILE_BYTES:
        most = size_limits.MAX_FILE_BYTES / 2**30
        raise InputError(f"a file may hold {most:g} GiB when unpacked, and this holds more", name)


def _chunks(stream: IO[Any], name: str) -> Iterator[bytes]:
    length = 0
    while chunk := stream.read(_CHUNK_BYTES):
        data = chunk.encode(errors="replace") if isinstance(chunk, str) else chunk
        if not length and data.startswith(bytes(8)):
            raise InputError("this is not a text file", name, 1)
        length += len(data)
        _check_length(length, name)
        yield data


def _read_stream(stream: IO[Any], name: str) -> bytes:
    return b"".join(_chunks(stream, name))


def _unpack(module: str, packed: bytes, name: str) -> bytes:
    open_archive = importlib.import_module(module).open
    source, length = io.BytesIO(packed), 0
    kept: list[bytes] = []
    try:
        with open_archive(source) as archive:
            for chunk in _chunks(archive, name):
                length += len(chunk)
                if length > max(
                    size_limits.FREE_EXPANSION_BYTES, size_limits.MAX_EXPANSION * source.tell()
                ):
                    raise InputError(
                        f"the archive expands more than {size_limits.MAX_EXPANSION} times, "
                        f"which is the limit; if it is a graph, unpack it first",
                        name,
                    )
                kept = [*kept, chunk] if length <= _KEPT_BYTES else []
        if length <= _KEPT_BYTES:
            return b"".join(kept)
        with open_archive(io.BytesIO(packed)) as archive:
            return bytes(archive.read(length))
    except (InputError, MemoryError):
        raise
    except Exception as error:  # each of the three modules has errors of its own
        raise InputError(f"the archive is damaged or truncated: {error}", name) from None

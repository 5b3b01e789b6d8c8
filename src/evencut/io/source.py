"""Gets the bytes of a file, a stream or standard input, and unpacks them."""

import importlib
import io
import os
import re
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO, TYPE_CHECKING, Any

from evencut.errors import InputError, counted
from evencut.graph import size_limits
from evencut.graph.attributes import listed

if TYPE_CHECKING:
    from zipfile import ZipFile, ZipInfo

STANDARD_INPUT = "-"
_CHUNK_BYTES = 2**22
# An archive that holds more is measured first, and then unpacked again.
_KEPT_BYTES = 2**28
_PACKINGS = {"gzip": rb"\x1f\x8b", "bz2": rb"BZh[1-9](1AY&SY|\x17rE8P)", "lzma": rb"\xfd7zXZ\x00"}
_PACKED_SUFFIXES = (".gz", ".bz2", ".xz")
_HIDDEN_MEMBER = r"(^|/)(__MACOSX/|\.[^/]+$|Thumbs\.db$|desktop\.ini$)"
_SIDE_MEMBER = r"(?i)(^|/)(read.?me|licen[cs]e|copying|citation)(\.\w+)?$|\.(md|html?|pdf|png|jpg)$"
_SENTENCE = rb"(?m)^[A-Za-z].*? (the|of|is|and) [a-z]"
_PROSE_BYTES = 1000
_UNREADABLE = {
    rb"\xd0\xcf\x11\xe0": "an old spreadsheet; save it as CSV or .xlsx",
    rb"\x28\xb5\x2f\xfd|7z\xbc\xaf": "packed with zstd or 7-Zip; unpack it first",
    rb"(?s).{257}ustar(\x00|  \x00)": "a tar archive; unpack it first",
    rb"\x93NUMPY": "a NumPy array; pass the array itself in Python, or save it as CSV",
    rb"MATLAB [0-9.]+ MAT-file": "a MATLAB .mat file; save a matrix as .mtx, or a case as .m",
    rb"\x80[\x02\x03]c|\x80[\x04\x05]\x95": "a pickle, which could run code and is not read",
    rb"PAR1\x15|ARROW1\x00|\x89HDF": "a Parquet, Arrow or HDF5 file; save its table as CSV",
    rb"version https://git-lfs": "a Git LFS pointer, and not the file itself",
}


def suffix_of(path: str) -> str:
    """In lower case, and without that of the compression."""
    name = Path(path.lower())
    return Path(name.stem).suffix if name.suffix in _PACKED_SUFFIXES else name.suffix


def read_bytes(source: str | IO[Any]) -> tuple[str, bytes]:
    """The name for messages, and the unpacked content. A zip archive stays as it is."""
    name, data = read_packed(source)
    return name, unpacked(name, data)


def read_packed(source: str | IO[Any]) -> tuple[str, bytes]:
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
    return name, data


def is_zip(data: bytes) -> bool:
    return data.startswith((b"PK\x03\x04", b"PK\x05\x06"))


def zip_members(name: str, data: bytes) -> list[str]:
    with open_zip(name, data) as archive:
        return archive.namelist()


@contextmanager
def open_zip(name: str, data: bytes) -> Iterator["ZipFile"]:
    """Refuses an archive that would expand too far, and makes any damage an InputError."""
    import zipfile

    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            members = archive.infolist()
            # zipfile reads no more of a member than its entry promises.
            length = sum(member.file_size for member in members)
            _check_length(length, name)
            size_limits.check_expansion(length, len(data), name)
            if any(member.flag_bits & 1 for member in members):
                raise InputError("the zip archive has a password; unpack it first", name)
            # The other methods are unpacked in one go, before their length is checked.
            if {member.compress_type for member in members} - {0, zipfile.ZIP_DEFLATED}:
                raise InputError("the zip archive is not packed by deflate; unpack it first", name)
            yield archive
    except (InputError, MemoryError):
        raise
    except Exception as error:  # zipfile, zlib and a member's parser have errors of their own
        raise InputError(f"the zip archive is damaged or truncated: {error}", name) from None


def unzip_one(name: str, data: bytes) -> tuple[str, bytes]:
    """The name and content of a zip archive's only file, a readme and its like aside."""
    with open_zip(name, data) as archive:
        files = [
            member
            for member in archive.infolist()
            if not member.is_dir() and not re.search(_HIDDEN_MEMBER, member.filename)
        ]
        names = [member.filename for member in files]
        if "mimetype" in names or "[Content_Types].xml" in names:
            raise InputError("this is an office document; save its table as CSV or .xlsx", name)
        files = [file for file in files if not re.search(_SIDE_MEMBER, file.filename)] or files
        if len(others := [file for file in files if suffix_of(file.filename) != ".txt"]) == 1:
            files = [file for file in files if file is others[0] or not _is_prose(archive, file)]
        if len(files) != 1:
            raise InputError(
                f"the zip archive holds {counted(len(files), 'file')} ({listed(names)}); "
                f"unpack it, and name the one to read",
                name,
            )
        inner = f"{name}/{files[0].filename}"
        with archive.open(files[0]) as member:
            content = _read_stream(member, inner)
    content = unpacked(inner, content)
    size_limits.check_expansion(len(content), len(data), name)
    return inner, content


def _is_prose(archive: "ZipFile", member: "ZipInfo") -> bool:
    """Collections pack a description with each graph, as karate.txt with karate.gml."""
    with archive.open(member) as text:
        return re.search(_SENTENCE, text.read(_PROSE_BYTES)) is not None


def unpacked(name: str, data: bytes) -> bytes:
    for module, mark in _PACKINGS.items():
        if re.match(mark, data):
            data = _unpack(module, data, name)
            break
    for mark, what in _UNREADABLE.items():
        if re.match(mark, data):
            raise InputError(f"this is {what}", name)
    return data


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
                size_limits.check_expansion(length, source.tell(), name)
                kept = [*kept, chunk] if length <= _KEPT_BYTES else []
        if length <= _KEPT_BYTES:
            return b"".join(kept)
        with open_archive(io.BytesIO(packed)) as archive:
            return bytes(archive.read(length))
    except (InputError, MemoryError):
        raise
    except Exception as error:  # each of the three modules has errors of its own
        raise InputError(f"the archive is damaged or truncated: {error}", name) from None

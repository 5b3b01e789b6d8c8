"""Writes an output file whole or not at all."""

import errno
import os
import shutil
import time
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

from evencut.errors import InputError

# Windows cannot replace a file that is open, as a virus scanner keeps it for a moment.
_RETRY_PAUSES = (0.01, 0.05, 0.2, 0.7) if os.name == "nt" else ()


def check_writable(path: str, *, may_be_full: bool = False) -> None:
    """Find out now what would otherwise fail after the solve."""
    with _reporting(path):
        target = Path(path)
        if target.is_dir() or path.endswith((os.sep, "/")):
            raise OSError(errno.EISDIR, "it is a directory")
        if target.exists() and not os.access(target, os.W_OK):
            raise OSError(errno.EACCES, "it is read-only")
        if not _is_stream(target):
            try:
                with _scratch_beside(target.resolve()):
                    pass
            except OSError as error:
                if not (may_be_full and error.errno in (errno.ENOSPC, errno.EDQUOT)):
                    raise


def write_atomically(path: str, data: bytes | Iterable[bytes]) -> None:
    pieces = [data] if isinstance(data, bytes) else data
    with _reporting(path):
        if _is_stream(Path(path)):
            with Path(path).open("ab") as stream:
                stream.writelines(pieces)
            return
        target = Path(path).resolve()  # a link keeps pointing at its file
        with _scratch_beside(target) as scratch:
            with scratch.open("wb") as file:
                file.writelines(pieces)
                file.flush()
                os.fsync(file.fileno())
            if target.exists():
                shutil.copymode(target, scratch)
            _replace(scratch, target)


def _replace(scratch: Path, target: Path) -> None:
    for pause in _RETRY_PAUSES:
        try:
            scratch.replace(target)
            return
        except PermissionError:
            time.sleep(pause)
    scratch.replace(target)


def _is_stream(target: Path) -> bool:
    """A pipe or device must be written to, not replaced; so must whatever stdout goes to."""
    return target.exists() and (
        not target.is_file() or target.parent in map(Path, ("/dev", "/dev/fd"))
    )


@contextmanager
def _scratch_beside(target: Path) -> Iterator[Path]:
    scratch = target.with_name(f".evencut-{os.urandom(6).hex()}.tmp")
    scratch.touch(exist_ok=False)
    try:
        yield scratch
    finally:
        scratch.unlink(missing_ok=True)


@contextmanager
def _reporting(path: str) -> Iterator[None]:
    try:
        yield
    except (OSError, RuntimeError) as error:  # a loop of links is a RuntimeError
        reason = getattr(error, "strerror", None) or error
        if isinstance(error, FileNotFoundError):
            reason = "its directory does not exist"
        raise InputError(f"cannot be written: {reason}", path) from None

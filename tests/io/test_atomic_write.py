import errno
import os
from pathlib import Path

import pytest

import evencut
from evencut.io.atomic_write import check_writable, write_atomically


def test_a_failed_write_keeps_the_old_file_and_leaves_nothing_behind(write, monkeypatch):
    path = write("old", "out.part")

    def full_disk(descriptor):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(os, "fsync", full_disk)
    with pytest.raises(evencut.InputError, match="No space left"):
        write_atomically(str(path), b"new")
    assert [(file.name, file.read_text()) for file in path.parent.iterdir()] == [
        ("out.part", "old")
    ]


def test_a_file_that_is_busy_for_a_moment_is_still_replaced(write, monkeypatch):
    path, replace = write("old", "out.part"), Path.replace

    def busy_once(scratch, target):
        monkeypatch.setattr(Path, "replace", replace)
        raise PermissionError(errno.EACCES, "Access is denied")

    monkeypatch.setattr("evencut.io.atomic_write._RETRY_PAUSES", (0,))
    monkeypatch.setattr(Path, "replace", busy_once)
    write_atomically(str(path), b"new")
    assert path.read_text() == "new"


def test_a_link_and_the_permissions_survive(write):
    path = write("old", "real.part")
    path.chmod(0o640)
    link = path.with_name("link.part")
    link.symlink_to(path)
    write_atomically(str(link), b"new")
    assert (link.is_symlink(), path.read_text(), path.stat().st_mode & 0o777) == (
        True,
        "new",
        0o640,
    )


def test_a_pipe_is_written_to_and_not_replaced(tmp_path):
    pipe = tmp_path / "pipe"
    os.mkfifo(pipe)
    reader = os.open(pipe, os.O_RDONLY | os.O_NONBLOCK)
    write_atomically(str(pipe), b"0\n")
    assert (os.read(reader, 10), pipe.is_fifo()) == (b"0\n", True)
    os.close(reader)


def test_checking_a_path_creates_nothing(tmp_path):
    check_writable(str(tmp_path / "out.part"))
    assert not list(tmp_path.iterdir())

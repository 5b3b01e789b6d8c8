"""Solves that run within another solve."""

import threading
from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from evencut.engine.state import SharedState

_POLL_SECONDS = 0.02


@contextmanager
def stopping_with(parent: SharedState, children: Sequence[SharedState]) -> Iterator[None]:
    """A child's native loops look only at its own flag."""
    done = threading.Event()

    def relay() -> None:
        while not done.wait(_POLL_SECONDS):
            for child in children if parent.stopped else ():
                child.control.stop()

    thread = threading.Thread(target=relay, name="evencut", daemon=True)
    thread.start()
    try:
        yield
    finally:
        done.set()
        thread.join()

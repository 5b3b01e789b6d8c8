"""Runs native work outside a solve so that Ctrl-C and a time limit still reach it."""

import threading
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait
from typing import TypeVar

from evencut import _native

_Outcome = TypeVar("_Outcome")


def run_stoppably(
    work: Callable[[_native.Control], _Outcome], seconds: float | None = None
) -> _Outcome:
    """The time limit only stops the control. Ctrl-C does too, and is then raised."""
    control = _native.Control()
    with ThreadPoolExecutor(1, thread_name_prefix="evencut") as executor:
        try:
            running = executor.submit(work, control)
            wait([running], None if seconds is None else min(seconds, threading.TIMEOUT_MAX / 2))
        finally:
            control.stop()
    return running.result()

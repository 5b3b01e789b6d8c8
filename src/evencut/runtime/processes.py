"""Starts and ends helper processes, from which no crash, print or overrun reaches the user's."""

import contextlib
import os
import subprocess
import sys
from collections.abc import Callable
from typing import TypeAlias

Helper: TypeAlias = "subprocess.Popen[bytes]"

# How often a thread that waits for a helper looks at the stop flag.
POLL_SECONDS = 0.02


def launch(*arguments: str) -> Helper:
    """Python with these arguments and this process's path, and with pipes to and from it."""
    if not sys.executable or getattr(sys, "frozen", False):
        raise FileNotFoundError(0, "there is no Python interpreter to start")
    path = os.pathsep.join(map(str, sys.path))
    return subprocess.Popen(
        [sys.executable, "-P", *arguments],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
        env={**os.environ, "PYTHONPATH": path, "OMP_NUM_THREADS": "1"},
        # Ctrl-C is the parent's to handle. On Windows it reaches all that share a console.
        start_new_session=True,
        creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
    )


def end(helper: Helper, release_pipes: Callable[[], object] = lambda: None) -> None:
    """Kill it, wait for any thread that works its pipes, and then close those and reap it."""
    with contextlib.suppress(OSError), helper:
        helper.kill()
        release_pipes()

"""Runs a solve off the calling thread, which stays free for Ctrl-C and progress reports."""

import signal
import threading
import time
from collections.abc import Callable, Iterator
from concurrent.futures import Future, wait
from contextlib import closing, contextmanager, suppress
from types import FrameType

from evencut.engine.settings import Settings
from evencut.engine.state import SharedState
from evencut.result import Progress, relative_gap
from evencut.solver.history import History
from evencut.solver.log import SolverLog

_POLL_SECONDS = 0.02
_FIRST_POLL_SECONDS = 0.002  # most changes come early
_HEARTBEAT_SECONDS = 0.2
_GRACE_SECONDS = 0.2


def supervise(
    work: Callable[[], None],
    state: SharedState,
    settings: Settings,
    history: History | None = None,
    log: SolverLog | None = None,
) -> bool:
    """Run the work until it ends or the time is up. Returns whether Ctrl-C ended it."""
    # A timer of its own, so that a slow on_progress cannot hold up the stop.
    seconds_left = min(settings.deadline - time.monotonic(), threading.TIMEOUT_MAX / 2)
    timer = threading.Timer(seconds_left, state.control.stop)
    timer.daemon = True
    running: Future[None] = Future()
    thread = threading.Thread(target=_run, args=(work, state, running), name="evencut")
    interrupted = False
    try:
        timer.start()
        thread.start()
        try:
            _watch(running, state, settings, history or History(), log)
        except KeyboardInterrupt:
            interrupted = True
    finally:
        state.control.stop()
        timer.cancel()
        if thread.ident is not None:
            _wait_for_the_end(thread, state)
        state.freeze()
    if running.done():
        running.result()
    return interrupted


@contextmanager
def stopping_on_sigterm(state: SharedState) -> Iterator[list[int]]:
    """Lists the signals that came. Only the main thread gets any; the user's handler still runs."""
    received: list[int] = []
    earlier = signal.getsignal(signal.SIGTERM)
    is_main = threading.current_thread() is threading.main_thread()
    if not is_main or earlier in (None, signal.SIG_IGN):
        yield received
        return

    def stop(number: int, frame: FrameType | None) -> None:
        state.control.stop()
        received.append(number)
        if callable(earlier):
            earlier(number, frame)

    signal.signal(signal.SIGTERM, stop)
    try:
        yield received
    finally:
        signal.signal(signal.SIGTERM, earlier)


def _run(work: Callable[[], None], state: SharedState, running: Future[None]) -> None:
    try:
        with closing(state):
            work()
    except BaseException as error:
        running.set_exception(error)
    else:
        running.set_result(None)


def _watch(
    running: Future[None],
    state: SharedState,
    settings: Settings,
    history: History,
    log: SolverLog | None,
) -> None:
    to_number = state.problem.value_weights.to_number
    reported_at, pause = 0.0, _FIRST_POLL_SECONDS
    while not wait([running], pause).done and not state.stopped:
        pause = min(1.5 * pause, _POLL_SECONDS)
        # The bound is read first: a cut read later can only be lower, never below a bound.
        bound, answer = to_number(state.lower_bound), state.answer
        value = None if answer is None else to_number(answer.value)
        seconds = time.monotonic() - settings.started
        gap = relative_gap(value, bound)
        progress = Progress(value=value, lower_bound=bound, gap=gap, seconds=seconds)
        if log is not None:
            log.update()
        is_due = history.record(progress) or seconds - reported_at >= _HEARTBEAT_SECONDS
        if is_due and settings.on_progress is not None:
            reported_at = seconds
            settings.on_progress(progress)


def _wait_for_the_end(thread: threading.Thread, state: SharedState) -> None:
    """A step that is slow to stop, such as freeing large tables, is left to end by itself."""
    give_up_at = time.monotonic() + _GRACE_SECONDS
    while thread.is_alive() and (not state.has_first_answer or time.monotonic() < give_up_at):
        # A second Ctrl-C should not lose the answer.
        with suppress(KeyboardInterrupt):
            thread.join(_POLL_SECONDS)

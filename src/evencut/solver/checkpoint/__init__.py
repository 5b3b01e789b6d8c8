"""Keeps a solve's progress in a file: restores it at the start, and saves it from then on."""

import threading
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path

from evencut.engine.state import SharedState
from evencut.engine.subproblems import OpenProof
from evencut.errors import InputError, counted
from evencut.io.atomic_write import check_writable, write_atomically
from evencut.solver.checkpoint.format import Contents, Format

# The pause between saves is a share of the run so far, within these limits.
_SHORTEST_PAUSE, _PAUSE_FRACTION, _LONGEST_PAUSE = 1.0, 0.1, 30.0
# It is longer where saving would otherwise take more than this share of the time.
_MAX_SAVING_FRACTION = 0.02


class Checkpoint:
    """Searches register under a role. What is saved for a role that none takes up is kept."""

    def __init__(self, path: str, state: SharedState) -> None:
        self._path, self._state = path, state
        self._format = Format(state.problem)
        self._saved: dict[str, Sequence[OpenProof]] = {}
        self._sources: dict[str, Callable[[], Sequence[OpenProof]]] = {}
        self._written = b""
        self._failure: str | None = None
        if (contents := self._read()) is not None:
            self._restore(contents)
        check_writable(path, may_be_full=True)  # that may pass, and the first save warns of it

    def saved(self, role: str) -> Sequence[OpenProof]:
        """What the file held for the role, until a search has taken it up."""
        return () if role in self._sources else self._saved.get(role, ())

    def track(self, role: str, source: Callable[[], Sequence[OpenProof]]) -> None:
        """The source is called from another thread, at any moment."""
        self._sources[role] = source

    @contextmanager
    def saving(self) -> Iterator[None]:
        """Save at intervals, and at the end however it comes."""
        ending, ended = threading.Event(), threading.Event()
        faults: list[BaseException] = []

        def keep() -> None:
            try:
                self._save_until(ending)
            except BaseException as fault:
                faults.append(fault)
                self._state.control.stop()
            finally:
                ended.set()

        threading.Thread(target=keep, name="evencut-checkpoint").start()
        try:
            yield
        finally:
            ending.set()
            while not ended.is_set():
                with suppress(KeyboardInterrupt):  # a second Ctrl-C should not lose the last save
                    ended.wait()
        if faults:
            raise faults[0]
        if self._failure is not None:
            self._state.notes.append(self._failure)

    def save(self) -> None:
        data = self._format.encode(self._contents())
        try:
            if data != self._written:
                write_atomically(self._path, data)
        except InputError as error:
            failure = f"the checkpoint {self._path} {error.cause}; its last good state is kept"
            if failure != self._failure:
                self._state.warn(failure)
            self._failure = failure
        else:
            self._written, self._failure = data, None

    def _save_until(self, ending: threading.Event) -> None:
        started, pause, spent, slowest = time.monotonic(), _SHORTEST_PAUSE, 0.0, 0.0
        while not ending.wait(pause):
            before = time.monotonic()
            self.save()
            took, elapsed = time.monotonic() - before, before - started
            spent, slowest = spent + took, max(slowest, took)
            pause = min(max(_SHORTEST_PAUSE, _PAUSE_FRACTION * elapsed), _LONGEST_PAUSE)
            # The slowest save is left out: it turned the sets into text, which happens once.
            pause = max(pause, (spent - slowest) / _MAX_SAVING_FRACTION - elapsed)
        self.save()

    def _contents(self) -> Contents:
        proofs: dict[str, Sequence[OpenProof]] = {}
        if not self._state.settled:
            proofs = self._saved | {role: source() for role, source in self._sources.copy().items()}
        # The answer is read last. A subproblem is closed only below the best answer of its time,
        # so the file must hold that answer or a better one.
        best, bound, prover = self._state.standing()
        if best is not None and bound > best.value:
            raise RuntimeError(f"the bound {bound} is above a value of {best.value}")
        useful = {
            role: [proof for proof in each if proof.target > bound] for role, each in proofs.items()
        }
        return Contents(best, bound, prover, useful)

    def _read(self) -> Contents | None:
        path = Path(self._path)
        try:
            if not path.exists():
                return None
            if not path.is_file():
                raise InputError("a checkpoint must be a regular file")
            if not path.stat().st_size:  # as mktemp leaves it
                self._state.notes.append(f"{self._path} was empty, so there was nothing to resume")
                return None
            with path.open("rb") as file:
                return self._format.decode(file)
        except OSError as error:
            raise InputError(f"cannot be read: {error.strerror}", self._path) from None
        except InputError as error:
            raise InputError(error.cause, self._path) from None

    def _restore(self, contents: Contents) -> None:
        state = self._state
        if contents.best is not None:
            state.offer(contents.best.assignment)
        state.prove(contents.lower_bound, contents.prover or "auto")
        self._saved = dict(contents.proofs)
        count = sum(len(proof.subproblems) for each in self._saved.values() for proof in each)
        left = f", with {counted(count, 'open subproblem')}" if count else ""
        state.notes.append(f"resumed from {self._path}{left}")

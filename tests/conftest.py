import signal
from dataclasses import replace

import pytest
from hypothesis import settings

from evencut.engine.protocol import Step
from evencut.methods import HEURISTIC, branch
from evencut.methods.branch import decomposition_race
from evencut.methods.cpsat import rounds

pytest.register_assert_rewrite("support", "oracle")

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")


@pytest.fixture
def without_heuristic(monkeypatch):
    """The search then has to find the optimum, and prove infeasibility, by itself."""

    def no_steps(state):
        yield Step(0)

    monkeypatch.setattr(HEURISTIC, "steps", no_steps)


@pytest.fixture
def always_decomposing(monkeypatch):
    """Small graphs then take the paths of large ones: edge sets, pauses and shared branches."""
    monkeypatch.setattr("evencut.methods.branch.parameters.MIN_REACH", 0)
    monkeypatch.setattr(
        decomposition_race.DecompositionRace, "_priorities", lambda self: {"divided": 1}
    )
    monkeypatch.setattr("evencut.methods.branch.parameters.SLICE_WORK", 1)


@pytest.fixture
def delay_bounds(monkeypatch):
    """Sets the work that the search with flows does before any other bound starts."""

    def delay(work):
        monkeypatch.setattr(branch, "BOUNDS", [replace(each, delay=work) for each in branch.BOUNDS])

    return delay


@pytest.fixture(autouse=True)
def _usual_signals():
    """A background job ignores SIGINT, and so would a test and the processes that it starts."""
    earlier = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    signal.signal(signal.SIGINT, earlier)


@pytest.fixture
def write(tmp_path):
    def write_file(content, name="g.graph"):
        path = tmp_path / name
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path

    return write_file


class _InProcess:
    """Saves the second that each launch takes."""

    def __init__(self, task, control):
        from evencut.methods.cpsat.model import Model

        self._model = Model(task)

    def run(self, request):
        from evencut.methods.cpsat.search import search

        reports = []
        search(self._model, request, reports.append)
        return reports

    def close(self):
        pass


@pytest.fixture
def cpsat_in_process(monkeypatch):
    monkeypatch.setattr(rounds, "Process", _InProcess)

import pytest

from evencut.methods.cpsat import rounds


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

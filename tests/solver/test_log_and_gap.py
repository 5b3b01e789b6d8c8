import logging
import re
from fractions import Fraction

import networkx as nx
import pytest

import evencut
from evencut.solver import outcome
from oracle import assert_sound
from support import hard_graph, random_request


def test_the_log_goes_to_the_logger_and_only_on_request_to_stderr(caplog, capfd):
    with caplog.at_level(logging.INFO, "evencut"):
        evencut.bisect(nx.grid_2d_graph(6, 8))
    assert capfd.readouterr() == ("", "")
    assert caplog.messages[3].split() == ["time", "method", "value", "bound", "gap", "nodes"]
    assert re.fullmatch(r" *[0-9.]+ s  \w.* 6 +6 +0.0% +[0-9,]+", caplog.messages[-2])
    evencut.bisect(nx.grid_2d_graph(6, 8), verbose=True)
    printed = capfd.readouterr()
    assert "48 vertices" in printed.err
    assert not printed.out


@pytest.mark.parametrize("gap", [Fraction(1, 5), Fraction(1, 2), 1])
def test_a_solve_ends_within_the_gap(gap):
    for seed in range(60):
        request = random_request(seed)
        result = request.solve(gap=gap)
        optimum = assert_sound(result, request)
        assert (optimum is None) == (result.status == "infeasible")
        assert optimum is None or result.value - result.lower_bound <= gap * result.value


def test_a_gap_ends_a_solve_that_has_no_other_end():
    result = evencut.bisect(hard_graph(), gap=0.9, time_limit=None, threads=1)
    assert result.status == "feasible"
    assert 0 < result.gap <= 0.9


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"gap": 5}, "such as 0.05"),
        ({"gap": -1}, "gap must be"),
        ({"quick": "yes"}, "True or False"),
        ({"quick": True, "method": "branch"}, "runs no proof"),
        ({"quick": True, "components": 2}, "quick cannot honour the components"),
    ],
)
def test_bad_options(options, cause):
    with pytest.raises(evencut.InputError, match=cause):
        evencut.bisect([(0, 1)], **options)


def test_running_into_the_default_limit_names_the_ways_out(monkeypatch):
    assert not any("--quick" in note for note in evencut.bisect(hard_graph(), time_limit=0).notes)
    monkeypatch.setattr(outcome, "DEFAULT_TIME_LIMIT", 0)
    assert re.search("--quick .* --gap", evencut.bisect(hard_graph(), time_limit=0).notes[-1])

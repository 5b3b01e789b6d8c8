from collections import Counter

import pytest

from evencut.engine.scheduler import Scheduler


def work_done(scheduler, turns, priorities, prices=None, sizes=None):
    done = Counter()
    for _ in range(turns):
        task = scheduler.choose(priorities, prices)
        work = (prices or {}).get(task) or (sizes or {}).get(task, 1)
        scheduler.charge(task, work)
        done[task] += work
    return done


def test_work_follows_the_priorities_whatever_the_size_of_a_turn():
    done = work_done(Scheduler(), 5000, {"a": 3, "b": 1, "idle": 0}, sizes={"b": 20})
    assert done["a"] / done["b"] == pytest.approx(3, rel=0.03)
    assert "idle" not in done


def test_a_task_whose_priority_rises_does_not_pay_for_its_past():
    scheduler = Scheduler()
    work_done(scheduler, 10_000, {"a": 1, "b": 0.001})
    assert work_done(scheduler, 100, {"a": 1, "b": 1})["b"] == pytest.approx(50, abs=2)


def test_a_turn_with_a_price_waits_until_it_is_earned():
    scheduler, priorities = Scheduler(), {"a": 1, "dear": 0.125}
    assert work_done(scheduler, 800, priorities, {"dear": 100}) == {"a": 800}
    assert scheduler.choose(priorities, {"dear": 100}) == "dear"


def test_the_cheapest_turn_runs_on_credit_if_nothing_else_can():
    assert Scheduler().choose({"idle": 0, "a": 1, "b": 1}, {"a": 9, "b": 5}) == "b"

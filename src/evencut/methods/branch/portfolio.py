"""Divides the work of `branch` between the search with flows and the other bounds.

The search can settle any problem. Whichever holds the best bound gets most of the work, unless the
search is promising or its end is in sight.
"""

from collections.abc import Callable, Iterable, Sequence, Set
from dataclasses import dataclass
from typing import Protocol

from evencut.engine.protocol import Reach, Step
from evencut.engine.scheduler import Scheduler
from evencut.engine.state import SharedState
from evencut.methods.branch import parameters
from evencut.methods.branch.flow_search import FlowSearch
from evencut.methods.branch.workspace import Workspace, is_two_way


class Prover(Protocol):
    """Raises the bound of the shared state.

    If it has a `promise`, that multiplies its priority. While it `is_rising`, the heuristic
    stands back. If it has a `close`, that is called at the end.
    """

    @property
    def bound(self) -> int: ...

    @property
    def can_go_on(self) -> bool: ...

    def advance(self, budget: int) -> int:
        """Returns the work done."""


@dataclass(frozen=True, eq=False, kw_only=True)
class Bound:
    name: str  # in the log
    supports: Set[str]  # of the names in `Problem.features`
    # Given the method's name. It returns no prover if it does not suit, or has proved all it can.
    start: Callable[[SharedState, str], Iterable[Prover]]
    start_work: int = 0  # what starting costs, imports included
    delay: int = 0  # the work of the solve before it is considered
    priorities: tuple[float, float] = (1.0, 1.0)  # while it is behind, and while it leads
    can_settle: bool = False  # it branches, and so closes a small gap
    two_way_fallback: bool = False  # with two parts, it runs only while the search's end is far


class Portfolio:
    def __init__(
        self, state: SharedState, method: str, space: Workspace | None, bounds: Sequence[Bound]
    ) -> None:
        """Without a workspace there is no search with flows."""
        self._state, self._method = state, method
        self._is_two_way = is_two_way(state)
        self._flows = None if space is None else FlowSearch(space)
        self._unstarted = [
            bound for bound in bounds if state.problem.features.keys() <= bound.supports
        ]
        self._running: dict[Prover, Bound] = {}
        self._scheduler: Scheduler[Prover | Bound] = Scheduler()
        self._work = 0

    @property
    def can_go_on(self) -> bool:
        going = any(prover.can_go_on for prover in self._running)
        return self._flows is not None or bool(self._unstarted) or going

    def advance(self, budget: int | None = None) -> int:
        state = self._state
        for prover in [prover for prover in self._running if not prover.can_go_on]:
            self._drop(prover)
        priorities, prices = self._priorities()
        task = self._scheduler.choose(priorities, prices)
        bound = task if isinstance(task, Bound) else self._running.get(task)
        state.activity.switch_to(f"{self._method}: {bound.name if bound else 'flows'}")
        if isinstance(task, Bound):
            self._unstarted.remove(task)
            started = dict.fromkeys(task.start(state, self._method), task)
            self._running |= started
            work = task.start_work if started else 0
        else:
            turn = self._turn(self._scheduler.portion(task))
            work = task.advance(turn if budget is None else min(budget, turn))
        self._scheduler.charge(task, work)
        self._work += work
        return work

    def step(self, work: int) -> Step:
        """What to report after a turn."""
        flows, spent = self._flows, self._work
        work_left: float = parameters.HOPELESS_RATIO * spent
        reach = Reach.NEAR if flows and spent < parameters.MIN_TRIAL_WORK else Reach.UNKNOWN
        if flows and self._is_two_way:
            work_left, reach = flows.work_left, Reach.FAR if flows.is_far else Reach.NEAR
        elif flows and spent < parameters.HEAD_START:
            work_left = spent
        elif flows and self._has_estimate and not flows.is_far:
            work_left = min(work_left, flows.work_left * spent / flows.work)
            reach = Reach.NEAR if self._is_closing else reach
        if self._comes_before_heuristic:
            reach = Reach.NEAR
        if not self._is_two_way and any(
            getattr(each, "is_rising", False) for each in self._running
        ):
            reach = Reach.RISING
        if any(self._may_settle(*running) for running in self._running.items()):
            work_left, reach = min(work_left, parameters.CLOSING_RATIO * spent), Reach.NEAR
        return Step(work, work_left, reach=reach)

    def close(self) -> None:
        for prover in list(self._running):
            self._drop(prover)

    def _drop(self, prover: Prover) -> None:
        del self._running[prover]
        self._scheduler.forget(prover)
        getattr(prover, "close", lambda: None)()

    def _priorities(self) -> tuple[dict[Prover | Bound, float], dict[Prover | Bound, float]]:
        """And the prices of the turns that cannot be cut short."""
        state, flows = self._state, self._flows
        priorities: dict[Prover | Bound, float] = {
            prover: bound.priorities[prover.bound >= state.lower_bound]
            * getattr(prover, "promise", 1)
            * self._discount(bound)
            for prover, bound in self._running.items()
        }
        prices: dict[Prover | Bound, float] = {}
        is_slow = flows is None or (not self._is_two_way and flows.min_turn > parameters.HEAD_START)
        for bound in self._unstarted:
            if is_slow or self._work >= bound.delay:
                priorities[bound] = bound.priorities[0] * self._discount(bound)
                prices[bound] = bound.start_work
        if flows is not None:
            priorities[flows] = self._flow_priority(flows)
            if is_slow and not flows.work:
                prices[flows] = flows.min_turn
        return priorities, prices

    def _discount(self, bound: Bound) -> float:
        if not (self._is_two_way and bound.two_way_fallback and self._flows):
            return 1
        return parameters.TWO_WAY_FALLBACK_FACTOR if self._flows.is_far else 0

    def _flow_priority(self, flows: FlowSearch) -> float:
        if self._is_two_way:
            return parameters.TWO_WAY_CLOSING_PRIORITY if self._is_closing else 1
        priority = parameters.FLOW_PRIORITIES[flows.bound >= self._state.lower_bound]
        if flows.is_promising:
            rise = self._work / parameters.WORK_PER_PRIORITY
            is_rivalled = any(
                bound.can_settle and prover.bound >= self._state.lower_bound
                for prover, bound in self._running.items()
            )
            most = (
                parameters.RIVALLED_PRIORITY if is_rivalled else parameters.MAX_PROMISING_PRIORITY
            )
            priority = min(priority + rise, most)
        return max(priority, parameters.CLOSING_PRIORITY) if self._is_closing else priority

    def _turn(self, portion: float) -> int:
        if self._is_two_way:
            return int(portion * parameters.TURN_GROWTH * self._work)
        return max(
            parameters.MIN_TURN, int(portion * parameters.MANY_PART_TURN_GROWTH * self._work)
        )

    @property
    def _comes_before_heuristic(self) -> bool:
        if self._is_two_way or self._flows is None or not self._flows.is_promising:
            return False
        has_few_parts = self._state.problem.parts <= parameters.PROOF_FIRST_PARTS
        return has_few_parts and self._work > parameters.PROOF_FIRST_WORK and self._has_estimate

    @property
    def _has_estimate(self) -> bool:
        near = self._state.lower_bound >= parameters.BELIEVABLE_BOUND * self._state.cutoff
        return near and self._flows is not None and self._flows.is_warm

    @property
    def _is_closing(self) -> bool:
        flows = self._flows
        if flows is None or flows.needs(parameters.CLOSING_RATIO):
            return False
        return self._is_two_way or self._has_estimate

    def _may_settle(self, prover: Prover, bound: Bound) -> bool:
        state = self._state
        closable = max(parameters.CLOSABLE_GAP * state.cutoff, 2 * state.problem.value_step)
        is_hopeful = state.cutoff - prover.bound <= closable or self._work < parameters.TRIAL_WORK
        return bound.can_settle and prover.can_go_on and is_hopeful

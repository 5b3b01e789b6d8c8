"""Splits the work between the proof and the searches that raise the bound in the meantime.

The proof looks for an answer below the best one, and says little until it ends. The ladder refutes
lower targets. On small graphs that defeat both, the semidefinite search takes over.
"""

import math

from evencut.bounds.spectral import spectral_bound
from evencut.methods.branch import sdp_search
from evencut.methods.branch.decomposition_race import DecompositionRace
from evencut.methods.branch.target_deepening import TargetDeepening
from evencut.methods.branch.workspace import Workspace, is_two_way

# A turn is this share of all work so far: short at first, and long enough later to keep the
# threads from waiting for each other at its end.
_TURN_GROWTH = 0.15
# The ladder's work for each unit of the proof's, when the proof's end is and is not in sight.
_LADDER_SHARE, _HOPELESS_LADDER_SHARE = 0.03, 2.0
# The end is out of sight if it takes this many times the work so far, or less if sets are hard.
HOPELESS_RATIO, _HARD_SETS_RATIO = 50, 10
# The semidefinite search's share, while it is behind the others and once it leads.
_DENSE_SHARE, _LEADING_DENSE_SHARE = 1.0, 15.0
# It starts after this much work, since it has to import scipy.optimize, and runs only while the
# proof needs this many times the work so far.
_DENSE_START, _DENSE_RATIO = 10**8, 8
# A proof is within reach if it needs less than this, some minutes on two cores.
_REACH, MIN_TRIAL_WORK = 5 * 10**10, 10**8
# The proof starts again when the best value falls below this share of its target.
_REPLAN_SHARE = 0.75


class Searches:
    def __init__(self, space: Workspace, method: str) -> None:
        self._space, self._state, self._method = space, space.state, method
        self._proof, self._ladder = (
            DecompositionRace(space, space.state.cutoff),
            TargetDeepening(space),
        )
        self._dense: sdp_search.SdpSearch | None = None
        self._spent = 0
        self._ladder_credit = 0.0
        problem = space.state.problem
        count = problem.graph.vertex_count
        bisects = is_two_way(problem) and not problem.separator
        self._eigenvalue_cost = 10**6 + count**3 // 10 if bisects else math.inf
        self._is_small = bisects and problem.worst_value > 0 and count <= sdp_search.MAX_VERTICES

    @property
    def work_left(self) -> float:
        """Estimates of a large tree are wild, so another method has to do better than a cap."""
        if self._is_unguided() or self._spent <= self._space.warm_up_work:
            return self._spent
        return min(self._proof.work_left, HOPELESS_RATIO * self._spent)

    @property
    def is_out_of_reach(self) -> bool:
        """The semidefinite search gives no estimate, so a small graph never is."""
        tried = self._spent > MIN_TRIAL_WORK and not self._is_small
        return tried and self._needs(HOPELESS_RATIO) and self._proof.work_left > _REACH

    def advance(self, most_work: float = math.inf) -> int:
        state, space = self._state, self._space
        if state.cutoff < _REPLAN_SHARE * self._proof.target:
            self._proof = DecompositionRace(space, state.cutoff)
        ratio = _HARD_SETS_RATIO if self._proof.has_hard_sets else HOPELESS_RATIO
        hopeless = self._is_unguided() or self._needs(ratio)
        if self._spent >= self._eigenvalue_cost * (1 if hopeless else 100):
            state.prove(spectral_bound(state.problem.graph, state.problem.capacity), self._method)
            self._eigenvalue_cost = math.inf
        budget = max(
            2 * state.threads * space.node_work, int(min(most_work, _TURN_GROWTH * self._spent))
        )
        if (search := self._dense_if_due()) is not None:
            work = search.advance()
        elif self._ladder_credit > 0 and self._ladder.has_rung():
            least = state.threads * space.node_work
            work = self._ladder.advance(min(budget, max(least, int(2 * self._ladder_credit))))
            self._ladder_credit -= work
        else:
            work = self._proof.advance(budget)
            share = 0 if self._proof.raises_the_bound else _LADDER_SHARE
            self._ladder_credit += work * (_HOPELESS_LADDER_SHARE if hopeless else share)
        self._spent += work
        return work

    def _is_unguided(self) -> bool:
        """Without an answer to beat, it is the ladder that is likely to settle the problem."""
        return self._state.best is None and self._state.problem.at_most is None

    def _needs(self, ratio: float) -> bool:
        warm = self._spent > self._space.warm_up_work
        return warm and self._proof.work_left > ratio * max(self._spent, self._proof.work)

    def _dense_if_due(self) -> sdp_search.SdpSearch | None:
        if not self._is_small or self._spent < _DENSE_START or not self._needs(_DENSE_RATIO):
            return None
        search = self._dense = self._dense or sdp_search.SdpSearch(self._state, self._method)
        share = _LEADING_DENSE_SHARE if search.bound >= self._state.lower_bound else _DENSE_SHARE
        return (
            search
            if search.can_go_on and search.work < share * (self._spent - search.work)
            else None
        )

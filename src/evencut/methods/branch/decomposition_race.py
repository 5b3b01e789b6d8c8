"""Decides whether to decompose, by running both ways and feeding the one that looks shorter.

Decomposing gains orders of magnitude on meshes and roads, and loses a factor on graphs with hubs.
"""

import math

from evencut.engine.scheduler import Scheduler
from evencut.engine.subproblems import OpenProof
from evencut.methods.branch import parameters
from evencut.methods.branch.contraction_sets import plan_paths, undivided
from evencut.methods.branch.subproblem_pool import SubproblemPool
from evencut.methods.branch.workspace import Workspace

# What a race is for, by the name that it has in a checkpoint.
PROOF, BOUND = "proof", "bound"
_PLAIN, _DIVIDED = "plain", "divided"


class DecompositionRace:
    """Outside it, work counts as this machine would feel it: less, if a cluster does it sooner."""

    def __init__(self, space: Workspace, target: int, role: str = PROOF) -> None:
        """A race that was saved for the role goes on instead, if its target is at least as high."""
        checkpoint = space.state.checkpoint
        saved = (
            [each for each in checkpoint.saved(role) if each.target >= target] if checkpoint else []
        )
        self.target = target = saved[0].target if saved else target
        self._space, self._role = space, role
        self._plain = SubproblemPool(space, undivided(space, target))
        self._plan = plan_paths(space, target)
        self._divided: SubproblemPool | None = None
        self._scheduler: Scheduler[str] = Scheduler()
        for proof in saved:
            if any(map(len, proof.sets)):
                self._divided = SubproblemPool.resumed(space, proof)
            else:
                self._plain = SubproblemPool.resumed(space, proof)
        division = self._divided or self._plan
        self._set_count = division.set_count if division else 0
        # The bound is about half of what leaves the assigned vertices, and each doubles the tree.
        self._plain_is_doomed = division is not None and (
            space.vertices_to_reach(2 * target)
            > math.log2(4 * parameters.NODES_PER_SET * self._set_count)
        )
        if checkpoint is not None:
            checkpoint.track(role, self._open_proofs)

    @property
    def work(self) -> int:
        return int(
            (self._plain.work + (self._divided.work if self._divided else 0)) / self._speedup
        )

    @property
    def work_left(self) -> float:
        plain = math.inf if self._plain_is_doomed else _cautious_work_left(self._plain)
        return min(plain, self._divided_work_left() if self._set_count else plain) / self._speedup

    @property
    def raises_the_bound(self) -> bool:
        """Each refuted set does, while a plain search says nothing until it ends."""
        return self._leader() is self._divided and not self.has_hard_sets

    @property
    def has_hard_sets(self) -> bool:
        """Then even the first may take longer to refute than a whole lower target."""
        leads = self._leader() is self._divided
        return (
            leads and self._divided_work_left() > parameters.HARD_SET_RATIO * self._expected_work()
        )

    def advance(self, budget: int) -> int:
        state, speedup = self._space.state, self._speedup
        budget, drawing = int(budget * speedup), 0
        if not self._set_count:
            way = self._plain
        elif self._scheduler.choose(self._priorities()) == _PLAIN:
            # A full turn could be far more than its due.
            least = state.threads * self._space.node_work
            way, budget = self._plain, min(budget, max(least, self._plain.work // 2))
        elif self._divided is not None:
            way = self._divided
        else:
            assert self._plan is not None
            decomposition = self._plan.build(self._space)
            if state.stopped:  # its sets are unfinished, and must not be saved
                return 0
            way = self._divided = SubproblemPool(self._space, decomposition)
            drawing = state.threads * parameters.DRAWING_WORK * self._space.graph.arc_count
        if state.cluster is not None and self._role == PROOF:
            state.cluster.background = self._leader()
        work = way.advance(budget)
        self._scheduler.charge(_PLAIN if way is self._plain else _DIVIDED, work)
        return drawing + math.ceil(work / speedup)

    @property
    def _speedup(self) -> float:
        cluster = self._space.state.cluster
        return 1 if cluster is None else cluster.speedup

    def _open_proofs(self) -> list[OpenProof]:
        return [way.open_proof() for way in (self._plain, self._divided) if way is not None]

    def _leader(self) -> SubproblemPool:
        if self._divided is None or not (self._plain_is_doomed or self._divided_looks_shorter()):
            return self._plain
        return self._divided

    def _expected_work(self) -> int:
        return parameters.SET_WORK * self._set_count * self._space.search_arcs

    def _divided_work_left(self) -> float:
        if (
            self._divided is None
            or self._divided.work < parameters.PLAIN_HEAD_START * self._expected_work()
        ):
            return self._expected_work()
        return self._divided.work_left

    def _priorities(self) -> dict[str, float]:
        plain, divided = self._plain.work, self._divided.work if self._divided else 0
        if self._plain_is_doomed:
            is_overdue = divided > 3 * self._expected_work()
            return {_DIVIDED: 1, _PLAIN: parameters.TRAILING_PRIORITY * is_overdue}
        if plain < parameters.PLAIN_HEAD_START * self._expected_work():
            return {_PLAIN: 1}
        if self._divided_looks_shorter():
            return {_DIVIDED: 1, _PLAIN: parameters.TRAILING_PRIORITY}
        return {_PLAIN: 1, _DIVIDED: parameters.TRAILING_PRIORITY * (self._divided is not None)}

    def _divided_looks_shorter(self) -> bool:
        divided = self._divided.work if self._divided else 0
        # One hard set makes the rest look hard too, so that estimate is believed only so far.
        believed = min(self._divided_work_left(), self._expected_work() + 2 * divided)
        return believed <= _cautious_work_left(self._plain)


def _cautious_work_left(plain: SubproblemPool) -> float:
    """A lopsided tree closes its easy branches first, and so always seems nearly done."""
    return max(plain.work_left, plain.work)

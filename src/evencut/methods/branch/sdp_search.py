"""A best-first search on the semidefinite bound, for small graphs on which flows are weak.

A branch puts a vertex in a part, or keeps it out. See docs/spectral.md.
"""

import heapq
import itertools
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

import numpy as np

from evencut import _native
from evencut.arrays import Floats
from evencut.bounds.blas import one_blas_thread
from evencut.bounds.semidefinite import Iterate, Outcome, improve
from evencut.bounds.spectral_parameters import SDP, SdpParameters
from evencut.engine.state import SharedState
from evencut.engine.subproblems import Decisions, OpenProof, Subproblem
from evencut.methods.branch.sdp_subproblem import Grouping, Model
from evencut.problem import Problem, features

if TYPE_CHECKING:
    from evencut.methods.branch.sdp_proof import ProofNode, SdpProof

MAX_VERTICES = SDP.max_vertices
_ROLE = "semidefinite"  # in a checkpoint


@dataclass(frozen=True, eq=False)
class _Node:
    decisions: Decisions
    bound: int = 0
    # Where ADMM starts: the node's own last round, or its parent's.
    start: tuple[Grouping, Iterate] | None = None
    estimates: tuple[float, ...] = ()  # of its own rounds
    is_root: bool = True  # or resumed: it inherits no cuts and no penalty
    proof: "ProofNode | None" = None


class SdpSearch:
    @staticmethod
    def suits(problem: Problem) -> bool:
        small = (
            problem.graph.vertex_count <= SDP.max_vertices and 2 <= problem.parts <= SDP.max_parts
        )
        return (
            small
            and problem.features.keys() <= features.CONSTRAINED_CUT
            and problem.worst_value > 0
        )

    def __init__(self, state: SharedState, method: str, parameters: SdpParameters = SDP) -> None:
        self._state, self._method, self._parameters = state, method, parameters
        self._model = Model(state.problem)
        self._root = self._model.root()
        self._order = itertools.count()
        self._open: list[tuple[int, int, _Node]] = []
        self._node_bytes, self._max_bytes = 0, min(parameters.max_open_bytes, state.memory_limit)
        self.work = self.bound = 0
        self._proof: SdpProof | None = None
        if state.certifies:
            from evencut.methods.branch import sdp_proof

            self._proof = sdp_proof.SdpProof(state.problem, self._model)
        self._start()

    @property
    def can_go_on(self) -> bool:
        return bool(self._open) and len(self._open) * self._node_bytes <= self._max_bytes

    def advance(self, budget: int = 0) -> int:
        """Rounds until the budget is spent, and at least one. Returns the work."""
        before = self.work
        with one_blas_thread():
            self._round()
            while self.work - before < budget and self.can_go_on and not self._state.stopped:
                self._round()
        return self.work - before

    def _round(self) -> None:
        """One round on as many of the weakest nodes as there are threads."""
        state = self._state
        nodes = [heapq.heappop(self._open)[2] for _ in range(min(state.threads, len(self._open)))]
        tasks = [(node, state.next_seed()) for node in nodes if node.bound < state.cutoff]
        results = state.in_parallel(lambda task: self._improve(*task), tasks) if tasks else []
        for (node, _), result in zip(tasks, results, strict=True):
            self._continue(node, *result)
        state.count_nodes(sum(not node.estimates for node, _ in tasks))
        self.work += state.threads * max((outcome.work for _, outcome, _ in results), default=1)
        self.bound = min(self._open[0][0], state.cutoff) if self._open else state.cutoff
        state.prove(self.bound, self._method, self._proof)
        if state.checkpoint is not None and not state.stopped:
            self._recorded = self._open.copy()

    def _improve(self, node: _Node, seed: int) -> tuple[Grouping, Outcome, int]:
        """Also returns the bound, in units."""
        if node.start is not None and node.estimates:
            grouping, iterate = node.start
        else:
            grouping = Grouping(self._state.problem, node.decisions)
            iterate = _inherited(grouping, node.start, self._state.certifies)
        outcome = improve(
            self._model.relaxation(grouping),
            iterate,
            self._parameters,
            seed,
            self._state.control,
            adapt_penalty=node.is_root,
        )
        bound = self._model.to_units(outcome.bound)
        if self._proof and node.proof and bound > node.bound:
            bound = self._proof.add_leaf(node.proof, grouping, outcome.iterate)
        return grouping, outcome, bound

    def _continue(self, node: _Node, grouping: Grouping, outcome: Outcome, bound: int) -> None:
        """Close the node, put it back, or split it."""
        state = self._state
        node = _Node(
            node.decisions,
            max(node.bound, bound + -bound % state.problem.value_step),
            (grouping, outcome.iterate),
            (*node.estimates, outcome.estimate),
            node.is_root,
            node.proof,
        )
        self._node_bytes = max(self._node_bytes, outcome.iterate.bytes)
        if node.bound >= state.cutoff:
            return
        if len(grouping.free) and self._is_closing(node):
            self._push(node)
            return
        self._offer_rounding(grouping, outcome.iterate.primal)
        if not len(grouping.free):
            if node.proof:
                node.proof.close_by_recount()
            return
        children = grouping.children(*self._branch(grouping, outcome.iterate.primal))
        for decisions in children:
            proof = node.proof and node.proof.add_child(grouping, *decisions[-1])
            if not self._model.is_overloaded(Grouping(state.problem, decisions)):
                self._push(
                    replace(node, decisions=decisions, estimates=(), is_root=False, proof=proof)
                )
            elif proof:
                proof.close_by_weights()

    def _is_closing(self, node: _Node) -> bool:
        """Whether more rounds seem the better way to close the node."""
        state, parameters, estimates = self._state, self._parameters, node.estimates
        if not parameters.min_rounds <= len(estimates) < parameters.max_rounds:
            return len(estimates) < parameters.min_rounds
        horizon = parameters.root_horizon if node.is_root else parameters.horizon
        rise = estimates[-1] - estimates[-2]
        pace = abs(rise) if node.is_root else max(0.0, rise)  # a cold start swings up and down
        enough = self._model.from_units(state.goal - state.problem.value_step)
        return estimates[-1] + horizon * pace > enough * (1 + parameters.resolution)

    def _branch(self, grouping: Grouping, matrix: Floats) -> tuple[int, int | None]:
        """A vertex that carries many edges with it, and a part that it may or may not be in."""
        parts, free, degrees = self._state.problem.parts, grouping.free, self._model.degrees
        followers = matrix[np.ix_(grouping.variable[free], grouping.variable)] ** 2 @ degrees
        pull = followers * degrees[free] + 1e-9
        together = np.clip((grouping.closeness(matrix)[free] * (parts - 1) + 1) / parts, 0, 1)
        scores = (np.minimum(together, 1 - together) + 1e-3) * pull[:, None]
        scores[grouping.barred[free][:, grouping.used]] = -1
        # While two parts are empty, the doubt may be all between those.
        opening = self._parameters.opening * (1 - together.sum(axis=1)) * pull
        if len(grouping.used) + 1 < parts and opening.max() > scores.max():
            return int(free[opening.argmax()]), None
        row, column = np.unravel_index(scores.argmax(), scores.shape)
        return int(free[row]), int(grouping.used[column])

    def _offer_rounding(self, grouping: Grouping, matrix: Floats) -> None:
        state, problem = self._state, self._state.problem
        groups = self._model.rounded(grouping, matrix)
        if len(grouping.free) and problem.parts == 2:
            sides, capacities = groups.astype(np.int8), (problem.capacity, problem.capacity)
            groups = _native.move_vertices(
                problem.graph.native, capacities, sides, state.next_seed(), state.control
            )[0].astype(np.int64)
        if (assignment := self._model.named(groups)) is not None:
            state.offer(assignment)

    def _push(self, node: _Node) -> None:
        heapq.heappush(self._open, (node.bound, next(self._order), node))

    def _start(self) -> None:
        state, checkpoint = self._state, self._state.checkpoint
        saved = checkpoint.saved(_ROLE) if checkpoint is not None else ()
        if saved and saved[0].target >= state.cutoff and not any(map(len, saved[0].sets)):
            for each in saved[0].subproblems:
                self._push(_Node(each.decisions or self._root, each.bound))
            self.bound = min((each.bound for each in saved[0].subproblems), default=0)
        else:
            self._push(_Node(self._root, proof=self._proof.root if self._proof else None))
        self._recorded = self._open.copy()
        if checkpoint is not None:
            checkpoint.track(_ROLE, self._open_proofs)

    def _open_proofs(self) -> list[OpenProof]:
        """The multipliers are too many to save, so a resumed node finds its own."""
        subproblems = [
            Subproblem(0, node.decisions, bound=node.bound) for *_, node in self._recorded
        ]
        return [OpenProof(self._state.cutoff, [np.zeros((0, 2), dtype=np.int32)], subproblems)]


def _inherited(
    grouping: Grouping, start: tuple[Grouping, Iterate] | None, certifies: bool
) -> Iterate:
    if start is None:
        return Iterate.first(len(grouping.members), keeps_vectors=certifies)
    parent, iterate = start
    members = parent.members
    return iterate.merged(
        grouping.variable[members], (grouping.sign * parent.sign)[members], grouping.barred.shape[1]
    )

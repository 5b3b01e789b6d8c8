"""A best-first search on the semidefinite bound, for small graphs on which flows are weak.

A branch puts a vertex on the same side as a fixed first vertex, or on the other.
"""

import heapq
import itertools
import math
from dataclasses import dataclass, replace
from fractions import Fraction

import numpy as np

from evencut import _native
from evencut.arrays import Floats, Integers, Sides
from evencut.bounds.blas import one_blas_thread
from evencut.bounds.semidefinite import Outcome, Relaxation, improve
from evencut.engine.state import SharedState
from evencut.engine.subproblems import Decisions, OpenProof, Subproblem

# Each evaluation is a dense eigenvalue computation, which cannot be stopped.
MAX_VERTICES = 400
# A node is split once a round closes less than this share of what it lacks.
_MIN_GAIN = 0.04
_MIN_ROUNDS = 4
_SHARP = 0.005  # with more smoothing than this, the bound has a long way to go
_MAX_OPEN_BYTES = 2**30
_ROLE = "semidefinite"  # in a checkpoint


@dataclass(frozen=True, eq=False)
class _Node:
    relaxation: Relaxation
    variable: Integers  # of each vertex
    sign: Integers  # with which each vertex follows its variable
    decisions: Decisions  # the first is on the vertex that the others are merged with
    bound: float = 0.0
    rounds: int = 0
    reached: float = -math.inf  # by its own last round

    def deciding(self, vertex: int, side: int) -> "_Node":
        first, first_side = self.decisions[0]
        kept, dropped = int(self.variable[first]), int(self.variable[vertex])
        if kept == dropped:
            return self
        sign, moved = 1 if side == first_side else -1, self.variable == dropped
        variable = np.where(moved, kept, self.variable)
        return _Node(
            self.relaxation.merged(kept, dropped, sign),
            variable - (variable > dropped),
            np.where(moved, sign, self.sign),
            (*self.decisions, (vertex, side)),
            self.bound,
        )


class SdpSearch:
    def __init__(self, state: SharedState, method: str) -> None:
        graph, count = state.problem.graph, state.problem.graph.vertex_count
        self._state, self._method = state, method
        self._scale = float(graph.arc_weights.units.mean()) or 1.0
        costs = np.zeros((count, count))
        costs[graph.tails, graph.heads] = -graph.arc_weights.units / (4 * self._scale)
        np.fill_diagonal(costs, -costs.sum(axis=1))
        # Merging variables cancels terms, so their rounding is allowed for here and not later.
        self._margin = count * 2.0**-44 * float(np.abs(costs).sum())
        self._degrees = costs.diagonal().copy()
        slack = 2 * state.problem.capacity - graph.vertex_weights.total
        root = Relaxation.of(costs, graph.vertex_weights.units.astype(np.float64), float(slack))
        self._order = itertools.count()
        first = ((int(self._degrees.argmax()), 0),)
        self._root = _Node(root, np.arange(count), np.ones(count, dtype=np.int64), first)
        # A saved node is its decisions alone, until its turn comes.
        self._open: list[tuple[float, int, _Node | Decisions]] = []
        self._evaluation_work = count**3 // 10 + 100_000
        self._most_open = min(_MAX_OPEN_BYTES, state.memory_limit) // (8 * count**2 + 600 * count)
        self.work = self.bound = 0
        self._start()

    @property
    def can_go_on(self) -> bool:
        return 0 < len(self._open) <= self._most_open

    def advance(self) -> int:
        """One round on as many of the weakest nodes as there are threads. Returns the work."""
        state = self._state
        nodes = [self._pop() for _ in range(min(state.threads, len(self._open)))]
        enough = (state.cutoff - state.problem.value_step) / self._scale + 2 * self._margin
        with one_blas_thread():
            outcomes = state.in_parallel(
                lambda node: improve(node.relaxation, enough, lambda: state.stopped), nodes
            )
        for node, outcome in zip(nodes, outcomes, strict=True):
            self._continue(node, outcome, enough)
        self.bound = self._units(self._open[0][0]) if self._open else state.cutoff
        state.prove(min(self.bound, state.cutoff), self._method)
        if state.checkpoint is not None and not state.stopped:
            self._recorded = self._open.copy()
        evaluations = 5 + max(outcome.evaluations for outcome in outcomes)
        self.work += (work := state.threads * self._evaluation_work * evaluations)
        return work

    def _start(self) -> None:
        state, checkpoint = self._state, self._state.checkpoint
        saved = checkpoint.saved(_ROLE) if checkpoint is not None else ()
        if saved and saved[0].target >= state.cutoff and not any(map(len, saved[0].sets)):
            self._open = sorted(
                (each.bound / self._scale, next(self._order), each.decisions)
                for each in saved[0].subproblems
            )
            self.bound = min((each.bound for each in saved[0].subproblems), default=0)
        else:
            self._push(self._root)
        self._recorded = self._open.copy()
        if checkpoint is not None:
            checkpoint.track(_ROLE, self._open_proofs)

    def _open_proofs(self) -> list[OpenProof]:
        """The multipliers are too many to save, so a resumed node finds its own."""
        subproblems = [
            Subproblem(
                0,
                node.decisions if isinstance(node, _Node) else node,
                bound=max(0, self._units(bound)),
            )
            for bound, _, node in self._recorded
        ]
        return [OpenProof(self._state.cutoff, [np.zeros((0, 2), dtype=np.int32)], subproblems)]

    def _pop(self) -> _Node:
        bound, _, saved = heapq.heappop(self._open)
        if isinstance(saved, _Node):
            return saved
        decisions = tuple((vertex, side if side >= 0 else 1 - ~side) for vertex, side in saved)
        node = replace(self._root, decisions=decisions[:1] or self._root.decisions, bound=bound)
        for decision in decisions[1:]:
            node = node.deciding(*decision)
        return node

    def _units(self, bound: float) -> int:
        return math.ceil(Fraction(bound - self._margin) * Fraction(self._scale))

    def _push(self, node: _Node) -> None:
        heapq.heappush(self._open, (node.bound, next(self._order), node))

    def _continue(self, node: _Node, outcome: Outcome, enough: float) -> None:
        """Close the node, put it back, or split it."""
        gain = outcome.bound - node.reached
        node = replace(
            node,
            relaxation=outcome.relaxation,
            bound=max(node.bound, outcome.bound),
            rounds=node.rounds + 1,
            reached=outcome.bound,
        )
        cutoff, step = self._state.cutoff, self._state.problem.value_step
        if self._units(node.bound) > cutoff - step:
            return
        if len(node.relaxation.weights) == 1:
            for sign in (1, -1):  # the bound is blind to which side is which; a constraint is not
                self._state.offer(self._sides(node, np.full(1, sign)))
            return
        stalled = node.rounds >= _MIN_ROUNDS and node.relaxation.smoothing < _SHARP
        stalled &= 0 <= gain < _MIN_GAIN * (enough - outcome.bound)
        if not (stalled or outcome.converged):
            self._push(node)
            return
        kept = int(node.variable[node.decisions[0][0]])
        self._offer_rounding(node, outcome.products[kept])
        self._split(node, kept, outcome.products[kept])

    def _split(self, node: _Node, kept: int, agreement: Floats) -> None:
        score = (1.01 - np.minimum(np.abs(agreement), 1)) * np.bincount(
            node.variable, self._degrees
        )
        score[kept] = -1
        vertex, first_side = int((node.variable == score.argmax()).argmax()), node.decisions[0][1]
        for side in (first_side, 1 - first_side):
            self._push(node.deciding(vertex, side))

    def _sides(self, node: _Node, values: Floats) -> Sides:
        return np.asarray(node.sign * values[node.variable] < 0, dtype=np.int8)

    def _offer_rounding(self, node: _Node, agreement: Floats) -> None:
        state, capacity = self._state, self._state.problem.capacity
        sides, seed = self._sides(node, agreement), state.next_seed()
        state.offer(
            _native.move_vertices(
                state.problem.graph.native, (capacity, capacity), sides, seed, state.control
            )[0]
        )

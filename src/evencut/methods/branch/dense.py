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
from evencut.solver.state import SharedState

# Each evaluation is a dense eigenvalue computation, which cannot be stopped.
MOST_VERTICES = 400
# A node is split once a round closes less than this share of what it lacks.
_LEAST_GAIN = 0.04
_LEAST_ROUNDS = 4
_SHARP = 0.005  # with more smoothing than this, the bound has a long way to go
_MOST_OPEN_BYTES = 2**30


@dataclass(frozen=True, eq=False)
class _Node:
    relaxation: Relaxation
    variable: Integers  # of each vertex
    sign: Integers  # with which each vertex follows its variable
    bound: float = 0.0
    rounds: int = 0
    reached: float = -math.inf  # by its own last round


class DenseSearch:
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
        self._open: list[tuple[float, int, _Node]] = []
        self._push(_Node(root, np.arange(count), np.ones(count, dtype=np.int64)))
        self._evaluation_work = count**3 // 10 + 100_000
        self._most_open = min(_MOST_OPEN_BYTES, state.memory_limit) // (8 * count**2 + 600 * count)
        self.work = self.bound = 0

    @property
    def can_go_on(self) -> bool:
        return 0 < len(self._open) <= self._most_open

    def advance(self) -> int:
        """One round on as many of the weakest nodes as there are threads. Returns the work."""
        state = self._state
        nodes = [heapq.heappop(self._open)[2] for _ in range(min(state.threads, len(self._open)))]
        enough = (state.cutoff - state.problem.value_step) / self._scale + 2 * self._margin
        with one_blas_thread():
            outcomes = state.in_parallel(
                lambda node: improve(node.relaxation, enough, lambda: state.stopped), nodes
            )
        for node, outcome in zip(nodes, outcomes, strict=True):
            self._continue(node, outcome, enough)
        self.bound = self._units(self._open[0][0]) if self._open else state.cutoff
        state.prove(min(self.bound, state.cutoff), self._method)
        evaluations = 5 + max(outcome.evaluations for outcome in outcomes)
        self.work += (work := state.threads * self._evaluation_work * evaluations)
        return work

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
        stalled = node.rounds >= _LEAST_ROUNDS and node.relaxation.smoothing < _SHARP
        stalled &= 0 <= gain < _LEAST_GAIN * (enough - outcome.bound)
        if not (stalled or outcome.converged):
            self._push(node)
            return
        kept = int(np.bincount(node.variable, self._degrees).argmax())
        self._offer_rounding(node, outcome.products[kept])
        self._split(node, kept, outcome.products[kept])

    def _split(self, node: _Node, kept: int, agreement: Floats) -> None:
        score = (1.01 - np.minimum(np.abs(agreement), 1)) * np.bincount(
            node.variable, self._degrees
        )
        score[kept] = -1
        dropped = int(score.argmax())
        moved = node.variable == dropped
        variable = np.where(moved, kept, node.variable)
        for sign in (1, -1):
            relaxation = node.relaxation.merged(kept, dropped, sign)
            self._push(
                _Node(
                    relaxation,
                    variable - (variable > dropped),
                    np.where(moved, sign * node.sign, node.sign),
                    node.bound,
                )
            )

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

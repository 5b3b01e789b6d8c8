"""A best-first search on the set-partitioning bound, for graphs of small treewidth.

A branch puts two vertices of one bag together or apart. It names no part, so it has no symmetry.
"""

import heapq
import itertools
import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from evencut import _native
from evencut.arrays import Floats, Integers, Sides, sum_by_group
from evencut.bounds.loads import load_ranges
from evencut.bounds.set_partitioning import Pairs, SetPartitioningModel
from evencut.methods.branch.contracted_graph import ContractedGraph
from evencut.methods.branch.workspace import Workspace

_ROUNDS_AT_ONCE = 6
# A node is split once this many turns in a row close less than this fraction of what it lacks.
_STALL, _ROOT_STALL = (0.1, 2), (0.01, 7)
# A split loses columns, so a node that has not passed its parent yet gets more turns.
_UNRISEN_STALL = (0.1, 5)
# An edge that the relaxation cuts less than this counts as uncut.
_UNCUT = 0.02
# A piece is a stray if the relaxation keeps less than this of all the edges around it together.
_STRAY_HOLD = 0.7
# The share of the work that goes to completing the relaxation's pieces to an answer.
_ROUNDING_SHARE = 0.2
_MAX_OPEN_BYTES = 2**29
_TOGETHER, _APART = 1, 2


@dataclass(eq=False)
class _Node:
    columns: _native.SetPartitioningBound
    relations: Sides  # for each pair
    parent_bound: int = -1
    poor_turns: int = 0


class SetPartitioningSearch:
    def __init__(self, space: Workspace, model: SetPartitioningModel) -> None:
        self._space, self._state, self._model = space, space.state, model
        self._tables: list[_native.Pricing] = []
        self._order = itertools.count()
        self._open: list[tuple[int, int, _Node]] = []
        self._most_open = min(_MAX_OPEN_BYTES, self._state.memory_limit // 4) // model.node_bytes
        # The least bound of the nodes that it cannot split. Only the search with flows closes them.
        self._stuck_at = math.inf
        self._rounding_credit = 0.0
        self._is_preparing = True
        self.bound = 0

    @property
    def can_go_on(self) -> bool:
        return self._is_preparing or 0 < len(self._open) <= self._most_open

    @cached_property
    def _pairs(self) -> Pairs:
        return self._model.add_pairs()

    @cached_property
    def _weights(self) -> Integers:
        return np.append(self._space.item_weights, 0)[self._pairs.original_arcs]

    @cached_property
    def _stray_limit(self) -> int:
        """A lighter piece must be joined to another. It is 0 where none has to be."""
        problem = self._state.problem
        # The searched graph lacks the edges of weight 0, which can hold a part together.
        if not (problem.connected and problem.graph.arc_weights.units.all()):
            return 0
        return int(load_ranges(problem)[0].min())

    def advance(self, budget: int) -> int:
        """Turns for as many of the weakest nodes as there are threads. Returns the work."""
        state, work = self._state, 0
        if self._is_preparing:
            return self._prepare(budget)
        while work < budget and self.can_go_on and not state.stopped:
            count = min(state.threads, len(self._open))
            nodes = [heapq.heappop(self._open)[2] for _ in range(count)]
            before = [node.columns.bound for node in nodes]
            works = state.in_parallel(self._improve, list(zip(nodes, self._tables, strict=False)))
            self._rounding_credit += _ROUNDING_SHARE * sum(works)
            work += state.threads * max(works)
            for node, bound in zip(nodes, before, strict=True):
                work += self._continue(node, node.columns.bound - bound)
            weakest = self._model.units(self._open[0][0]) if self._open else state.cutoff
            self.bound = int(min(weakest, self._stuck_at, state.cutoff))
            self._space.prove(self.bound)
            if self._stuck_at <= weakest:
                self._open.clear()
        return work

    def _prepare(self, budget: int) -> int:
        """Look for an order of elimination, and give up if the tables of the best do not fit."""
        state, model, work = self._state, self._model, 0
        while model.wants_another_order:
            if work >= budget or state.stopped:
                return work
            work += state.threads * model.try_order(state.next_seed())
        self._is_preparing = False
        if model.fits(state.memory_limit // (4 * state.threads)):
            relations = np.zeros(len(self._pairs.arcs), dtype=np.int8)
            self._push(_Node(model.root(), relations))
            self._tables = [model.tables() for _ in range(state.threads)]
        return work

    def _improve(self, task: tuple[_Node, _native.Pricing]) -> int:
        (node, tables), state = task, self._state
        enough = self._model.enough(state.cutoff)
        return node.columns.improve(tables, enough, _ROUNDS_AT_ONCE, state.control) + 10_000

    def _push(self, node: _Node) -> None:
        heapq.heappush(self._open, (node.columns.bound, -next(self._order), node))

    def _continue(self, node: _Node, gain: int) -> int:
        """Close the node, put it back, or split it. Returns the work."""
        cutoff = self._state.cutoff
        missing = self._model.enough(cutoff) - node.columns.bound
        # The second test is exact where the model's weights are rounded.
        if missing < 0 or self._weights[node.relations == _APART].sum() >= cutoff:
            return 0
        least_gain, patience = _STALL if node.relations.any() else _ROOT_STALL
        if node.columns.bound == node.parent_bound:
            least_gain, patience = _UNRISEN_STALL
        is_poor = gain <= least_gain * min(missing, node.columns.bound)
        node.poor_turns = node.poor_turns + 1 if is_poor else 0
        if node.poor_turns < patience:
            self._push(node)
            return 0
        shares = node.columns.cut_fractions()[self._pairs.arcs]
        work = self._offer_rounding(shares)
        if (around := self._around_a_stray(node, shares)) is None:
            self._split(node, shares)
        else:
            self._attach(node, around)
        return work

    def _around_a_stray(self, node: _Node, shares: Floats) -> Integers | None:
        """The undecided edges around a piece that is cut off, though too light to hold a part."""
        if not self._stray_limit:
            return None
        space = self._space
        edges = np.flatnonzero(self._pairs.original_arcs >= 0)
        arcs, relations = self._pairs.original_arcs[edges], node.relations[edges]
        is_kept = (shares[edges] < 0.5) | (relations == _TOGETHER)
        piece = space.graph.groups_joined_by(arcs[is_kept])
        weights = sum_by_group(space.graph.vertex_weights(), piece, piece.max() + 1)
        ends = piece[np.stack([space.tails[arcs], space.heads[arcs]])]
        is_open = (ends[0] != ends[1]) & (relations == 0)
        touched, kept = ends[:, is_open].ravel(), np.tile(1 - shares[edges[is_open]], 2)
        is_stray = weights < self._stray_limit
        is_stray &= np.bincount(touched, kept, len(weights)) < _STRAY_HOLD
        if not len(strays := np.flatnonzero(is_stray)):
            return None
        chosen = strays[np.bincount(touched, minlength=len(weights))[strays].argmin()]
        around: Integers = edges[is_open & (ends == chosen).any(axis=0)]
        return around

    def _attach(self, node: _Node, around: Integers) -> None:
        """Parts are connected, so one of the edges is uncut. A branch for each to be the first."""
        for edge in around:
            self._push(self._child(node, edge, _TOGETHER))
            node = self._child(node, edge, _APART)

    def _child(self, node: _Node, pair: int, relation: int) -> _Node:
        relations = node.relations.copy()
        relations[pair] = relation
        columns = node.columns.decided(int(self._pairs.arcs[pair]), relation == _TOGETHER)
        return _Node(columns, relations, node.columns.bound)

    def _split(self, node: _Node, shares: Floats) -> None:
        """On two vertices of wide bags that are half apart, or failing that on two that are."""
        choices = np.flatnonzero((node.relations == 0) & (shares > 0))
        if not len(choices):
            self._stuck_at = min(self._stuck_at, self._model.units(node.columns.bound))
            return
        doubt = np.clip(np.minimum(shares, 1 - shares), 0, 1) + _UNCUT * shares
        edge = choices[(doubt * self._pairs.degrees)[choices].argmax()]
        for relation in (_TOGETHER, _APART):
            self._push(self._child(node, edge, relation))

    def _offer_rounding(self, shares: Floats) -> int:
        """Contract what the relaxation leaves uncut, and search the rest with flows for a while."""
        space, state = self._space, self._state
        if self._rounding_credit < 0:
            return 0
        uncut = self._pairs.original_arcs[shares < _UNCUT]
        view = ContractedGraph.of(space, uncut[uncut >= 0], state.cutoff)
        search, budget = view.search(()), int(self._rounding_credit) + space.node_work
        while not (search.finished or state.stopped) and search.work < budget:
            if (found := search.run(budget - search.work, state.control)) is not None:
                view.offer(found)
        self._rounding_credit -= search.work
        return search.work

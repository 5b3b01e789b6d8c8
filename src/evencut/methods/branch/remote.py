"""What a worker of a cluster does: search a few subproblems for a while, and say what is left."""

import pickle
import threading
import weakref
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from evencut.arrays import Assignment, Indices
from evencut.engine.settings import Settings
from evencut.engine.state import SharedState
from evencut.engine.subproblems import Subproblem
from evencut.methods.branch.contracted_graph import ContractedGraph
from evencut.methods.branch.item_sets import ItemSets
from evencut.methods.branch.subproblem_search import SubproblemSearch
from evencut.methods.branch.workspace import workspace_for
from evencut.problem import Problem


@dataclass(frozen=True, eq=False)
class Order:
    target: int
    sets: dict[int, Indices]  # those that the subproblems name
    subproblems: list[Subproblem]
    cutoff: int
    budget: int


@dataclass(frozen=True, eq=False)
class Report:
    left: list[list[Subproblem]]  # of each subproblem
    work: int
    cutoff: int  # what is not left has no answer below this
    found: Assignment | None  # the answer that set the cutoff, if it is news


class Searcher:
    """One for each problem and process. Its threads share their finds at once."""

    def __init__(self, problem: Problem) -> None:
        self.state = SharedState(problem, Settings(threads=1))
        self._space = workspace_for(self.state, "branch")
        self._item_sets = ItemSets(self._space)

    def search(self, order: Order) -> Report:
        state, space = self.state, self._space
        state.control.lower_cutoff(order.cutoff)
        left, work = [[each] for each in order.subproblems], 0
        views: dict[int, ContractedGraph] = {}
        for place, subproblem in enumerate(order.subproblems):
            # One that starts late would be split for no reason but the budget's end.
            if state.stopped or 2 * work > order.budget:
                break
            if (index := subproblem.set_index) not in views:
                items = self._item_sets.decomposition(order.target, [order.sets[index]]).items(0)
                views = {index: ContractedGraph.of(space, items, order.target)}
                work += 4 * space.graph.arc_count
            cursor = SubproblemSearch(subproblem, views[index])
            work += cursor.run(max(1, order.budget - work))
            while not (cursor.finished or state.stopped or work >= order.budget):
                work += cursor.run(order.budget - work)
            left[place] = cursor.open_subproblems()
        # The find may be another thread's, whose own report could be lost.
        cutoff, best = state.cutoff, state.standing()[0]
        is_news = best is not None and best.value < order.cutoff
        return Report(left, work, cutoff, best.assignment if best and is_news else None)


_searchers: dict[str, Searcher] = {}  # by solve
_lock = threading.Lock()


def pack(problem: Problem) -> bytes:
    """Labels stay behind, since a worker may lack their classes."""
    graph = problem.graph
    bare = replace(
        graph,
        labels=range(graph.vertex_count),
        notes=(),
        coordinates=None,
        vertex_columns=None,
        mesh=None,
    )
    return pickle.dumps(replace(problem, graph=bare))


def search(solve: str, packed: NDArray[np.uint8], order: bytes) -> bytes:
    with _lock:
        if (searcher := _searchers.get(solve)) is None:
            searcher = _searchers[solve] = Searcher(pickle.loads(packed.data))
            # Dask drops the problem when its client goes, even a killed one, and this goes with it.
            weakref.finalize(packed, _searchers.pop, solve, None)
    return pickle.dumps(searcher.search(pickle.loads(order)))


def tell(solve: str, cutoff: int | None) -> None:
    """Pass a better value on to the running searches, or with None stop them."""
    if (searcher := _searchers.get(solve)) is None:
        return
    if cutoff is None:
        searcher.state.control.stop()
    else:
        searcher.state.control.lower_cutoff(cutoff)

"""Theorem 10 of van Bevern, Feldmann, Sorge and Suchý: try the partitions of a vertex cover.

The other vertices have edges only to the cover, so placing them is a transportation problem.
"""

import numpy as np

from evencut.arrays import Indices
from evencut.engine.protocol import GaveUp, Method, Steps
from evencut.engine.state import SharedState
from evencut.methods.splits import NODE_WORK, Splits, most_deleted, split_count, turn_after
from evencut.methods.structure_probe import probe
from evencut.methods.vertex_cover import parameters
from evencut.problem import Problem, features
from evencut.structure.effort import Effort
from evencut.structure.remainder import remaining_arcs


class VertexCover(Method):
    name = "vertex-cover"
    supports = frozenset({features.CUT, features.AT_MOST})
    hints: tuple[str, ...] = ("deletion_set",)

    def objection(self, problem: Problem) -> str | None:
        weights = problem.graph.vertex_weights.units
        return "needs vertices of equal weight" if (weights != weights[:1]).any() else None

    def steps(self, state: SharedState) -> Steps:
        most = most_deleted(state.problem.parts, parameters.MAX_SPLITS)
        given = state.hints.deletion_set is not None
        cover = yield from probe(state, _find_cover(state, most), at_once=given)
        if state.stopped:
            return
        if cover is None:
            raise GaveUp(f"found no vertex cover of at most {most} vertices")
        splits = Splits(state, cover, self.name)
        work_per_split = NODE_WORK + parameters.WORK_PER_GROUP * splits.transport.group_count
        while not state.stopped:
            yield splits.report(work_per_split)
            if splits.finished:
                return
            until = splits.work + turn_after(splits.work)
            while whole := splits.take(1, until):
                found = splits.transport.partition(whole[0], state.cutoff, state.control)
                if len(found) == state.problem.graph.vertex_count:
                    state.offer(found)
                splits.work += work_per_split + 2 * len(state.problem.graph.heads)


def _find_cover(state: SharedState, most: int) -> Effort[Indices | None]:
    # Imported late, since an easy problem is solved before the first look.
    from evencut.structure.deletion.kinds import VERTEX_COVER
    from evencut.structure.deletion.search import DeletionSearch

    graph, given = state.problem.graph, state.hints.deletion_set
    # Under auto the set may be meant for another method.
    if given is not None and not np.any(remaining_arcs(graph, given)):
        return given
    search = DeletionSearch(graph, VERTEX_COVER, most, state.control)
    while not search.finished and search.work < parameters.MAX_SEARCH_WORK and not state.stopped:
        yield from search.run(parameters.SEARCH_TURN)
        cover = search.best
        if cover is not None and search.work > parameters.WORK_PER_SPLIT * split_count(
            len(cover), state.problem.parts
        ):
            break
    return search.best

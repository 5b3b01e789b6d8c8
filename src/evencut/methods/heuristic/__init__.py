"""Good answers without a proof: many starting partitions, repaired, refined and recombined."""

from evencut.engine.protocol import Method, Step, Steps
from evencut.engine.state import SharedState
from evencut.methods.heuristic import parameters
from evencut.methods.heuristic.opening import Opening
from evencut.problem import features


class Heuristic(Method):
    name = "heuristic"
    supports = features.CONSTRAINED_CUT - {features.COMPONENTS} | {
        *features.VOLUME_WITH_GROUPS,
        features.SEPARATOR,
        features.SEVERAL_WEIGHTS,
    }

    def steps(self, state: SharedState) -> Steps:
        problem, graph = state.problem, state.problem.graph
        if problem.counts_volume:
            from evencut.methods.heuristic import volume

            yield from volume.search(state, self.name, self.steps)
            return
        if graph.further_weights and graph.vertex_count:
            from evencut.methods.heuristic import several_weights

            yield from several_weights.search(state, self.name)
            return
        opening = Opening(state, self.name)
        opening.find_first_answer()
        if state.settings.quick:
            _finish_quickly(state, opening)
            yield Step(0)
            return
        passes, head_start = opening.further_passes(), 0
        is_held_up = problem.parts > 2 and opening.size >= parameters.MIN_SIZE_FOR_PASSES
        if is_held_up and state.settings.method == "auto":
            _prove_by_counting(state, opening, parameters.MAX_SIZE_FOR_EARLY_BOUNDS)
        # A proof for many parts is far off, and to prepare it takes as long as these passes do.
        while is_held_up and head_start < parameters.HEAD_START:
            head_start += next(passes, parameters.HEAD_START)
        small = graph.edge_count < parameters.SMALL_GRAPH_EDGES
        yield Step(parameters.SMALL_GRAPH_WORK if small else 0)
        if not graph.vertex_count or problem.parts == 1:
            return
        for work in passes:
            yield Step(work)
        from evencut.methods.heuristic.search import search

        yield from search(state, opening)


def _prove_by_counting(state: SharedState, opening: Opening, max_size: int) -> None:
    if opening.size <= max_size and not state.stopped:
        from evencut.bounds.counting import degree_bound, pieces_bound

        bound = max(pieces_bound(state.problem), degree_bound(state.problem))
        state.prove(min(bound, state.cutoff), Heuristic.name)


def _finish_quickly(state: SharedState, opening: Opening) -> None:
    problem = state.problem
    if problem.separator or state.stopped or not problem.graph.vertex_count:
        return
    _prove_by_counting(state, opening, parameters.MAX_SIZE_FOR_QUICK_BOUNDS)
    if opening.unrepaired is not None:
        from evencut.methods.heuristic.search import search_for_any_answer

        search_for_any_answer(state, opening)

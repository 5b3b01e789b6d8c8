"""The heuristic where a vertex has several weights."""

from evencut.engine.protocol import Step, Steps
from evencut.engine.state import SharedState
from evencut.methods.heuristic import parameters as one_weight
from evencut.methods.heuristic.several_weights.passes import Passes


def search(state: SharedState, method: str) -> Steps:
    graph, is_quick = state.problem.graph, state.settings.quick
    passes = Passes(state)
    passes.open()
    limit = one_weight.MAX_SIZE_FOR_EARLY_BOUNDS
    if is_quick:
        limit = one_weight.MAX_SIZE_FOR_QUICK_BOUNDS
    if graph.vertex_count + len(graph.heads) <= limit and not state.stopped:
        _prove_by_counting(state, method)
    if is_quick:
        passes.finish_quickly()
    yield Step(0)
    while not (is_quick or passes.is_exhausted):
        yield Step(passes.breed())


def _prove_by_counting(state: SharedState, method: str) -> None:
    from evencut.bounds.counting import degree_bound, pieces_bound

    for each in state.problem.projections:
        state.prove(min(max(pieces_bound(each), degree_bound(each)), state.cutoff), method)

"""Theorem 5, Corollary 1 and their form for d parts: guess terminals, trim, and fill tables.

It raises the budget k one step at a time, so each budget that fails is a lower bound.
"""

import math

from evencut.engine.protocol import GaveUp, Method, Step, Steps
from evencut.engine.state import SharedState
from evencut.methods.trimmer import parameters
from evencut.methods.trimmer.edge_cuts import EdgeCuts
from evencut.methods.trimmer.guesses import Guesses, Instance
from evencut.methods.trimmer.separators import Separators, with_one_component_or_none
from evencut.problem import Problem, features
from evencut.structure.disjoint_paths import StoppedError
from evencut.structure.tables import TablesTooLargeError


class Trimmer(Method):
    name = "trimmer"
    supports = features.PLAIN

    def objection(self, problem: Problem) -> str | None:
        weights = problem.value_weights
        if problem.separator and (weights.remainders is not None or (weights.units != 1).any()):
            return "needs every vertex of a separator problem to weigh 1"
        return None if weights.units.all() else "needs every edge to have a positive weight"

    def steps(self, state: SharedState) -> Steps:
        problem = state.problem
        spent = parameters.START_WORK + parameters.START_WORK_PER_ITEM * (
            problem.graph.vertex_count + problem.graph.edge_count
        )
        yield Step(0, _work_left(state, spent, budgets_left=1))
        if problem.separator and problem.components in (0, 1):
            if (assignment := with_one_component_or_none(problem)) is not None:
                state.offer(assignment)
            state.prove(state.cutoff, self.name)
            return
        units = problem.value_weights.units
        lightest = int(units.min()) if len(units) else 1
        try:
            while not state.stopped:
                size = state.lower_bound // lightest
                # No answer has more items than there are, so that size is the last.
                target = (
                    state.cutoff if size >= len(units) else min(state.cutoff, (size + 1) * lightest)
                )
                instance: Instance = (Separators if problem.separator else EdgeCuts)(
                    state, size, target
                )
                for work in Guesses(instance, problem.components).solve_all(state):
                    spent += work
                    left = 2 if state.answer is None else (state.cutoff - target) // lightest
                    yield Step(work, _work_left(state, spent, left))
                state.prove(min(target, state.cutoff), self.name)
        except StoppedError:
            return
        except TablesTooLargeError as error:
            raise GaveUp(
                f"{error}, at a budget of {problem.value_weights.to_number(target - 1)}"
            ) from None


def _work_left(state: SharedState, spent: int, budgets_left: int) -> float:
    if state.problem.components is None:
        return math.inf  # the search is faster there, whatever the graph
    return float(spent * parameters.GROWTH ** (1 + min(max(budgets_left, 0), 20)))

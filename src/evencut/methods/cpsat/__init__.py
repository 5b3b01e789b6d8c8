"""The general fallback: OR-Tools' CP-SAT, which takes every constraint."""

from importlib.util import find_spec

from evencut.engine.protocol import Method, Steps
from evencut.engine.state import SharedState
from evencut.problem import Problem, features


class CpSat(Method):
    name = "cpsat"
    supports = features.CONSTRAINED_CUT | {
        features.SEPARATOR,
        *features.VOLUME_WITH_GROUPS,
        features.TOGETHER,
        features.SEVERAL_WEIGHTS,
    }

    def objection(self, problem: Problem) -> str | None:
        return None if find_spec("ortools") else "needs OR-Tools: pip install ortools"

    def steps(self, state: SharedState) -> Steps:
        problem, is_named = state.problem, state.hints.method == self.name
        # The other methods are far quicker at what their bounds can see.
        if is_named or not problem.is_plain or problem.components is not None:
            from evencut.methods.cpsat.rounds import Rounds

            rounds = Rounds(state, self.name)
            yield from rounds.alone() if is_named else rounds.beside_others()

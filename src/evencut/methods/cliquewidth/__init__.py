"""Theorem 7 of van Bevern, Feldmann, Sorge and Suchý, for any number of parts.

For each split of a deletion set, tables along a q-expression place the other vertices.
"""

from typing import TYPE_CHECKING

from evencut.engine.protocol import GaveUp, Method, Steps
from evencut.engine.state import SharedState
from evencut.methods.structure_probe import probe
from evencut.problem import features
from evencut.structure.effort import Effort

if TYPE_CHECKING:
    from evencut.methods.cliquewidth.walk import Walk


class Cliquewidth(Method):
    name = "cliquewidth"
    supports = frozenset({features.CUT, features.AT_MOST})
    hints: tuple[str, ...] = ("deletion_set", "expression")

    def steps(self, state: SharedState) -> Steps:
        given = not state.hints.given.isdisjoint(self.hints)
        walk = yield from probe(state, _prepare(state, self.name), at_once=given)
        if state.stopped:
            return
        if walk is None:
            raise GaveUp("found no deletion set and expression whose tables are within reach")
        yield from walk.steps()


def _prepare(state: SharedState, method: str) -> Effort["Walk | None"]:
    # Imported late, since an easy problem is solved before the first look.
    from evencut.methods.cliquewidth.choice import choose
    from evencut.methods.cliquewidth.walk import Walk

    candidate = yield from choose(state)
    return None if candidate is None else Walk(state, candidate, method)

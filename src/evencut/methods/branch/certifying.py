"""What `branch` runs beside its two-way search while a certificate is asked for."""

from collections.abc import Iterable
from dataclasses import replace

from evencut.engine.state import SharedState
from evencut.methods.branch.bounds import BOUNDS
from evencut.methods.branch.portfolio import Bound, Prover
from evencut.methods.branch.workspace import is_two_way
from evencut.problem.features import CONSTRAINED_CUT


def _cases(state: SharedState, method: str) -> Iterable[Prover]:
    if is_two_way(state):
        return ()
    from evencut.methods.branch.case_search import CaseSearch
    from evencut.methods.branch.kway_workspace import search_fits

    return [CaseSearch(state, method)] if search_fits(state) and CaseSearch.fits(state) else ()


def _semidefinite(state: SharedState, method: str) -> Iterable[Prover]:
    """Its search takes all parts for interchangeable, which a proof may do only if they are."""
    problem = state.problem
    is_even = all((each == each[0]).all() for each in (problem.minimums, problem.capacities))
    return _NAMED["semidefinite"].start(state, method) if is_even else ()


def _tree_packing(state: SharedState, method: str) -> Iterable[Prover]:
    from evencut.methods.branch.tree_packing_proof import CertifyingPacking

    return [CertifyingPacking(state, method)]


_NAMED = {bound.name: bound for bound in BOUNDS}
CERTIFYING_BOUNDS = [
    Bound(
        name="cases", supports=CONSTRAINED_CUT, start=_cases, priorities=(0.6, 0.6), can_settle=True
    ),
    replace(_NAMED["semidefinite"], start=_semidefinite),
    replace(_NAMED["tree packing"], start=_tree_packing),
]

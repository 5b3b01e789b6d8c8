"""Chooses the methods that may work on a problem."""

from evencut.engine.hints import Hints
from evencut.engine.protocol import Method
from evencut.engine.settings import Settings
from evencut.errors import InputError, quoted
from evencut.methods import HEURISTIC, PROVERS
from evencut.methods.branch import Branch
from evencut.problem import Problem


def choose_provers(problem: Problem, settings: Settings, hints: Hints) -> list[Method]:
    """The methods that may prove the answer; none if the heuristic is to run alone."""
    methods = {method.name: method for method in (HEURISTIC, *PROVERS)}
    name = HEURISTIC.name if settings.quick else settings.method
    who = "quick" if settings.quick else f"method {name}"
    if name == "auto":
        chosen = [method for method in PROVERS if method.refusal(problem) is None]
        if not chosen and (reason := HEURISTIC.refusal(problem)):
            raise InputError(f"every method {reason}")
    elif not isinstance(name, str) or name not in methods:
        raise InputError(f"there is no method {quoted(name)}; use auto, {', '.join(methods)}")
    elif reason := methods[name].refusal(problem):
        able = [other for other, method in methods.items() if method.refusal(problem) is None]
        advice = f"; use {' or '.join(['auto', *able])}" if able and not settings.quick else ""
        raise InputError(f"{who} {reason}{advice}")
    else:
        chosen = [methods[name]]
    if settings.certificate is not None:
        chosen, who = [methods[Branch.name]], "a solve with a certificate"
        if reason := chosen[0].refusal(problem):
            raise InputError(f"only method branch can write a certificate, and it {reason}")
    for hint in sorted(hints.given.difference(*(method.hints for method in chosen))):
        user = (
            "no method that can solve this problem uses"
            if name == "auto" and settings.certificate is None
            else f"{who} has no use for"
        )
        raise InputError(f"{user} the {hint.replace('_', ' ')} that was given")
    if settings.uses_cluster and problem.counts_volume:
        raise InputError("a cluster cannot work on the objective volume")
    if settings.uses_cluster and problem.graph.further_weights:
        raise InputError("a cluster cannot work on several weights for each vertex")
    if settings.uses_cluster and not any(isinstance(method, Branch) for method in chosen):
        why = Branch().refusal(problem) if name == "auto" else None
        raise InputError(
            "only method branch can use a cluster, " + (f"and it {why}" if why else f"not {who}")
        )
    return [method for method in chosen if method is not HEURISTIC]

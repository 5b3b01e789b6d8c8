"""Writes the certificate of a solve: the problem, the answer and the best proof of a bound."""

import hashlib
import itertools
import os
import time
from collections.abc import Iterable, Iterator
from dataclasses import replace

from evencut.checker.problem import MAX_SPARE_PARTS
from evencut.checker.stream import MAGIC, VERSION, Step
from evencut.engine.proofs import encoded, packed, problem_to_check
from evencut.engine.settings import Settings
from evencut.engine.state import SharedState
from evencut.errors import InputError
from evencut.io.atomic_write import check_writable, write_atomically
from evencut.problem import Problem, features
from evencut.result import Result, Status

_SUPPORTED = features.CONSTRAINED_CUT | {features.SEPARATOR}


def check_can_certify(problem: Problem, settings: Settings) -> None:
    if features.TOGETHER in problem.features:
        raise InputError("a certificate cannot state together, or an edge of infinite weight")
    if lacking := features.unsupported(problem.features, _SUPPORTED):
        raise InputError(f"a certificate cannot state {lacking}")
    if problem.parts > (most := problem.graph.vertex_count + MAX_SPARE_PARTS):
        raise InputError(f"a certificate for this graph can state at most {most:,} parts")
    check_writable(os.fspath(settings.certificate or ""))


def best_proof(state: SharedState) -> tuple[int, Iterable[bytes]]:
    """Its bound and its blocks. The state's bound becomes the best, certified or not."""
    best: tuple[int, Iterable[bytes]] = (0, ())
    for claimed, proof in sorted(state.proofs.values(), key=lambda each: -each[0]):
        if claimed > best[0]:
            best = max(best, proof.finish(claimed), key=lambda each: each[0])
    state.lower_bound = max(state.lower_bound, state.uncertified_bound, best[0])
    return min(best[0], state.problem.worst_value + 1), best[1]


def certify(result: Result, state: SharedState, bound: int, blocks: Iterable[bytes]) -> Result:
    """If the file cannot be written, the result has a note and no certified bound."""
    problem, settings = result.problem, state.settings
    pieces = itertools.chain(
        [MAGIC, VERSION, packed(_statement(result, bound))],
        blocks,
        [packed(encoded(Step.END)), bytes(4)],
    )
    try:
        write_atomically(os.fspath(settings.certificate or ""), _with_checksum(pieces))
    except InputError as error:
        return replace(result, notes=(*result.notes, f"there is no certificate: {error}"))
    certified, notes = problem.value_weights.to_number(bound), result.notes
    if result.status is Status.INFEASIBLE and bound < problem.cutoff:
        notes += (f"the certificate does not prove that, but only a bound of {certified:,}",)
    elif result.status is not Status.INFEASIBLE and bound < state.lower_bound:
        notes += (f"the certificate proves a bound of {certified:,}, not {result.lower_bound:,}",)
    seconds = time.monotonic() - settings.started
    return replace(result, certified_bound=certified, notes=notes, seconds=seconds)


def _statement(result: Result, bound: int) -> bytes:
    problem = problem_to_check(result.problem)
    solution = [] if result.assignment is None else [result.assignment]
    return encoded(
        list(problem.graph.digest()),
        [problem.separator, problem.connected],
        [problem.components, problem.max_difference],
        problem.least,
        problem.most,
        problem.fixed,
        [bound, len(solution)],
        *solution,
    )


def _with_checksum(pieces: Iterable[bytes]) -> Iterator[bytes]:
    digest = hashlib.sha256()
    for piece in pieces:
        digest.update(piece)
        yield piece
    yield digest.digest()

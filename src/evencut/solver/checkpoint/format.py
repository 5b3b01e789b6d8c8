"""A checkpoint as bytes: two lines of JSON, which docs/long-proofs.md specifies."""

import hashlib
import json
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, BinaryIO

import numpy as np

from evencut import _native
from evencut._version import __version__
from evencut.arrays import Indices
from evencut.engine.state import Solution
from evencut.engine.subproblems import OpenProof, Subproblem
from evencut.errors import InputError
from evencut.problem import Problem
from evencut.problem.recount import broken_constraints, value_units
from evencut.solver.checkpoint.fingerprint import (
    graph_fingerprint,
    problem_fingerprint,
    sorted_edges,
)

FORMAT, VERSION = "evencut checkpoint", 1
_LONGEST_HEADER = 4096
_LARGEST = 2**63 - 1


@dataclass(frozen=True, eq=False)
class Contents:
    best: Solution | None
    lower_bound: int
    prover: str | None
    proofs: Mapping[str, Sequence[OpenProof]]  # by role


class _Damage(Exception):
    pass


class Format:
    """Reads and writes the checkpoints of one problem."""

    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        # The large arrays seldom change, so their text is kept from one save to the next.
        self._texts: dict[int, tuple[object, str]] = {}

    @cached_property
    def _fingerprints(self) -> dict[str, str]:
        problem = self._problem
        return {"graph": graph_fingerprint(problem), "problem": problem_fingerprint(problem)}

    def encode(self, contents: Contents) -> bytes:
        earlier, self._texts = self._texts, {}

        def kept(source: Any, to_text: Callable[[Any], str]) -> str:
            self._texts[id(source)] = earlier.get(id(source)) or (source, to_text(source))
            return self._texts[id(source)][1]

        proofs = (
            _object(
                {"role": role, "target": proof.target, "work": proof.work},
                open=_json([_subproblem_fields(each) for each in proof.subproblems]),
                sets=kept(proof.sets, _sets_text),
            )
            for role, proofs in contents.proofs.items()
            for proof in proofs
        )
        best = contents.best
        body = _object(
            self._fingerprints
            | {
                "value": best and best.value,
                "lower_bound": contents.lower_bound,
                "method": contents.prover,
            },
            assignment="null" if best is None else kept(best.assignment, _array_text),
            proofs=_list(proofs),
        ).encode()
        header = {
            "format": FORMAT,
            "version": VERSION,
            "evencut": __version__,
            "sha256": hashlib.sha256(body).hexdigest(),
        }
        return b"%s\n%s\n" % (json.dumps(header).encode(), body)

    def decode(self, file: BinaryIO) -> Contents:
        """Raises an InputError for anything but a sound checkpoint of this problem."""
        try:
            header = _header(file.readline(_LONGEST_HEADER))
            body = file.read().strip()
            _require(hashlib.sha256(body).hexdigest() == header["sha256"], "its checksum is wrong")
            return self._contents(json.loads(body))
        except InputError:
            raise
        except _Damage as damage:
            raise InputError(f"the checkpoint is damaged: {damage}") from None
        except (ValueError, TypeError, LookupError, RecursionError, OverflowError):
            raise InputError("the checkpoint is damaged: a field is missing or malformed") from None

    def _contents(self, fields: Any) -> Contents:
        if fields["graph"] != self._fingerprints["graph"]:
            # Edge weights count for a cut only, so the graph alone may not be to blame.
            same_problem = fields["problem"] == self._fingerprints["problem"]
            raise InputError(
                f"the checkpoint is of another {'graph' if same_problem else 'graph or problem'}: "
                "the edges, the weights and the order of the vertices must be the same"
            )
        if fields["problem"] != self._fingerprints["problem"]:
            raise InputError(
                "the checkpoint is of another problem on this graph: the parts, the balance "
                "and all other constraints must be the same"
            )
        best = None if fields["assignment"] is None else self._solution(fields["assignment"])
        _require(fields["value"] == (best and best.value), "its answer has another value")
        bound, prover = _integer(fields["lower_bound"]), fields["method"]
        _require(best is None or bound <= best.value, "its bound is above its answer")
        _require(prover is None or isinstance(prover, str), "its method has no name")
        proofs: dict[str, list[OpenProof]] = {}
        for proof in fields["proofs"]:
            proofs.setdefault(proof["role"], []).append(self._proof(proof))
        return Contents(best, bound, prover, proofs)

    def _solution(self, parts: Any) -> Solution:
        problem = self._problem
        assignment = _indices(parts, problem.part_numbers)
        _require(len(assignment) == problem.graph.vertex_count, "its answer has the wrong length")
        for broken in broken_constraints(problem, assignment):
            raise _Damage(f"in its answer, {broken}")
        return Solution(assignment, value_units(problem, assignment))

    def _proof(self, fields: Any) -> OpenProof:
        problem, count = self._problem, self._problem.graph.vertex_count
        target = _integer(fields["target"], 1, problem.cutoff + problem.value_step)
        width = 1 if problem.separator else 2
        sets = [_indices(each, count).reshape(-1, width) for each in fields["sets"]]
        _check_quotas(problem, sets, target)
        subproblems = [
            Subproblem(
                _integer(each["set"], 0, len(sets) - 1),
                tuple(
                    (_integer(v, 0, count - 1), _integer(part, -problem.parts, problem.parts - 1))
                    for v, part in each["decisions"]
                ),
                min(1.0, max(0.0, float(each["share"]))),
                _integer(each.get("bound", 0)),
            )
            for each in fields["open"]
        ]
        return OpenProof(target, sets, subproblems, _integer(fields["work"]))


def _header(line: bytes) -> Any:
    try:
        header = json.loads(line)
    except (ValueError, RecursionError):
        header = None
    if not isinstance(header, dict) or header.get("format") != FORMAT:
        _require(FORMAT.encode() not in line, "its first line is malformed")
        raise InputError("this is not an evencut checkpoint, or it is a damaged one")
    if (version := _integer(header["version"], 1)) > VERSION:
        raise InputError(
            f"the checkpoint is of the newer format version {version}, and evencut {__version__} "
            f"reads up to version {VERSION}; upgrade evencut to resume it"
        )
    return header


def _check_quotas(problem: Problem, sets: list[Indices], target: int) -> None:
    """The bound rests on this: what weighs c is listed at most c·K/target times in the K sets,
    or twice as often if they are edge sets without a bridge."""
    count = problem.graph.vertex_count
    if problem.separator:
        keys, weights = np.arange(count, dtype=np.int64), problem.value_weights.units
        members = [rows[:, 0].astype(np.int64) for rows in sets]
    else:
        keys, weights = sorted_edges(problem)
        members = [rows[:, 0].astype(np.int64) * count + rows[:, 1] for rows in sets]
    used, uses = np.unique(np.concatenate(members), return_counts=True)
    _require(bool(np.isin(used, keys).all()), "a set holds an edge that the graph lacks")
    loops = not problem.separator and not any(_native.has_bridge(*rows.T.copy()) for rows in sets)
    most = len(sets) * (2 if loops else 1)
    least = np.array([-(-times * target // most) for times in range(most + 1)])
    within = (uses <= most).all() and (weights[keys.searchsorted(used)] >= least[uses]).all()
    _require(bool(within), "its sets overlap too much to prove a bound")


def _require(condition: bool, damage: str) -> None:
    if not condition:
        raise _Damage(damage)


def _integer(value: object, least: int = 0, most: int = _LARGEST) -> int:
    if type(value) is not int or not least <= value <= most:
        raise _Damage("a number is out of range")
    return value


def _indices(values: Any, limit: int) -> Indices:
    array = np.array(values)
    _require(array.ndim == 1 and (array.dtype.kind == "i" or not len(array)), "a list is malformed")
    _require(bool(((array >= 0) & (array < limit)).all()), "a number is out of range")
    return array.astype(np.int32)


def _subproblem_fields(subproblem: Subproblem) -> dict[str, object]:
    return {
        "set": subproblem.set_index,
        "decisions": subproblem.decisions,
        "share": subproblem.fraction,
    } | ({"bound": subproblem.bound} if subproblem.bound else {})


def _sets_text(sets: Sequence[Indices]) -> str:
    return _list(map(_array_text, sets))


def _array_text(array: Indices) -> str:
    return _json(array.ravel().tolist())


def _json(value: object) -> str:
    return json.dumps(value, separators=(",", ":"))


def _list(texts: Iterable[str]) -> str:
    return f"[{','.join(texts)}]"


def _object(values: Mapping[str, object], **texts: str) -> str:
    """A JSON object, some of whose members are JSON already."""
    members = {name: _json(value) for name, value in values.items()} | texts
    return "{" + ",".join(f'"{name}":{text}' for name, text in members.items()) + "}"

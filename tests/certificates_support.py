"""Takes certificates apart and seals them again, by the specification alone."""

import hashlib
import zlib
from dataclasses import replace

import numpy as np

import evencut
import oracle
from evencut.methods.branch import certifying

FIRST_LINE = b"evencut certificate 1\n"
# Of the arrays at the start: where the bound is, and the partition.
BOUND, PARTITION = 6, 7


def unsealed(data):
    at, plain = len(FIRST_LINE), b""
    while size := int.from_bytes(data[at : at + 4], "little"):
        plain += zlib.decompress(data[at + 4 : at + 4 + size])
        at += 4 + size
    return plain


def sealed(*blocks):
    """From blocks that are packed already."""
    framed = b"".join(len(block).to_bytes(4, "little") + block for block in blocks)
    data = FIRST_LINE + framed + bytes(4)
    return data + hashlib.sha256(data).digest()


def arrays_of(path):
    plain, at, arrays = unsealed(path.read_bytes()), 0, []
    while at < len(plain):
        count, width = int.from_bytes(plain[at : at + 4], "little"), plain[at + 4]
        body = plain[at + 5 : at + 5 + count * width]
        folded = [int.from_bytes(body[i::count], "little") for i in range(count)]
        arrays.append([~(each >> 1) if each & 1 else each >> 1 for each in folded])
        at += 5 + len(body)
    return arrays


def write_arrays(path, arrays):
    plain = b""
    for array in arrays:
        folded = np.array(
            [(2 * each if each >= 0 else ~(2 * each)) % 2**64 for each in array], "<u8"
        )
        planes = folded.view(np.uint8).reshape(-1, 8).T
        plain += len(array).to_bytes(4, "little") + b"\x08" + planes.tobytes()
    path.write_bytes(sealed(zlib.compress(plain, 1)))


def digest_of(instance):
    edges = sorted((min(u, v), max(u, v), weight) for u, v, weight in instance.edges)
    numbers = [instance.size, len(edges), *instance.vertex_weights]
    numbers += [edge[column] for column in range(3) for edge in edges]
    return list(hashlib.sha256(np.array(numbers, "<i8").tobytes()).digest())


def optimum_of(instance, problem):
    """By brute force, for the problem as a verdict states it. None if it has no solution."""
    if problem["separator"]:
        rows = oracle.separations(instance)
        difference = oracle.loads(instance, rows, 0) - oracle.loads(instance, rows, 1)
        rows = rows[abs(difference) <= problem["max_difference"]]
    else:
        rows = oracle.assignments(instance.size, problem["parts"])
        for part, limits in enumerate(
            zip(problem["min_weight"], problem["max_weight"], strict=True)
        ):
            load = oracle.loads(instance, rows, part)
            rows = rows[(limits[0] <= load) & (load <= limits[1])]
    for vertex, part in problem["fixed"]:
        rows = rows[rows[:, vertex] == part]
    if problem["connected"]:
        used = sum((rows == part).any(axis=1) for part in range(problem["parts"]))
        rows = rows[oracle.component_counts(instance, rows) == used]
    if problem["components"] is not None:
        counts = oracle.component_counts(instance, rows, 2 if problem["separator"] else None)
        rows = rows[counts == problem["components"]]
    values = (
        oracle.loads(instance, rows, 2) if problem["separator"] else oracle.cuts_of(instance, rows)
    )
    return min(values.tolist(), default=None)


def assert_certified(result, graph, path):
    """The file proves all that the result says."""
    verdict = evencut.check(graph, path)
    assert verdict.valid, verdict.statement
    assert verdict.lower_bound == result.certified_bound == result.lower_bound
    assert verdict.value == result.value
    assert verdict.status == result.status or result.problem.at_most is not None
    return verdict


def prove_only_by(name, monkeypatch):
    """Of the bounds that can certify. No search with flows runs beside it."""
    chosen = [replace(each, delay=0) for each in certifying.CERTIFYING_BOUNDS if each.name == name]
    monkeypatch.setattr(certifying, "CERTIFYING_BOUNDS", chosen)
    monkeypatch.setattr("evencut.methods.branch._workspace", lambda state, method: None)

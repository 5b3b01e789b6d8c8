"""No certificate is accepted that claims more than brute force allows, however it was changed."""

import random
import zlib
from collections import Counter
from dataclasses import replace

import networkx as nx
import pytest

import evencut
from certificates_support import (
    BOUND,
    FIRST_LINE,
    PARTITION,
    arrays_of,
    digest_of,
    optimum_of,
    prove_only_by,
    sealed,
    unsealed,
    write_arrays,
)
from evencut.checker.stream import Step
from support import plain_instance, random_instance, random_request

END, SET, BRANCH, KEEP, FORCE, WEIGHTS, RECOUNT, UNITS, FLOW, TREES, _, REACH, _ = (
    [s] for s in Step
)
EXTREMES = [2**62 - 1, 1 - 2**62, 2**61, 2**63 - 1, -(2**63), 2**31, 0, -1]


@pytest.fixture
def path(tmp_path):
    return tmp_path / "proof"


def verdict_on(instance, path, arrays):
    write_arrays(path, arrays)
    try:
        return evencut.check(instance.graph, path)
    except evencut.InputError:
        return evencut.Verdict(valid=False, statement="unreadable")


def changed_proof(arrays, rng):
    arrays = [list(each) for each in arrays]
    at = rng.randrange(PARTITION, len(arrays))
    end, array = min(len(arrays), at + rng.choice([1, 2, 3, 4, 8, 30])), arrays[at]
    sets = [i for i in range(PARTITION, len(arrays)) if arrays[i] == SET]
    kind = rng.randrange(8)
    if kind == 0:
        del arrays[at:end]
    elif kind == 1:
        arrays[at:at] = arrays[at:end]
    elif kind == 2 and sets:  # every set from one on is repeated
        arrays[-1:-1] = arrays[rng.choice(sets) : -1]
    elif kind == 3:
        arrays[at:end] = [rng.choice([WEIGHTS, RECOUNT])]
    elif kind == 4:
        array[:] = [each * rng.choice([2, 3, -1]) for each in array]
    elif array:
        i = rng.randrange(len(array))
        array[i] = rng.choice([array[i] + 1, array[i] - 1, 2 * array[i], rng.choice(EXTREMES)])
    return arrays


def eased(instance, arrays, rng):
    """A problem with a lower optimum, as a rule, or a higher bound for the same."""
    arrays, kind = [list(each) for each in arrays], rng.randrange(6)
    if kind <= 1 and instance.edges:
        edges = instance.edges.copy()
        u, v, weight = edges.pop(rng.randrange(len(edges)))
        instance = replace(instance, edges=edges + [(u, v, weight // 2)] * kind)
        arrays[0] = digest_of(instance)
    elif kind == 2:
        spare = max(instance.vertex_weights, default=0)
        arrays[2][1] += spare * arrays[1][0]
        arrays[3], arrays[4] = [0] * len(arrays[3]), [each + spare for each in arrays[4]]
    elif kind == 3:
        arrays[1][1], arrays[2][0], arrays[5] = 0, -1, [-1] * instance.size
    else:
        arrays[BOUND][0] += rng.choice([1, 1, 2, arrays[BOUND][0] + 1])
    return instance, arrays


def assert_no_forgery_passes(path, solved, trials):
    rng, outcomes = random.Random(0), Counter()
    for instance in solved:
        honest = arrays_of(path)
        if honest[BOUND][1]:  # its partition would give a raised bound away
            honest[BOUND][1] = 0
            del honest[PARTITION]
        assert verdict_on(instance, path, honest).valid
        for _ in range(trials):
            other, arrays = eased(instance, honest, rng)
            for _ in range(rng.choice([0, 1, 1, 2])):
                arrays = changed_proof(arrays, rng) if len(arrays) > PARTITION else arrays
            verdict = verdict_on(other, path, arrays)
            outcomes[verdict.valid] += 1
            if verdict.valid:
                optimum = optimum_of(other, verdict.problem)
                assert optimum is None or verdict.lower_bound <= optimum
    assert 0 < outcomes[True] < outcomes[False]


@pytest.mark.usefixtures("always_decomposing")
def test_forged_two_way_proofs(path):
    def solved():
        for seed in range(12):
            instance = random_instance(seed, least=5, most=7)
            if instance.optimum() is None:  # its target takes a great many sets
                continue
            solve = evencut.separate if seed % 2 else evencut.bisect
            solve(instance.graph, imbalance=instance.imbalance, certificate=path, threads=1)
            yield instance

    assert_no_forgery_passes(path, solved(), 25)


@pytest.mark.parametrize("name", ["cases", "semidefinite", "tree packing"])
def test_forged_many_part_proofs(path, monkeypatch, name):
    prove_only_by(name, monkeypatch)

    def solved():
        for seed in range(8):
            constraints = None if name == "cases" else ("fixed",) * (seed % 2)
            request = random_request(seed, constraints, 3 - seed % 2 * (name != "cases"), 7)
            request.solve(certificate=path, gap=0.5 * (name == "tree packing"), time_limit=0.3)
            yield request.instance

    assert_no_forgery_passes(path, solved(), 25)


def statement(instance, bound, most, fixed=None, *, separator=False):
    kind = [[1, 0], [-1, 1]] if separator else [[0, 0], [-1, 0]]
    fixed = fixed or [-1] * instance.size
    return [digest_of(instance), *kind, [0] * len(most), most, fixed, [bound, 0]]


PATH, TRIANGLE = plain_instance(4, "0-1 1-2 2-3"), plain_instance(3, "0-1 1-2 0-2")
WHOLE, OVERFULL = [SET, [], []], [BRANCH, [0], [0, 1], WEIGHTS]


def test_the_example_of_the_specification(path):
    steps = [*WHOLE, BRANCH, [0], [0, 1], FORCE, [3, 5, 7], WEIGHTS, END]
    assert verdict_on(PATH, path, statement(PATH, 1, [2, 2]) + steps).lower_bound == 1
    assert not verdict_on(PATH, path, statement(PATH, 2, [2, 2]) + steps).valid


# Each is right but for one fault, and would prove a bound that is false.
@pytest.mark.parametrize(
    ("instance", "start", "steps", "fault"),
    [
        (
            PATH,
            (1, [2, 4]),
            [*WHOLE, BRANCH, [0], [0, 1], FORCE, [3, 5, 7], WEIGHTS],
            "interchangeable",
        ),
        (
            PATH,
            (1, [4, 4], [-1, -1, -1, 1]),
            [*WHOLE, BRANCH, [0], [0, 1], FORCE, [3, 5], RECOUNT],
            "interchangeable",
        ),
        (PATH, (1, [2, 4]), [*WHOLE, BRANCH, [0], [0], FORCE, [3, 5, 7], WEIGHTS], "left open"),
        (PATH, (1, [2, 4]), [*WHOLE, KEEP, [0], FORCE, [3, 5, 7], WEIGHTS], "not placed"),
        (PATH, (2, [2, 2], [0, 0, 1, 1]), [*WHOLE, RECOUNT], "better solution"),
        (
            PATH,
            (2, [2, 2], [0, -1, -1, -1]),
            [*WHOLE, REACH, [0], WEIGHTS],
            "need not be connected",
        ),
        (PATH, (2, [2, 2]), [SET, [0, 1], [1, 2], *OVERFULL] * 2, "overlap"),
        (PATH, (2, [2, 2]), [SET, [0, 1, 1, 2], [1, 0, 2, 1], *OVERFULL], "overlap"),
        (PATH, (2, [2, 2]), [SET, [0, 1], [1, 2], *OVERFULL], "too few"),
        (PATH, (2, [2, 2]), [SET, [0, 1, 2], [1, 2, 0], WEIGHTS], "graph lacks"),
        (PATH, (1, [4, 4]), [], "too few"),
        (TRIANGLE, (3, [2, 2]), [SET, [0, 1, 2], [1, 2, 0], WEIGHTS], "too few"),
        (
            PATH,
            (2, [2, 2]),
            [*WHOLE, TREES, [1, 0], [1, 1], [0, 1], [1, 2, 2], [9, 9, 9]],
            "no excess",
        ),
        (
            PATH,
            (2, [2, 2]),
            [*WHOLE, UNITS, [9, 0, 0, 1], FLOW, [0, 1], [5, 5, 5], []],
            "exceeds its edge",
        ),
        (
            PATH,
            (2, [2, 2]),
            [*WHOLE, UNITS, [9, 0, 0, 2**61], FLOW, [0, 1], [0] * 3, []],
            "too large",
        ),
    ],
)
def test_each_condition_is_checked(path, instance, start, steps, fault):
    verdict = verdict_on(instance, path, [*statement(instance, *start), *steps, END])
    assert not verdict.valid
    assert fault in verdict.statement


def test_a_cycle_counts_twice(path):
    steps = [SET, [0, 1, 2], [1, 2, 0], WEIGHTS, END]
    assert verdict_on(TRIANGLE, path, statement(TRIANGLE, 2, [2, 2]) + steps).valid


@pytest.mark.parametrize(("node", "sides"), [(1, [0, 1]), (0, [1, 0])])
def test_a_mirror_image_does_not_keep_a_vertex_out_of_the_separator(path, node, sides):
    steps = [SET, [], BRANCH, [node], sides, END]
    verdict = verdict_on(PATH, path, statement(PATH, 1, [], separator=True) + steps)
    assert "not interchangeable" in verdict.statement


def test_a_false_partition_and_another_graph(path):
    evencut.bisect(PATH.graph, certificate=path)
    assert "another graph" in evencut.check(nx.cycle_graph(4), path).statement
    arrays = arrays_of(path)
    arrays[PARTITION] = [0, 0, 0, 1]
    assert "too heavy" in verdict_on(PATH, path, arrays).statement


def test_damage_is_refused(path):
    graph, rng = evencut.load_graph(nx.petersen_graph()), random.Random(0)
    evencut.bisect(graph, certificate=path)
    whole = path.read_bytes()
    damaged = [whole[:size] for size in range(0, len(whole), 7)] + [whole + b"\0"]
    for at in rng.sample(range(len(whole)), 100):
        damaged.append(whole[:at] + bytes([whole[at] ^ 1 << rng.randrange(8)]) + whole[at + 1 :])
    for data in damaged:
        path.write_bytes(data)
        with pytest.raises(evencut.InputError, match=r"damaged|truncated|not an evencut|version"):
            evencut.check(graph, path)


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (sealed(zlib.compress(bytes(2**23))), "too large"),
        (sealed(zlib.compress(b"\xff\xff\xff\xff\x08")), "too large for this graph"),
        (sealed(b"not zlib"), "cannot be unpacked"),
        (FIRST_LINE + b"\xff" * 40, "too large"),
        (b"evencut certificate 2\n", "another version"),
    ],
    ids=range(5),
)
def test_oversized_and_foreign_files(path, data, cause):
    path.write_bytes(data)
    with pytest.raises(evencut.InputError, match=cause):
        evencut.check(PATH.graph, path)


@pytest.mark.parametrize("name", [None, "cases", "semidefinite", "tree packing"])
def test_fuzzed_bytes_under_a_right_checksum(path, monkeypatch, name):
    if name is not None:
        prove_only_by(name, monkeypatch)
    instance, rng = plain_instance(7, nx.wheel_graph(7).edges), random.Random(name or "")
    evencut.partition(instance.graph, 3 if name else 2, certificate=path, gap=0.4, threads=1)
    plain, refused = unsealed(path.read_bytes()), 0
    for _ in range(120):
        data = bytearray(plain)
        for _ in range(rng.choice([1, 1, 3])):
            at = rng.randrange(69, len(data))  # past the digest
            data[at : at + rng.choice([0, 1, 1, 1, 9])] = rng.randbytes(rng.choice([0, 1, 1, 1, 9]))
        path.write_bytes(sealed(zlib.compress(data)))
        try:
            verdict = evencut.check(instance.graph, path)
        except evencut.InputError:
            verdict = None
        refused += not (verdict and verdict.valid)
        if verdict and verdict.valid:
            optimum = optimum_of(instance, verdict.problem)
            assert optimum is None or verdict.lower_bound <= optimum
    assert refused > 50

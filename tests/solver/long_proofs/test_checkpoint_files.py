"""What is refused, what is taken, and what happens when the disk fails."""

import errno
import os
import random
from dataclasses import fields
from pathlib import Path

import networkx as nx
import pytest
from typer.testing import CliRunner

import evencut
from evencut.cli import make_app
from evencut.solver import checkpoint
from evencut.solver.checkpoint.fingerprint import problem_fingerprint
from long_proofs_support import divided_proof, read_checkpoint, write_checkpoint
from support import hard_graph, write_edges

GRAPH = nx.convert_node_labels_to_integers(nx.grid_2d_graph(8, 10, periodic=True))


@pytest.fixture
def path(write):
    return write((Path(__file__).parent / "version-1-cut.ckpt").read_bytes(), "proof.ckpt")


def assert_refused(path, message, solve=evencut.bisect, graph=GRAPH, **options):
    before = path.read_bytes()
    with pytest.raises(evencut.InputError, match=message) as refusal:
        solve(graph, checkpoint=path, **options)
    assert refusal.value.path == str(path)
    assert path.read_bytes() == before


@pytest.mark.parametrize(
    "options",
    [
        {"parts": 3},
        {"imbalance": 0.1},
        {"at_most": 30},
        {"components": 2},
        {"shares": [1, 2]},
        {"min_weight": 1},
        {"max_weight": 50},
        {"fixed": {0: 1}},
        {"connected": True},
        {"objective": "volume"},
    ],
    ids=str,
)
def test_another_problem_is_refused(path, options):
    assert_refused(path, "another problem", evencut.partition, **{"parts": 2} | options)


def test_a_new_field_of_a_problem_must_find_its_way_into_its_features():
    assert {field.name for field in fields(evencut.Problem)} == {
        *("graph", "parts", "separator", "imbalance", "at_most", "components"),
        *("shares", "min_weight", "max_weight", "fixed", "connected", "even", "together"),
        "objective",
    }


def test_the_fingerprints_of_constraints_never_change():
    limits = {"shares": [1, 2, 2], "min_weight": 3, "fixed": {4: 2}, "connected": True}
    graph = evencut.load_graph(GRAPH)
    problem = evencut.Problem(graph, parts=3, at_most=40, components=3, **limits)
    assert problem_fingerprint(problem).startswith("a5da0a7c8154fb687e599aba")


def test_another_graph_is_refused(path):
    assert_refused(path, "another graph or problem", evencut.separate)
    for change in (
        lambda graph: graph.add_edge(0, 1, weight=2),
        lambda graph: graph.add_edge(0, 33),
        lambda graph: graph.add_node(0, weight=0),
    ):
        change(graph := GRAPH.copy())
        assert_refused(path, "another graph", graph=graph)


def test_labels_the_order_of_edges_and_line_ends_do_not_matter(path):
    path.write_bytes(path.read_bytes().replace(b"\n", b"\r\n"))
    edges = [(f"v{v}", f"v{u}") for u, v in reversed(list(GRAPH.edges))]
    graph = evencut.Graph.from_edges(edges, vertices=[f"v{v}" for v in GRAPH])
    result = evencut.partition(graph, 2, shares=[1, 1], checkpoint=path, time_limit=0)
    assert result.notes[0].startswith("resumed from")


def test_a_flipped_bit_or_a_lost_end_is_refused(path):
    good, chance = path.read_bytes(), random.Random(0)
    for _ in range(60):
        place = chance.randrange(good.index(b"sha256"), len(good) - 1)
        flipped = bytes([good[place] ^ 1 << chance.randrange(8)])
        for damaged in (good[:place] + flipped + good[place + 1 :], good[:place]):
            path.write_bytes(damaged)
            assert_refused(path, "damaged")


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda saved, proof: saved.update(value=15), "another value"),
        (lambda saved, proof: saved.update(lower_bound=99), "bound is above"),
        (lambda saved, proof: saved.update(lower_bound=1.5), "out of range"),
        (lambda saved, proof: saved.update(assignment=[0] * 80), "over the limit"),
        (lambda saved, proof: saved.update(assignment=[0, 1]), "wrong length"),
        (lambda saved, proof: saved.update(assignment=[2] * 80), "out of range"),
        (lambda saved, proof: saved.pop("proofs"), "missing"),
        (lambda saved, proof: proof["sets"][0].extend(proof["sets"][1]), "overlap"),
        (lambda saved, proof: proof.update(target=proof["target"] + 1), "overlap"),
        (lambda saved, proof: proof["sets"][0].extend([0, 33]), "the graph lacks"),
        (lambda saved, proof: proof.update(sets=[]), "malformed"),
        (lambda saved, proof: proof["open"][0].update(set=99), "out of range"),
        (lambda saved, proof: proof["open"][0].update(decisions=[[80, 0]]), "out of range"),
        (lambda saved, proof: proof["open"][0].update(decisions=[[0, 2]]), "out of range"),
    ],
)
def test_what_is_stored_is_checked_even_if_the_checksum_fits(path, change, message):
    saved = read_checkpoint(path)
    change(saved, divided_proof(saved))
    write_checkpoint(path, saved)
    assert_refused(path, f"damaged: .*{message}")


def test_a_newer_version_and_a_foreign_file_end_the_command_with_2(path, tmp_path):
    graph = write_edges(tmp_path / "g.edges", GRAPH)
    write_checkpoint(path, {}, version=2)
    other = write_edges(tmp_path / "other.edges", GRAPH)
    for file, message in ((path, "newer format version 2"), (other, "not an evencut checkpoint")):
        before = file.read_bytes()
        done = CliRunner().invoke(make_app(), ["bisect", str(graph), "--checkpoint", str(file)])
        assert (done.exit_code, done.stdout, file.read_bytes()) == (2, "", before)
        assert message in done.stderr


def test_a_place_that_cannot_be_written_is_refused_before_the_solve(tmp_path, monkeypatch):
    monkeypatch.setattr("evencut.solver.solve.supervise", None)
    for place, message in (
        (tmp_path / "absent" / "proof.ckpt", "directory does not exist"),
        (tmp_path, "regular file"),
        ("", "a file's name"),
        (3, "a file's name"),
    ):
        with pytest.raises(evencut.InputError, match=message):
            evencut.bisect(GRAPH, checkpoint=place)


def test_an_empty_file_is_a_new_checkpoint(write):
    path = write("", "made-by-mktemp")
    assert "was empty" in evencut.bisect(nx.path_graph(4), checkpoint=path).notes[0]
    assert read_checkpoint(path)["value"] == 1


@pytest.mark.parametrize("call", ["os.fsync", "pathlib.Path.touch"])
def test_a_full_disk_gives_a_warning_and_keeps_the_last_good_file(call, path, monkeypatch, caplog):
    def no_space(*arguments, **options):
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    good = path.read_bytes()
    monkeypatch.setattr(call, no_space)
    result = evencut.bisect(GRAPH, checkpoint=path)
    assert (result.status, result.value) == ("optimal", 16)
    assert "No space left" in result.notes[-1]
    assert caplog.messages == [result.notes[-1]]
    assert (path.read_bytes(), list(path.parent.iterdir())) == (good, [path])


def test_saving_goes_on_once_the_disk_has_room(tmp_path, monkeypatch):
    path, failures = tmp_path / "proof.ckpt", [OSError(errno.ENOSPC, "full")] * 2

    def fail_at_first(descriptor):
        if failures:
            raise failures.pop()

    def stop_once_saved(progress):
        if path.exists() and not failures and progress.value and not stopped:
            stopped.append(True)
            raise KeyboardInterrupt

    stopped = []
    monkeypatch.setattr(os, "fsync", fail_at_first)
    monkeypatch.setattr(checkpoint, "_SHORTEST_PAUSE", 0.01)
    monkeypatch.setattr(checkpoint, "_MAX_SAVING_FRACTION", 1)
    result = evencut.bisect(hard_graph(), checkpoint=path, threads=1, on_progress=stop_once_saved)
    assert (result.interrupted, result.notes) == (True, ())
    assert read_checkpoint(path)["value"] == result.value


def test_halved_sets_prove_nothing_once_one_has_a_bridge(write):
    path = write(Path(__file__).with_name("version-1-loops.ckpt").read_bytes(), "loops.ckpt")
    saved = read_checkpoint(path)
    del divided_proof(saved)["sets"][0][2:]
    write_checkpoint(path, saved)
    assert_refused(path, "overlap")

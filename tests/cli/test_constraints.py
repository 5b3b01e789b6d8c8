import errno
import json

import pytest


def test_the_constraints_reach_the_solve_and_verify(run, square, write, tmp_path):
    output = tmp_path / "parts.csv"
    flags = ["--shares", "3/4,1/4", "--min-weight", 1, "--max-weight", "3, 1", "--connected"]
    flags += ["--fixed", write("label,part\n3,1\n", "pins.csv"), "--json"]
    start = write("0\n0\n1\n0\n", "start")
    done = run("bisect", square, *flags, "--start", start, "--time-limit", 0, "--output", output)
    assert json.loads(done.stdout)["assignment"] == [0, 0, 1, 0]
    checked = run("verify", square, output, *flags)
    assert (checked.exit_code, json.loads(checked.stdout)["part_limits"]) == (0, [3, 1])
    broken = run("verify", square, write("0\n1\n0\n1\n", "other"), *flags)
    assert (broken.exit_code, len(json.loads(broken.stdout)["violations"])) == (1, 4)


def test_an_impossible_request_exits_with_its_reason(run, square):
    done = run("partition", square, 3, "--max-weight", 1)
    assert done.exit_code == 1
    assert "the parts hold only 3 in all" in done.stderr


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (["--shares", "1,x"], "--shares takes numbers"),
        (["--shares", "1/0,1"], "--shares takes numbers"),
        (["--shares", "30%,30%"], "add up to 100"),
        (["--shares", "99%,1"], "must all be so"),
        (["--max-weight", "1,000"], "--max-weight takes numbers"),
        (["--min-weight", "1,1,1"], "one for each of 2 parts"),
        (["--fixed", "absent.csv"], "absent.csv"),
    ],
)
def test_bad_constraints_are_bad_input(run, square, flags, message):
    done = run("bisect", square, *flags)
    assert done.exit_code == 2
    assert message in done.stderr


@pytest.mark.parametrize("target", ["--output", "--checkpoint"])
@pytest.mark.parametrize("source", ["--start", "--fixed"])
def test_no_output_overwrites_an_input(run, square, write, source, target):
    given = write("0\n0\n1\n1\n", "parts")
    done = run("bisect", square, source, given, target, given)
    assert (done.exit_code, given.read_text()) == (2, "0\n0\n1\n1\n")
    assert "would overwrite an input" in done.stderr


def test_the_checkpoint_is_not_the_output(run, square, tmp_path):
    (tmp_path / "link").symlink_to(tmp_path)
    done = run("separate", square, "--output", tmp_path / "a", "--checkpoint", tmp_path / "link/a")
    assert done.exit_code == 2
    assert "a file of its own" in done.stderr


def test_a_separator_needs_a_choice_among_several_weights(run, write):
    graph = write("2 1 10 2\n1 5 2\n1 5 1\n")
    assert "--weight-column" in run("separate", graph).stderr
    assert run("separate", graph, "--weight-column", 2).exit_code == 0


def test_shares_may_be_percentages(run, square):
    done = run("bisect", square, "--shares", "75%, 25 %", "--json")
    assert json.loads(done.stdout)["part_weights"] == [3, 1]


def test_a_list_that_looks_like_one_weight_gets_a_note(run, square):
    assert "read as a list" in run("bisect", square, "--max-weight", "1,500").stderr
    assert "read as a list" not in run("bisect", square, "--max-weight", "100,500").stderr


def test_a_full_disk_is_only_a_warning_for_a_checkpoint(run, square, tmp_path, monkeypatch):
    def no_space(*arguments, **options):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr("pathlib.Path.touch", no_space)
    done = run("bisect", square, "--checkpoint", tmp_path / "proof.ckpt")
    assert (done.exit_code, "warning" in done.stderr) == (0, True)
    assert run("bisect", square, "--output", tmp_path / "parts.csv").exit_code == 2

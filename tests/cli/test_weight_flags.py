"""The flags for several weights, and what is printed about them."""

import json

import pytest


@pytest.fixture
def path(write):
    return write("4 3 010 2\n1 1 2\n1 1 1 3\n1 0 2 4\n1 0 3\n")


def test_verify_counts_every_weight(run, path, write):
    parts = write("0\n0\n1\n1\n", "g.part")
    done = run("verify", path, parts, "--json")
    fields = json.loads(done.stdout)
    assert done.exit_code == 1
    assert fields["violations"] == ["part 0 weighs 2 in weight 2, over the limit of 1"]
    assert (fields["part_weights"], fields["all_part_weights"]) == ([2, 2], [[2, 2], [2, 0]])
    assert fields["all_part_limits"] == [[2, 1], [2, 1]]
    assert "weight 2     2 and 0" in run("verify", path, parts).stdout
    for flags in (["--imbalance", "0.0,1"], ["--shares", "1,1;1,0"], ["--max-weight", "2,2;2,0"]):
        assert run("verify", path, parts, *flags).exit_code == 0
    assert run("verify", path, parts, "--imbalance", "1,0").exit_code == 1


def test_rows_are_a_plain_list_for_one_weight(run, square, write):
    parts = write("0\n1\n2\n3\n", "g.part")
    assert run("verify", square, parts, "--shares", "1,1;1,1").exit_code == 0


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        (["--imbalance", "0.1,0.1,0.1"], "has 3 numbers, but each vertex has 2 weights"),
        (["--imbalance", "0,03"], "such as 0.03"),
        (["--shares", "1,1;1"], "each row of shares needs 2 numbers"),
        (["--shares", "1,0;1,0"], "at least one share"),
        (["--max-weight", "3,1"], "needs a row for each part"),
        (["--method", "treewidth"], "cannot honour several weights"),
        (["--certificate", "proof"], "cannot state several weights"),
    ],
)
def test_what_cannot_be_honoured_is_refused(flags, cause, run, path):
    done = run("bisect", path, *flags)
    assert done.exit_code == 2
    assert cause in done.stderr

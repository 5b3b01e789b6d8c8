"""Reads and writes checkpoints as the manual describes them, and runs solves to be interrupted."""

import hashlib
import json
import subprocess
import sys
import time
from contextlib import contextmanager

import networkx as nx

GRID_WIDTH = 30

# The command line, with saves far more often and a search that dawdles, so that there is time to
# interrupt it at no cost in CPU.
_DAWDLING_CLI = """
import time
from evencut.cli import main
from evencut.methods.branch.subproblem_search import SubproblemSearch
from evencut.solver import checkpoint

checkpoint._SHORTEST_PAUSE = {pause}
checkpoint._PAUSE_FRACTION, checkpoint._MAX_SAVING_FRACTION = 0, 1
run = SubproblemSearch.run
SubproblemSearch.run = lambda self, budget: time.sleep(0.04) or run(self, budget)
main()
"""


def grid():
    """Its proof takes many edge sets, and a fraction of a second."""
    return nx.convert_node_labels_to_integers(nx.grid_2d_graph(GRID_WIDTH, GRID_WIDTH))


def read_checkpoint(path):
    header, body = path.read_bytes().splitlines()
    assert json.loads(header)["sha256"] == hashlib.sha256(body).hexdigest()
    return json.loads(body)


def write_checkpoint(path, fields, version=1):
    body = json.dumps(fields)
    checksum = hashlib.sha256(body.encode()).hexdigest()
    header = {"format": "evencut checkpoint", "version": version, "sha256": checksum}
    path.write_text(f"{json.dumps(header)}\n{body}\n")


def divided_proof(fields):
    proofs = (each for each in fields["proofs"] if each["role"] == "proof" and any(each["sets"]))
    return next(proofs, None)


def refuted_sets(path):
    proof = divided_proof(read_checkpoint(path)) if path.exists() else None
    if proof is None:
        return set()
    return set(range(len(proof["sets"]))) - {each["set"] for each in proof["open"]}


def wait_until(condition):
    give_up_at = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < give_up_at, "it never happened"
        time.sleep(0.01)


@contextmanager
def python_process(*arguments, **options):
    options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True} | options
    with subprocess.Popen([sys.executable, *map(str, arguments)], **options) as process:
        try:
            yield process
        finally:
            process.kill()


def dawdling_cli(*arguments, pause=0.02):
    return python_process("-c", _DAWDLING_CLI.format(pause=pause), *arguments)

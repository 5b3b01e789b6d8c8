"""Try an installed evencut on any platform, with nothing but its required dependencies."""

import json
import subprocess
import sys
import tempfile
from pathlib import Path

METHODS = ("auto", "branch", "treewidth", "trimmer", "vertex-cover", "cliquewidth", "cpsat")
ROWS, COLUMNS, WEIGHT = 3, 6, 1.5
# A grid is best halved across its shorter side.
OPTIMUM = ROWS * WEIGHT


def write_grid(path: Path) -> None:
    """With decimals, and with labels that no single code page of Windows holds."""
    cells = [(row, column) for row in range(ROWS) for column in range(COLUMNS)]
    lines = [
        f"Łódź{row}{column},Łódź{end[0]}{end[1]},{WEIGHT}\n"
        for row, column in cells
        for end in ((row + 1, column), (row, column + 1))
        if end in cells
    ]
    path.write_text("source,target,weight\n" + "".join(lines), encoding="utf-8")


def try_commands(folder: Path) -> None:
    def run(*words: str) -> dict:
        print("evencut", *words, flush=True)
        command = [sys.executable, "-m", "evencut", *words, "--json"]
        return json.loads(subprocess.check_output(command, cwd=folder, timeout=300))

    def prove(*words: str) -> None:
        answer = run("bisect", "grid.csv", *words)
        assert (answer["status"], answer["value"]) == ("optimal", OPTIMUM), answer

    write_grid(folder / "grid.csv")
    for method in METHODS:
        prove("--method", method)
    for _ in ("write the files", "resume, and replace them"):
        prove("--threads", "2", "--checkpoint", "saved", "--output", "parts.graphml")
    assert run("verify", "grid.csv", "parts.graphml")["value"] == OPTIMUM
    prove("--certificate", "proof")
    assert run("check", "grid.csv", "proof")["lower_bound"] == OPTIMUM
    assert run("partition", "grid.csv", "3")["value"] == 2 * OPTIMUM
    assert run("bisect", "parts.graphml", "--quick")["value"] >= OPTIMUM
    assert sorted(run("order", "grid.csv")["permutation"]) == list(range(ROWS * COLUMNS))


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        try_commands(Path(scratch))

"""The examples in the manual run, and print what they show."""

import doctest
import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[1]
PAGES = [
    page for page in [ROOT / "README.md", *ROOT.glob("docs/*.md")] if ">>>" in page.read_text()
]
SHELL_PAGES = [
    "README.md",
    "docs/tutorial.md",
    "docs/certificates.md",
    "docs/cli.md",
    "docs/constraints.md",
    "docs/districts.md",
    "docs/formats.md",
    "docs/meshes.md",
    "docs/migrating.md",
    "docs/ordering.md",
    "docs/several-weights.md",
    "docs/tables.md",
    "docs/volume.md",
]


@pytest.fixture(autouse=True)
def _in_a_scratch_clone(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "examples").symlink_to(ROOT / "examples")
    monkeypatch.setenv("PATH", str(Path(sys.executable).parent), prepend=os.pathsep)


@pytest.mark.parametrize("page", SHELL_PAGES)
def test_commands(page):
    blocks = re.findall(r"```console\n(.*?)```", (ROOT / page).read_text(), re.DOTALL)
    assert blocks
    for command, shown in re.findall(r"(?m)^\$ (.*)\n((?:[^$].*\n)*)", "".join(blocks)):
        done = subprocess.run(f"({command}) 2>&1", shell=True, capture_output=True, text=True)
        # matplotlib says so when it first lists the fonts.
        printed = re.sub(r"Matplotlib is building.*\n", "", done.stdout)
        assert done.returncode == 0, printed
        assert doctest.OutputChecker().check_output(shown, printed, doctest.ELLIPSIS), printed


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_pages(page):
    # A closing fence would count as expected output.
    text = page.read_text().replace("```", "")
    examples = doctest.DocTestParser().get_doctest(text, {}, page.name, str(page), 0)
    assert not doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(examples).failed

"""Each public function documents its parameters, its result and an example that runs."""

import doctest
import importlib
import inspect
import re

import pytest

import evencut
from evencut import pymetis, reductions
from surface import members


def public_functions():
    for module in (evencut, pymetis, reductions):
        for name in module.__all__:
            item = getattr(module, name)
            if inspect.isfunction(item):
                yield f"{module.__name__}.{name}", item
            elif inspect.isclass(item) and module is not pymetis:
                for member in members(item):
                    method = getattr(item, member, None)
                    if inspect.isfunction(method) or inspect.ismethod(method):
                        yield f"{module.__name__}.{name}.{member}", method


FUNCTIONS = dict(public_functions())
MODULES = {function.__module__ for function in FUNCTIONS.values()} | {
    getattr(evencut, name).__module__ for name in evencut.__all__
}


def section(text, title):
    found = re.search(rf"(?m)^{title}:\n((?:(?:    .*)?\n)*)", text + "\n")
    return found[1] if found else ""


def test_every_public_function_is_documented_whole():
    faults = []
    for name, function in FUNCTIONS.items():
        text, signature = inspect.getdoc(function) or "", inspect.signature(function)
        documented = set(re.findall(r"(?m)^    \**(\w+):", section(text, "Args")))
        if differing := documented ^ (set(signature.parameters) - {"self"}):
            faults.append(f"{name}: Args and the signature differ in {sorted(differing)}")
        if signature.return_annotation not in (None, "None") and not section(text, "Returns"):
            faults.append(f"{name}: no Returns")
        # A method may be shown in the example of its class.
        owner = getattr(inspect.getmodule(function), function.__qualname__.partition(".")[0])
        examples = section(text, "Examples") + section(inspect.getdoc(owner) or "", "Examples")
        if f"{function.__name__}(" not in examples:
            faults.append(f"{name}: no example calls it")
    assert len(FUNCTIONS) > 30
    assert faults == []


@pytest.mark.parametrize("module", sorted(MODULES))
def test_examples(module, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert not doctest.testmod(importlib.import_module(module)).failed

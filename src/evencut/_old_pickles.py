"""Lets pickles find the classes that have moved since release 0.1."""

import importlib
import sys
from types import ModuleType

# For each module that is gone: where its classes are, and their names then and now.
_MOVED = {
    "analysis": ("api.analysis", {"Analysis": "Analysis", "Spread": "Spread"}),
    "recount": ("problem.recount", {"Verification": "Verification"}),
    "solver.outlook": ("solver.cost_estimate", {"Outlook": "CostEstimate"}),
    "trimming": ("api.trimming", {"AnnotatedTorso": "AnnotatedTorso"}),
}


class _MovedModule(ModuleType):
    def __getattr__(self, name: str) -> object:
        home, names = _MOVED[self.__name__.removeprefix("evencut.")]
        if name not in names:
            raise AttributeError(name)
        return getattr(importlib.import_module(f"evencut.{home}"), names[name])


sys.modules.update({f"evencut.{old}": _MovedModule(f"evencut.{old}") for old in _MOVED})

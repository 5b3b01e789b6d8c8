"""Balanced graph partitioning that proves its answers.

The names below are the public interface. Every submodule but `pymetis` and `reductions` is private.
"""

import importlib
from typing import TYPE_CHECKING

from evencut import _old_pickles  # noqa: F401
from evencut._version import __version__ as __version__
from evencut.api.solving import bisect, partition, separate
from evencut.errors import InputError
from evencut.graph import Graph
from evencut.io.load import load_graph
from evencut.problem import Problem
from evencut.problem.recount import Verification
from evencut.result import Progress, Result, Status
from evencut.structure.tree_decomposition import TreeDecomposition

__all__ = [
    "Analysis",
    "AnnotatedTorso",
    "DeletionSet",
    "Expression",
    "Graph",
    "InputError",
    "Ordering",
    "Problem",
    "Progress",
    "Result",
    "SeparatorProfile",
    "Status",
    "TreeDecomposition",
    "Verdict",
    "Verification",
    "analyze",
    "annotated_torso",
    "bisect",
    "check",
    "deletion_set",
    "expression",
    "load_graph",
    "order",
    "partition",
    "separate",
    "separator_profile",
    "torso",
    "tree_decomposition",
    "trimmer",
    "verify",
]

if TYPE_CHECKING:
    from evencut import pymetis as pymetis
    from evencut import reductions as reductions
    from evencut.api.analysis import Analysis, analyze
    from evencut.api.checking import Verdict, check
    from evencut.api.decompose import tree_decomposition
    from evencut.api.find_structure import deletion_set, expression
    from evencut.api.ordering import Ordering, order
    from evencut.api.separator_profile import SeparatorProfile, separator_profile
    from evencut.api.trimming import AnnotatedTorso, annotated_torso, torso, trimmer
    from evencut.api.verification import verify
    from evencut.structure.deletion import DeletionSet
    from evencut.structure.expression import Expression
else:
    _LATE = {
        "check": "api.checking",
        "Verdict": "api.checking",
        "verify": "api.verification",
        "order": "api.ordering",
        "Ordering": "api.ordering",
        "AnnotatedTorso": "api.trimming",
        "annotated_torso": "api.trimming",
        "torso": "api.trimming",
        "trimmer": "api.trimming",
        "SeparatorProfile": "api.separator_profile",
        "separator_profile": "api.separator_profile",
        "tree_decomposition": "api.decompose",
        "Analysis": "api.analysis",
        "analyze": "api.analysis",
        "deletion_set": "api.find_structure",
        "expression": "api.find_structure",
        "DeletionSet": "structure.deletion",
        "Expression": "structure.expression",
    }

    def __dir__():
        return sorted({*globals(), *__all__})

    def __getattr__(name):
        """Imports on first use what few programs need."""
        if name in _LATE:
            return getattr(importlib.import_module(f"evencut.{_LATE[name]}"), name)
        if name in ("pymetis", "reductions"):
            return importlib.import_module(f"evencut.{name}")
        raise AttributeError(f"module 'evencut' has no attribute {name!r}")

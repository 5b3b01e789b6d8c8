"""The paper's reductions, as generators of instances whose answer is known.

The paper is van Bevern, Feldmann, Sorge and Suchý, "On the Parameterized Complexity of Computing
Balanced Partitions in Graphs". Each function turns an instance of another problem, the source, into
a `Reduction`, whose target problem has an answer exactly if the source has one.

The names below are the public interface. Every submodule is private.

Examples:
    >>> from evencut import reductions
    >>> reduction = reductions.clique([("a", "b"), ("b", "c"), ("c", "a"), ("c", "d")], 3)
    >>> sorted(reduction.to_source(reduction.solve()))
    ['a', 'b', 'c']
"""

from evencut.reductions.from_bin_packing import bin_packing
from evencut.reductions.from_bisection import bisection
from evencut.reductions.from_clique import clique
from evencut.reductions.from_max_cut import max_cut
from evencut.reductions.from_multicolored_clique import multicolored_clique
from evencut.reductions.from_weighted_bisection import unweight
from evencut.reductions.reduction import Reduction
from evencut.reductions.roles import Role

__all__ = [
    "Reduction",
    "Role",
    "bin_packing",
    "bisection",
    "clique",
    "max_cut",
    "multicolored_clique",
    "unweight",
]

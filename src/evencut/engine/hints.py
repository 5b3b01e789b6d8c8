"""Structure that the user already knows of, so that a method need not look for it."""

from dataclasses import dataclass, fields

from evencut.arrays import Indices
from evencut.structure.tree_decomposition import TreeDecomposition


@dataclass(frozen=True, kw_only=True)
class Hints:
    """Each has the name of its option, and has been checked against the graph."""

    decomposition: TreeDecomposition | None = None
    deletion_set: Indices | None = None
    expression: Indices | None = None  # its tree of unions, which is all that tables need
    start: Indices | None = None  # a part for each vertex; it may break the constraints
    method: str = "auto"  # one that is named does not hold back for the others

    @property
    def given(self) -> set[str]:
        """The structure, which some method must use."""
        names = {field.name for field in fields(self)} - {"start", "method"}
        return {name for name in names if getattr(self, name) is not None}

"""The methods. A new one is a module that follows `protocol.Method`, and an entry here."""

from evencut.methods.branch import Branch
from evencut.methods.cliquewidth import Cliquewidth
from evencut.methods.heuristic import Heuristic
from evencut.methods.protocol import Method
from evencut.methods.refusals import plain_only
from evencut.methods.treewidth import Treewidth
from evencut.methods.trimmer import Trimmer
from evencut.methods.vertex_cover import VertexCover
from evencut.problem import Problem


class _PlainBranch(Branch):
    """Delete this once Branch.refusal looks at the constraints itself."""

    def refusal(self, problem: Problem) -> str | None:
        return plain_only(problem) or super().refusal(problem)


HEURISTIC: Method = Heuristic()
PROVERS: list[Method] = [_PlainBranch(), Treewidth(), Trimmer(), VertexCover(), Cliquewidth()]

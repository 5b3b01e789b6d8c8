"""The methods. A new one is a module that follows `protocol.Method`, and an entry here."""

from evencut.engine.protocol import Method
from evencut.methods.branch import Branch
from evencut.methods.cliquewidth import Cliquewidth
from evencut.methods.cpsat import CpSat
from evencut.methods.heuristic import Heuristic
from evencut.methods.treewidth import Treewidth
from evencut.methods.trimmer import Trimmer
from evencut.methods.vertex_cover import VertexCover

HEURISTIC: Method = Heuristic()
PROVERS: list[Method] = [Branch(), Treewidth(), Trimmer(), VertexCover(), Cliquewidth(), CpSat()]

"""What a certificate is about: which assignments are solutions, and what they cost."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from .exact import LARGE, Integers, require, sum_by, total
from .graph import Graph
from .stream import Stream

SEPARATOR = 2  # its part
MAX_SPARE_PARTS = 2**10  # beyond the number of vertices


@dataclass(frozen=True, eq=False)
class Problem:
    graph: Graph
    separator: bool
    connected: bool
    components: int  # how many must remain, or -1
    max_difference: int  # between the sides of a separator
    least: Integers  # for each part of a cut
    most: Integers
    fixed: Integers  # the part of each vertex, or -1

    @classmethod
    def read(cls, stream: Stream, graph: Graph) -> "Problem":
        digest = bytes(stream.numbers(32, 0, 256))
        require(digest == graph.digest(), "the certificate is for another graph, or other weights")
        separator, connected = map(bool, stream.numbers(2, 0, 2))
        components, difference = stream.numbers(2, -1)
        least = stream.array(graph.size + MAX_SPARE_PARTS, 0)
        most = stream.exactly(len(least), 0)
        fixed = stream.exactly(graph.size, -1, len(least))
        if separator:
            require(not (len(least) or connected), "a separator has no limits on its parts")
            require(difference >= 0 and total(graph.weights) < LARGE // 2, "no such separator")
        else:
            require(len(least) and difference == 0, "a cut needs parts, and no difference")
        return cls(graph, separator, connected, components, difference, least, most, fixed)

    @property
    def part_numbers(self) -> int:
        return SEPARATOR + 1 if self.separator else len(self.least)

    @property
    def item_costs(self) -> Integers:
        """Of what a solution may remove: the vertices, or the edges."""
        return self.graph.weights if self.separator else self.graph.costs[self.graph.edges]

    def value(self, part: Integers) -> int:
        graph = self.graph
        if self.separator:
            return total(graph.weights[part == SEPARATOR])
        return total(graph.costs[part[graph.tails] < part[graph.heads]])

    def fault(self, part: Integers) -> str | None:
        """Why the assignment is no solution. Fixed vertices are not looked at."""
        graph = self.graph
        loads = sum_by(part, graph.weights, self.part_numbers)
        if self.separator:
            if (part[graph.tails] + part[graph.heads] == 1).any():
                return "an edge joins the two sides"
            if abs(int(loads[0]) - int(loads[1])) > self.max_difference:
                return "the sides differ too much"
        elif ((loads < self.least) | (loads > self.most)).any():
            return "a part is too light or too heavy"
        if self.connected or self.components >= 0:
            piece = graph.components(part[graph.tails] == part[graph.heads])
            count = len(np.unique(piece[part != SEPARATOR] if self.separator else piece))
            if self.connected and count != len(np.unique(part)):
                return "a part is not connected"
            if self.components not in (-1, count):
                return "another number of components remains"
        return None

    @cached_property
    def ranges(self) -> tuple[list[int], list[int]]:
        """What each part, or each side of the split graph, can weigh in a solution."""
        whole = total(self.graph.weights)
        if self.separator:
            difference = min(whole, self.max_difference)
            return [whole - difference] * 2, [whole + difference] * 2
        room, spare = total(self.most) - whole, whole - total(self.least)
        pairs = list(zip(self.least.tolist(), self.most.tolist(), strict=True))
        return [max(a, b - room) for a, b in pairs], [min(b, a + spare) for a, b in pairs]

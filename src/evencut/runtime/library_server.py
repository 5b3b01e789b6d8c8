"""The process that a `Worker` starts. It imports neither evencut nor NumPy, to start quickly.

In: a JSON list of sizes, arrays of 32-bit integers, and then a JSON line for each call.
Out: an array of 32-bit integers for each call.
"""

import json
import os
import sys
from array import array
from collections.abc import Callable, Sequence
from typing import Any


def kahip_partition(
    *graph: Sequence[int], parts: int, imbalance: float, seed: int, mode: int
) -> Sequence[int]:
    import kahip

    assignment: list[int] = kahip.kaffpa(*graph, parts, imbalance, True, seed, mode)[1]
    return assignment


def goatd_order(
    tails: Sequence[int], heads: Sequence[int], *, count: int, **options: Any
) -> Sequence[int]:
    """The vertices as the bags of a tree decomposition drop them on the way to a root."""
    import goatd

    decomposition = goatd.decompose(
        goatd.Graph(count, list(zip(tails, heads, strict=True))), **options
    )
    bags = decomposition.bags
    neighbours: dict[int, list[int]] = {bag: [] for bag in range(len(bags))}
    for first, second in decomposition.edges:
        neighbours[first].append(second)
        neighbours[second].append(first)
    from_the_roots: dict[int, None] = {}
    for root in range(len(bags)):
        stack = [root]
        while stack:
            if (bag := stack.pop()) in neighbours:
                from_the_roots.update(dict.fromkeys(bags[bag]))
                stack += neighbours.pop(bag)
    return list(reversed(from_the_roots))


def serve() -> None:
    functions: list[Callable[..., Sequence[int]]] = [kahip_partition, goatd_order]
    requests = sys.stdin.buffer
    replies = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # what a library prints must not mix with the replies
    arrays = [array("i", requests.read(4 * size)) for size in json.loads(requests.readline())]
    for request in requests:
        name, arguments = json.loads(request)
        function = next(function for function in functions if function.__name__ == name)
        replies.write(array("i", function(*arrays, **arguments)))
        replies.flush()


if __name__ == "__main__":
    serve()

"""Tree decompositions in the PACE .td format. Vertex i is the i-th of the graph, from 1."""

import os
from collections.abc import Hashable

from evencut.errors import InputError, counted, quoted
from evencut.graph import Graph
from evencut.io.text.file import TextFile, read_text
from evencut.structure.tree_decomposition import TreeDecomposition


def load_decomposition(source: object, graph: Graph) -> TreeDecomposition:
    """From a path or a `TreeDecomposition`, checked against the graph."""
    if isinstance(source, TreeDecomposition):
        source.validate(graph)
        return source
    if not isinstance(source, str | os.PathLike):
        raise InputError(
            f"decomposition must be a path or a TreeDecomposition, not {quoted(source)}"
        )
    file = read_text(os.fsdecode(source))
    decomposition = _parse(file, graph)
    try:
        decomposition.validate(graph)
    except InputError as error:
        raise file.error(error.cause) from None
    return decomposition


def _parse(file: TextFile, graph: Graph) -> TreeDecomposition:
    lines = [
        (number, fields)
        for number, line in enumerate(file.data.decode().split("\n"), 1)
        if (fields := line.split()) and fields[0][0] not in "c#%"
    ]
    header_line, header = lines[0] if lines else (1, [])
    if header[:2] != ["s", "td"] or len(header) != 5:
        raise file.error("a .td file starts with: s td BAGS LARGEST_BAG VERTICES", header_line)
    bag_count, largest, vertices = _numbers(file, header_line, header[2:], "count")
    if vertices != graph.vertex_count:
        raise file.error(
            f"this decomposes a graph of {counted(vertices, 'vertex', 'vertices')}, "
            f"but the graph has {graph.vertex_count:,}",
            header_line,
        )
    bags: dict[int, list[Hashable]] = {}
    edges = []
    for line, fields in lines[1:]:
        if fields[0] == "b" and len(fields) > 1:
            (bag,) = _numbers(file, line, fields[1:2], "bag", bag_count)
            if bag in bags:
                raise file.error(f"bag {bag} is listed twice", line)
            bags[bag] = [
                graph.labels[v - 1] for v in _numbers(file, line, fields[2:], "vertex", vertices)
            ]
            if len(set(bags[bag])) > largest:
                raise file.error(f"the header promises bags of at most {largest} vertices", line)
        elif len(fields) == 2:
            first, second = _numbers(file, line, fields, "bag", bag_count)
            edges.append((first - 1, second - 1))
        else:
            raise file.error(
                "a line is a bag, 'b NUMBER VERTEX...', or the two bags of an edge", line
            )
    if len(bags) != bag_count:
        raise file.error(
            f"the header promises {counted(bag_count, 'bag')}, but the file has {len(bags):,}",
            header_line,
        )
    return TreeDecomposition((bags[bag] for bag in sorted(bags)), edges)


def _numbers(
    file: TextFile, line: int, fields: list[str], what: str, most: int | None = None
) -> list[int]:
    for field in fields:
        if not (field.isascii() and field.isdigit() and len(field) < 20):
            raise file.error(f"{what} {quoted(field)} is not a whole number", line)
        if most is not None and not 1 <= int(field) <= most:
            raise file.error(f"{what} {field} is out of range: they go from 1 to {most}", line)
    return list(map(int, fields))

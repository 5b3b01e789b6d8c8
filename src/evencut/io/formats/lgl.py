"""The Large Graph Layout format: "# vertex", and below it each neighbour and perhaps a weight."""

from evencut.graph import Graph
from evencut.graph.read_options import ReadOptions
from evencut.io.formats.elements import Elements
from evencut.io.formats.lines import filled_lines
from evencut.io.formats.network import from_pairs
from evencut.io.text.file import TextFile


def read_lgl(file: TextFile, options: ReadOptions) -> Graph:
    names: dict[str, None] = {}
    ends: list[str] = []
    rows, lines, vertex = [], [], None
    for line, text in filled_lines(file.data.decode()):
        fields = text.removeprefix("#").split()
        if text[0] == "#" and len(fields) == 1:
            vertex = fields[0]
        elif text[0] == "#" or vertex is None or len(fields) > 2:
            raise file.error(
                "a line of LGL is '# VERTEX', or below that a neighbour and perhaps a weight; "
                "for an edge list, use --format edges",
                line,
            )
        else:
            ends += (vertex, fields[0])
            rows.append(fields)
            lines.append(line)
        names[fields[0]] = None
    edges = Elements.of_rows(rows, ("", "weight"), lines)
    return from_pairs(file, "LGL", list(names), ends, edges).graph(options)

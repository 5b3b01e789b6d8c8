"""Every format of graph files. A new one is a module in this package and a line here."""

import importlib
from dataclasses import dataclass, replace

from evencut.graph import Graph, Origin
from evencut.graph.read_options import ReadOptions
from evencut.io.formats import signatures as mark
from evencut.io.text.file import TextFile


@dataclass(frozen=True)
class Format:
    name: str  # as --format takes it
    title: str  # as the summary shows it, unless the reader sets an origin of its own
    module: str  # has the function read_<module>(file, options), and is imported when needed
    suffixes: str = ""
    signature: bytes | None = None  # a pattern for the start of the text, which beats the suffix
    zip_member: str | None = None  # marks a zip-based format, whose reader gets the raw bytes
    aliases: str = ""

    def read(self, file: TextFile, options: ReadOptions) -> Graph:
        if options.weight_column is not None and self.name != "metis":
            raise file.error("a weight column can be chosen only in a METIS file")
        module = importlib.import_module(f"evencut.io.formats.{self.module}")
        graph: Graph = getattr(module, f"read_{self.module}")(file, options)
        return graph if graph.origin else replace(graph, origin=Origin(self.title))


# Signatures are tried in this order.
_FORMATS = (
    Format("metis", "METIS", "metis", ".graph .metis .mgraph .chaco"),
    Format(
        "edges",
        "edge list",
        "edge_list",
        ".edges .edgelist .el .csv .tsv .konect",
        aliases="csv tsv edgelist",
    ),
    Format("mtx", "Matrix Market", "matrix_market", ".mtx", mark.MATRIX_MARKET),
    Format("graphml", "GraphML", "graphml", ".graphml", mark.GRAPHML),
    Format("dimacs", "DIMACS", "dimacs", ".col .clq", mark.DIMACS, aliases="pace"),
    Format("pajek", "Pajek", "pajek", "", mark.PAJEK),
    Format("gml", "GML", "gml", ".gml", mark.GML),
    Format("scotch", "Scotch", "scotch", ".grf", mark.SCOTCH),
)
FORMATS = {each.name: each for each in _FORMATS}
BY_ALIAS = FORMATS | {alias: each for each in _FORMATS for alias in each.aliases.split()}
BY_SUFFIX = {suffix: each for each in _FORMATS for suffix in each.suffixes.split()}
ZIP_BASED = {each.zip_member: each for each in _FORMATS if each.zip_member}

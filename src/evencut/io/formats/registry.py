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
    zip_member: str | None = None  # a pattern that marks a zip; the reader gets the raw bytes
    aliases: str = ""
    is_table: bool = False  # so columns can be chosen as the ends
    is_slow: bool = False  # parsed in Python, so an archive of it may expand less

    def read(self, file: TextFile, options: ReadOptions) -> Graph:
        if options.weight_column is not None and self.name != "metis":
            raise file.error("a weight column can be chosen only in a METIS file")
        if options.ends is not None and not self.is_table:
            raise file.error(
                f"the ends can be chosen only in a table of edges, and this is {self.title}; "
                f"if it is a table, use --format edges"
            )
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
        is_table=True,
    ),
    Format("matrix", "adjacency matrix", "adjacency_matrix"),
    Format("excel", "Excel", "excel", ".xlsx .xlsm", zip_member="xl/workbook.xml", aliases="xlsx"),
    Format("mtx", "Matrix Market", "matrix_market", ".mtx", mark.MATRIX_MARKET),
    Format("gexf", "GEXF", "gexf", ".gexf", mark.GEXF),
    Format("graphml", "GraphML", "graphml", ".graphml", mark.GRAPHML),
    Format("dot", "DOT", "dot", ".dot .gv", mark.DOT, aliases="graphviz", is_slow=True),
    Format("json", "JSON", "json_graph", ".json .cyjs", mark.JSON, is_slow=True),
    Format("epanet", "EPANET", "epanet", "", mark.EPANET, aliases="inp", is_slow=True),
    Format("tntp", "TNTP", "tntp", "", mark.TNTP, is_slow=True),
    Format("matpower", "MATPOWER", "matpower", ".m", mark.MATPOWER, is_slow=True),
    Format("sif", "SIF", "sif", ".sif", is_slow=True),
    Format("lgl", "LGL", "lgl", ".lgl", is_slow=True),
    Format("npz", "SciPy matrix", "npz", ".npz", zip_member=r"[^/]*\.npy"),
    Format("dimacs", "DIMACS", "dimacs", ".col .clq", mark.DIMACS, aliases="pace"),
    Format("pajek", "Pajek", "pajek", "", mark.PAJEK),
    Format("gml", "GML", "gml", ".gml", mark.GML),
    Format("scotch", "Scotch", "scotch", ".grf", mark.SCOTCH),
)
FORMATS = {each.name: each for each in _FORMATS}
BY_ALIAS = FORMATS | {alias: each for each in _FORMATS for alias in each.aliases.split()}
BY_SUFFIX = {suffix: each for each in _FORMATS for suffix in each.suffixes.split()}
ZIP_BASED = {each.zip_member: each for each in _FORMATS if each.zip_member}

"""How the text of each format starts. No pattern may backtrack far, since it can meet any file."""

COMMENTS = rb"(?:\s++|[%#].*+)*+"
DIMACS_COMMENTS = rb"(?i)(?:\s++|[c%#].*+)*+"
XML_PROLOG = rb"(?s)(?:\s++|<\?.*?\?>|<!--.*?-->|<!DOCTYPE[^>]*+>)*+"
_DOT_SPACE = rb"(?:\s++|//.*+|#.*+|/\*(?s:.*?)\*/)*+"
_DOT_NAME = rb'(?:"(?:[^"\\]|\\.)*+"|[-\w.\x80-\xff]++)'

DIMACS = DIMACS_COMMENTS + rb"p[ \t]++[a-z]\S*+([ \t]++[0-9]++){2}"
DIMACS_PROBLEM = rb"(?m)^p[ \t]++(edges?|col|sp|max|min|tww?|td|cep|ds|hs|ocr)([ \t]++[0-9]++){2}"
DOT = _DOT_SPACE.join([rb"(?i)", rb"(strict\s)?", rb"(di)?graph\b", _DOT_NAME + b"?", rb"\{(?!')"])
EPANET = (
    rb"(?i)(?:\s++|;.*+)*+(?:\[(title|reservoirs?|tanks?|pumps?|valves?|options|times|coordinates)]"
    rb"|(?:.*+\s++){0,20}?\[(junctions?|pipes?)])[ \t]*+[;\n]"
)
GEXF = XML_PROLOG + rb"<(\w++:)?gexf"
GML = rb'(?:\s++|#.*+|(?!graph)\w++[ \t]++(?:"[^"]*+"|[\w.]++))*+graph\s*+\['
GRAPHML = rb"\s*+<(\?xml|!--|!DOCTYPE graphml|(\w+:)?graphml)"
JSON = rb'\s*+(\{\s*+"[^"]*+"\s*+:|\[\s*+[\[{])'
MATPOWER = COMMENTS + rb"(function[ \t]++(\w++|\[[^\]\n]*+\])|mpc\.\w++)[ \t]*+="
MATRIX_MARKET = rb"(?i)\s*+%++ ?MatrixMarket"
PAJEK = rb"(?i)(?:.*+\n){0,3}?" + COMMENTS + rb"\*(vertices([ \t]++[0-9]|\n)|network\b)"
SCOTCH = rb"\s*+0[ \t]*+\n\s*+[0-9]++[ \t]++[0-9]++[ \t]*+\n\s*+[01][ \t]++[01]{1,3}\s"
TNTP = rb"(?i)(?:\s++|~.*+)*+<(number o|first thru node>|original header>|end of metadata>)"

# Many of these would pass for edge lists, and be misread.
NOT_READ = {
    "a tree decomposition": DIMACS_COMMENTS + rb"s td [0-9]+ [0-9]+",
    "a web page": rb"(?i)\s*+<(!doctype html|html)",
    "a Steiner tree problem": rb"(?i)\s*+(33D32945|SECTION (Graph|Comment))",
    "a table of nodes and places, without links": rb"(?i)\s*+node[\s,]++x[\s,]++y[ \t]*+[;\n]",
    "a hypergraph": COMMENTS + rb"[\w:]++ ?\([\w:]++(, ?[\w:]++)++\)[,.]\s++([\w:]++ ?\(|\Z)",
    "an MFEM mesh; save it as VTK": rb"\s*+MFEM (\w++ )?mesh",
    "a Gmsh mesh of version 1; save it again with Gmsh": rb"\s*+\$NOD\n",
    "an I-DEAS universal file; save the mesh as Gmsh or MED": rb"\s*+-1 *+\n *+(151|164|2411) *+\n",
    "GDF": rb"(?i)\s*+nodedef>",
    "graph6 or sparse6": rb">>(graph|sparse|digraph)6<<",
    "a LEDA graph": COMMENTS + rb"LEDA\.GRAPH\s",
    "a Mermaid diagram": rb"\s*+(graph|flowchart) (T[BD]|BT|LR|RL);?\n\s*+[^\s{].*?--",
    "a TSPLIB problem": rb"\s*+NAME ?:.*+\n(COMMENT|TYPE|DIMENSION) ?:",
    "UCINET's DL": rb"(?i)\s*+dl[\s,]++n[rcm]?\s*+=",
    "NetDraw's VNA": rb"(?i)\s*+\*(node (data|properties)|tie data)\s",
}
NOT_READ_SUFFIXES = {
    **dict.fromkeys((".hgr", ".hmetis", ".patoh", ".hypergraph"), "a hypergraph"),
    **dict.fromkeys((".g6", ".s6"), "graph6 or sparse6"),
    ".gal": "a GAL file of neighbours",
    ".tgf": "the Trivial Graph Format",
}

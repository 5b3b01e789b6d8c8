"""How the text of each format starts. No pattern may backtrack far, since it can meet any file."""

COMMENTS = rb"(?:\s++|[%#].*+)*+"
_DIMACS_COMMENTS = rb"(?i)(?:\s++|[c%#].*+)*+"

MATRIX_MARKET = rb"(?i)\s*+%++ ?MatrixMarket"
GRAPHML = rb"\s*+<(\?xml|!--|!DOCTYPE graphml|(\w+:)?graphml)"
DIMACS = _DIMACS_COMMENTS + rb"p[ \t]++[a-z]\S*+([ \t]++[0-9]++){2}"
PAJEK = rb"(?i)(?:.*+\n){0,3}?" + COMMENTS + rb"\*(vertices[ \t]++[0-9]|network\b)"
GML = rb'(?:\s++|#.*+|(?!graph)\w++[ \t]++(?:"[^"]*+"|[\w.]++))*+graph\s*+\['
SCOTCH = rb"\s*+0[ \t]*+\n\s*+[0-9]++[ \t]++[0-9]++[ \t]*+\n\s*+[01][ \t]++[01]{1,3}\s"

# Some of these would pass for edge lists, and be misread.
NOT_READ = {
    "a tree decomposition": _DIMACS_COMMENTS + rb"s td [0-9]+ [0-9]+",
    "a GEXF file": rb"\s*+(<\?xml.*?>)?\s*+<gexf",
    "a web page": rb"(?i)\s*+<(!doctype html|html)",
    "a Graphviz file": rb'\s*+(strict\s++)?(di)?graph\s*+("[^"]*+"|\w++)?\s*+\{\s*+\S',
    "a JSON file": rb'\s*+(\{\s*+"[^"]*+"\s*+:|\[\s*+[\[{])',
    "a Steiner tree problem": rb"(?i)\s*+(33D32945|SECTION (Graph|Comment))",
}

"""Tables that would pass for lists of edges, and be misread."""

import re

from evencut.errors import quoted
from evencut.io.text.columns import is_key, is_measure, is_row_key, name_pairs, plain_name
from evencut.io.text.evidence import Pair, count_loops, look_like_ends
from evencut.io.text.sheet import Sheet

_COMPARED_COLUMNS = 30
_SAMPLED_ROWS = 100
_MARKS = {"0", "1", "-1", "x", "X"}
_OVERRULE = "if it lists edges, name their columns with --ends"
_OPENED = re.compile(r"[(\[{]+[^)\]}]+|[^:]+:")


def refuse_vertex_table(sheet: Sheet) -> None:
    """It has an id, and then a name or a measure."""
    first, second = sheet.name(0), sheet.name(1)
    is_own = is_measure(second) or plain_name(second).endswith(("name", "label"))
    is_id = is_row_key(first) or (sheet.width > 2 and is_key(first))
    is_named = is_id and is_own and first in (sheet.header or ())
    if is_named and sheet.length > 1 and sheet.cells(0).never_repeats:
        raise sheet.error(
            f"this looks like a table of vertices, which goes with --vertices; {_OVERRULE}"
        )


def refuse_other_matrices(sheet: Sheet) -> None:
    if _is_incidence_matrix(sheet) or _is_cross_table(sheet):
        raise sheet.error(
            "this looks like an incidence matrix, or a matrix whose rows and columns differ, "
            f"which is not read; {_OVERRULE}"
        )


def _is_incidence_matrix(sheet: Sheet) -> bool:
    if sheet.length < 3:
        return False
    first, *rest = map(sheet.cells, range(min(sheet.width, _COMPARED_COLUMNS)))
    nothing = {"0"} if sheet.header is None else {"0", ""}
    have_zeros = not any(nothing.isdisjoint(cells.keys) for cells in rest)
    if all(cells.values <= _MARKS for cells in rest):
        return first.values <= _MARKS or len(rest) > 2 or (bool(sheet.header) and have_zeros)
    is_sparse = have_zeros and 3 * count_loops(sheet, (1, 2)) >= sheet.length
    return is_sparse and len(rest) > 2 and first.never_repeats


def _is_cross_table(sheet: Sheet) -> bool:
    """Names down the side and along the top, and numbers between."""
    header, first = sheet.header or [], sheet.cells(0)
    if len(header) < 4 or not first.never_repeats:
        return False
    if len(first.values.intersection(header[1:])) > 1:
        return True
    if not all(sheet.cells(at).is_numeric for at in range(1, min(sheet.width, _COMPARED_COLUMNS))):
        return False
    if first.is_numeric or (header[0] and is_row_key(header[0])) or name_pairs(header):
        return False
    return not look_like_ends(sheet, (1, 2)) or look_like_ends(sheet, (1, 3))


def refuse_marked_labels(sheet: Sheet, pair: Pair) -> None:
    """Each of "(1, 2)", "1: 2" and a cell of neighbours would make vertices that are none."""
    sample = sheet.first_rows(_SAMPLED_ROWS)
    tails, heads = (sample.cells(column).values for column in pair)
    if tails.isdisjoint(heads) and tails and all(map(_OPENED.fullmatch, tails)):
        first = quoted(sample.cells(pair[0]).texts[0])
        raise sheet.error(f"{first} is no label; write an edge as a,b, without such marks", 0)
    lists = [head for head in sample.cells(pair[1]).texts if len(_listed_labels(head)) > 1]
    known = sheet.cells(*pair).values if lists and tails.isdisjoint(lists) else frozenset()
    lists = [head for head in lists if known.issuperset(_listed_labels(head))]
    if lists and 4 * len(lists) >= len(heads):
        raise sheet.error(
            f"{quoted(lists[0])} looks like a list of neighbours; write a row for each edge, "
            f"or if it is one label, name the columns with --ends"
        )


def _listed_labels(text: str) -> list[str]:
    pieces = text.split() if re.fullmatch("[0-9 ]+", text) else re.split("[,;|]", text)
    return [piece.strip(" '\"[]{}") for piece in pieces]

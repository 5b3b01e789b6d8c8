"""What the names of a table's columns say about them."""

import functools
import re
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass

WEIGHT_NAMES = ("weight", "weights", "edgeweight", "w", "value")
VERTEX_WORDS = "node|vertex|bus|junction|knoten"
_THINGS = (
    f"{VERTEX_WORDS}|station|stop|user|person|protein|gene|county|zone|tract|precinct|city|town|"
    "airport|point|site|manhole|substation|account|paper|page|entity|author|character"
)
_KEYS = "id|name|label|no|nr|num|number|code|key|idx|index|geoid[0-9]*|fips"
_NOUNS = re.compile(f"({_THINGS}|{_KEYS})*")
_MEASURES = re.compile(
    "x|y|z|lat|lon|lng|long|latitude|longitude|coord|time|times|timestamp|date|datetime|at|year|"
    "month|day|hour|period|km|m|mile|pos|position|offset|elev|elevation|level|depth|height|invert|"
    "angle|kv|mw|mvar|p|q|r|v|voltage|rate|rating|cost|weight|weights|value|length|distance|count|"
    "capacity|flow|speed|lanes|score|type|kind|class|category|group|colou?r|age|sex|gender|degree|"
    "port|feature|feat|attr|status|pop|population|area|size|diameter"
)
_EDGE_WORDS = re.compile(
    "edge|link|line|pipe|branch|arc|road|route|relation|relationship|interaction|friend|follower|"
    "parent|child|neighbou?rs?|item|source|target|from|to"
)
_ROW_NUMBERS = re.compile("|unnamed[0-9]+|index|idx|row(id|number|names?)|[of]id|objectid")
_ROW_KEYS = re.compile(f"(edge|link|line|pipe|branch|arc|road|segment|row|[gu]|uu)?({_KEYS}|ref)?")
_NEIGHBOUR = "neighbor|neighbour|nbr|adjacent|adj"
# What marks the first end and the second, and whether that is enough without a word like "node".
_MARKERS = (
    (
        "source|src|from|origin|orig|start|begin|init|tail|upstream|up|us|inlet|sender",
        "target|tgt|trg|dst|destination|dest|to|end|term|head|sink|downstream|down|ds|outlet|"
        f"receiver|recipient|{_NEIGHBOUR}",
        "source|src|from|origin|tail",
    ),
    ("von|quelle", "nach|ziel", "von|quelle"),
    ("u", "v", "u"),
    ("start|begin", "stop|finish", ""),
    (
        "anfang|anfangs|origen|origine|origem|départ|van|起点",
        "end|ende|destino|destination|arrivée|naar|终点",
        "",
    ),
    *((first, second, "") for first, second in ("01", "12", "ab", "ij", "ft", "od")),
    ("left", "right", ""),
    ("hv", "lv", ""),
    ("row", "col|column", ""),
    ("subject", "object", ""),
    ("parent", "child", ""),
    ("pre", "post", ""),
    ("pickup|pu", "dropoff|do", ""),
)
# Where several such words compete, these go together.
_PARTNERS = frozenset(
    [
        "source-target",
        "source-destination",
        "source-dest",
        "source-sink",
        "src-dst",
        "src-tgt",
        "src-dest",
        "src-trg",
        "from-to",
        "origin-destination",
        "origin-dest",
        "orig-dest",
        "start-end",
        "begin-end",
        "tail-head",
    ]
)
_MAX_COLUMNS = 200


@dataclass(frozen=True)
class NamePair:
    """Two columns whose names mirror each other, as from_bus and to_bus do."""

    tail: int
    head: int
    stem: str  # what the names have in common
    is_clear: bool  # such names mean an edge's ends, and hardly anything else
    is_measure: bool  # as start_time and end_time, or x1 and x2

    @property
    def columns(self) -> tuple[int, int]:
        return self.tail, self.head


def plain_name(field: object) -> str:
    return re.sub(r"[\W_]", "", str(field).casefold())


@functools.lru_cache(maxsize=_MAX_COLUMNS)
def words_of(name: str) -> tuple[str, ...]:
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z]{2})", " ", name)
    return tuple(re.findall(r"[^\W\d_]+|\d+", spaced.casefold()))


def is_measure(name: str) -> bool:
    is_from_r = re.fullmatch("V[0-9]+", name)
    return not is_from_r and any(map(_MEASURES.fullmatch, words_of(name)))


def is_row_number(name: str) -> bool:
    """As pandas, R and GIS programs call the column that they add."""
    return bool(_ROW_NUMBERS.fullmatch(plain_name(name)))


def is_row_key(name: str) -> bool:
    """As id, name or link_no, which name the row itself."""
    return is_row_number(name) or bool(_ROW_KEYS.fullmatch(plain_name(name)))


def is_key(name: str) -> bool:
    """As id, station_name or GEOID20."""
    words = words_of(name)
    ends_in_key = len(words) > 1 and re.fullmatch(_KEYS, words[-1]) is not None
    return ends_in_key or (bool(words) and _NOUNS.fullmatch("".join(words)) is not None)


def is_column_word(name: str) -> bool:
    """Whether it is far more usual in a header than as a label."""
    words = words_of(name)
    return any(
        len(word) > 1 and (_NOUNS.fullmatch(word) or _EDGE_WORDS.fullmatch(word)) for word in words
    ) or plain_name(name) in ("weight", "type", "length")


def is_total(label: str) -> bool:
    return plain_name(label) in ("total", "totals", "grandtotal", "sum", "summe", "gesamt")


def column_named(header: Sequence[str], name: Hashable) -> int | None:
    """Spelled exactly, or else apart from case and punctuation."""
    if str(name) in header:
        return header.index(str(name))
    wanted = plain_name(name)
    return next((at for at, own in enumerate(header) if plain_name(own) == wanted != ""), None)


def column_numbered(number: Hashable, width: int) -> int | None:
    text = str(number)
    is_number = re.fullmatch("[0-9]{1,9}", text) and 1 <= int(text) <= width
    return int(text) - 1 if is_number else None


def name_pairs(header: Sequence[str]) -> list[NamePair]:
    """From left to right."""
    names = [name if len(name) < 100 else "" for name in header[:_MAX_COLUMNS]]
    pairs: list[NamePair] = []
    for first, second, clear in _MARKERS:
        tails = list(_marked(names, first))
        heads = list(_marked(names, second)) if tails else []
        found = [(a, b) for a in tails for b in heads if a[2] == b[2]]
        if not found and clear:  # as source_id and target
            found = [(a, b) for a in tails for b in heads if _NOUNS.fullmatch(a[2] + b[2])]
        found.sort(key=lambda ends: f"{ends[0][1]}-{ends[1][1]}" not in _PARTNERS)
        for (tail, marker, stem), (head, _, _) in found:
            is_noun = _NOUNS.fullmatch(stem) is not None
            if tail == head or any({tail, head} & set(pair.columns) for pair in pairs):
                continue
            is_thing = re.search(_THINGS, stem) or (stem == "id" and marker.isdigit())
            is_clear = is_noun and bool(is_thing or re.fullmatch(clear, marker))
            measures = is_measure(names[tail]) and is_measure(names[head]) and bool(stem)
            if not (is_clear or clear or marker in ("1", "i")):  # such names imply no order
                tail, head = sorted((tail, head))
            if is_clear or measures or not _is_series(names, marker, stem):
                pairs.append(NamePair(tail, head, stem, is_clear, measures and not is_noun))
    return sorted(pairs or _neighbour_pairs(names), key=lambda pair: pair.columns)


def _marked(names: list[str], markers: str) -> Iterator[tuple[int, str, str]]:
    """The column, the marker and the rest of each name that has one of the markers."""
    choices = markers.split("|")
    for column, name in enumerate(names):
        words = words_of(name)
        plain = "".join(words)
        if not any(map(plain.__contains__, choices)):
            continue
        at = next((at for at, word in enumerate(words) if word in choices), None)
        if at is not None:
            if len(words) > 1 or not words[at].isdigit():
                yield column, words[at], "".join(words[:at] + words[at + 1 :])
            continue
        for marker in choices:  # as in fbus and FROMNODEID
            parts = [plain.partition(marker), plain.rpartition(marker)] if marker in plain else []
            stems = [a + b for a, _, b in parts if _NOUNS.fullmatch(a) and _NOUNS.fullmatch(b)]
            if stems and not _NOUNS.fullmatch(plain):
                yield column, marker, stems[0]
                break


def _is_series(names: list[str], marker: str, stem: str) -> bool:
    """Names such as col1, col2 and col3 only count the columns."""
    plain = set(map(plain_name, names))
    return marker.isdigit() and f"{stem}2" in plain and bool({f"{stem}0", f"{stem}3"} & plain)


def _neighbour_pairs(names: list[str]) -> list[NamePair]:
    """As GEOID and neighbor_GEOID, or County Name and Neighbor Name."""
    pairs = []
    for head, _, stem in _marked(names, _NEIGHBOUR):
        own = f"({_THINGS})?{re.escape(stem)}({_THINGS})?"
        tails = [
            at for at, name in enumerate(names) if name and re.fullmatch(own, plain_name(name))
        ]
        is_noun = _NOUNS.fullmatch(stem) is not None
        pairs += [NamePair(at, head, stem, is_noun, is_measure(names[head])) for at in tails[:1]]
    return pairs

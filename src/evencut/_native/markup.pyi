from typing import TypeAlias

from evencut.arrays import Indices, Integers

# Each element's parent, tag and offset; the tags' names; each attribute's owners and spans;
# and whether XML is regular, so that it needs no other check of its tags.
_Markup: TypeAlias = tuple[
    Indices, Indices, Integers, list[str], dict[str, tuple[Indices, Integers]], bool
]

# These two raise ValueError(cause, begin, end), where {} in the cause stands for text[begin:end].
def scan_gml(text: bytes, max_depth: int, max_names: int, /) -> _Markup: ...
def scan_xml(text: bytes, max_depth: int, max_names: int, /) -> _Markup: ...
def split_pajek(text: bytes, /) -> tuple[Integers, Integers]: ...

"""The names in `Problem.features`.

Each method and bound lists those that it supports, and is never run on any other. So a new feature
is refused everywhere until someone has thought about it. Never define a set as "all of them".
"""

from collections.abc import Iterable, Set

# The objectives, each with its balance: a capacity for each part, or a difference of two sides.
CUT = "cut"
SEPARATOR = "separator"
VOLUME = "volume"

UNEQUAL_PARTS = "unequal_parts"  # the capacities differ
SEVERAL_WEIGHTS = "several_weights"  # for each vertex; the other limits are those of the first
MINIMUMS = "minimums"
FIXED = "fixed"
CONNECTED = "connected"
TOGETHER = "together"
# With the volume, whose groups are not contracted beforehand: each of their vertices is sent.
TOGETHER_IN_VOLUME = "together_in_volume"
COMPONENTS = "components"
AT_MOST = "at_most"

# The paper's problems: one capacity says all that there is to say about a single part.
PLAIN = frozenset({CUT, SEPARATOR, COMPONENTS, AT_MOST})
# A cut with any constraint that a bound may leave out, as that can only lower it.
CONSTRAINED_CUT = frozenset({CUT, UNEQUAL_PARTS, MINIMUMS, FIXED, CONNECTED, COMPONENTS, AT_MOST})
VOLUME_WITH_GROUPS = frozenset({VOLUME, TOGETHER_IN_VOLUME})

_WORDS = {
    SEPARATOR: "a separator",
    VOLUME: "the objective volume",
    TOGETHER_IN_VOLUME: "together",
    UNEQUAL_PARTS: "unequal shares or max_weight",
    SEVERAL_WEIGHTS: "several weights for each vertex",
    MINIMUMS: "min_weight or even",
    COMPONENTS: "the components option",
}


def unsupported(used: Iterable[str], supported: Set[str]) -> str | None:
    """The features that are used and not supported, in the user's words."""
    return " and ".join(_WORDS.get(name, name) for name in used if name not in supported) or None

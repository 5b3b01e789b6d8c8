"""For the formats that are read line by line."""

import re
from collections.abc import Iterator

_FILLED = re.compile(r"\S.*")


def filled_lines(text: str) -> Iterator[tuple[int, str]]:
    """The number and the stripped text of each line that is not blank."""
    number, at = 1, 0
    for match in _FILLED.finditer(text):
        number += text.count("\n", at, match.start())
        at = match.end()
        yield number, match[0].rstrip()

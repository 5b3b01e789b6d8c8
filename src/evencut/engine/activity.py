"""What a solve spends its time on, for the log. Nothing that decides an answer may read it."""

import time
from collections import defaultdict


class Activity:
    def __init__(self, name: str) -> None:
        self.name = name
        self._since = time.monotonic()
        self._seconds: defaultdict[str, float] = defaultdict(float)

    def switch_to(self, name: str) -> None:
        now = time.monotonic()
        self._seconds[self.name] += now - self._since
        self.name, self._since = name, now

    def seconds(self) -> dict[str, float]:
        """For each activity so far, the longest first."""
        seconds = self._seconds.copy()
        seconds[self.name] += time.monotonic() - self._since
        return dict(sorted(seconds.items(), key=lambda item: -item[1]))

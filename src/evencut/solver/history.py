"""The course of the best value and the bound during a solve."""

from evencut.result import Progress

# A method may improve its answer thousands of times, and a chart needs far fewer.
_MAX_POINTS = 2000


class History:
    def __init__(self) -> None:
        self.points = [Progress(value=None, lower_bound=0, gap=None, seconds=0.0)]

    def record(self, progress: Progress) -> bool:
        """Returns whether the value or the bound has changed."""
        last = self.points[-1]
        if (last.value, last.lower_bound) == (progress.value, progress.lower_bound):
            return False
        if len(self.points) == _MAX_POINTS:
            del self.points[1::2]
        self.points.append(progress)
        return True

"""How much goes into one task, given the subproblems that wait and the workers' threads."""

import math

# Enough to pay for Dask's overhead, and little enough to lose.
MIN_WORK, _MAX_WORK = 15_000_000, 200_000_000
# With many workers, tasks grow so that the scheduler sees about 100 a second.
_WORK_PER_THREAD = 1_000_000
_MAX_SUBPROBLEMS = 16


def task_size(backlog: int, threads: int) -> int:
    """Most branches are tiny, so they travel together while there are plenty."""
    return min(max(1, backlog // (2 * threads)), _MAX_SUBPROBLEMS)


def task_work(backlog: int, threads: int, work_done: int, work_due: float = math.inf) -> int:
    """What is left at a task's end is split, so tasks are short while threads lack subproblems."""
    if backlog < threads:
        return MIN_WORK
    wanted = min(work_due, work_done / 4) / threads
    return int(min(max(MIN_WORK, wanted), max(_MAX_WORK, _WORK_PER_THREAD * threads)))

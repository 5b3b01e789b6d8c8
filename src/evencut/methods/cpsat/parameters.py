"""The tuning of CP-SAT's rounds. None of it can make an answer or a bound wrong.

Work is arcs and vertices visited, about 10^8 a second.
"""

# Effort is CP-SAT's deterministic time, which makes a round on one thread repeatable.
WORK_PER_EFFORT = 150_000_000
# Of the first round, and the growth from round to round as the named method and beside others.
FIRST_EFFORT, GROWTH_ALONE, GROWTH_BESIDE = 1.0, 8, 2
LAUNCH_WORK = 80_000_000
# The size of a model is its vertices and edges, times its parts.
WORK_PER_SIZE, BYTES_PER_SIZE = 10_000, 3000
# `auto` builds no larger one.
MAX_SIZE_UNASKED = 100_000
# `auto` affords a probe of this much after about a second.
WAIT_WORK = 7_000_000

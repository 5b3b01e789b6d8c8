"""The tuning of the trimmer method. None of it can make an answer or a bound wrong.

Work is arcs and vertices visited, about 10^8 a second.
"""

# The first budget is expected to take this much, and this much for each vertex and edge.
START_WORK, START_WORK_PER_ITEM = 1_000_000, 1000
# The next budget tends to take several times all the earlier ones.
GROWTH = 4
# If one trimmer for all pairs of candidates is this narrow, its tables beat any guessing.
NARROW_WIDTH = 8
# The interpreter's part in one guess of the terminals.
GUESS_WORK = 500
# What is remembered between guesses holds at most this many vertices.
MAX_REMEMBERED_VERTICES = 2_000_000

"""The tuning of the vertex-cover method. None of it can make an answer or a bound wrong.

Work is arcs and vertices visited, about 10^8 a second.
"""

# A cover with more partitions than this is of no use.
MAX_SPLITS = 2**36
# The search for a smaller cover ends at this work, or once it has cost about as much as it could
# save, at this much for each partition of the cover.
MAX_SEARCH_WORK, WORK_PER_SPLIT = 10**8, 100
SEARCH_TURN = 10**5
# Of placing the other vertices, for each group of twins among them.
WORK_PER_GROUP = 25

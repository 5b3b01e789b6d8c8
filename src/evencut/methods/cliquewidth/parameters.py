"""The tuning of the cliquewidth method. None of it can make an answer or a bound wrong.

Work is arcs and vertices visited, about 10^8 a second.
"""

# --- Choosing the deletion set and the expression

# A candidate with more splits of its deletion set, or more labels, is of no use.
MAX_SPLITS = 2**26
MAX_LABELS = 40
# Pruning can save much of an estimate, but not of this.
HOPELESS_WORK = 1e16
# Probing ends once it has cost this fraction of the best candidate.
PROBE_FRACTION = 0.03
# For each kind of deletion set: at least, for each arc, and in its first turn.
SEARCH_WORK, SEARCH_WORK_PER_ARC, FIRST_SEARCH_TURN = 3 * 10**7, 100, 50_000
# The search for modules is quadratic, which a large sparse graph cannot afford.
MAX_PAIRS_PER_EDGE = 1000
# What each split costs for each vertex, however small the tables are.
MIN_VERTEX_WORK = 60

# --- Filling the tables

# Tables cannot pause. Where their cost is in doubt they get this much work, then four times more.
FIRST_ALLOWANCE = 3 * 10**7
# The cut of the remainder alone bounds every split, and is worth its tables from this many on.
SPLITS_FOR_FLOOR = 16
# Tables in arrays get twice their estimate, up to this.
MAX_ARRAY_ALLOWANCE = 10**9
# The most splits that a thread takes at once.
MAX_BATCH = 32

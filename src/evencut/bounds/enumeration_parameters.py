"""The tuning of the enumeration of parts. No choice of these numbers can make a bound invalid."""

# A graph with more edges is not worth ordering.
MAX_EDGES = 1500
# The orders that the beam search keeps.
BEAM_WIDTH = 100
# The tables aim at this many entries, and do not suit a graph that needs more than the most.
TABLE_ENTRIES, MAX_TABLE_ENTRIES = 4 * 10**6, 6 * 10**7
# The ranges of weight in each row of the tables.
MIN_BUCKETS, MAX_BUCKETS = 96, 2048

# The parts that a round of pricing lists for each first vertex, and the most work that it may take.
PRICED_PARTS, MAX_PRICING_WORK = 10, 10**9
# It lists parts that cost up to this many mean edge weights more than the cheapest known one.
PRICING_MARGIN = 2.5
# The old columns that the linear program keeps, for each vertex.
COLUMNS_PER_VERTEX = 6
# How far a prize may move in one round, at first, in mean edge weights; and how that grows
# after a round that went as promised, and shrinks after one that lost ground.
FIRST_RADIUS, RADIUS_GROWTH, RADIUS_DECAY = 0.5, 1.5, 0.85
# The prizes are good enough once a round promises less than this many mean edge weights.
TOLERANCE = 0.05
MAX_ROUNDS = 400
# What the linear program costs, in work for each entry that is not 0.
LP_WORK_PER_ENTRY = 250

# Each target is this many mean edge weights above the last. The step doubles when the list of
# parts has grown by less than that factor.
TARGET_STEP, SLOW_GROWTH = 0.5, 1.5
# The longest list of parts, what each takes in memory at worst, and the most work to make it.
MAX_LISTED_PARTS, LISTED_PART_BYTES, MAX_LISTING_WORK = 12 * 10**6, 160, 10**10

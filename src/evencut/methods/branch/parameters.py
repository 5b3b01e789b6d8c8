"""The tuning of branch and bound. None of it can make an answer or a bound wrong.

Work is arcs and vertices visited, about 10^8 a second. A priority is relative to the others in its
scheduler; those of the bounds are in `bounds.py`.
"""

from evencut import _native

# --- The portfolio: the search with flows, beside the other bounds

# A turn is this fraction of all work so far: short at first, and long enough later to keep the
# threads from waiting for each other at its end.
TURN_GROWTH, MANY_PART_TURN_GROWTH, MIN_TURN = 0.15, 0.05, 1_000_000
# With many parts the search runs alone for this long, which settles the easy problems.
HEAD_START = 4_000_000
# Its priority then: while another bound leads, while it does, and once its end is in sight.
FLOW_PRIORITIES, CLOSING_PRIORITY = (0.3, 1.0), 4.0
# With up to this many parts, and arcs in all their flows, it often ends long before that is in
# sight. Its priority then rises by 1 for this much work, up to the last figure.
PROMISING_PARTS, PROMISING_ARCS = 4, 80_000
WORK_PER_PRIORITY, MAX_PROMISING_PRIORITY = 30_000_000, 60.0
# It stops at this while another search, which can also settle the problem, holds the bound.
RIVALLED_PRIORITY = 2.0
# With this few parts the heuristic is soon right, so after this much work the proof comes first.
PROOF_FIRST_PARTS, PROOF_FIRST_WORK = 3, 100_000_000
# With two parts its estimates are good, so that nothing else is worth much once they are.
TWO_WAY_CLOSING_PRIORITY = 100.0
# While they say that its end is far, a fallback runs at this fraction of its priority.
TWO_WAY_FALLBACK_FACTOR = 0.15
# Its end is in sight if it needs less than this many times its work so far.
CLOSING_RATIO = 8
# With many parts that is believed only once the bound has this fraction of the best value.
BELIEVABLE_BOUND = 0.6
# A search without estimates is expected to end during this much work, or within this gap.
TRIAL_WORK, CLOSABLE_GAP = 400_000_000, 1 / 8

# --- The tree packing on the whole graph. Its age is the balls so far for each edge that it cuts

# Where its bound is heading is judged from the first age on. By the second it has long arrived.
PACKING_TRIAL_AGE, PACKING_MAX_AGE = 16, 20_000
# That judgement may be too low by this fraction, over the square root of the age.
PACKING_NOISE = 0.2
# It has its full priority while it may close this fraction of the gap, and always this much of it.
FULL_PROMISE_GAIN, MIN_PROMISE = 0.5, 0.02
# It goes before the heuristic while it has less than this fraction of the best value, and its
# lengths promise more.
RISING_FRACTION = 0.76
# Writing its proof takes at most this fraction of its work so far, or else this much work.
PROOF_WORK_FRACTION, MIN_PROOF_WORK = 0.7, 30_000_000
# The proof lists about this many amounts of flow at most.
MAX_PROOF_AMOUNTS = 30_000_000

# --- The search with flows: the proof, beside lower targets

# The priority of the lower targets, when the proof's end is and is not in sight.
DEEPENING_PRIORITY, HOPELESS_DEEPENING_PRIORITY = 0.03, 2.0
# With many parts an end is seldom in sight, and the other bounds already rise by themselves.
MANY_PART_DEEPENING_PRIORITY = 0.1
# A proof is hopeless if it needs this many times its work so far, or less if its sets are hard.
HOPELESS_RATIO, HARD_SETS_HOPELESS_RATIO = 50, 10
# It is far if, after a trial of the first work, it needs the second: some minutes on two cores.
MIN_TRIAL_WORK, FAR_WORK = 10**8, 5 * 10**10
# It starts again when the best value falls below this fraction of its target.
REPLAN_FRACTION = 0.75

# --- Lower targets

# A target that takes this many times all earlier work was set too high.
TOO_HARD_RATIO = 4
# The first target is at most the weight around this many typical vertices, so its tree is small.
FIRST_TARGET_VERTICES = 2

# --- The race between the plain search and the one with contraction sets

# What a decomposition is expected to cost before it has run, for each of its sets and arcs.
SET_WORK = 80
# Drawing the sets, for each arc. It takes one thread, and the others wait.
DRAWING_WORK = 150
# The plain search runs first, for at least this fraction of that.
PLAIN_HEAD_START = 0.1
# Estimates can be far off, so the way that is behind keeps this priority, against 1.
TRAILING_PRIORITY = 0.03
# A set takes about this many nodes.
NODES_PER_SET = 10
# Sets are hard if they take this many times what is expected.
HARD_SET_RATIO = 10

# --- Threads

# A thread looks up from its search about every two milliseconds, to share work or to pause.
SLICE_WORK = 200_000
# It writes down what it has left, for a checkpoint to read, after this many slices' work.
SLICES_PER_RECORD = 100

# --- The search of a certificate's cases

# A node's work besides its relaxation, which is that of a few dozen calls of NumPy.
CASE_WORK = 50_000
# It gives up after this much on weights that are known not to fit: a few seconds.
MAX_INFEASIBILITY_WORK = 10**9

# --- Contraction sets

MAX_SETS = 4096
# The share of the ideal set size that must be left once the quotas are rounded down.
ENOUGH_FILL = 0.7
# A set prunes only if the edges that leave its paths weigh about twice the target.
MIN_REACH = 1.8
# More paths spread better over the graph, but each is a vertex to branch on.
MIN_PATHS, PATH_REACH = 6, 4
SET_TUNING = _native.SetTuning(
    # Shorter paths, or loops, are accepted once a pass adds less than one for this many that exist.
    path_yield=100,
    loop_yield=20,
    # An ear goes at most this far from its loop, and a round of ears adds this fraction to it.
    ear_depth=6,
    ear_fraction=0.15,
    # Loops are used if they take this much of what the quotas allow. In a forest they take nothing.
    min_loop_fill=0.35,
    # The graph is divided into regions at each scale this often, which blurs their borders.
    divisions=3,
    max_regions_per_path=15,
    # Each path is placed this often, into the best of at most this many sets.
    passes=3,
    max_sets_compared=256,
)

"""The tuning of branch and bound. None of it can make an answer or a bound wrong.

Work is arcs and vertices visited, about 10^8 a second. A priority is relative to the others in its
scheduler; those of the bounds are in `bounds.py`.
"""

# --- The portfolio: the search with flows, beside the other bounds

# A turn is this fraction of all work so far: short at first, and long enough later to keep the
# threads from waiting for each other at its end.
TURN_GROWTH, MANY_PART_TURN_GROWTH, MIN_TURN = 0.15, 0.05, 1_000_000
# With many parts the search runs alone for this long, which settles the easy problems.
HEAD_START = 4_000_000
# Its priority then: while another bound leads, while it does, and once its end is in sight.
FLOW_PRIORITIES, CLOSING_PRIORITY = (0.3, 1.0), 4.0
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

# --- The search with flows: the proof, beside lower targets

# The priority of the lower targets, when the proof's end is and is not in sight.
DEEPENING_PRIORITY, HOPELESS_DEEPENING_PRIORITY = 0.03, 2.0
# A proof is hopeless if it needs this many times its work so far, or less if its sets are hard.
HOPELESS_RATIO, HARD_SETS_HOPELESS_RATIO = 50, 10
# It is far if, after a trial of the first work, it needs the second: some minutes on two cores.
MIN_TRIAL_WORK, FAR_WORK = 10**8, 5 * 10**10
# It starts again when the best value falls below this fraction of its target.
REPLAN_FRACTION = 0.75

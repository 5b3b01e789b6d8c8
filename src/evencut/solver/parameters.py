"""How `auto` divides the work. A priority is relative to that of the leading prover, which is 1.

Work is arcs and vertices visited, about 10^8 a second.
"""

from evencut.engine.protocol import Reach

# The heuristic's priority once the answer seems optimal, and while a better one seems likely.
CONFIDENT_PRIORITY, DOUBTFUL_PRIORITY = 0.03, 0.6
# With no proof in sight, the answer matters more than the bound. Where that may be a misjudgement,
# the prover must still end within three times the time that it would take alone.
PRIORITY_BY_REACH = {Reach.NEAR: 0.0, Reach.UNKNOWN: 1.5, Reach.FAR: 7.0}
# While most of the gap is a bound that is on its way, the heuristic has at most this,
# times this power of the bound over the best value. Probes for structure get that factor too.
RISING_PRIORITY, RISING_POWER, MIN_RISING_FACTOR = 0.7, 3, 0.1
# The priority by reach fades once the heuristic has found nothing for this many times its earlier
# work, and for this much work: for each edge, or in all.
PATIENCE_RATIO, PATIENCE_PER_EDGE, MAX_PATIENCE = 4, 150_000, 1_500_000_000

# Estimates can be wrong, and a long job may say nothing until it ends. So the method that began the
# solve, and raises the bound as it goes, keeps this priority when another leads.
FALLBACK_PRIORITY = 0.15

# What all probes for structure may take of the solve, while some method can work without.
PROBE_FRACTION = 0.07
# A probe is worthwhile if the leader has this many times its work left.
PROBE_PAYOFF = 15
# A first probe also pays for imports, which a quick search should not have to wait for.
FIRST_PROBE_WORK = 1_500_000

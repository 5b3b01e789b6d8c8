"""The tuning of the treewidth method. None of it can make an answer or a bound wrong.

Work is arcs and vertices visited, about 10^8 a second.
"""

# --- Finding an elimination order

# The measured work of each kind of order: at least, and for each vertex and edge.
GREEDY_WORK, MIN_FILL_WORK, FLOW_CUTTER_WORK = (20_000, 40), (100_000, 150), (102_000_000, 3000)
MIN_FILL_TRIES, FLOW_CUTTER_STEPS = 24, 500
# Another order is tried while the tables would cost this many times as much.
ORDER_PAYOFF = 10
# Least degree does about as well as any order on so few vertices.
TINY_GRAPH = 16
# No better order will bring a width far beyond this within reach.
HOPELESS_WIDTH = 60

# --- Estimating the tables

WORK_PER_LABELLING, WORK_PER_VERTEX = 1000, 500
# Edges rule out most labellings of a separator. Connections multiply the states of each, as do the
# loads of each part after the second, and uneven weights, which break up intervals of loads.
SEPARATOR_FACTOR, COMPONENTS_FACTOR, LOADS_PER_PART, UNEVEN_WEIGHTS_FACTOR = 0.1, 10, 100, 30
# Once this much of them is filled, the measured pace replaces the estimate.
MEASURABLE_FRACTION = 0.1

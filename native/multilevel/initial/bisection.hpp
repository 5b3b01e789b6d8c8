// Multilevel bisection of a small graph, on one thread.
#pragma once

#include "multilevel/initial/two_way_fm.hpp"

namespace evencut::multilevel {

// The targets add up to the graph's weight. A side may pass its capacity by about a vertex.
Bisection bisect(const Level& graph, std::array<Weight, 2> targets, Capacities capacities,
                 Context& context);

}  // namespace evencut::multilevel

// A short simulated annealing of the boundary, in which the limits on weight are springs.
#pragma once

#include <vector>

#include "multilevel/context.hpp"
#include "multilevel/level.hpp"

namespace evencut::multilevel {

// Lowers the cut, and leaves each part near its limits. Pinned vertices stay. The sweeps cover
// about `budget` vertices and arcs. `prices` holds what a unit of weight costs in each part, and
// carries that from one level to the next.
void anneal_boundary(const Level& level, const PartLimits& limits, Assignment& assignment,
                     std::vector<double>& prices, double budget, Context& context);

}  // namespace evencut::multilevel

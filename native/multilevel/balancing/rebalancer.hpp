// Brings the parts within their limits by the moves that cost the least cut for their weight.
#pragma once

#include "multilevel/context.hpp"
#include "multilevel/level.hpp"

namespace evencut::multilevel {

// Pinned vertices stay. If all weights are 0 or 1, it succeeds whenever that is possible.
// Returns whether it did.
bool rebalance(const Level& level, const PartLimits& limits, Assignment& assignment,
               Context& context);

}  // namespace evencut::multilevel

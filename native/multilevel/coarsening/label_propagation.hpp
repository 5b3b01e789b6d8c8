// Size-constrained label propagation: the clusters that one level of coarsening contracts.
#pragma once

#include "multilevel/context.hpp"
#include "multilevel/level.hpp"

namespace evencut::multilevel {

// Labels each vertex with a number below the vertex count. A cluster of several vertices weighs at
// most `max_weight`, and they agree on their pin and, unless `parts` is null, on their part.
Buffer<Vertex> find_clusters(const Level& level, const Part* parts, Weight max_weight,
                             Context& context);

}  // namespace evencut::multilevel

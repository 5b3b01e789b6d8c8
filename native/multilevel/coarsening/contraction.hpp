// Merges each cluster into one vertex, adding up weights.
#pragma once

#include <optional>

#include "multilevel/context.hpp"
#include "multilevel/level.hpp"

namespace evencut::multilevel {

// The labels, which are below the vertex count, become the vertices of the coarse level.
// Nothing if it was given up after a stop.
std::optional<Level> contract_clusters(const Level& fine, Vertex* labels, Context& context);

}  // namespace evencut::multilevel

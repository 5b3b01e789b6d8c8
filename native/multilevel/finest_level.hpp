// The caller's graph as the first level of a hierarchy.
#pragma once

#include <span>

#include "core/graph_view.hpp"
#include "multilevel/level.hpp"

namespace evencut::multilevel {

// Copies nothing but the edge weights, if there are any. They become positive 32-bit numbers.
Level finest_level(const GraphView& graph, std::span<const Part> pinned);

}  // namespace evencut::multilevel

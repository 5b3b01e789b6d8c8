// An order of the vertices with a small vertex separation, which is a path decomposition.
#pragma once

#include <cstdint>
#include <vector>

#include "core/graph.hpp"

namespace evencut {

struct SweepOrder {
  std::vector<Vertex> order;
  // The sum over the order's prefixes of 2^(their vertices that have a later neighbour).
  double rows = 0;
};

// By beam search. The graph must fit in a VertexSet.
SweepOrder sweep_order(const Graph& graph, std::int32_t beam_width);

}  // namespace evencut

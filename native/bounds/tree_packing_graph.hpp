// The graph as the tree packing reads it: compact, and numbered so that a ball is near in memory.
#pragma once

#include <cstdint>
#include <vector>

#include "core/graph.hpp"

namespace evencut {

using Edge = std::int32_t;

// Leaves out the edges of weight 0, and then the components that fit into one part.
struct PackingGraph {
  struct Link {
    Vertex head;
    Edge edge;
  };
  static constexpr std::int32_t kLeftOut = -1;

  PackingGraph(const Graph& graph, Weight max_part_weight);

  Vertex vertex_count() const { return static_cast<Vertex>(demand.size()); }
  Edge edge_count() const { return static_cast<Edge>(edge_weight.size()); }

  std::vector<Arc> first;
  std::vector<Link> links;
  std::vector<Weight> edge_weight;
  // The vertex weights and the most that a part may weigh, scaled alike to about 2^24 and rounded
  // down. So the demands of a part still sum to at most the capacity.
  std::vector<std::int32_t> demand;
  std::int64_t capacity = 0;
  int spare_bits = 0, dropped_bits = 0;  // that the scaling added, or took
  double parts_filled = 0;               // the sum of the demands over the capacity

  std::vector<Vertex> original;  // of each vertex here
  std::vector<Vertex> place;     // of each original vertex, or kLeftOut
  std::vector<Edge> edge_of;     // each original arc, or kLeftOut
};

}  // namespace evencut

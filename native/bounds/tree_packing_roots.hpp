// Where the tree packing grows its balls: a population of roots that drifts to the cheap places.
#pragma once

#include <span>
#include <vector>

#include "bounds/tree_packing_graph.hpp"
#include "core/random.hpp"

namespace evencut {

struct Root {
  Vertex vertex;
  // A smaller ball has a smaller excess, which caps more of its flow. That can make it cheaper.
  float reach = 1;
  float fitness = 1;     // in proportion to its offspring in the next round
  std::int32_t sum = 0;  // the number of its sum of flows, while those are recorded
};

// Adds roots at even intervals of the numbering, and so evenly over the graph.
void add_spread_roots(const PackingGraph& graph, std::size_t count, Random& random,
                      std::vector<Root>& roots);

// Systematic resampling, which keeps each region's number of roots within one of its due. The
// first child of a root takes a short random walk with probability `wander`, and the others always.
// One that walks draws a new reach with probability `mutation`.
std::vector<Root> offspring(const PackingGraph& graph, std::vector<Root> parents, std::size_t count,
                            double wander, double mutation, Random& random);

}  // namespace evencut

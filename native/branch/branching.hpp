// The choice of the vertex to branch on. It affects speed only, never correctness.
#pragma once

#include <vector>

#include "core/graph.hpp"
#include "flow/packing_bound.hpp"

namespace evencut {

class BranchingRule {
 public:
  explicit BranchingRule(const Graph& graph);

  // At least one vertex must be free.
  Vertex choose(const PackingBound& bound);

 private:
  void measure_distances(const FlowNetwork& network);
  void weigh_regions(const PackingBound& bound);
  double passage(const FlowNetwork& network, Vertex v, Vertex u, Arc a) const;
  double outlet(const FlowNetwork& network, Vertex v) const;

  const Graph& graph_;
  std::vector<std::int32_t> distance_;
  std::vector<Vertex> queue_;
  std::vector<double> region_weight_, free_degree_;
};

}  // namespace evencut

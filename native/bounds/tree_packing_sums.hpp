// The tree packing's flows, summed by root and rounded to small integers: a proof of its bound.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "bounds/tree_packing_flow.hpp"
#include "bounds/tree_packing_loads.hpp"

namespace evencut {

// The sum of some flows from one root.
class FlowSum {
 public:
  struct Entry {
    Edge edge;
    float amount;  // from the lower end to the higher
  };

  explicit FlowSum(Vertex root) : root_(root) {}

  // `place` has a 0 for each edge, before and after.
  void add(const BallFlow& flow, double multiplier, std::span<std::int32_t> place);

  BallFlow::Core core;  // of all its flows; empty at first

  Vertex root() const { return root_; }
  // The sum of the multipliers, and so the most that a unit of demand gets.
  double price() const { return price_; }
  std::span<const Entry> entries() const { return entries_; }

 private:
  Vertex root_;
  double price_ = 0;
  std::vector<Entry> entries_;
};

// Flows in the original graph. Each has its arcs and amounts from first[i] to first[i + 1], and
// gives a vertex of weight w at most about price * (w >> weight_shift).
struct PackingFlows {
  std::vector<Vertex> roots;
  std::vector<std::int64_t> prices, first{0};
  std::vector<Arc> arcs;  // ascending in each flow, and no edge twice
  std::vector<std::int64_t> amounts;
  int weight_shift = 0;
  Weight bound = 0;  // what they prove
};

// `graph` is the one that `packed` was made from.
PackingFlows rounded_flows(const Graph& graph, const PackingGraph& packed,
                           std::vector<FlowSum> sums);

}  // namespace evencut

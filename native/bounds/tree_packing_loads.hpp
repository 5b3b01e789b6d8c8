// The integer side of the tree packing: a sum of inequalities, and the bound that follows from it.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "bounds/tree_packing_flow.hpp"

namespace evencut {

// Loads are scaled to a total just below 2 to this power, so that rounding them costs nothing.
inline constexpr int kLoadBits = 59;

// In every partition, the loads of the cut edges sum to at least the total. Each operation keeps
// that true. No load is above the total, which the caller keeps below 2^61.
struct EdgeLoads {
  explicit EdgeLoads(Edge edge_count) : load(edge_count) {}

  void add(const BallFlow& flow, std::int64_t multiplier);
  // Adds the other's inequality, and leaves it empty.
  void take(EdgeLoads& other);
  // Multiplies by 2^bits, rounding the loads up and the total down.
  void shift(int bits);

  std::vector<std::int64_t> load;
  std::int64_t total = 0;
};

struct LoadBound {
  Weight whole = 0;
  double fractional = 0;  // before it is rounded up
};

// The total less all overloads, in the scale of loads to weights that gives the best bound.
LoadBound bound_of(const EdgeLoads& loads, std::span<const Weight> edge_weight);

}  // namespace evencut

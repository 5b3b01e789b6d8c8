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

// Edge weights in the units of some loads, each with its load taken off. In every partition,
//
//     units of cut edges >= value + positive slacks of cut edges - negative slacks of the others,
//
// where `value` is the total of the loads less all overloads.
struct PackingSlack {
  // The least cut that is possible once slacks of this sum, below 2^62, are known to count.
  Weight bound(std::int64_t counted = 0) const;
  double fractional_bound() const;
  // Rounded down, and at most 2^61.
  std::int64_t units(Weight weight) const;

  std::int64_t value = 0;
  std::vector<std::int64_t> slack;
  // A weight w is (w >> dropped_bits) * scale units.
  std::int64_t scale = 1;
  int dropped_bits = 0;
};

// Chooses the scale that gives the best bound. The slacks are by edge.
PackingSlack slack_of(const EdgeLoads& loads, std::span<const Weight> edge_weight);

}  // namespace evencut

// The set-partitioning bound. With any prize for each vertex,
//
//     2 cut  =  sum of all prizes  +  sum over the parts of (boundary - prizes inside),
//
// and no part does better than the cheapest set of its weight. So the prizes decide only how strong
// the bound is. They come from a proximal bundle method, whose columns are the sets found so far.
// See docs/many-parts.md.
#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "bounds/pricing.hpp"
#include "core/control.hpp"
#include "core/graph.hpp"

namespace evencut {

// Parts that are interchangeable.
struct PartKind {
  Weight least, most;
  std::int32_t count;
};

class SetPartitioningBound {
 public:
  // `pins` has for each vertex a kind with one part, or -1.
  SetPartitioningBound(const Graph& graph, std::vector<PartKind> kinds,
                       std::vector<std::int32_t> pins);

  // Tries up to that many sets of prizes, and ends early once the bound is above `enough`.
  Work improve(Pricing& tables, Weight enough, std::int32_t rounds, const Control& control);

  // On twice the cut. It is kMaxTotalWeight if some part cannot exist.
  Weight bound() const { return bound_; }

  // For each arc, how far the mix of columns cuts it, from 0 to about 1.
  std::vector<double> cut_fractions() const;

  // The bound for the partitions that also have this relation between the arc's ends.
  SetPartitioningBound decided(Arc arc, Relation relation) const;

 private:
  struct Column {
    std::vector<std::uint64_t> members;
    double boundary, share;
    std::int32_t kind, idle_rounds;

    bool has(Vertex v) const { return members[v / 64] >> v % 64 & 1; }
  };
  class Bundle;

  double typical_weight() const;
  std::vector<Pricing::Wanted> no_dearer_than_columns(std::span<const float> prizes) const;
  void adapt_stride(double gain, double promised, double missing);

  std::shared_ptr<const Graph> graph_;  // a copy, so that children outlive their parents
  std::vector<PartKind> kinds_;
  std::vector<std::int32_t> pins_;
  std::vector<Relation> relations_;
  std::vector<Column> columns_;
  Weight bound_ = 0;
  // The best prizes, the bound at them if it is known, and how far the next may stray from them.
  std::vector<float> centre_;
  bool is_evaluated_ = false;
  double centre_value_ = 0, stride_;
  std::int32_t failures_ = 0;
};

}  // namespace evencut

// Recursive bisection, one depth at a time. A block stands for the parts that it will be split
// into, so that the first splits can be made and refined on coarser levels than the last.
#pragma once

#include <array>
#include <span>
#include <vector>

#include "multilevel/context.hpp"
#include "multilevel/level.hpp"

namespace evencut::multilevel {

class Blocks {
 public:
  // One block of all parts, or else each part as a block of its own.
  Blocks(const PartLimits& limits, Weight total_weight, bool are_parts);

  Part count() const { return static_cast<Part>(start_.size()) - 1; }
  bool are_parts() const { return count() == limits_.count(); }

  // For each block. One that is yet to be split leaves some of its room to the later splits.
  // No minimum is below that fraction of the target.
  PartLimits limits(double min_fill) const;

  // Bisects each block of several parts, as the best of so many attempts. The last split numbers
  // the blocks as their parts are.
  void split(const Level& level, Assignment& assignment, int attempts, Context& context);

  // Splits every block into its parts at once, along the vertices' numbers, whatever the cut.
  void slice(const Level& level, Assignment& assignment);

 private:
  struct Range {
    double minimum = 0, target = 0, capacity = 0;
  };
  struct Halves {
    std::array<Weight, 2> targets;
    Capacities capacities;
  };

  Part size(Part block) const { return start_[block + 1] - start_[block]; }
  Part middle(Part block) const { return start_[block] + (size(block) + 1) / 2; }
  Range range(Part begin, Part end) const;
  Halves halves(Part block, Weight weight, double min_imbalance) const;
  void turn_pins_into_sides(Part block, Level& subgraph, std::vector<Part>& place);
  void number_as_parts(const Level& level, Assignment& assignment);

  const PartLimits& limits_;
  const Weight total_weight_;
  std::vector<double> targets_;
  std::vector<Part> order_;  // block b holds the parts from order_[start_[b]] on
  std::vector<Part> start_;
};

}  // namespace evencut::multilevel
